//! Splitting the search space as workers fall idle.
//!
//! Each busy worker has a branch of the search tree to itself. When another lacks one, it gives away the largest part
//! of its own, as the decisions that lead there. The branches are disjoint, also under projection.

use std::sync::atomic::Ordering::Relaxed;

use super::hub::Link;
use crate::base::Lit;
use crate::task::Worker;

#[derive(Debug)]
pub struct Branches {
    /// Those that nobody has taken.
    open: Vec<Vec<Lit>>,
    unfinished: usize,
}

impl Default for Branches {
    /// The caller has the whole tree.
    fn default() -> Self {
        Self { open: Vec::new(), unfinished: 1 }
    }
}

impl Branches {
    pub fn has_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn are_finished(&self) -> bool {
        self.unfinished == 0
    }

    pub fn take(&mut self) -> Option<Vec<Lit>> {
        self.open.pop()
    }
}

impl Link {
    pub fn ask_for_branch(&self) {
        let _shared = self.visit();
        self.hub.demand.fetch_add(1, Relaxed);
        self.call(|_| true);
    }

    /// Also asks for the next.
    pub fn finish_branch(&self) {
        self.visit().branches.unfinished -= 1;
        self.ask_for_branch();
    }

    /// Gives away branches for as long as workers lack one. Returns whether any did, and it thus visited the hub.
    #[inline]
    pub fn meet_demand(&self, worker: &mut Worker) -> bool {
        let is_asked = self.hub.demand.load(Relaxed) > 0;
        if is_asked {
            self.give_away_branches(worker);
        }
        is_asked
    }

    #[cold]
    fn give_away_branches(&self, worker: &mut Worker) {
        let mut shared = self.visit();
        while self.hub.demand.load(Relaxed) > 0
            && let Some(branch) = worker.task.give_away_branch(&mut worker.core)
        {
            shared.branches.open.push(branch);
            shared.branches.unfinished += 1;
            self.hub.demand.fetch_sub(1, Relaxed);
            self.wake_all();
        }
    }
}
