//! Variables and numbers that a translation makes up.

use super::Parser;
use crate::Span;
use crate::ast::{Term, TermKind};

impl Parser<'_> {
    /// Turns each `_` into a variable of its own.
    pub fn name_anonymous(&mut self, term: &mut Term) {
        term.visit_mut(&mut |term| {
            if term.kind == TermKind::Anonymous {
                *term = self.fresh_variable(term.span);
            }
        });
    }

    /// A number that no other tag has.
    pub fn fresh_tag(&mut self, span: Span) -> Term {
        Term::symbol(self.symbols.integer(self.builder.fresh_number()), span)
    }

    /// A variable that no program can write.
    pub fn fresh_variable(&mut self, span: Span) -> Term {
        let name = format!("#Any{}", self.builder.fresh_number());
        Term::variable(self.symbols.name(&name), span)
    }
}
