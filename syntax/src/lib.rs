//! Lexers, parsers and the syntax tree.
//!
//! Internal to `anset`: this crate promises no stable API.

pub mod ast;
mod builder;
mod decode;
mod diagnostic;
mod dialect;
mod dlv;
mod files;
mod formulas;
mod ground;
mod input;
mod lexer;
mod load;
mod lparse;
mod make;
mod parser;
mod print;
pub mod prolog;
mod source;
mod span;
mod spelling;
mod visit;

pub use decode::{Decoded, decode};
pub use diagnostic::{Diagnostic, Severity, Warning};
pub use dialect::Dialect;
pub use ground::{parse_symbol, parse_symbols};
pub use input::Input;
pub use load::load;
pub use print::Printer;
pub use source::{Location, Source, Sources};
pub use span::Span;

/// How deep a term or formula may be nested. Code may recurse over what the parser let through.
pub const MAX_DEPTH: usize = 1000;
/// How many digits an integer may be written with.
pub const MAX_DIGITS: usize = 100_000;
