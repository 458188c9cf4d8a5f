//! Simplifying the constraints at the root, between stretches of search.

mod sweep;

use crate::cdcl::Core;

/// The conflicts between rounds grow by this much.
const ROUND_INTERVAL: u64 = 2000;

#[derive(Clone, Debug)]
pub struct Simplification {
    interval: u64,
    rounds: u64,
    next: u64,
    /// The count of root literals and the size of the arena after the last sweep.
    swept_units: usize,
    swept_size: usize,
}

impl Simplification {
    pub fn new(hurried: bool) -> Self {
        let interval = if hurried { 1 } else { ROUND_INTERVAL };
        Self { interval, rounds: 0, next: interval, swept_units: 0, swept_size: 0 }
    }

    #[inline]
    pub fn due(&self, conflicts: u64) -> bool {
        conflicts >= self.next
    }

    pub fn swept_size(&self) -> usize {
        self.swept_size
    }
}

impl Core {
    /// Returns false if there can be no model.
    pub fn simplify(&mut self) -> bool {
        let schedule = &mut self.simplification;
        schedule.rounds += 1;
        schedule.next = self.statistics.conflicts + schedule.interval * (schedule.rounds + 1);
        if self.settle() && self.trail.lits().len() > self.simplification.swept_units {
            self.sweep();
        }
        self.settle()
    }
}
