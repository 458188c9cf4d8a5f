//! How often a costly check runs.
//!
//! Keeping sources up to date can take more time than all other propagation, and in many programs it seldom finds
//! anything. A check that comes late is still right, and does the work of several at once. So the gap between checks
//! grows slowly while they find nothing, and shrinks fast when they do.

/// In fixpoints of unit propagation.
const GROWTH: f32 = 0.1;
const WIDEST_GAP: f32 = 200.0;
const SHRINKAGE: f32 = 0.7;

#[derive(Clone, Default, Debug)]
pub struct Pace {
    gap: f32,
    skipped: f32,
}

impl Pace {
    /// Called at each fixpoint.
    #[inline]
    pub fn is_due(&mut self) -> bool {
        self.skipped += 1.0;
        self.skipped > self.gap
    }

    /// A check that found something is followed by another at once.
    #[inline]
    pub fn note_check(&mut self, was_fruitful: bool) {
        if was_fruitful {
            self.gap *= SHRINKAGE;
        } else {
            (self.gap, self.skipped) = ((self.gap + GROWTH).min(WIDEST_GAP), 0.0);
        }
    }
}
