//! Telling all workers of the models that narrow the search: cheaper ones, and witnesses.
//!
//! A model is posted before anything that was learnt from it, and a worker reads its models before each slice. So no
//! worker searches with a clause that rests on a model that it has not seen.

use std::sync::Arc;

use super::hub::{Link, Shared};
use crate::Event;
use crate::model::Model;
use crate::task::{Phase, Worker};

/// Helpers wait while the caller has this many models to look at.
const MAX_UNREAD: usize = 16;

pub fn has_room(shared: &Shared) -> bool {
    shared.desks[0].models.len() < MAX_UNREAD
}

/// One slice of search, and the sharing of its results.
pub fn advance(worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> Event {
    let phase = worker.task.phase();
    let event = worker.step(model, conflicts);
    if event == Event::Model && phase != Phase::Seeking {
        let found = Arc::new(model.clone());
        let mut shared = link.visit();
        if !shared.is_over {
            let others = shared.desks.iter_mut().enumerate().filter(|&(number, _)| number != link.number);
            others.for_each(|(_, desk)| desk.models.push_back(found.clone()));
            link.call(|_| true);
        }
    } else if event == Event::Stopped && worker.task.phase() == phase {
        link.trade_clauses(&mut worker.core);
    }
    event
}

/// The caller reads up to the first model that is news, and makes it the one to report. Returns whether there is one.
pub fn adopt_next(worker: &mut Worker, model: &mut Model, phase: Phase, shared: &mut Shared, link: &Link) -> bool {
    while let Some(found) = shared.desks[0].models.pop_front() {
        link.wake_all();
        if worker.task.adopt(&found, phase) {
            model.clone_from(&found);
            worker.core.forget_changes();
            return true;
        }
    }
    false
}

/// A helper reads all its models.
pub fn adopt_all(worker: &mut Worker, phase: Phase, shared: &mut Shared, link: &Link) {
    shared.desks[link.number].models.drain(..).for_each(|found| _ = worker.task.adopt(&found, phase));
}
