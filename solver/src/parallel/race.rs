//! A portfolio: differently tuned workers search the whole space, until one of them gets to the end of the phase.
//!
//! On the way to an optimum or to consequences, each model goes to all workers before anything that was learnt from
//! it does. So the winner's proof rests on posted models only, and it reads them all as it ends the race. The caller
//! reports those that it has yet to see, and then carries on with the winner's state.

use std::sync::Arc;

use super::hub::{Link, Shared};
use crate::Event;
use crate::model::Model;
use crate::task::{Phase, Worker};

/// Helpers wait while the caller has this many models to look at.
const MAX_UNREAD: usize = 16;

/// The caller's side.
#[derive(Debug)]
pub struct Race {
    pub phase: Phase,
}

impl Race {
    pub fn new(worker: &Worker) -> Self {
        Self { phase: worker.task.phase() }
    }

    /// Also tells whether the race is over.
    pub fn step(&self, worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> (Event, bool) {
        let mut shared = link.visit();
        while let Some(found) = shared.desks[0].models.pop_front() {
            link.wake_all();
            if worker.task.adopt(&found, self.phase) {
                model.clone_from(&found);
                worker.core.forget_changes();
                return (Event::Model, false);
            }
        }
        let (is_over, winner) = (shared.is_over, shared.winner.take());
        drop(shared);
        if let Some((number, winner, last)) = winner {
            link.note_takeover(number, &worker.core);
            *worker = *winner;
            if self.phase == Phase::Seeking && worker.task.has_model() {
                *model = last;
                return (Event::Model, true);
            }
        }
        if is_over {
            return (Event::Stopped, true);
        }
        let event = advance(worker, model, conflicts, link);
        if worker.task.phase() == self.phase {
            return (event, false);
        }
        let mut shared = link.visit();
        (shared.is_over, shared.winner) = (true, None);
        link.call(|_| true);
        let is_all_read = shared.desks[0].models.is_empty();
        (if event == Event::Exhausted { Event::Stopped } else { event }, is_all_read)
    }
}

pub fn help(mut worker: Worker, link: &Link) {
    let (phase, mut model) = (worker.task.phase(), Model::default());
    worker.task.specialize(link.number);
    worker.core.diversify(link.number);
    worker.core.forget_changes();
    loop {
        let has_won = worker.task.phase() != phase;
        let may_go_on = |shared: &Shared| shared.desks[0].models.len() < MAX_UNREAD && !link.is_stopped();
        let mut shared = link.wait_until(|shared| has_won || may_go_on(shared));
        if shared.is_over {
            return;
        }
        shared.desks[link.number].models.drain(..).for_each(|found| _ = worker.task.adopt(&found, phase));
        if has_won {
            (shared.is_over, shared.winner) = (true, Some((link.number, Box::new(worker), model)));
            return link.call(|_| true);
        }
        drop(shared);
        advance(&mut worker, &mut model, link.hub.slice, link);
    }
}

/// One slice of search, and the sharing of its results.
fn advance(worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> Event {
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
