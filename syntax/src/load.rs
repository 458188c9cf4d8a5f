//! From the files of a program to its syntax tree.

use anset_terms::{Symbol, Symbols};

use crate::{Diagnostic, Dialect, Input, Sources, Span, ast};

/// Reads the inputs as one program. `constants` are definitions such as `n=3`; without a dialect, it is detected.
pub fn load(
    _inputs: Vec<Input>,
    _constants: &[String],
    _dialect: Option<Dialect>,
    _sources: &mut Sources,
    _symbols: &mut Symbols,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<ast::Program> {
    diagnostics.push(Diagnostic::error(Span::NONE, "this build has no parser"));
    None
}

/// Reads one ground term, written as answers print it.
pub fn parse_symbol(_text: &str, _symbols: &mut Symbols) -> Result<Symbol, String> {
    Err("this build has no parser".into())
}

/// Reads ground terms that spaces, commas or full stops separate.
pub fn parse_symbols(_text: &str, _symbols: &mut Symbols) -> Result<Vec<Symbol>, String> {
    Err("this build has no parser".into())
}
