//! Brave and cautious consequences in parallel: each worker looks for missing witnesses in a branch of its own.
//!
//! All workers hear of each model. So a branch is finished once it has no witness that the team still lacks, and the
//! consequences are complete once all branches are.

use super::hub::{Link, Shared};
use super::models::{adopt_all, adopt_next, advance, has_room};
use crate::Event;
use crate::model::Model;
use crate::task::{Phase, Worker};

/// The caller's side. Also tells whether all branches are finished.
pub fn step(worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> (Event, bool) {
    let is_idle = worker.task.phase() == Phase::Done;
    let has_news = |shared: &Shared| {
        !shared.desks[0].models.is_empty() || shared.branches.has_open() || shared.branches.are_finished()
    };
    let mut shared = link.wait_until(|shared| !is_idle || has_news(shared) || link.is_stopped());
    if adopt_next(worker, model, Phase::Converging, &mut shared, link) {
        return (Event::Model, false);
    }
    if is_idle {
        let Some(branch) = shared.branches.take() else { return (Event::Stopped, shared.branches.are_finished()) };
        worker.task.enter_branch(&branch, &mut worker.core);
    }
    drop(shared);
    (search_branch(worker, model, conflicts, link), false)
}

pub fn help(mut worker: Worker, link: &Link) {
    let mut model = Model::default();
    let mut is_idle = true;
    worker.core.forget_changes();
    link.ask_for_branch();
    loop {
        let has_work = |shared: &Shared| !is_idle || shared.branches.has_open();
        let mut shared = link.wait_until(|shared| has_work(shared) && has_room(shared) && !link.is_stopped());
        if shared.is_over {
            return;
        }
        adopt_all(&mut worker, Phase::Converging, &mut shared, link);
        let branch = if is_idle { shared.branches.take() } else { None };
        drop(shared);
        if let Some(branch) = branch {
            worker.task.enter_branch(&branch, &mut worker.core);
        }
        search_branch(&mut worker, &mut model, link.hub.slice, link);
        is_idle = worker.task.phase() == Phase::Done;
    }
}

/// One slice. The end of a branch is no more than a stop.
fn search_branch(worker: &mut Worker, model: &mut Model, conflicts: u64, link: &Link) -> Event {
    let event = advance(worker, model, conflicts, link);
    if worker.task.phase() == Phase::Done {
        link.finish_branch();
    } else if event == Event::Stopped {
        link.meet_demand(worker);
    }
    if event == Event::Model { event } else { Event::Stopped }
}
