//! Lexers, parsers and the syntax tree.
//!
//! Internal to `anset`: this crate promises no stable API.

pub mod ast;
mod diagnostic;
mod span;

pub use diagnostic::{Diagnostic, Severity, Warning};
pub use span::Span;
