//! How often a costly check runs.
//!
//! Keeping sources up to date can take more time than all other propagation, and in many programs it seldom finds
//! anything. A check that comes late is still right, and does the work of several at once. So the gap between checks
//! grows slowly while they find nothing, and shrinks fast when they do.

use std::ops::Range;

/// In fixpoints of unit propagation.
const GROWTH: f32 = 0.1;
const WIDEST_GAP: f32 = 200.0;
const SHRINKAGE: f32 = 0.7;
/// The ticks that a fruitless check takes beyond these go to the rest of the search before the next check.
const COSTLY: u64 = 20_000;

#[derive(Clone, Debug)]
pub struct Pace {
    growth: f32,
    gap: f32,
    skipped: f32,
    next_ticks: u64,
}

impl Pace {
    pub fn new(hurried: bool) -> Self {
        Self { growth: if hurried { 2.0 } else { GROWTH }, gap: 0.0, skipped: 0.0, next_ticks: 0 }
    }

    /// Called at each fixpoint.
    #[inline]
    pub fn is_due(&mut self, ticks: u64) -> bool {
        self.skipped += 1.0;
        self.skipped > self.gap && ticks >= self.next_ticks
    }

    /// A check that found something is followed by another at once.
    #[inline]
    pub fn note_check(&mut self, was_fruitful: bool, ticks: Range<u64>) {
        if was_fruitful {
            self.gap *= SHRINKAGE;
        } else {
            (self.gap, self.skipped) = ((self.gap + self.growth).min(WIDEST_GAP), 0.0);
            self.next_ticks = ticks.end + (ticks.end - ticks.start).saturating_sub(COSTLY);
        }
    }
}
