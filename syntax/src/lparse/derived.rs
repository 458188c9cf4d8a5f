//! `#even`, `#odd` and `#avg`, which clingo's language lacks: each becomes a test on counts and sums.

use crate::Span;
use crate::ast::{
    Aggregate, AggregateFunction, BinaryOperator, BodyElement, BodyLiteral, Conditional, Guard, Literal, LiteralKind,
    Relation, Sign, Term,
};
use crate::parser::{Parsed, Parser};

pub(super) struct Derived {
    /// The literals that a head may choose.
    pub members: Vec<Conditional>,
    /// Aggregates that bind the variables of the test.
    assignments: Vec<BodyLiteral>,
    test: LiteralKind,
    pub span: Span,
}

impl Derived {
    pub fn body(self, sign: Sign) -> Vec<BodyLiteral> {
        let test = BodyLiteral::Literal(Literal { sign, kind: self.test, span: self.span });
        self.assignments.into_iter().chain([test]).collect()
    }
}

fn assignment<T>(variable: &Term, elements: Vec<T>) -> Aggregate<T> {
    Aggregate {
        elements,
        guards: vec![Guard { relation: Relation::Equal, term: variable.clone() }],
        span: variable.span,
    }
}

impl Parser<'_> {
    pub fn at_derived_aggregate(&self) -> bool {
        matches!(self.cursor.text(), "#even" | "#odd" | "#avg")
    }

    pub(super) fn derived_aggregate(&mut self, left: Option<Guard>, start: Span) -> Parsed<Derived> {
        let remainder = match self.cursor.text() {
            "#avg" => return self.average(left, start),
            _ if left.is_some() => return Err(self.unexpected("an aggregate that takes a bound")),
            word => i16::from(word == "#odd"),
        };
        self.cursor.advance();
        let members = self.literal_set()?;
        let span = self.since(start);
        let count = self.fresh_variable(span);
        let assignments = vec![BodyLiteral::Cardinality(Sign::Positive, assignment(&count, members.clone()))];
        let parity = Term::binary(BinaryOperator::Modulo, [count, Term::small(2, span)], span);
        let test = LiteralKind::chain(parity, [(Relation::Equal, Term::small(remainder, span))]);
        Ok(Derived { members, assignments, test, span })
    }

    /// `L #avg [..] U` is `L*count <= sum <= U*count`, which needs no division and holds for no members.
    fn average(&mut self, left: Option<Guard>, start: Span) -> Parsed<Derived> {
        self.cursor.advance();
        let elements = self.weighted_literals(false)?.into_iter().map(|element| element.counted).collect();
        let Aggregate { elements, guards, span } = self.guarded(elements, left, start)?;
        let [sum, count] = [self.fresh_variable(span), self.fresh_variable(span)];
        let tested: Vec<BodyElement> = elements.iter().cloned().map(super::rule::as_tested).collect();
        let assignments = vec![
            BodyLiteral::Aggregate(Sign::Positive, AggregateFunction::Sum, assignment(&sum, tested.clone())),
            BodyLiteral::Aggregate(Sign::Positive, AggregateFunction::Count, assignment(&count, tested)),
        ];
        let scale =
            |guard: Guard| (guard.relation, Term::binary(BinaryOperator::Multiply, [guard.term, count.clone()], span));
        let mut bounds = guards.into_iter().map(scale);
        let test = match bounds.next() {
            Some((relation, first)) => {
                LiteralKind::chain(first, std::iter::once((relation.flipped(), sum)).chain(bounds))
            }
            None => LiteralKind::Boolean(true),
        };
        let members =
            elements.into_iter().map(|element| Conditional { literal: element.literal, condition: element.condition });
        Ok(Derived { members: members.collect(), assignments, test, span })
    }
}
