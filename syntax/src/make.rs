//! Short ways to make nodes of the syntax tree, for translations.

use anset_terms::{Name, Signature, Symbol};

use crate::Span;
use crate::ast::{
    Atom, BinaryOperator, BodyLiteral, Conditional, Guard, Head, Literal, LiteralKind, Relation, Sign, StatementKind,
    Term, TermKind, UnaryOperator,
};

impl Term {
    pub(crate) fn symbol(symbol: Symbol, span: Span) -> Self {
        Self { kind: TermKind::Symbol(symbol), span }
    }

    pub(crate) fn small(value: i16, span: Span) -> Self {
        Self::symbol(Symbol::from(value), span)
    }

    pub(crate) fn variable(name: Name, span: Span) -> Self {
        Self { kind: TermKind::Variable(name), span }
    }

    pub(crate) fn unary(operator: UnaryOperator, operand: Self) -> Self {
        Self { span: operand.span, kind: TermKind::Unary(operator, Box::new(operand)) }
    }

    pub(crate) fn binary(operator: BinaryOperator, operands: [Self; 2], span: Span) -> Self {
        Self { kind: TermKind::Binary(operator, Box::new(operands)), span }
    }

    /// A pool of several alternatives, or the only one.
    pub(crate) fn pool(mut alternatives: Vec<Self>, span: Span) -> Self {
        if alternatives.len() == 1 { alternatives.remove(0) } else { Self { kind: TermKind::Pool(alternatives), span } }
    }
}

impl Atom {
    pub(crate) fn new(name: Name, arguments: Vec<Term>, span: Span) -> Self {
        Self { name, negated: false, alternatives: vec![arguments], span }
    }

    /// That of the first alternative.
    pub(crate) fn signature(&self) -> Signature {
        Signature { name: self.name, arity: self.alternatives[0].len() as u32, negated: self.negated }
    }
}

impl LiteralKind {
    pub(crate) fn chain(left: Term, rest: impl IntoIterator<Item = (Relation, Term)>) -> Self {
        Self::Comparison(left, rest.into_iter().map(|(relation, term)| Guard { relation, term }).collect())
    }
}

impl Literal {
    pub(crate) fn atom(sign: Sign, atom: Atom) -> Self {
        Self { sign, span: atom.span, kind: LiteralKind::Atom(atom) }
    }

    pub(crate) fn comparison(left: Term, relation: Relation, right: Term) -> Self {
        Self { sign: Sign::Positive, span: right.span, kind: LiteralKind::chain(left, [(relation, right)]) }
    }

    /// With one more `not`. Three of them mean the same as one.
    pub(crate) fn negated(self) -> Self {
        Self { sign: if self.sign == Sign::Not { Sign::NotNot } else { Sign::Not }, ..self }
    }
}

impl Head {
    /// The head of a constraint.
    pub(crate) fn falsity(span: Span) -> Self {
        Self::Literal(Literal { sign: Sign::Positive, kind: LiteralKind::Boolean(false), span })
    }

    /// The disjunction of any number of literals.
    pub(crate) fn any_of(mut literals: Vec<Literal>, span: Span) -> Self {
        match literals.len() {
            0 => Self::falsity(span),
            1 => Self::Literal(literals.remove(0)),
            _ => Self::Disjunction(
                literals.into_iter().map(|literal| Conditional { literal, condition: Vec::new() }).collect(),
            ),
        }
    }
}

impl StatementKind {
    pub(crate) fn rule(head: Head, body: impl IntoIterator<Item = Literal>) -> Self {
        Self::Rule { head, body: conjunction(body) }
    }
}

pub(crate) fn conjunction(literals: impl IntoIterator<Item = Literal>) -> Vec<BodyLiteral> {
    literals.into_iter().map(BodyLiteral::Literal).collect()
}
