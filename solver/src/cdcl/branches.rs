//! Enumeration by walking the tree of decisions, with no blocking clauses.
//!
//! When everything under a decision has been seen, its complement takes its place on a *closed* level. The highest
//! closed level is the floor: the levels up to it record what is done, so no backjump or restart goes below it.
//! A clause learnt meanwhile may be asserted above its true level. It then misses a propagation later, but never a
//! conflict.

use super::{Core, Reason};
use crate::base::Lit;

impl Core {
    /// Whether the search has anywhere to go after the current assignment.
    fn has_open_branch(&self) -> bool {
        self.trail.levels().iter().rev().any(|level| !level.closed)
    }

    /// Whether the model on the trail is known to be the last under the assumptions.
    #[inline]
    pub fn is_last_model(&self) -> bool {
        !self.has_open_branch() && !self.simplification.has_lost_models()
    }

    /// Replaces the decisions of a model by ones among `lits` that fix all of `lits` as the model does.
    ///
    /// The next branch then differs from the model in one of them. The decisions up to the floor are such already.
    pub fn branch_on(&mut self, lits: &[Lit], is_among: impl Fn(Lit) -> bool) {
        let mut levels = self.trail.levels().iter().skip(self.floor as usize);
        let Some(kept) = levels.position(|level| !level.closed && !is_among(level.decision)) else { return };
        let kept = self.floor + kept as u32;
        let mut undone = std::mem::take(&mut self.scratch);
        undone.clear();
        let later = lits.iter().filter(|&&lit| self.trail.level_of(lit) > kept);
        undone.extend(later.map(|&lit| lit.negated_if(self.trail.is_false(lit))));
        self.backtrack(kept);
        for &lit in &undone {
            if self.trail.is_open(lit) {
                self.trail.decide(lit, false);
                self.propagate().expect("a part of a model has no conflict");
            }
        }
        self.scratch = undone;
    }

    /// Moves past every extension of the current decisions. Returns false if nothing is left to search.
    #[inline]
    pub fn next_branch(&mut self) -> bool {
        loop {
            let Some(open) = self.trail.levels().iter().rposition(|level| !level.closed) else { return false };
            let decision = self.trail.levels()[open].decision;
            self.backtrack(open as u32);
            self.trail.decide(!decision, true);
            self.floor = self.trail.level();
            if self.late_units.iter().all(|&unit| self.trail.imply(unit, Reason::Binary(Lit::FALSE)).is_ok()) {
                return true;
            }
        }
    }
}
