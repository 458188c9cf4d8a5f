//! One search, from its request to its exhaustion: first optimisation if it is asked for, then enumeration.

mod share;

use std::sync::Arc;

use crate::base::Lit;
use crate::cdcl::Core;
use crate::decide::Domain;
use crate::directives::Directives;
use crate::enumerate::Enumerator;
use crate::model::Model;
use crate::optimize::{Objective, Optimizer};
use crate::{Config, Enumeration, Event, Optimization, Request};

/// What holds for one search only.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Every constraint of the search depends on it. It is `Lit::TRUE` if no other search follows.
    pub guard: Lit,
    /// They include the guard.
    pub assumptions: Vec<Lit>,
}

/// What a task is busy with. Threads cooperate in another way in each.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Phase {
    Optimizing,
    /// For the first model of a list, or of consequences.
    Seeking,
    Listing,
    /// On brave or cautious consequences.
    Converging,
    /// The undominated models, each of which must be known before the next is looked for.
    Recording,
    Done,
}

impl Phase {
    pub fn can_be_shared(self) -> bool {
        !matches!(self, Self::Recording | Self::Done)
    }
}

/// A core with its task: all that one thread needs.
#[derive(Clone, Debug)]
pub struct Worker {
    pub core: Core,
    pub task: Task,
}

impl Worker {
    pub fn new(config: &Config) -> Self {
        Self { core: Core::new(config), task: Task::default() }
    }

    /// Searches for the next model. It is stopped after so many `conflicts`, and also when the optimum is proved.
    #[inline]
    pub fn step(&mut self, model: &mut Model, conflicts: u64) -> Event {
        let Self { core, task } = self;
        let deadline = core.statistics.conflicts.saturating_add(conflicts);
        match task.phase {
            Phase::Optimizing => task.optimize(model, core, deadline),
            Phase::Done => Event::Exhausted,
            _ => task.enumerate(model, core, deadline),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Task {
    scope: Scope,
    phase: Phase,
    /// Absent if there are no costs to report.
    objective: Option<Arc<Objective>>,
    /// Present until the optimum is proved.
    optimizer: Option<Box<Optimizer>>,
    /// Absent if the optimum is all that is asked for.
    enumerator: Option<Enumerator>,
    /// Whether the enumerator has yet to exclude the last model.
    must_move_on: bool,
    has_model: bool,
    pub costs: Vec<i64>,
    pub is_optimal: bool,
}

impl Default for Task {
    /// A task that is done.
    fn default() -> Self {
        Self {
            scope: Scope { guard: Lit::TRUE, assumptions: Vec::new() },
            phase: Phase::Done,
            objective: None,
            optimizer: None,
            enumerator: None,
            must_move_on: false,
            has_model: false,
            costs: Vec::new(),
            is_optimal: false,
        }
    }
}

impl Task {
    pub fn new(request: &Request, scope: Scope, directives: &Directives, core: &mut Core, hurried: bool) -> Self {
        let reports_costs = !directives.objective.levels.is_empty() && request.optimization != Optimization::Ignore;
        let objective = reports_costs.then(|| Arc::new(directives.objective.clone()));
        if let Some(objective) = &objective {
            objective.limit(scope.guard, &request.bound, core);
        }
        core.settle();
        let optimized = objective.as_ref().filter(|_| request.optimization != Optimization::Enumerate);
        let wants_consequences = matches!(request.enumeration, Enumeration::Brave | Enumeration::Cautious);
        let enumerates = optimized.is_none() || request.optimization == Optimization::AllOptima || wants_consequences;
        let enumerator = enumerates.then(|| enumerator_for(request, directives, core));
        let needs_one_model = !enumerates || request.models == Some(1) && optimized.is_none() && !wants_consequences;
        if needs_one_model && scope.guard == Lit::TRUE {
            let costly = optimized.iter().flat_map(|objective| objective.lits());
            core.allow_losing_models(costly.chain(scope.assumptions.iter().copied()).collect(), optimized.is_none());
        }
        let optimizer =
            optimized.map(|objective| Box::new(Optimizer::new(objective.clone(), &scope, enumerates, hurried, core)));
        core.assume(&scope.assumptions);
        let phase = if optimizer.is_some() { Phase::Optimizing } else { first_phase(enumerator.as_ref()) };
        Self { scope, phase, objective, optimizer, enumerator, ..Self::default() }
    }

    #[inline]
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// Whether the enumeration has found a model.
    pub fn has_model(&self) -> bool {
        self.has_model
    }

    /// Whether `lit` is among the consequences so far, if they are being computed and it is shown.
    #[inline]
    pub fn consequence(&self, lit: Lit) -> Option<bool> {
        match &self.enumerator {
            Some(Enumerator::Consequences(consequences)) if self.has_model => consequences.includes(lit),
            _ => None,
        }
    }

    /// Withdraws the search's constraints, as far as its scope allows.
    pub fn finish(self, core: &mut Core) {
        core.assume(&[]);
        if let Some(mut optimizer) = self.optimizer {
            optimizer.abandon(core);
        }
        if self.scope.guard != Lit::TRUE {
            core.add_unit(!self.scope.guard);
        }
    }

    fn optimize(&mut self, model: &mut Model, core: &mut Core, deadline: u64) -> Event {
        let Some(optimizer) = &mut self.optimizer else { return Event::Exhausted };
        let event = optimizer.improve(&self.costs, core, deadline);
        match event {
            Event::Model => {
                if self.enumerator.is_none() && optimizer.is_plainly_optimal(core) {
                    (self.is_optimal, self.phase) = (true, Phase::Done);
                }
                model.update(core);
                self.price(model);
            }
            Event::Exhausted if self.costs.is_empty() || self.enumerator.is_none() => {
                (self.is_optimal, self.phase) = (!self.costs.is_empty(), Phase::Done);
            }
            Event::Exhausted => {
                (self.is_optimal, self.optimizer) = (true, None);
                self.phase = first_phase(self.enumerator.as_ref());
                return Event::Stopped;
            }
            Event::Stopped => {}
        }
        event
    }

    #[inline]
    fn enumerate(&mut self, model: &mut Model, core: &mut Core, deadline: u64) -> Event {
        let event = self.search_on(model, core, deadline);
        if event == Event::Model {
            model.update(core);
            self.price(model);
            self.note(model, core);
        }
        event
    }

    /// Like a step in [`Phase::Listing`], but shows `take` how the model differs from the last, and keeps no copy.
    #[inline]
    pub fn list(&mut self, core: &mut Core, deadline: u64, take: impl FnOnce(&[Lit])) -> Event {
        if self.phase == Phase::Done {
            return Event::Exhausted;
        }
        let unread = Model::default();
        let event = self.search_on(&unread, core, deadline);
        if event == Event::Model {
            take(core.take_changes());
            self.note(&unread, core);
        }
        event
    }

    #[inline]
    fn search_on(&mut self, last: &Model, core: &mut Core, deadline: u64) -> Event {
        let must_move_on = std::mem::take(&mut self.must_move_on);
        let has_more =
            self.enumerator.as_mut().is_some_and(|it| !must_move_on || it.move_on(last, self.scope.guard, core));
        let event = if has_more { core.search(deadline) } else { Event::Exhausted };
        if event == Event::Exhausted {
            self.phase = Phase::Done;
        }
        event
    }

    #[inline]
    fn note(&mut self, model: &Model, core: &mut Core) {
        self.has_model = true;
        let Some(enumerator) = &mut self.enumerator else { return };
        self.must_move_on = enumerator.note(model, core);
        self.phase = if self.must_move_on { enumerator.phase() } else { Phase::Done };
    }

    /// Makes the model's costs the ones to report.
    #[inline]
    pub fn price(&mut self, model: &Model) {
        if let Some(objective) = &self.objective {
            self.costs.clear();
            self.costs.extend(objective.costs(|lit| model.holds(lit)));
        }
    }
}

fn first_phase(enumerator: Option<&Enumerator>) -> Phase {
    match enumerator.map(Enumerator::phase) {
        Some(Phase::Listing | Phase::Converging) => Phase::Seeking,
        phase => phase.unwrap_or(Phase::Done),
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
