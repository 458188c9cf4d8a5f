//! Short ways to make nodes of the syntax tree, for translations.

use anset_terms::Symbol;

use crate::Span;
use crate::ast::{Head, Literal, LiteralKind, Sign, Term, TermKind, UnaryOperator};

impl Term {
    pub(crate) fn symbol(symbol: Symbol, span: Span) -> Self {
        Self { kind: TermKind::Symbol(symbol), span }
    }

    pub(crate) fn unary(operator: UnaryOperator, operand: Self) -> Self {
        Self { span: operand.span, kind: TermKind::Unary(operator, Box::new(operand)) }
    }

    /// A pool of several alternatives, or the only one.
    pub(crate) fn pool(mut alternatives: Vec<Self>, span: Span) -> Self {
        if alternatives.len() == 1 { alternatives.remove(0) } else { Self { kind: TermKind::Pool(alternatives), span } }
    }
}

impl Head {
    /// The head of a constraint.
    pub(crate) fn falsity(span: Span) -> Self {
        Self::Literal(Literal { sign: Sign::Positive, kind: LiteralKind::Boolean(false), span })
    }
}
