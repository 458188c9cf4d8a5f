//! One search, from its request to its exhaustion: first optimisation if it is asked for, then enumeration.

use crate::base::Lit;
use crate::cdcl::Core;
use crate::decide::Domain;
use crate::directives::Directives;
use crate::enumerate::Enumerator;
use crate::model::Model;
use crate::optimize::{Objective, Optimizer};
use crate::{Enumeration, Event, Optimization, Request};

/// What holds for one search only.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Every constraint of the search depends on it. It is `Lit::TRUE` if no other search follows.
    pub guard: Lit,
    /// They include the guard.
    pub assumptions: Vec<Lit>,
    /// The count of all conflicts at which the search stops.
    pub conflict_limit: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Stage {
    Searching,
    /// The core still holds the model that was reported last.
    AtModel,
    Exhausted,
}

#[derive(Clone, Debug)]
pub struct Task {
    scope: Scope,
    /// Present until the optimum is proved.
    optimizer: Option<Optimizer>,
    /// Absent if the optimum is all that is asked for.
    enumerator: Option<Enumerator>,
    stage: Stage,
    /// The conflicts that are granted anew after each stop at the limit.
    allowance: u64,
    reports_costs: bool,
    pub costs: Vec<i64>,
    pub is_optimal: bool,
}

impl Task {
    pub fn new(request: &Request, scope: Scope, directives: &Directives, core: &mut Core) -> Self {
        let objective = &directives.objective;
        let reports_costs = !objective.levels.is_empty() && request.optimization != Optimization::Ignore;
        if reports_costs {
            objective.limit(scope.guard, &request.bound, core);
        }
        core.settle();
        let optimizes = reports_costs && request.optimization != Optimization::Enumerate;
        let wants_consequences = matches!(request.enumeration, Enumeration::Brave | Enumeration::Cautious);
        let enumerates = !optimizes || request.optimization == Optimization::AllOptima || wants_consequences;
        let enumerator = enumerates.then(|| enumerator_for(request, directives, core));
        let optimizer = optimizes.then(|| Optimizer::new(objective, enumerates, core));
        core.assume(&scope.assumptions);
        Self {
            scope,
            optimizer,
            enumerator,
            stage: Stage::Searching,
            allowance: request.conflict_limit.unwrap_or(u64::MAX),
            reports_costs,
            costs: Vec::new(),
            is_optimal: false,
        }
    }

    #[inline]
    pub fn next(&mut self, objective: &Objective, model: &mut Model, core: &mut Core) -> Event {
        if self.stage == Stage::Exhausted {
            return Event::Exhausted;
        }
        let event = self.optimize(objective, model, core).unwrap_or_else(|| self.enumerate(objective, model, core));
        if event == Event::Exhausted {
            self.stage = Stage::Exhausted;
        } else if event == Event::Stopped && core.statistics.conflicts >= self.scope.conflict_limit {
            self.scope.conflict_limit = core.statistics.conflicts.saturating_add(self.allowance);
        }
        event
    }

    pub fn is_exhausted(&self) -> bool {
        self.stage == Stage::Exhausted
    }

    /// Whether `lit` is among the consequences so far, if they are being computed and it is shown.
    #[inline]
    pub fn consequence(&self, lit: Lit) -> Option<bool> {
        match &self.enumerator {
            Some(Enumerator::Consequences(consequences)) if self.optimizer.is_none() => consequences.includes(lit),
            _ => None,
        }
    }

    /// Withdraws the search's constraints, as far as its scope allows.
    pub fn finish(self, core: &mut Core) {
        core.assume(&[]);
        if let Some(optimizer) = self.optimizer {
            optimizer.abandon(core);
        }
        if self.scope.guard != Lit::TRUE {
            core.add_unit(!self.scope.guard);
        }
    }

    /// Gives nothing once it is the enumerator's turn.
    #[inline]
    fn optimize(&mut self, objective: &Objective, model: &mut Model, core: &mut Core) -> Option<Event> {
        let optimizer = self.optimizer.as_mut()?;
        let event = optimizer.improve(objective, &self.costs, &self.scope, core);
        match event {
            Event::Model => {
                if self.enumerator.is_none() && optimizer.is_plainly_optimal(objective, core) {
                    (self.is_optimal, self.stage) = (true, Stage::Exhausted);
                }
                self.record(objective, model, core);
            }
            Event::Exhausted if !self.costs.is_empty() => {
                (self.is_optimal, self.optimizer) = (true, None);
                return None;
            }
            _ => {}
        }
        Some(event)
    }

    #[inline]
    fn enumerate(&mut self, objective: &Objective, model: &mut Model, core: &mut Core) -> Event {
        let Some(enumerator) = &mut self.enumerator else { return Event::Exhausted };
        let was_at_model = std::mem::replace(&mut self.stage, Stage::Searching) == Stage::AtModel;
        if was_at_model && !enumerator.move_on(model, self.scope.guard, core) {
            return Event::Exhausted;
        }
        let event = core.search(self.scope.conflict_limit);
        if event == Event::Model {
            self.record(objective, model, core);
            let has_more = self.enumerator.as_mut().is_some_and(|enumerator| enumerator.note(model, core));
            self.stage = if has_more { Stage::AtModel } else { Stage::Exhausted };
        }
        event
    }

    #[inline]
    fn record(&mut self, objective: &Objective, model: &mut Model, core: &mut Core) {
        model.update(core);
        if self.reports_costs {
            self.costs.clear();
            self.costs.extend(objective.levels.iter().map(|level| level.cost_in(model)));
        }
    }
}

fn enumerator_for(request: &Request, directives: &Directives, core: &Core) -> Enumerator {
    let preferred = match request.enumeration {
        Enumeration::Brave => return Enumerator::consequences(&directives.shown, true, core),
        Enumeration::Cautious => return Enumerator::consequences(&directives.shown, false, core),
        Enumeration::DomainRecord => Domain::preferences(&directives.advice, &core.trail),
        Enumeration::All => Vec::new(),
    };
    if !preferred.is_empty() {
        Enumerator::Undominated { preferred }
    } else if request.project {
        Enumerator::projected(directives.projection.as_ref().unwrap_or(&directives.shown), core)
    } else {
        Enumerator::All
    }
}
