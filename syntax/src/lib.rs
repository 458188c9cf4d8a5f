//! Lexers, parsers and the syntax tree.
//!
//! Internal to `anset`: this crate promises no stable API.

pub mod ast;
mod decode;
mod diagnostic;
mod dialect;
mod input;
mod load;
mod source;
mod span;

pub use decode::{Decoded, decode};
pub use diagnostic::{Diagnostic, Severity, Warning};
pub use dialect::Dialect;
pub use input::Input;
pub use load::{load, parse_symbol, parse_symbols};
pub use source::{Location, Source, Sources};
pub use span::Span;
