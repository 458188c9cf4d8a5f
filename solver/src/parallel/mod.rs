//! Searching with several threads.
//!
//! The caller's thread is a worker like the others, and it alone reports models. Helpers are clones of it, made only
//! once a phase of the task has proved to be real work, and they end with that phase. They `race` for a first model or
//! an optimum. They split the search space into `branches` to `list` models, and to `converge` on consequences. Either
//! way they trade learnt clauses.

mod branches;
mod converge;
mod hub;
mod list;
mod models;
mod race;
mod team;

use team::Team;

use crate::cdcl::Core;
use crate::model::Model;
use crate::task::{Phase, Worker};
use crate::{Config, Event, Statistics};

/// The conflicts between a worker's visits to the hub.
const SLICE: u64 = 100;
/// Helpers start after a slice of conflicts or after so many models,
const SOLO_MODELS: u64 = 100;
/// but only once the search has outweighed making a clone, with so many ticks for each word of the clauses.
const SOLO_TICKS_PER_WORD: u64 = 2;

/// The threads of a solver.
#[derive(Default, Debug)]
pub struct Threads {
    team: Option<Team>,
    /// A team that was told to end. Nobody waits for that until its memory is needed.
    dismissed: Option<Team>,
    /// Since the caller has been alone: its models, and its count of ticks at the start.
    solo_models: u64,
    solo_start: u64,
    /// The work of the helpers that have ended.
    spent: Statistics,
}

impl Threads {
    /// Like [`Worker::step`], with the help of others.
    #[inline]
    pub fn step(&mut self, worker: &mut Worker, model: &mut Model, conflicts: u64, config: &Config) -> Event {
        let slice = if config.hurried { 1 } else { SLICE };
        let conflicts = conflicts.min(slice - worker.core.statistics.conflicts % slice);
        let Some(team) = &mut self.team else {
            let phase = worker.task.phase();
            let event = worker.step(model, conflicts);
            let wants_help = self.has_proved_hard(event, &worker.core) || config.hurried;
            if wants_help && phase == worker.task.phase() && phase.can_be_shared() && !worker.core.is_stopped() {
                self.dismissed = None;
                self.team = Some(Team::new(worker, config, slice));
            }
            return event;
        };
        let (event, is_over) = team.step(worker, model, conflicts);
        if is_over {
            self.dismiss(worker);
        }
        event
    }

    fn has_proved_hard(&mut self, event: Event, core: &Core) -> bool {
        self.solo_models += u64::from(event == Event::Model);
        (event == Event::Stopped || self.solo_models > SOLO_MODELS)
            && core.ticks - self.solo_start >= SOLO_TICKS_PER_WORD * core.clauses.size()
    }

    /// Whether others may know more than the caller's worker does.
    pub fn are_busy(&self) -> bool {
        self.team.is_some()
    }

    /// Whether a cheaper model than the caller's last may be on its way.
    pub fn may_improve(&self) -> bool {
        self.team.as_ref().is_some_and(|team| team.phase == Phase::Optimizing)
    }

    /// Whether helpers have found something that the caller has yet to look at.
    pub fn have_news(&self) -> bool {
        self.team.as_ref().is_some_and(|team| team.link.has_mail())
    }

    pub fn dismiss(&mut self, worker: &mut Worker) {
        (self.solo_models, self.solo_start) = (0, worker.core.ticks);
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
