//! The parsers, tested through the text that the printer makes of their trees.

mod clingo;
mod dialects;
mod files;
mod formulas;
mod fuzz;
mod messages;
mod print;

use anset_syntax::ast::Program;
use anset_syntax::{Diagnostic, Dialect, Input, Sources, load};
use anset_terms::Symbols;

use crate::print::Printer;

struct Read {
    program: Option<Program>,
    symbols: Symbols,
    sources: Sources,
    diagnostics: Vec<Diagnostic>,
}

impl Read {
    fn new(inputs: Vec<Input>, constants: &[&str], dialect: Option<Dialect>) -> Self {
        let (mut sources, mut symbols, mut diagnostics) = (Sources::default(), Symbols::new(), Vec::new());
        let constants: Vec<String> = constants.iter().map(ToString::to_string).collect();
        let program = load(inputs, &constants, dialect, &mut sources, &mut symbols, &mut diagnostics);
        assert_eq!(program.is_none(), diagnostics.iter().any(Diagnostic::is_error));
        Self { program, symbols, sources, diagnostics }
    }

    fn text(text: &str, dialect: Option<Dialect>) -> Self {
        Self::new(vec![Input::new("test", text)], &[], dialect)
    }

    /// The program on one line.
    #[track_caller]
    fn printed(&self) -> String {
        let program = self.program.as_ref().unwrap_or_else(|| panic!("{:#?}", self.diagnostics));
        Printer::new(&self.symbols).program(program).finish().trim_end().replace('\n', " ")
    }
}

#[track_caller]
fn reads_as(dialect: Dialect, text: &str, expected: &str) {
    assert_eq!(Read::text(text, Some(dialect)).printed(), expected);
}
