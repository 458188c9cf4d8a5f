//! Simplifying the constraints at the root, between stretches of search.
//!
//! Each technique has a budget in proportion to the search so far, so an easy program pays nothing. Sweeping,
//! vivification and counters keep every model. Symmetry breaking and elimination do not, and need a [`Licence`].

mod counters;
mod eliminate;
mod extension;
mod formula;
mod sweep;
mod symmetry;
mod vivify;

use extension::Extension;
use symmetry::Origin;

use crate::Config;
use crate::base::{Lit, Table, Var};
use crate::cdcl::Core;

/// The conflicts between rounds grow by this much.
const ROUND_INTERVAL: u64 = 2000;
/// A round passes over all clauses, so it waits until the search has spent so many ticks for each word of them.
const TICKS_PER_WORD: u64 = 16;
/// In words of clauses. The graph of symmetries takes several times their memory.
const MAX_SYMMETRY_SIZE: u64 = 20_000_000;
const VIVIFY_PERCENT: u64 = 10;

/// Leave to lose models, as long as one remains for each assignment to the frozen variables that had one.
#[derive(Clone, Debug)]
struct Licence {
    frozen: Vec<Lit>,
    /// Later variables are frozen too.
    variables: usize,
    /// Present until symmetries have been looked for.
    origin: Option<Origin>,
}

#[derive(Clone, Debug)]
pub struct Simplification {
    hurried: bool,
    rounds: u64,
    next: u64,
    /// The count of ticks at the end of the last round.
    ticks: u64,
    /// The count of root literals and the size of the arena after the last sweep.
    swept_units: usize,
    swept_size: usize,
    licence: Option<Licence>,
    has_lost_models: bool,
    pub extension: Extension,
}

impl Simplification {
    pub fn new(&Config { hurried, threads, .. }: &Config) -> Self {
        Self {
            hurried,
            rounds: 0,
            // Hurried threads too must have started before the first round.
            next: if hurried { threads.saturating_sub(1) as u64 } else { ROUND_INTERVAL },
            ticks: 0,
            swept_units: 0,
            swept_size: 0,
            licence: None,
            has_lost_models: false,
            extension: Extension::default(),
        }
    }

    /// Another core will break the symmetries, and what that one passes on may lose models.
    pub fn leave_symmetries_to_others(&mut self) {
        self.has_lost_models |= self.licence.as_mut().and_then(|licence| licence.origin.take()).is_some();
    }

    pub fn swept_size(&self) -> usize {
        self.swept_size
    }

    #[inline]
    pub fn has_lost_models(&self) -> bool {
        self.has_lost_models
    }
}

impl Core {
    /// Promises that one model is enough, and that no later constraint or assumption has a variable that is here
    /// already but not `frozen`. With `is_final`, there will be no later constraint at all.
    pub fn allow_losing_models(&mut self, frozen: Vec<Lit>, is_final: bool) {
        if self.settle() && self.decider.domain.is_none() {
            let origin = (is_final && self.clauses.size() <= MAX_SYMMETRY_SIZE).then(|| Origin::of(self));
            self.simplification.licence = Some(Licence { frozen, variables: self.trail.variable_count(), origin });
        }
    }

    #[inline]
    pub fn simplification_due(&self) -> bool {
        let Simplification { next, ticks, hurried, .. } = self.simplification;
        self.statistics.conflicts >= next && (hurried || self.ticks - ticks >= TICKS_PER_WORD * self.clauses.size())
    }

    /// Returns false if there can be no model.
    pub fn simplify(&mut self) -> bool {
        let schedule = &mut self.simplification;
        schedule.rounds += 1;
        let (interval, least_effort) = if schedule.hurried { (1, 100_000) } else { (ROUND_INTERVAL, 0) };
        schedule.next = self.statistics.conflicts + interval * (schedule.rounds + 1);
        let (round, effort) = (schedule.rounds, (self.ticks - schedule.ticks).max(least_effort));
        let origin = schedule.licence.as_mut().and_then(|licence| licence.origin.take());
        let may_lose_models = schedule.licence.is_some();

        if let Some(origin) = origin.filter(|_| self.settle()) {
            self.break_symmetries(&origin, effort);
        }
        if !self.trades_branches() && self.settle() {
            self.unfold_busy_sums();
            self.settle();
            self.decider.admit_new_variables(&self.trail, &self.clauses);
        }
        if self.settle() {
            self.vivify(effort * VIVIFY_PERCENT / 100);
        }
        if self.settle() && self.trail.lits().len() > self.simplification.swept_units {
            self.sweep();
        }
        if may_lose_models && (round.is_power_of_two() || self.simplification.hurried) && self.settle() {
            self.eliminate_variables(effort);
        }
        self.simplification.ticks = self.ticks;
        self.settle()
    }

    /// The variables that the licence leaves out, and those that loops and edges read.
    fn frozen_variables(&self) -> Table<Var, bool> {
        let mut frozen = Table::default();
        if let Some(licence) = &self.simplification.licence {
            frozen.resize(licence.variables, false);
        }
        frozen.resize(self.trail.variable_count(), true);
        let named = self.simplification.licence.iter().flat_map(|licence| &licence.frozen).copied();
        named
            .chain(self.unfounded.lits())
            .chain(self.acyclicity.lits())
            .chain(self.minimality.lits())
            .for_each(|lit| frozen[lit.var()] = true);
        frozen
    }
}
