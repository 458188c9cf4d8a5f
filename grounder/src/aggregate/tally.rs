//! The tuples of one key, and the literals that compare their value with bounds.
//!
//! Whatever the function, the value moves in one direction as tuples become true. Every comparison is a combination
//! of *thresholds* in that direction, and these are monotone, as recursion needs.

use anset_ir::Literal;
use anset_syntax::ast::{AggregateFunction, Relation};
use anset_terms::{Symbol, Symbols};
use smallvec::{SmallVec, smallvec};

use super::extreme::Extreme;
use super::saturation::{Inequality, Saturation};
use super::sum::Sum;
use crate::Failure;
use crate::builder::{Builder, Negation};
use crate::context::Context;

pub enum Threshold {
    Met,
    Missed,
    /// It depends on the answer set. Equal levels are the same condition.
    Level(i64),
}

pub trait Scale: Send {
    /// Whether more tuples mean a lesser value.
    fn descends(&self) -> bool;
    /// When the value gets as far as the bound, or if `strictly`, beyond it.
    fn threshold(&self, bound: Symbol, strictly: bool, symbols: &Symbols) -> Threshold;
    fn literal(&mut self, level: i64, builder: &mut Builder) -> Literal;
    fn inequality(&self, level: i64) -> Inequality;
    /// Whether some atoms move the value one way and some the other, so that thresholds are not monotone after all.
    fn is_mixed(&self) -> bool;
    fn values(&mut self, context: &mut Context) -> Result<Vec<Symbol>, Failure>;
}

/// A level, and whether it is to be reached.
type Test = (i64, bool);
/// One of the tests must pass.
type Clause = SmallVec<[Test; 2]>;

pub struct Tally {
    scale: Box<dyn Scale>,
    negation: Negation,
}

impl Tally {
    /// Takes the first term and the literal of each tuple. `None` if the weights are too large.
    pub fn new(
        function: AggregateFunction,
        tuples: impl Iterator<Item = (Option<Symbol>, Literal)>,
        negation: Negation,
        symbols: &Symbols,
    ) -> Option<Self> {
        let one = Symbol::from(1);
        let weighted = tuples
            .map(|(weight, literal)| (weight.filter(|_| function != AggregateFunction::Count).unwrap_or(one), literal));
        let scale: Box<dyn Scale> = match function {
            AggregateFunction::Count | AggregateFunction::Sum => Box::new(Sum::new(weighted, negation, symbols)?),
            AggregateFunction::SumPlus => {
                let positive = weighted.filter(|&(weight, _)| symbols.compare(weight, one).is_ge());
                Box::new(Sum::new(positive, negation, symbols)?)
            }
            AggregateFunction::Min | AggregateFunction::Max => {
                Box::new(Extreme::new(function == AggregateFunction::Min, weighted, symbols))
            }
        };
        Some(Self { scale, negation })
    }

    pub fn values(&mut self, context: &mut Context) -> Result<Vec<Symbol>, Failure> {
        self.scale.values(context)
    }

    /// Whether the guards hold, if that is the same in every answer set.
    pub fn verdict(&self, guards: impl IntoIterator<Item = (Relation, Symbol)>, symbols: &Symbols) -> Option<bool> {
        self.clauses(guards, symbols).map_or(Some(false), |clauses| clauses.is_empty().then_some(true))
    }

    /// With a `saturation`, the literal is exact even if the tuples depend on it.
    pub fn translate(
        &mut self,
        guards: impl IntoIterator<Item = (Relation, Symbol)>,
        saturation: Option<&Saturation>,
        context: &mut Context,
    ) -> Literal {
        let Some(clauses) = self.clauses(guards, context.symbols) else { return Literal::FALSE };
        let builder = &mut *context.builder;
        let mut conjuncts = Vec::new();
        for clause in clauses {
            conjuncts.push(
                if let Some(saturation) = saturation.filter(|_| clause.len() > 1 || self.scale.is_mixed()) {
                    let inequality = |&(level, reached): &Test| {
                        if reached { self.scale.inequality(level) } else { self.scale.inequality(level).negated() }
                    };
                    saturation.any(clause.iter().map(inequality), builder)
                } else {
                    let literal = |&(level, reached): &Test| {
                        let literal = self.scale.literal(level, builder);
                        if reached { literal } else { builder.not(literal, self.negation) }
                    };
                    let literals = clause.iter().map(literal).collect();
                    builder.any(literals)
                },
            );
        }
        builder.all(conjuncts)
    }

    /// The conditions that are left to check, or `None` if the guards cannot hold.
    fn clauses(
        &self,
        guards: impl IntoIterator<Item = (Relation, Symbol)>,
        symbols: &Symbols,
    ) -> Option<SmallVec<[Clause; 2]>> {
        let mut clauses = SmallVec::<[Clause; 2]>::new();
        for (relation, bound) in guards {
            // Each test says whether the bound is to be passed rather than reached, and whether that is wanted.
            let form: &[&[(bool, bool)]] = match if self.scale.descends() { relation.flipped() } else { relation } {
                Relation::GreaterEqual => &[&[(false, true)]],
                Relation::Greater => &[&[(true, true)]],
                Relation::Less => &[&[(false, false)]],
                Relation::LessEqual => &[&[(true, false)]],
                Relation::Equal => &[&[(false, true)], &[(true, false)]],
                Relation::NotEqual => &[&[(false, false), (true, true)]],
            };
            'clauses: for tests in form {
                let mut clause = Clause::new();
                for &(strictly, wanted) in *tests {
                    match (self.scale.threshold(bound, strictly, symbols), wanted) {
                        (Threshold::Met, true) | (Threshold::Missed, false) => continue 'clauses,
                        (Threshold::Level(level), _) if clause.contains(&(level, !wanted)) => continue 'clauses,
                        (Threshold::Level(level), _) => clause.push((level, wanted)),
                        _ => {}
                    }
                }
                match clause[..] {
                    [] => return None,
                    [(level, wanted)] if clauses.contains(&smallvec![(level, !wanted)]) => return None,
                    _ => clauses.push(clause),
                }
            }
        }
        Some(clauses)
    }
}
