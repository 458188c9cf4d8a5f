//! Optimisation, one priority at a time, from both ends.
//!
//! *Model-improving* search demands a model that is cheaper than the best. *Core-guided* search raises a lower bound,
//! and rewrites the objective as it does. Either can be the faster by orders of magnitude, so they take turns on one
//! core: they share what they learn, and the demand is also made of the rewritten objective.
//!
//! No constraint that is added here excludes an optimal model, unless one is known already and no other is wanted.
//! That is why threads may trade clauses whatever their bounds are. The same goes for a demand, once the best model
//! is known to all.

mod demand;
mod exclusive;
mod objective;
mod relaxation;
mod turns;

use std::collections::VecDeque;
use std::sync::Arc;

use demand::Demand;
pub use objective::Objective;
use relaxation::Relaxation;
use turns::{Strategy, Turns};

use crate::Event;
use crate::base::Lit;
use crate::cdcl::Core;
use crate::task::Scope;

/// The conflicts between looks at whose turn it is.
const CHECK_INTERVAL: u64 = 20;

#[derive(Clone, Debug)]
pub struct Optimizer {
    objective: Arc<Objective>,
    scope: Scope,
    /// Whether the core is to be left with exactly the optimal models.
    keep_optima: bool,
    hurried: bool,
    /// The levels before this one are fixed at their optimum.
    level: usize,
    /// Both are for the present level, and made when first needed.
    relaxation: Option<Relaxation>,
    demand: Option<Demand>,
    /// For the present level and some later ones: a literal that demands less than the best model costs there.
    guards: VecDeque<Lit>,
    turns: Turns,
    /// The cost on this level of the best model when the core got its assumptions, unless it needs new ones.
    posed_at: Option<i64>,
}

impl Optimizer {
    pub fn new(objective: Arc<Objective>, scope: &Scope, keep_optima: bool, hurried: bool, core: &mut Core) -> Self {
        objective.lits().for_each(|lit| core.decider.phases.prefer(!lit));
        let (scope, turns) = (scope.clone(), Turns::new(core.trail.variable_count(), hurried));
        Self {
            objective,
            scope,
            keep_optima,
            hurried,
            level: 0,
            relaxation: None,
            demand: None,
            guards: VecDeque::new(),
            turns,
            posed_at: None,
        }
    }

    /// Looks for a model that is cheaper than `best`, the costs of the last one found.
    pub fn improve(&mut self, best: &[i64], core: &mut Core, deadline: u64) -> Event {
        if best.is_empty() {
            return core.search(deadline);
        }
        while let Some(&cost) = best.get(self.level) {
            if self.posed_at != Some(cost) && !self.pose(cost, core) {
                self.close_level(cost, core);
                continue;
            }
            let event = core.search(deadline.min(core.statistics.conflicts + CHECK_INTERVAL));
            let is_better =
                event == Event::Model && self.objective.costs(|lit| core.trail.is_true(lit)).lt(best.iter().copied());
            if !self.digest(event, core) {
                self.close_level(cost, core);
            } else if is_better {
                return Event::Model;
            } else if core.is_stopped() || core.statistics.conflicts >= deadline {
                return Event::Stopped;
            }
        }
        Event::Exhausted
    }

    /// Whether the model that the core holds is optimal for a reason that needs no search.
    pub fn is_plainly_optimal(&self, core: &Core) -> bool {
        let mut open = self.objective.levels[self.level..].iter().flat_map(|level| &level.terms);
        open.all(|term| core.trail.is_false(term.lit) || core.trail.level_of(term.lit) == 0)
            || self.relaxation.is_none() && core.is_last_model()
    }

    /// Leaves no variable free that would make a model count twice.
    pub fn abandon(&mut self, core: &mut Core) {
        self.leave_level(core);
        self.guards.drain(..).for_each(|guard| core.add_unit(!guard));
    }

    fn leave_level(&mut self, core: &mut Core) {
        self.demand = None;
        if let Some(guard) = self.guards.pop_front() {
            core.add_unit(!guard);
        }
        if let Some(relaxation) = self.relaxation.take() {
            relaxation.define_counters(core);
        }
    }

    /// Makes the guards of all levels, so that the threads can share what they learn from their demands.
    pub fn prepare_to_share(&mut self, core: &mut Core) {
        self.guards.resize_with(self.objective.levels.len() - self.level, || core.new_variable(false));
        core.settle();
        self.posed_at = None;
    }

    pub fn specialize(&mut self, number: usize) {
        self.turns.specialize(number);
    }

    /// Whether models that tie with the best on this level are of no further use.
    fn is_last_word(&self) -> bool {
        !self.keep_optima && self.level + 1 == self.objective.levels.len()
    }

    /// Gives the core its next question. Returns false if the bounds have met.
    fn pose(&mut self, cost: i64, core: &mut Core) -> bool {
        let (level, is_last_word) = (&self.objective.levels[self.level], self.is_last_word());
        let relaxation =
            self.relaxation.get_or_insert_with(|| Relaxation::new(level, self.scope.guard, self.hurried, core));
        let strategy = self.turns.current(relaxation.lower(), cost, core.ticks);
        let mut assumptions = self.scope.assumptions.clone();
        if strategy == Strategy::Improving {
            relaxation.relax_cores(core);
        } else {
            relaxation.harvest(&assumptions, core);
        }
        relaxation.harden(cost - i64::from(is_last_word), core);
        if relaxation.lower() >= cost {
            return false;
        }
        if strategy == Strategy::Improving {
            if self.guards.is_empty() {
                self.guards.push_back(core.new_variable(false));
            }
            let demand = self.demand.get_or_insert_with(|| Demand::new(level, self.guards[0], core));
            assumptions.push(demand.ask_for_less(cost, relaxation, core));
        } else {
            relaxation.ask(&mut assumptions, core);
        }
        core.assume(&assumptions);
        self.posed_at = Some(cost);
        true
    }

    /// Takes in the answer so far, and leaves a model on the trail. Returns false if no model can be cheaper.
    fn digest(&mut self, event: Event, core: &Core) -> bool {
        let Some(relaxation) = &mut self.relaxation else { return true };
        let mut is_answered = event != Event::Stopped;
        match (self.turns.strategy(), event) {
            (Strategy::Improving, Event::Exhausted) => return false,
            (Strategy::Improving, _) => {}
            (Strategy::CoreGuided, Event::Model) => relaxation.note_model(),
            (Strategy::CoreGuided, Event::Exhausted) if !relaxation.note_core(core.failed_assumptions()) => {
                return false;
            }
            (Strategy::CoreGuided, Event::Exhausted) => {}
            (Strategy::CoreGuided, Event::Stopped) => is_answered = relaxation.gives_up(core),
        }
        if is_answered || self.turns.is_over(core.ticks) {
            self.posed_at = None;
        }
        true
    }

    /// Fixes the present level at its optimum.
    fn close_level(&mut self, optimum: i64, core: &mut Core) {
        if !self.is_last_word() {
            if let Some(relaxation) = &mut self.relaxation {
                relaxation.fix_at(optimum, core);
            }
            self.objective.levels[self.level].limit(self.scope.guard, optimum, core);
            self.leave_level(core);
            core.assume(&self.scope.assumptions);
        }
        self.level += 1;
        self.posed_at = None;
        self.turns.start_over();
    }
}
