//! Listing models in parallel: each worker has a branch of the search tree to itself.
//!
//! When a worker falls idle, a busy one gives away its largest open branch, as the decisions that lead there. The
//! branches are disjoint, also under projection, so each model is found once. Helpers send their models to the caller
//! in batches, each model as its difference from the one before.

use std::sync::atomic::Ordering::Relaxed;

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
#[derive(Debug)]
pub struct Split {
    batch: Batch,
    reported: u32,
    has_branch: bool,
}

impl Split {
    pub fn new(helpers: usize, link: &Link) -> Self {
        link.visit().unfinished = 1;
        link.hub.demand.store(helpers, Relaxed);
        Self { batch: Batch::default(), reported: 0, has_branch: true }
    }

    /// Also tells whether all branches are done.
    #[inline]
    pub fn step(&mut self, worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> (Event, bool) {
        if (self.reported as usize) < self.batch.len() {
            return (self.report(worker, model), false);
        }
        let has_visited = self.has_branch && meet_demand(worker, link);
        if (has_visited || link.is_called() || !self.has_branch || self.reported > 0)
            && let Some(outcome) = self.fetch(worker, model, link)
        {
            return outcome;
        }
        let event = worker.step(model, conflicts);
        match event {
            Event::Model => return (event, false),
            Event::Stopped => link.trade_clauses(&mut worker.core),
            Event::Exhausted => {
                self.has_branch = false;
                finish_branch(link);
            }
        }
        (Event::Stopped, false)
    }

    /// Takes a batch, or else a branch if it needs one. Gives nothing if the worker is to search.
    fn fetch(&mut self, worker: &mut Worker, model: &mut Model, link: &Link) -> Option<(Event, bool)> {
        let has_news = |shared: &Shared| !shared.batches.is_empty() || !shared.branches.is_empty();
        let mut shared = link
            .wait_until(|shared| self.has_branch || has_news(shared) || shared.unfinished == 0 || link.is_stopped());
        (self.batch, self.reported) = (shared.batches.pop_front().unwrap_or_default(), 0);
        if self.batch.len() > 0 {
            link.wake_all();
            worker.core.forget_changes();
            model.cover(&worker.core);
            drop(shared);
            return Some((self.report(worker, model), false));
        }
        if !self.has_branch {
            let Some(branch) = shared.branches.pop() else { return Some((Event::Stopped, shared.unfinished == 0)) };
            self.has_branch = true;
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
    loop {
        let mut shared = link.wait_until(|shared| !shared.branches.is_empty());
        let Some(branch) = shared.branches.pop().filter(|_| !shared.is_over) else { return };
        drop(shared);
        worker.task.enter_branch(&branch, &mut worker.core);
        if !list_branch(&mut worker, link) {
            return;
        }
        finish_branch(link);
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
            meet_demand(worker, link);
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
        if link
            .wait_until(|shared| shared.batches.len() < MAX_BATCHES * shared.desks.len() && !link.is_stopped())
            .is_over
        {
            return false;
        }
    }
}

/// Gives away branches for as long as workers lack one. Returns whether any did.
#[inline]
fn meet_demand(worker: &mut Worker, link: &Link) -> bool {
    let is_asked = link.hub.demand.load(Relaxed) > 0;
    if is_asked {
        let mut shared = link.visit();
        while link.hub.demand.load(Relaxed) > 0
            && let Some(branch) = worker.task.give_away_branch(&mut worker.core)
        {
            shared.branches.push(branch);
            shared.unfinished += 1;
            link.hub.demand.fetch_sub(1, Relaxed);
            link.wake_all();
        }
    }
    is_asked
}

fn finish_branch(link: &Link) {
    let mut shared = link.visit();
    shared.unfinished -= 1;
    link.hub.demand.fetch_add(1, Relaxed);
    link.wake_all();
}
