//! Queries such as `p(X)?`, which ASP-Core-2 and DLV have.

use anset_terms::Name;

use super::{Parsed, Parser};
use crate::ast::{Literal, LiteralKind, Sign, Term, TermKind};
use crate::builder::Query;
use crate::lexer::Token;
use crate::make::conjunction;
use crate::{Diagnostic, Dialect};

impl Parser<'_> {
    /// Whether the `?` at the cursor ends a query, rather than joining bits: it follows an atom and ends its
    /// line. DLV has no such operator.
    pub fn at_query_mark(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.advance();
        self.dialect == Dialect::Dlv || (self.depth == 0 && ahead.starts_line())
    }

    /// Reads the `?` after a conjunction. It shows the instances of its one atom, or tuples of those of several.
    pub fn query(&mut self, mut literals: Vec<Literal>) -> Parsed<()> {
        self.expect(Token::Question, "`,` or `?`")?;
        let span = self.statement_span();
        let mut terms = Vec::new();
        for literal in &mut literals {
            if let (Sign::Positive, LiteralKind::Atom(atom)) = (literal.sign, &mut literal.kind) {
                for argument in atom.alternatives.iter_mut().flatten() {
                    self.name_anonymous(argument);
                }
                terms.push(self.term_of(atom.clone()));
            }
        }
        if let Some(first) = &self.builder.query {
            let error = Diagnostic::error(span, "a program can have only one query");
            return Err(error.label(first.span, "the first query").into());
        }
        let term = match terms.len() {
            0 => Term::symbol(self.symbols.constant("true"), span),
            1 => terms.remove(0),
            _ => Term { kind: TermKind::Function(Name::TUPLE, terms), span },
        };
        self.builder.query = Some(Query { term, body: conjunction(literals), span });
        Ok(())
    }
}
