//! Model-improving search: the demand for a model that costs less than the best on one level.

use super::objective::Level;
use super::relaxation::Relaxation;
use crate::base::{Lit, Term};
use crate::cdcl::Core;
use crate::propagators::{Limit, SumId};

/// A limit on a sum of costs.
#[derive(Clone, Copy, Debug)]
struct Ceiling {
    sum: SumId,
    /// The cost when none of the sum's terms is true.
    least: i64,
}

impl Ceiling {
    fn new(mut terms: Vec<Term>, offset: i64, guard: Lit, core: &mut Core) -> Self {
        core.settle();
        let least = offset + core.normalize(&mut terms);
        let bound = terms.iter().fold(0i64, |total, term| total.saturating_add(term.weight));
        Self { sum: core.add_sum(terms, vec![Limit { guard, bound }]), least }
    }
}

#[derive(Clone, Debug)]
pub struct Demand {
    /// It is assumed while the demand is made.
    guard: Lit,
    original: Ceiling,
    /// On the rewritten objective, with the lower bound that it had then. It counts what is certain from the start,
    /// and so cuts off earlier.
    rewritten: Option<(i64, Ceiling)>,
}

impl Demand {
    pub fn new(level: &Level, guard: Lit, core: &mut Core) -> Self {
        Self { guard, original: Ceiling::new(level.terms.clone(), level.offset, guard, core), rewritten: None }
    }

    /// Gives the literal to assume.
    pub fn ask_for_less(&mut self, cost: i64, relaxation: &Relaxation, core: &mut Core) -> Lit {
        let lower = relaxation.lower();
        if lower > self.rewritten.map_or(self.original.least, |(known, _)| known) {
            if let Some((_, outdated)) = self.rewritten {
                core.forget_sum(outdated.sum);
            }
            self.rewritten = Some((lower, Ceiling::new(relaxation.terms(), lower, self.guard, core)));
        }
        for Ceiling { sum, least } in self.rewritten.map(|(_, ceiling)| ceiling).into_iter().chain([self.original]) {
            core.lower_limit(sum, cost - least - 1);
        }
        self.guard
    }
}
