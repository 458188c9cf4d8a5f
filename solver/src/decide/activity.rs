//! VSIDS: the variable that took part in most conflicts comes first, and recent conflicts count most.
//!
//! Only variables that have been in a conflict are kept here, so that an easy program pays nothing for the heap.

use super::heap::Heap;
use crate::base::{Table, Var};
use crate::cdcl::Trail;

const DECAY: f32 = 0.97;
/// All scores are scaled down when the increment gets this large.
const CEILING: f32 = 1e30;

#[derive(Clone, Debug)]
pub struct Activity {
    scores: Table<Var, f32>,
    heap: Heap<f32>,
    increment: f32,
    /// The heap stays empty until the next conflict.
    is_resting: bool,
}

impl Default for Activity {
    fn default() -> Self {
        Self { scores: Table::default(), heap: Heap::default(), increment: 1.0, is_resting: false }
    }
}

impl Activity {
    pub fn cover(&mut self, variables: usize) {
        self.scores.resize(variables, 0.0);
        self.heap.cover(variables);
    }

    #[inline]
    pub fn score(&self, var: Var) -> f32 {
        self.scores[var]
    }

    pub fn rest(&mut self) {
        self.heap.clear();
        self.is_resting = true;
    }

    /// The variables must be assigned.
    pub fn bump(&mut self, vars: &[Var]) {
        if std::mem::take(&mut self.is_resting) {
            for var in self.scores.keys() {
                self.reopen(var);
            }
        }
        for &var in vars {
            self.scores[var] += self.increment;
            self.heap.raise(var, self.scores[var]);
        }
        self.increment /= DECAY;
        if self.increment > CEILING {
            let shrink = |score: &mut f32| {
                if *score > 0.0 {
                    *score = (*score / CEILING).max(f32::MIN_POSITIVE);
                }
            };
            self.scores.values_mut().iter_mut().for_each(shrink);
            self.heap.rescale(shrink);
            self.increment /= CEILING;
        }
    }

    /// Takes note that the variable is open. Returns false if it has no place in the heap.
    #[inline]
    pub fn reopen(&mut self, var: Var) -> bool {
        if self.is_resting {
            return false;
        }
        if self.heap.contains(var) {
            return true;
        }
        let score = self.scores[var];
        if score > 0.0 {
            self.heap.insert(var, score);
        }
        score > 0.0
    }

    #[inline]
    pub fn best(&mut self, trail: &Trail) -> Option<Var> {
        self.heap.first(|var| trail.is_open(var.positive()))
    }
}
