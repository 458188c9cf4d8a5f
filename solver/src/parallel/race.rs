//! A portfolio: differently tuned workers search the whole space, until one of them has a first model or the optimum.
//!
//! The winner's proof rests on posted models only, and it reads them all as it ends the race. The caller reports those
//! that it has yet to see, and then carries on with the winner's state.

use super::hub::Link;
use super::models::{adopt_all, adopt_next, advance, has_room};
use crate::Event;
use crate::model::Model;
use crate::task::{Phase, Worker};

/// The caller's side of a race through `phase`. Also tells whether the race is over.
pub fn step(phase: Phase, worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> (Event, bool) {
    let mut shared = link.visit();
    if adopt_next(worker, model, phase, &mut shared, link) {
        return (Event::Model, false);
    }
    // The helpers would understand little of what a caller learns that has diverged, so new clones take their place.
    shared.is_over |= worker.core.sharing.has_diverged;
    let (is_over, winner) = (shared.is_over, shared.winner.take());
    drop(shared);
    if let Some((number, winner, last)) = winner {
        link.note_takeover(number, &worker.core);
        *worker = *winner;
        if phase == Phase::Seeking && worker.task.has_model() {
            *model = last;
            return (Event::Model, true);
        }
    }
    if is_over {
        return (Event::Stopped, true);
    }
    let event = advance(worker, model, conflicts, link);
    if worker.task.phase() == phase {
        return (event, false);
    }
    let mut shared = link.visit();
    (shared.is_over, shared.winner) = (true, None);
    link.call(|_| true);
    let is_all_read = shared.desks[0].models.is_empty();
    (if event == Event::Exhausted { Event::Stopped } else { event }, is_all_read)
}

pub fn help(mut worker: Worker, link: &Link) {
    let (phase, mut model) = (worker.task.phase(), Model::default());
    worker.task.specialize(link.number);
    worker.core.diversify(link.number);
    worker.core.forget_changes();
    loop {
        let has_won = worker.task.phase() != phase;
        let mut shared = link.wait_until(|shared| has_won || has_room(shared) && !link.is_stopped());
        if shared.is_over {
            return;
        }
        adopt_all(&mut worker, phase, &mut shared, link);
        if has_won {
            (shared.is_over, shared.winner) = (true, Some((link.number, Box::new(worker), model)));
            return link.call(|_| true);
        }
        drop(shared);
        advance(&mut worker, &mut model, link.hub.slice, link);
    }
}
