//! Propagation to a fixpoint, the cheapest constraints first.

use super::{Conflict, Core};

impl Core {
    /// Unfounded sets may be left for later, but not at the root or in a total assignment.
    #[inline]
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        self.reach_fixpoint(false)
    }

    /// Leaves nothing for later, so the result depends on the constraints alone.
    pub fn propagate_fully(&mut self) -> Result<(), Conflict> {
        self.reach_fixpoint(true)
    }

    #[inline]
    fn reach_fixpoint(&mut self, fully: bool) -> Result<(), Conflict> {
        loop {
            self.propagate_units()?;
            let assigned = self.trail.lits().len();
            let must_check = fully || self.trail.level() == 0 || assigned == self.trail.variable_count();
            if !self.unfounded.is_idle() && (must_check || self.unfounded_pace.is_due(self.ticks)) {
                let start = self.ticks;
                let result = self.unfounded.propagate(&mut self.trail, &mut self.ticks);
                self.unfounded_pace
                    .note_check(result.is_err() || self.trail.lits().len() > assigned, start..self.ticks);
                result?;
            }
            if !self.acyclicity.is_idle() && self.trail.lits().len() == assigned {
                self.acyclicity.propagate(&mut self.trail, &mut self.ticks)?;
            }
            if self.trail.lits().len() == assigned {
                return Ok(());
            }
        }
    }

    /// Propagates clauses, exclusions and sums.
    pub fn propagate_units(&mut self) -> Result<(), Conflict> {
        let Self { trail, clauses, sums, propagated, .. } = self;
        let before = propagated.binaries;
        let mut ticks = 0;
        let result = propagated.catch_up(trail, clauses, sums, &mut ticks);
        self.statistics.propagations += (propagated.binaries - before) as u64;
        self.ticks += ticks;
        result
    }
}
