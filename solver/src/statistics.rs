//! Counters of the work done.

use std::sync::atomic::AtomicU64;

/// Counters that another thread may read while the search runs. They lag a little.
#[derive(Default, Debug)]
pub struct Progress {
    pub conflicts: AtomicU64,
    pub choices: AtomicU64,
    pub restarts: AtomicU64,
}

/// Totals over all steps and searches.
#[derive(Clone, Copy, Default, Debug)]
pub struct Statistics {
    pub choices: u64,
    pub conflicts: u64,
    pub restarts: u64,
    pub propagations: u64,
    pub learnt_literals: u64,
    pub unfounded_sets: u64,
    pub minimality_checks: u64,
    pub rules: u64,
    pub atoms: u64,
    pub variables: u64,
    pub eliminated_variables: u64,
    pub binary_clauses: u64,
    pub long_clauses: u64,
    pub weight_constraints: u64,
    /// Atoms on positive loops. The program is tight if there are none.
    pub loop_atoms: u64,
    pub head_cycle_components: u64,
}

impl Statistics {
    /// Adds the work that another thread has done between two readings of its counters.
    pub(crate) fn add_work(&mut self, before: &Self, after: &Self) {
        self.choices += after.choices - before.choices;
        self.conflicts += after.conflicts - before.conflicts;
        self.restarts += after.restarts - before.restarts;
        self.propagations += after.propagations - before.propagations;
        self.learnt_literals += after.learnt_literals - before.learnt_literals;
        self.minimality_checks += after.minimality_checks - before.minimality_checks;
    }
}
