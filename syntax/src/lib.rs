//! Lexers, parsers and the syntax tree.
//!
//! [`load()`] is the way in: it decodes each file, and `parser` reads the tokens of `lexer` into the tree of [`ast`].
//! `lparse`, `dlv` and `formulas` translate their dialects into the same tree. [`prolog`] stands apart, and reads
//! terms for the query engine.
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
pub mod prolog;
mod source;
mod span;
mod visit;

pub use decode::{Decoded, decode};
pub use diagnostic::{Diagnostic, Severity, Warning};
pub use dialect::Dialect;
pub use ground::{parse_symbol, parse_symbols};
pub use input::Input;
pub use load::load;
pub use source::{Location, Source, Sources};
pub use span::Span;

/// How deep a term or formula may be nested. Code may recurse over what the parser let through.
pub const MAX_DEPTH: usize = 1000;
/// How many digits an integer may be written with.
pub const MAX_DIGITS: usize = 100_000;
