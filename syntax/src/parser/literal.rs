//! Atoms, comparisons and conditions.

use super::term::Precedence;
use super::{Parsed, Parser};
use crate::ast::{Atom, Guard, Literal, LiteralKind, Relation, Sign, Term, TermKind, UnaryOperator};
use crate::lexer::Token;
use crate::{Dialect, Span};

/// How a literal or an aggregate starts: no token tells them apart before the first term has been read.
pub(crate) enum Opening {
    Literal(Literal),
    /// The cursor is on the aggregate; this is its sign and its left guard.
    Aggregate(Sign, Option<Guard>, Span),
}

impl Parser<'_> {
    pub fn opening(&mut self) -> Parsed<Opening> {
        let start = self.cursor.span;
        self.deepest = 0;
        let sign = self.sign();
        let literal = |parser: &Self, kind| Ok(Opening::Literal(Literal { sign, kind, span: parser.since(start) }));
        let first = self.cursor.span;
        if self.dialect == Dialect::Dlv
            && let Some(kind) = self.dlv_built_in(sign)?
        {
            return literal(self, kind);
        }
        let left = match self.cursor.token {
            Token::True | Token::False => {
                let value = self.at(Token::True);
                self.cursor.advance();
                return literal(self, LiteralKind::Boolean(value));
            }
            _ if self.at_aggregate() => return Ok(Opening::Aggregate(sign, None, first)),
            _ if self.at_atom() => {
                let atom = self.atom()?;
                if self.at_weight() || (self.infix().is_none() && self.relation().is_none() && !self.at_aggregate()) {
                    return literal(self, LiteralKind::Atom(atom));
                }
                let term = self.term_of(atom);
                self.operations(term, Precedence::Interval)?
            }
            _ if self.at_term() => self.term()?,
            _ => return Err(self.no_literal()),
        };
        if start == self.start && self.cursor.text_from(self.cursor.span.start).starts_with("<- ") {
            self.builder.warnings.push(super::error::arrow_as_comparison(self.cursor.span));
        }
        let mut guards = Vec::new();
        loop {
            let relation = if guards.is_empty() || !self.at_weight() { self.eat_relation() } else { None };
            if guards.is_empty() && self.at_aggregate() {
                let guard = Guard { relation: relation.unwrap_or(Relation::LessEqual).flipped(), term: left };
                return Ok(Opening::Aggregate(sign, Some(guard), first));
            }
            match relation {
                Some(relation) => guards.push(Guard { relation, term: self.term()? }),
                None if guards.is_empty() => return Err(self.no_atom(&left)),
                None if self.dialect == Dialect::Dlv => {
                    let kind = self.dlv_comparison(left, guards);
                    return literal(self, kind);
                }
                None => return literal(self, LiteralKind::Comparison(left, guards)),
            }
        }
    }

    /// The start of a head, where an aggregate has no sign.
    pub fn head_opening(&mut self) -> Parsed<Opening> {
        match self.opening()? {
            Opening::Aggregate(Sign::Not | Sign::NotNot, ..) => {
                Err(super::error::negated_head_aggregate(self.statement_span()))
            }
            opening => Ok(opening),
        }
    }

    fn at_weight(&self) -> bool {
        self.in_weights && self.at(Token::Equal)
    }

    /// A literal in a place where no aggregate may stand.
    pub fn literal(&mut self) -> Parsed<Literal> {
        match self.opening()? {
            Opening::Literal(literal) => Ok(literal),
            Opening::Aggregate(_, guard, _) => Err(self.misplaced_aggregate(guard.is_some())),
        }
    }

    pub fn sign(&mut self) -> Sign {
        match self.eat(Token::Not) {
            false => Sign::Positive,
            true if self.eat(Token::Not) => Sign::NotNot,
            true => Sign::Not,
        }
    }

    pub fn relation(&self) -> Option<Relation> {
        Some(match self.cursor.token {
            Token::Equal | Token::DoubleEqual => Relation::Equal,
            Token::Assign if self.dialect == Dialect::Lparse => Relation::Equal,
            Token::NotEqual => Relation::NotEqual,
            Token::Less => Relation::Less,
            Token::LessEqual => Relation::LessEqual,
            Token::Greater => Relation::Greater,
            Token::GreaterEqual => Relation::GreaterEqual,
            _ => return None,
        })
    }

    pub fn eat_relation(&mut self) -> Option<Relation> {
        let relation = self.relation()?;
        self.cursor.advance();
        Some(relation)
    }

    pub fn at_atom(&self) -> bool {
        self.at(Token::Identifier) || (self.at_classical_negation() && self.cursor.peek() == Token::Identifier)
    }

    fn at_classical_negation(&self) -> bool {
        self.at(Token::Minus) || (self.at(Token::Tilde) && self.dialect == Dialect::Dlv)
    }

    pub fn atom(&mut self) -> Parsed<Atom> {
        let start = self.cursor.span;
        let negated = self.at_classical_negation() && self.eat(self.cursor.token);
        let name = self.identifier("an atom")?;
        Ok(Atom { name, negated, alternatives: self.arguments()?, span: self.since(start) })
    }

    pub fn term_of(&mut self, atom: Atom) -> Term {
        let function = self.function_of(atom.name, atom.alternatives, atom.span);
        match atom.negated {
            true => Term { kind: TermKind::Unary(UnaryOperator::Minus, Box::new(function)), span: atom.span },
            false => function,
        }
    }

    /// The literals after a colon, of which there may be none. `None` if there is no colon.
    pub fn condition(&mut self) -> Parsed<Option<Vec<Literal>>> {
        if !self.eat(Token::Colon) {
            return Ok(None);
        }
        match self.cursor.token {
            Token::Semicolon | Token::Dot | Token::If | Token::CloseBrace => Ok(Some(Vec::new())),
            _ => self.separated(Token::Comma, Self::literal).map(Some),
        }
    }
}
