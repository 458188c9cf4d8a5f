//! Optimisation by branch and bound: after each model, a cheaper one is demanded, one priority at a time.

mod objective;

pub use objective::Objective;

use crate::Event;
use crate::base::Lit;
use crate::cdcl::Core;
use crate::propagators::{Limit, SumId};
use crate::task::Scope;

/// The demand for a lower cost on the level that is being settled.
#[derive(Clone, Debug)]
struct Demand {
    /// It is assumed while the demand stands, and made false when the demand has failed.
    guard: Lit,
    sum: SumId,
    /// The cost when none of the sum's terms is true.
    least: i64,
}

#[derive(Clone, Debug)]
pub struct Optimizer {
    /// The levels before this one are fixed at their optimum.
    level: usize,
    demand: Option<Demand>,
    /// Whether the best model has yet to be excluded.
    improved: bool,
    /// Whether the core is to be left with exactly the optimal models.
    keep_optima: bool,
}

impl Optimizer {
    pub fn new(objective: &Objective, keep_optima: bool, core: &mut Core) -> Self {
        objective.lits().for_each(|lit| core.decider.phases.prefer(!lit));
        Self { level: 0, demand: None, improved: false, keep_optima }
    }

    /// Looks for a model that is cheaper than `best`, the costs of the last one found.
    pub fn improve(&mut self, objective: &Objective, best: &[i64], scope: &Scope, core: &mut Core) -> Event {
        loop {
            if std::mem::take(&mut self.improved) {
                self.demand_less(objective, best[self.level], scope, core);
            }
            let event = core.search(scope.conflict_limit);
            self.improved = event == Event::Model;
            if event != Event::Exhausted {
                return event;
            }
            let Some(Demand { guard, .. }) = self.demand.take() else { return event };
            if guard == Lit::TRUE {
                return event;
            }
            core.add_unit(!guard);
            objective.levels[self.level].limit(scope.guard, best[self.level], core);
            core.assume(&scope.assumptions);
            self.level += 1;
            if self.level == objective.levels.len() {
                return event;
            }
            self.improved = true;
        }
    }

    /// Whether the model that the core holds is optimal for a reason that needs no search.
    pub fn is_plainly_optimal(&self, objective: &Objective, core: &Core) -> bool {
        let mut open = objective.levels[self.level..].iter().flat_map(|level| &level.terms);
        open.all(|term| core.trail.is_false(term.lit) || core.trail.level_of(term.lit) == 0) || core.is_last_model()
    }

    /// Withdraws what the search has demanded.
    pub fn abandon(&self, core: &mut Core) {
        if let Some(demand) = self.demand.as_ref().filter(|demand| demand.guard != Lit::TRUE) {
            core.add_unit(!demand.guard);
        }
    }

    fn demand_less(&mut self, objective: &Objective, cost: i64, scope: &Scope, core: &mut Core) {
        if let Some(Demand { sum, least, .. }) = self.demand {
            return core.lower_limit(sum, cost - least - 1);
        }
        core.settle();
        let level = &objective.levels[self.level];
        let is_final = scope.guard == Lit::TRUE && !self.keep_optima && self.level + 1 == objective.levels.len();
        let guard = if is_final { Lit::TRUE } else { core.new_variable(false) };
        let mut terms = level.terms.clone();
        let least = level.offset + core.normalize(&mut terms);
        let sum = core.add_sum(terms, vec![Limit { guard, bound: cost - least - 1 }]);
        core.assume(&[&scope.assumptions[..], &[guard]].concat());
        self.demand = Some(Demand { guard, sum, least });
    }
}
