//! The search engine: conflict-driven clause learning, with propagators for what clauses cannot say briefly.
//!
//! A [`Core`] knows literals only. Variables and constraints may be added between searches, and what it has learnt
//! stays. A clone is an independent solver.

mod analyze;
mod arena;
mod branches;
mod bulk;
mod clauses;
mod constrain;
mod learn;
mod minimize;
mod propagate;
mod reasons;
mod reduce;
mod restart;
mod search;
mod share;
mod signal;
mod totalizer;
mod trail;
mod units;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

pub use analyze::Analysis;
pub use arena::{Arena, ClauseRef, Flags};
pub use bulk::Room;
pub use clauses::{Clauses, Watch, Watched};
pub use reasons::Reasons;
use reduce::Reduction;
pub use reduce::USEFUL_GLUE;
pub use restart::Mode;
use restart::Restarts;
pub use share::Parcel;
use share::Sharing;
pub use signal::Signal;
pub use totalizer::{NodeId, Totalizers};
pub use trail::{Conflict, Reason, Trail};
use units::Propagated;

use crate::base::Lit;
use crate::decide::Decider;
use crate::minimality::Minimality;
use crate::propagators::{Acyclicity, Pace, Sums, Unfounded};
use crate::simplify::Simplification;
use crate::{Config, Progress, Statistics};

#[derive(Clone, Debug)]
pub struct Core {
    pub trail: Trail,
    pub clauses: Clauses,
    pub sums: Sums,
    pub unfounded: Unfounded,
    pub acyclicity: Acyclicity,
    pub minimality: Minimality,
    pub decider: Decider,
    pub analysis: Analysis,
    pub simplification: Simplification,
    pub statistics: Statistics,
    /// An estimate of the cache lines read: the measure of work by which effort is shared out.
    pub ticks: u64,
    pub sharing: Sharing,
    /// It interrupts the search as the stop flag does.
    pub signal: Signal,
    restarts: Restarts,
    reduction: Reduction,
    propagated: Propagated,
    unfounded_pace: Pace,
    /// They take the first levels, one each.
    assumptions: Vec<Lit>,
    failed: Vec<Lit>,
    /// The highest level that records finished work of an enumeration.
    floor: u32,
    /// Units that were learnt while the floor kept them from the root.
    late_units: Vec<Lit>,
    /// The trail is the same up to here as when [`Core::take_changes`] was last called.
    unchanged: usize,
    /// Whether the constraints have no model, whatever is assumed.
    inconsistent: bool,
    stop: Arc<AtomicBool>,
    progress: Arc<Progress>,
    reported: [u64; 3],
    scratch: Vec<Lit>,
}

impl Core {
    pub fn new(config: &Config) -> Self {
        let mut core = Self {
            trail: Trail::default(),
            clauses: Clauses::default(),
            sums: Sums::default(),
            unfounded: Unfounded::default(),
            acyclicity: Acyclicity::default(),
            minimality: Minimality::default(),
            decider: Decider::new(config),
            analysis: Analysis::new(config.hurried),
            simplification: Simplification::new(config),
            statistics: Statistics::default(),
            ticks: 0,
            restarts: Restarts::new(config.hurried),
            reduction: Reduction::new(config.hurried),
            propagated: Propagated::default(),
            unfounded_pace: Pace::new(config.hurried),
            assumptions: Vec::new(),
            failed: Vec::new(),
            floor: 0,
            late_units: Vec::new(),
            unchanged: 0,
            inconsistent: false,
            sharing: Sharing::default(),
            stop: config.stop.clone(),
            signal: Signal::default(),
            progress: config.progress.clone(),
            reported: [0; 3],
            scratch: Vec::new(),
        };
        let constant = core.new_variable(true);
        core.trail.assign(constant, Reason::Decision);
        core
    }

    /// The positive literal of a new variable, which is first tried with the value `phase`.
    pub fn new_variable(&mut self, phase: bool) -> Lit {
        self.decider.phases.push(phase);
        self.trail.new_variable().positive()
    }

    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Relaxed) || self.signal.is_raised()
    }

    #[inline]
    pub fn reasons(&self) -> Reasons<'_> {
        Reasons { trail: &self.trail, arena: &self.clauses.arena, sums: &self.sums }
    }

    #[inline]
    pub fn backtrack(&mut self, level: u32) {
        if level < self.trail.level() {
            self.decider.backtrack(level, &mut self.trail);
            self.rewind_propagators();
        }
    }

    /// Backtracks over decisions that were only a test, and leaves the heuristic as it was before them.
    pub fn retract(&mut self, level: u32) {
        self.trail.backtrack(level, |_| {});
        self.rewind_propagators();
    }

    #[inline]
    fn rewind_propagators(&mut self) {
        let assigned = self.trail.lits().len();
        self.propagated.rewind(assigned);
        self.unchanged = self.unchanged.min(assigned);
        self.sums.backtrack(self.trail.level());
        self.unfounded.backtrack(&self.trail);
        self.acyclicity.backtrack(&self.trail);
    }

    /// Opens a level for `lit` and propagates it, without learning. Returns false, with no level opened, if it fails.
    pub fn suppose(&mut self, lit: Lit) -> bool {
        if self.trail.is_false(lit) {
            return false;
        }
        if self.trail.level() == 0 {
            self.decider.admit_new_variables(&self.trail, &self.clauses);
        }
        self.trail.decide(lit, false);
        let holds = self.propagate_fully().is_ok();
        if !holds {
            self.backtrack(self.trail.level() - 1);
        }
        holds
    }

    /// Undoes all decisions. An enumeration forgets how far it has come.
    #[inline]
    pub fn return_to_root(&mut self) {
        if self.trail.level() > 0 {
            self.backtrack(0);
            self.floor = 0;
            while let Some(unit) = self.late_units.pop() {
                self.add_unit(unit);
            }
        }
    }

    /// Returns to the root and propagates all that was added. Returns false if there can be no model.
    pub fn settle(&mut self) -> bool {
        self.return_to_root();
        let variables = self.trail.variable_count();
        self.clauses.attach_new(variables);
        self.analysis.cover(variables);
        self.inconsistent = self.inconsistent || self.propagate().is_err();
        !self.inconsistent
    }

    /// The counters of work, with the present size of the problem.
    pub fn statistics(&self) -> Statistics {
        let arena = &self.clauses.arena;
        Statistics {
            unfounded_sets: self.unfounded.sets_found,
            variables: self.trail.variable_count() as u64 - 1,
            binary_clauses: self.clauses.binary_count() as u64,
            long_clauses: arena.iter().filter(|&clause| !arena.flags(clause).learnt).count() as u64,
            weight_constraints: (self.sums.len() + self.clauses.exclusions.len()) as u64,
            loop_atoms: u64::from(self.unfounded.atom_count()),
            head_cycle_components: self.minimality.component_count() as u64,
            ..self.statistics
        }
    }

    /// The literals of the model at hand that may have changed since the last call.
    #[inline]
    pub fn take_changes(&mut self) -> &[Lit] {
        if !self.simplification.extension.is_empty() {
            return self.simplification.extension.complete(&self.trail);
        }
        let unchanged = std::mem::replace(&mut self.unchanged, self.trail.lits().len());
        &self.trail.lits()[unchanged..]
    }
}
