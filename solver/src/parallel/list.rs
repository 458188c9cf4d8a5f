//! Listing models in parallel: each worker lists those of its own branch, so each model is found once.
//!
//! Helpers send their models to the caller in batches, each model as its difference from the one before.

use super::hub::{Link, Shared};
use crate::Event;
use crate::base::{Groups, Lit};
use crate::model::Model;
use crate::task::Worker;

/// A batch is full at this many literals, besides those of its first model, which is complete.
const BATCH_SIZE: usize = 1 << 15;
/// Helpers wait while the caller has this many batches for each of them to report.
const MAX_BATCHES: usize = 4;

pub type Batch = Groups<Lit>;

/// The caller's side.
#[derive(Default, Debug)]
pub struct Listing {
    batch: Batch,
    reported: u32,
    is_idle: bool,
}

impl Listing {
    /// Also tells whether all branches are done.
    #[inline]
    pub fn step(&mut self, worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> (Event, bool) {
        if (self.reported as usize) < self.batch.len() {
            return (self.report(worker, model), false);
        }
        let has_visited = !self.is_idle && link.meet_demand(worker);
        if (has_visited || link.is_called() || self.is_idle || self.reported > 0)
            && let Some(outcome) = self.fetch(worker, model, link)
        {
            return outcome;
        }
        let event = worker.step(model, conflicts);
        match event {
            Event::Model => return (event, false),
            Event::Stopped => link.trade_clauses(&mut worker.core),
            Event::Exhausted => {
                self.is_idle = true;
                link.finish_branch();
            }
        }
        (Event::Stopped, false)
    }

    /// Takes a batch, or else a branch if it needs one. Gives nothing if the worker is to search.
    fn fetch(&mut self, worker: &mut Worker, model: &mut Model, link: &Link) -> Option<(Event, bool)> {
        let has_news = |shared: &Shared| {
            !shared.batches.is_empty() || shared.branches.has_open() || shared.branches.are_finished()
        };
        let mut shared = link.wait_until(|shared| !self.is_idle || has_news(shared) || link.is_stopped());
        (self.batch, self.reported) = (shared.batches.pop_front().unwrap_or_default(), 0);
        if self.batch.len() > 0 {
            link.wake_all();
            worker.core.forget_changes();
            model.cover(&worker.core);
            drop(shared);
            return Some((self.report(worker, model), false));
        }
        if self.is_idle {
            let Some(branch) = shared.branches.take() else {
                return Some((Event::Stopped, shared.branches.are_finished()));
            };
            self.is_idle = false;
            worker.task.enter_branch(&branch, &mut worker.core);
        }
        None
    }

    /// Gives the next model of the batch.
    #[inline]
    fn report(&mut self, worker: &mut Worker, model: &mut Model) -> Event {
        model.apply(&self.batch[self.reported]);
        self.reported += 1;
        worker.task.price(model);
        Event::Model
    }
}

pub fn help(mut worker: Worker, link: &Link) {
    link.ask_for_branch();
    loop {
        let mut shared = link.wait_until(|shared| shared.branches.has_open());
        let Some(branch) = shared.branches.take().filter(|_| !shared.is_over) else { return };
        drop(shared);
        worker.task.enter_branch(&branch, &mut worker.core);
        if !list_branch(&mut worker, link) {
            return;
        }
        link.finish_branch();
    }
}

/// Returns false if the team is dismissed first.
fn list_branch(worker: &mut Worker, link: &Link) -> bool {
    let mut batch = Batch::default();
    let mut room = 0;
    loop {
        if batch.len() == 0 {
            worker.core.forget_changes();
            room = BATCH_SIZE + 4 * worker.core.trail.variable_count();
        }
        let deadline = worker.core.statistics.conflicts + link.hub.slice;
        let mut event = Event::Model;
        while event == Event::Model && room > 0 {
            link.meet_demand(worker);
            event = worker.task.list(&mut worker.core, deadline, |changes| {
                batch.push(changes.iter().copied());
                room = room.saturating_sub(changes.len() + 1);
            });
        }
        let mut shared = link.visit();
        if batch.len() > 0 {
            shared.batches.push_back(std::mem::take(&mut batch));
            link.call(|number| number == 0);
        }
        drop(shared);
        match event {
            Event::Model => {}
            Event::Stopped => link.trade_clauses(&mut worker.core),
            Event::Exhausted => return true,
        }
        let has_room = |shared: &Shared| shared.batches.len() < MAX_BATCHES * shared.desks.len();
        if link.wait_until(|shared| has_room(shared) && !link.is_stopped()).is_over {
            return false;
        }
    }
}
