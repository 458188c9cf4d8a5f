//! Searching with several threads.
//!
//! The caller's thread is a worker like the others, and it alone reports models. Helpers are clones of it, made only
//! once a phase of the task has proved to be real work, and they end with that phase. They `race` for a first model,
//! an optimum or consequences, and `split` the search space to list models. Either way they trade learnt clauses.

mod hub;
mod race;
mod split;

use std::sync::Arc;
use std::thread::{Builder, JoinHandle};

use hub::{Hub, Link};
use race::Race;
use split::Split;

use crate::model::Model;
use crate::task::{Phase, Worker};
use crate::{Config, Event, Statistics};

/// The conflicts between a worker's visits to the hub.
const SLICE: u64 = 100;
/// So many models are listed before helpers start.
const SOLO_MODELS: u64 = 100;

#[derive(Debug)]
enum Plan {
    Race(Race),
    Split(Split),
}

/// The helpers of one phase. Dropping it ends them.
#[derive(Debug)]
struct Team {
    plan: Plan,
    link: Link,
    helpers: Vec<JoinHandle<()>>,
}

impl Team {
    fn new(worker: &mut Worker, config: &Config, slice: u64) -> Self {
        let splits = worker.task.phase() == Phase::Listing;
        worker.task.prepare_to_share(&mut worker.core);
        worker.core.start_sharing(splits);
        let hub = Arc::new(Hub::new(config, slice, worker.core.statistics));
        let original = Arc::new(worker.clone());
        let spawn = |number| {
            let (hub, original) = (hub.clone(), original.clone());
            let help = move || {
                let mut worker = Arc::unwrap_or_clone(original);
                let link = Link::new(hub, number, &mut worker.core);
                if splits { split::help(worker, &link) } else { race::help(worker, &link) }
            };
            // If the system has no more threads to give, fewer do the work.
            Builder::new().name(format!("search {number}")).spawn(help).ok()
        };
        let helpers: Vec<_> = (1..config.threads).map_while(spawn).collect();
        let link = Link::new(hub, 0, &mut worker.core);
        let plan = if splits { Plan::Split(Split::new(helpers.len(), &link)) } else { Plan::Race(Race::new(worker)) };
        Self { plan, link, helpers }
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.link.dismiss_all();
        for helper in self.helpers.drain(..) {
            // The hub has made a helper's panic known already.
            _ = helper.join();
        }
    }
}

/// The threads of a solver.
#[derive(Default, Debug)]
pub struct Threads {
    team: Option<Team>,
    /// A team that was told to end. Nobody waits for that until its memory is needed.
    dismissed: Option<Team>,
    solo_models: u64,
    /// The work of the helpers that have ended.
    spent: Statistics,
}

impl Threads {
    /// Like [`Worker::step`], with the help of others.
    #[inline]
    pub fn step(&mut self, worker: &mut Worker, model: &mut Model, conflicts: u64, config: &Config) -> Event {
        let slice = if config.hurried { 1 } else { SLICE };
        let conflicts = conflicts.min(slice);
        let Some(Team { plan, link, .. }) = &mut self.team else {
            let phase = worker.task.phase();
            let event = worker.step(model, conflicts);
            self.solo_models += u64::from(event == Event::Model);
            let is_hard = event == Event::Stopped && !worker.core.awaits_first_round()
                || self.solo_models > SOLO_MODELS
                || config.hurried;
            if is_hard && phase == worker.task.phase() && phase.can_be_shared() && !worker.core.is_stopped() {
                self.dismissed = None;
                self.team = Some(Team::new(worker, config, slice));
            }
            return event;
        };
        let (event, is_over) = match plan {
            Plan::Race(race) => race.step(worker, model, conflicts, link),
            Plan::Split(split) => split.step(worker, model, conflicts, link),
        };
        if is_over {
            self.dismiss(worker);
        }
        event
    }

    /// Whether others may know more than the caller's worker does.
    pub fn are_busy(&self) -> bool {
        self.team.is_some()
    }

    /// Whether a cheaper model than the caller's last may be on its way.
    pub fn may_improve(&self) -> bool {
        matches!(&self.team, Some(Team { plan: Plan::Race(race), .. }) if race.phase == Phase::Optimizing)
    }

    /// Whether helpers have found something that the caller has yet to look at.
    pub fn have_news(&self) -> bool {
        self.team.as_ref().is_some_and(|team| team.link.has_mail())
    }

    pub fn dismiss(&mut self, worker: &mut Worker) {
        self.solo_models = 0;
        if let Some(team) = self.team.take() {
            team.link.dismiss_all();
            team.link.add_work_of_others(&mut self.spent);
            worker.core.stop_sharing();
            worker.core.forget_changes();
            self.dismissed = Some(team);
        }
    }

    pub fn add_work_of_helpers(&self, total: &mut Statistics) {
        total.add_work(&Statistics::default(), &self.spent);
        if let Some(team) = &self.team {
            team.link.add_work_of_others(total);
        }
    }
}
