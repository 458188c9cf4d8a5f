//! Aggregates, in heads and in bodies.

use super::{Parsed, Parser, error};
use crate::ast::{
    Aggregate, AggregateFunction, BodyElement, BodyLiteral, Conditional, Guard, Head, HeadElement, Relation, Sign,
    Term, TermKind,
};
use crate::lexer::Token;
use crate::{Dialect, Span};

impl Parser<'_> {
    pub fn at_aggregate(&self) -> bool {
        self.at(Token::OpenBrace)
            || (self.dialect == Dialect::Lparse && (self.at(Token::OpenSquare) || self.at_derived_aggregate()))
            || self.aggregate_function().is_some()
    }

    fn aggregate_function(&self) -> Option<AggregateFunction> {
        Some(match self.cursor.token {
            Token::Count => AggregateFunction::Count,
            Token::Sum => AggregateFunction::Sum,
            Token::SumPlus => AggregateFunction::SumPlus,
            Token::Min => AggregateFunction::Min,
            Token::Max => AggregateFunction::Max,
            Token::Identifier if self.dialect == Dialect::Lparse => self.lparse_aggregate_word()?,
            _ => return None,
        })
    }

    pub fn eat_aggregate_function(&mut self) -> Option<AggregateFunction> {
        let function = self.aggregate_function()?;
        self.cursor.advance();
        Some(function)
    }

    pub fn body_aggregate(&mut self, sign: Sign, left: Option<Guard>, start: Span) -> Parsed<BodyLiteral> {
        let Some(function) = self.eat_aggregate_function() else {
            let elements = self.braces(Self::conditional)?;
            return Ok(BodyLiteral::Cardinality(sign, self.guarded(elements, left, start)?));
        };
        let elements = self.braces(|parser| {
            Ok(BodyElement { tuple: parser.element_tuple()?, condition: parser.condition()?.unwrap_or_default() })
        })?;
        Ok(BodyLiteral::Aggregate(sign, function, self.guarded(elements, left, start)?))
    }

    pub fn head_aggregate(&mut self, left: Option<Guard>, start: Span) -> Parsed<Head> {
        let Some(function) = self.eat_aggregate_function() else {
            let elements = self.braces(Self::conditional)?;
            return Ok(Head::Choice(self.guarded(elements, left, start)?));
        };
        let elements = self.braces(|parser| {
            let tuple = parser.element_tuple()?;
            parser.expect(Token::Colon, "`:` and the atom that this element of a head may derive")?;
            let Conditional { literal, condition } = parser.conditional()?;
            Ok(HeadElement { tuple, literal, condition })
        })?;
        Ok(Head::Aggregate(function, self.guarded(elements, left, start)?))
    }

    fn element_tuple(&mut self) -> Parsed<Vec<Term>> {
        if self.at(Token::Colon) { Ok(Vec::new()) } else { self.terms() }
    }

    fn conditional(&mut self) -> Parsed<Conditional> {
        Ok(Conditional { literal: self.literal()?, condition: self.condition()?.unwrap_or_default() })
    }

    /// `{ element; ... }`
    pub fn braces<T>(&mut self, element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let open = self.expect(Token::OpenBrace, "`{`")?;
        let elements = if self.at(Token::CloseBrace) { Vec::new() } else { self.separated(Token::Semicolon, element)? };
        self.close(open, Token::CloseBrace, "`;` or `}`")?;
        Ok(elements)
    }

    /// Reads the right guard, if there is one.
    pub fn guarded<T>(&mut self, elements: Vec<T>, left: Option<Guard>, start: Span) -> Parsed<Aggregate<T>> {
        let mut guards = Vec::from_iter(left);
        let relation = self.eat_relation();
        if relation.is_some() || self.at_term() {
            let (closed, starts_line) = (self.cursor.previous, relation.is_none() && self.cursor.starts_line());
            let term = self.term()?;
            if starts_line && matches!(term.kind, TermKind::Function(..)) {
                self.builder.warnings.push(error::atom_as_bound(closed, term.span));
            }
            guards.push(Guard { relation: relation.unwrap_or(Relation::LessEqual), term });
        }
        Ok(Aggregate { elements, guards, span: self.since(start) })
    }
}
