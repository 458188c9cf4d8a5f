//! Rules, with their cardinality and weight constraints.

use super::pool;
use crate::Span;
use crate::ast::{
    Aggregate, AggregateFunction, BodyElement, BodyLiteral, Conditional, Guard, Head, HeadElement, Literal, Sign,
    StatementKind,
};
use crate::lexer::Token;
use crate::parser::{Opening, Parsed, Parser};

impl Parser<'_> {
    pub(super) fn lparse_rule(&mut self) -> Parsed<()> {
        let mut violation = None;
        let head = match (!self.at(Token::If)).then(|| self.head_opening()).transpose()? {
            None => Head::falsity(self.cursor.span),
            Some(Opening::Aggregate(_, left, start)) if self.at_derived_aggregate() => {
                let derived = self.derived_aggregate(left, start)?;
                let choice = Aggregate { elements: derived.members.clone(), guards: Vec::new(), span: derived.span };
                violation = Some(derived.body(Sign::Not));
                Head::Choice(choice)
            }
            Some(Opening::Aggregate(_, left, start)) => self.lparse_head_aggregate(left, start)?,
            Some(Opening::Literal(literal)) => self.lparse_disjunction(literal)?,
        };
        let mut body = Vec::new();
        let has_body = self.eat(Token::If);
        if has_body && !self.at(Token::Dot) {
            body = self.separated(Token::Comma, Self::lparse_body_literal)?.into_iter().flatten().collect();
        }
        self.finish(if has_body { "`,` or `.`" } else { "`.` or `:-`" })?;
        if let Some(violation) = violation {
            self.emit(StatementKind::Rule {
                head: Head::falsity(self.statement_span()),
                body: [violation, body.clone()].concat(),
            });
        }
        self.emit(StatementKind::Rule { head, body });
        Ok(())
    }

    fn lparse_disjunction(&mut self, mut literal: Literal) -> Parsed<Head> {
        if !matches!(self.cursor.token, Token::Colon | Token::Bar | Token::Semicolon) {
            return Ok(Head::Literal(literal));
        }
        let mut elements = self.conditionals(literal)?;
        while self.eat(Token::Bar) || self.eat(Token::Semicolon) {
            literal = self.literal()?;
            elements.append(&mut self.conditionals(literal)?);
        }
        Ok(Head::Disjunction(elements))
    }

    fn lparse_body_literal(&mut self) -> Parsed<Vec<BodyLiteral>> {
        let literal = match self.opening()? {
            Opening::Aggregate(sign, left, start) if self.at_derived_aggregate() => {
                return Ok(self.derived_aggregate(left, start)?.body(sign));
            }
            Opening::Aggregate(sign, left, start) => return Ok(vec![self.lparse_body_aggregate(sign, left, start)?]),
            Opening::Literal(literal) => literal,
        };
        let simplest = |element: Conditional| match element.condition[..] {
            [] => BodyLiteral::Literal(element.literal),
            _ => BodyLiteral::Conditional(element),
        };
        Ok(self.conditionals(literal)?.into_iter().map(simplest).collect())
    }

    /// Reads the conditions of a literal, and gives them to each alternative of its pools.
    pub(super) fn conditionals(&mut self, literal: Literal) -> Parsed<Vec<Conditional>> {
        let condition = self.chained_conditions()?;
        Ok(pool::expand(literal)?
            .into_iter()
            .map(|literal| Conditional { literal, condition: condition.clone() })
            .collect())
    }

    /// `: a : b`
    pub(super) fn chained_conditions(&mut self) -> Parsed<Vec<Literal>> {
        let mut condition = Vec::new();
        while self.eat(Token::Colon) {
            condition.append(&mut pool::expand(self.literal()?)?);
        }
        Ok(condition)
    }

    /// `{ a : b, c }`
    pub(super) fn literal_set(&mut self) -> Parsed<Vec<Conditional>> {
        let open = self.expect(Token::OpenBrace, "`{`")?;
        let mut elements = Vec::new();
        if !self.at(Token::CloseBrace) {
            let element = |parser: &mut Self| parser.literal().and_then(|literal| parser.conditionals(literal));
            elements = self.separated(Token::Comma, element)?;
        }
        self.close(open, Token::CloseBrace, "`,` or `}`")?;
        Ok(elements.into_iter().flatten().collect())
    }

    /// The aggregate function that a bare word names. First in a literal, `min`, `max` and `count` are bounds.
    pub fn lparse_aggregate_word(&self) -> Option<AggregateFunction> {
        let (function, bracket) = match self.cursor.text() {
            "sum" => (AggregateFunction::Sum, Token::OpenSquare),
            "min" => (AggregateFunction::Min, Token::OpenSquare),
            "max" => (AggregateFunction::Max, Token::OpenSquare),
            "count" => (AggregateFunction::Count, Token::OpenBrace),
            _ => return None,
        };
        let is_first = matches!(self.cursor.text_of(self.cursor.previous), "" | "." | ":-" | "," | "not");
        (self.cursor.peek() == bracket && (function == AggregateFunction::Sum || !is_first)).then_some(function)
    }

    /// Reads the function, if one is written; without one, the bracket tells it.
    fn lparse_aggregate_function(&mut self) -> AggregateFunction {
        match self.eat_aggregate_function() {
            Some(function) => function,
            None if self.at(Token::OpenSquare) => AggregateFunction::Sum,
            None => AggregateFunction::Count,
        }
    }

    fn lparse_head_aggregate(&mut self, left: Option<Guard>, start: Span) -> Parsed<Head> {
        let function = self.lparse_aggregate_function();
        if function == AggregateFunction::Count {
            let elements = self.literal_set()?;
            return Ok(Head::Choice(self.guarded(elements, left, start)?));
        }
        let elements = self.weighted_literals(false)?.into_iter().map(|element| element.counted);
        let elements = elements.collect::<Vec<HeadElement>>();
        Ok(Head::Aggregate(function, self.guarded(elements, left, start)?))
    }

    fn lparse_body_aggregate(&mut self, sign: Sign, left: Option<Guard>, start: Span) -> Parsed<BodyLiteral> {
        let function = self.lparse_aggregate_function();
        if function == AggregateFunction::Count {
            let elements = self.literal_set()?;
            return Ok(BodyLiteral::Cardinality(sign, self.guarded(elements, left, start)?));
        }
        let elements = self.weighted_literals(false)?.into_iter().map(|element| as_tested(element.counted)).collect();
        Ok(BodyLiteral::Aggregate(sign, function, self.guarded(elements, left, start)?))
    }
}

/// In a body, the literal of an element is one more condition.
pub(super) fn as_tested(HeadElement { tuple, literal, mut condition }: HeadElement) -> BodyElement {
    condition.insert(0, literal);
    BodyElement { tuple, condition }
}
