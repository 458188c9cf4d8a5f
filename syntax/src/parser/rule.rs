//! Rules and weak constraints.

use super::literal::Opening;
use super::{Parsed, Parser, error};
use crate::Span;
use crate::ast::{BodyLiteral, Conditional, Head, StatementKind, Term};
use crate::lexer::Token;

/// `weight@priority, tuple`
pub(crate) struct Cost {
    pub weight: Term,
    pub priority: Term,
    pub tuple: Vec<Term>,
}

impl Cost {
    pub fn charged_for(self, body: Vec<BodyLiteral>) -> StatementKind {
        StatementKind::Minimize { weight: self.weight, priority: self.priority, tuple: self.tuple, body }
    }
}

impl Parser<'_> {
    pub fn rule(&mut self) -> Parsed<()> {
        let head = if self.at(Token::If) { Head::falsity(self.cursor.span) } else { self.head()? };
        let head = match head {
            Head::Literal(literal) if self.at(Token::Question) => return self.query(vec![literal]),
            head => head,
        };
        let body = if self.eat(Token::If) { self.body()? } else { self.finish("`.` or `:-`").map(|()| Vec::new())? };
        self.emit(StatementKind::Rule { head, body });
        Ok(())
    }

    fn head(&mut self) -> Parsed<Head> {
        let mut literal = match self.head_opening()? {
            Opening::Aggregate(_, left, start) => return self.head_aggregate(left, start),
            Opening::Literal(literal) => literal,
        };
        let mut elements = Vec::new();
        loop {
            let condition = self.condition()?;
            let goes_on = self.eat(Token::Semicolon) || self.eat(Token::Bar) || self.eat(Token::Comma);
            if elements.is_empty() && condition.is_none() && !goes_on {
                return Ok(Head::Literal(literal));
            }
            elements.push(Conditional { literal, condition: condition.unwrap_or_default() });
            if !goes_on {
                return Ok(Head::Disjunction(elements));
            }
            literal = self.literal()?;
        }
    }

    /// A body, which may be empty, and its full stop.
    pub fn body(&mut self) -> Parsed<Vec<BodyLiteral>> {
        let mut body = Vec::new();
        if !self.at(Token::Dot) {
            body.push(self.body_literal()?);
            while self.eat(Token::Comma) || self.eat(Token::Semicolon) {
                body.push(self.body_literal()?);
            }
        }
        self.finish("`,` or `.`")?;
        // Spare room would be most of the memory of a generated program.
        body.shrink_to_fit();
        Ok(body)
    }

    fn body_literal(&mut self) -> Parsed<BodyLiteral> {
        match self.opening()? {
            Opening::Aggregate(sign, left, start) => self.body_aggregate(sign, left, start),
            Opening::Literal(literal) => Ok(match self.condition()? {
                Some(condition) => BodyLiteral::Conditional(Conditional { literal, condition }),
                None => BodyLiteral::Literal(literal),
            }),
        }
    }

    pub fn weak_constraint(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let body = self.body()?;
        if !self.at(Token::OpenSquare) {
            return Err(error::no_weight(self.cursor.previous));
        }
        let open = self.cursor.advance();
        let cost = self.cost()?;
        self.close(open, Token::CloseSquare, "`@`, `,` or `]`")?;
        self.emit(cost.charged_for(body));
        Ok(())
    }

    pub fn cost(&mut self) -> Parsed<Cost> {
        let weight = self.term()?;
        let priority = self.priority(weight.span)?;
        Ok(Cost { weight, priority, tuple: if self.eat(Token::Comma) { self.terms()? } else { Vec::new() } })
    }

    /// `@priority`; without one it is 0, and is said to stand at `owner`.
    pub fn priority(&mut self, owner: Span) -> Parsed<Term> {
        if self.eat(Token::At) { self.term() } else { Ok(Term::small(0, owner)) }
    }
}
