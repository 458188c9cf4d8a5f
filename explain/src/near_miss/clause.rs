//! The ways in which source rules can give an atom of one predicate.

use anset_syntax::Span;
use anset_syntax::ast::{self, BodyLiteral, Head, LiteralKind, Relation, Sign, StatementKind};
use anset_terms::Signature;

use super::pattern::{Pattern, Scope};
use crate::Traced;

/// One head atom of a rule, with the rule's body and the atom's own condition.
pub(super) struct Clause {
    pub statement: Span,
    pub signature: Signature,
    pub head: Vec<Pattern>,
    pub goals: Vec<Goal>,
    /// The aggregates and conditional literals of the body, which are not looked into.
    pub aggregates: Vec<Span>,
}

pub(super) enum Goal {
    /// One of the alternatives must be derivable, or under `not` be no fact.
    Atom {
        is_negated: bool,
        alternatives: Vec<(Signature, Vec<Pattern>)>,
    },
    Compare(Relation, [Pattern; 2]),
    /// A literal that can never hold.
    Never(Span),
}

pub(super) fn clauses(traced: &Traced) -> Vec<Clause> {
    let mut clauses = Vec::new();
    for section in &traced.source.sections {
        let scope = Scope { symbols: &traced.symbols, grounder: &traced.grounder, parameters: &section.parameters };
        for statement in &section.statements {
            let (heads, body) = match &statement.kind {
                StatementKind::Rule { head, body } => (head_atoms(head), body),
                StatementKind::External { atom, body, .. } => (vec![(atom, &[][..])], body),
                _ => continue,
            };
            for (atom, condition) in heads {
                for (signature, head) in alternatives(atom, &scope) {
                    let mut clause =
                        Clause { statement: statement.span, signature, head, goals: vec![], aggregates: vec![] };
                    body.iter().for_each(|literal| clause.add_body_literal(literal, &scope));
                    condition.iter().for_each(|literal| clause.add_literal(literal, &scope));
                    clauses.push(clause);
                }
            }
        }
    }
    clauses
}

impl Clause {
    fn add_body_literal(&mut self, literal: &BodyLiteral, scope: &Scope) {
        match literal {
            BodyLiteral::Literal(literal) => self.add_literal(literal, scope),
            BodyLiteral::Conditional(ast::Conditional { literal, condition }) => {
                self.aggregates.push(literal.span.to(condition.last().unwrap_or(literal).span));
            }
            BodyLiteral::Cardinality(_, aggregate) => self.aggregates.push(aggregate.span),
            BodyLiteral::Aggregate(_, _, aggregate) => self.aggregates.push(aggregate.span),
        }
    }

    fn add_literal(&mut self, literal: &ast::Literal, scope: &Scope) {
        let is_negated = literal.sign == Sign::Not;
        match &literal.kind {
            LiteralKind::Boolean(value) => {
                self.goals.extend((*value == is_negated).then_some(Goal::Never(literal.span)))
            }
            LiteralKind::Atom(atom) => {
                self.goals.push(Goal::Atom { is_negated, alternatives: alternatives(atom, scope) })
            }
            LiteralKind::Comparison(_, guards) if is_negated && guards.len() > 1 => self.aggregates.push(literal.span),
            LiteralKind::Comparison(first, guards) => {
                for (left, guard) in std::iter::once(first).chain(guards.iter().map(|guard| &guard.term)).zip(guards) {
                    let relation = if is_negated { guard.relation.negated() } else { guard.relation };
                    self.goals.push(Goal::Compare(relation, [scope.pattern(left), scope.pattern(&guard.term)]));
                }
            }
        }
    }
}

fn alternatives(atom: &ast::Atom, scope: &Scope) -> Vec<(Signature, Vec<Pattern>)> {
    let signature = |arity: usize| Signature { name: atom.name, arity: arity as u32, negated: atom.negated };
    atom.alternatives.iter().map(|terms| (signature(terms.len()), scope.patterns(terms))).collect()
}

/// The atoms that a head can derive, each with its condition.
fn head_atoms(head: &Head) -> Vec<(&ast::Atom, &[ast::Literal])> {
    let members: Vec<(&ast::Literal, &[ast::Literal])> = match head {
        Head::Literal(literal) => vec![(literal, &[])],
        Head::Disjunction(elements) | Head::Choice(ast::Aggregate { elements, .. }) => {
            elements.iter().map(|element| (&element.literal, &element.condition[..])).collect()
        }
        Head::Aggregate(_, aggregate) => {
            aggregate.elements.iter().map(|element| (&element.literal, &element.condition[..])).collect()
        }
    };
    let positive = members.into_iter().filter(|(literal, _)| literal.sign == Sign::Positive);
    let atoms = positive.filter_map(|(literal, condition)| match &literal.kind {
        LiteralKind::Atom(atom) => Some((atom, condition)),
        _ => None,
    });
    atoms.collect()
}
