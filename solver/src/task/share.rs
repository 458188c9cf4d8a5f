//! What a task does for its clones in other threads: it takes in their models, and trades branches with them.

use super::{Phase, Task};
use crate::base::Lit;
use crate::cdcl::Core;
use crate::enumerate::Enumerator;
use crate::model::Model;

impl Task {
    /// Comes before the task is cloned.
    pub fn prepare_to_share(&mut self, core: &mut Core) {
        if let Some(optimizer) = &mut self.optimizer {
            optimizer.prepare_to_share(core);
        }
    }

    /// Gives the helper of this number a strategy of its own.
    pub fn specialize(&mut self, number: usize) {
        if let Some(optimizer) = &mut self.optimizer {
            optimizer.specialize(number);
        }
    }

    /// Takes note of a model that another worker has found. Returns whether it is news: cheaper than the best, or
    /// with a bearing on the consequences.
    pub fn adopt(&mut self, model: &Model, found_in: Phase) -> bool {
        let is_news = match (&self.objective, &mut self.enumerator) {
            (Some(objective), _) if found_in == Phase::Optimizing => {
                self.is_optimal = self.phase != Phase::Optimizing;
                self.costs.is_empty() || objective.costs(|lit| model.holds(lit)).lt(self.costs.iter().copied())
            }
            (_, Some(Enumerator::Consequences(consequences))) => {
                let is_news = consequences.note(model);
                self.must_move_on |= is_news;
                is_news
            }
            _ => false,
        };
        if is_news {
            self.price(model);
        }
        is_news
    }

    /// Leaves a part of what is yet to be searched to another worker.
    pub fn give_away_branch(&mut self, core: &mut Core) -> Option<Vec<Lit>> {
        match self.phase {
            Phase::Listing => core.give_away_branch(self.enumerator.as_ref()?.projection()),
            Phase::Converging => core.assume_first_decision(),
            _ => None,
        }
    }

    pub fn enter_branch(&mut self, branch: &[Lit], core: &mut Core) {
        self.phase = self.enumerator.as_ref().map_or(Phase::Done, Enumerator::phase);
        // A list starts afresh in each branch, whereas the consequences so far hold for all.
        self.must_move_on = self.phase == Phase::Converging;
        core.assume(branch);
    }
}
