//! The solver as its callers see it: steps go in, and searches give models.

use std::sync::atomic::Ordering::Relaxed;

use anset_ir::{Atom, External, Literal, Program};
use rustc_hash::FxHashSet;

use crate::base::Lit;
use crate::directives::Directives;
use crate::model::Model;
use crate::parallel::Threads;
use crate::task::{Phase, Scope, Task, Worker};
use crate::translate::{Atoms, translate};
use crate::{Config, Enumeration, Error, Event, Part, Request, Statistics, part};

#[derive(Debug)]
pub struct Solver {
    config: Config,
    worker: Worker,
    threads: Threads,
    atoms: Atoms,
    directives: Directives,
    /// A search whose start was stopped, and is to be tried again.
    postponed: Option<Request>,
    /// The conflicts that are granted after each stop at the limit, and those that are left.
    allowance: u64,
    conflicts_left: u64,
    model: Model,
    /// Of the running search: what it assumes, and after a failure what is to blame.
    assumptions: Vec<Literal>,
    failed: Vec<Literal>,
    rules: u64,
}

impl Solver {
    pub fn new(config: Config) -> Self {
        Self {
            worker: Worker::new(&config),
            threads: Threads::default(),
            config,
            atoms: Atoms::default(),
            directives: Directives::default(),
            postponed: None,
            allowance: u64::MAX,
            conflicts_left: u64::MAX,
            model: Model::default(),
            assumptions: Vec::new(),
            failed: Vec::new(),
            rules: 0,
        }
    }

    /// Adds one step, and ends the running search. Takes the rules and leaves everything else of the program.
    pub fn add(&mut self, program: &mut Program) -> Result<(), Error> {
        self.end_search();
        self.rules += program.rules.len() as u64;
        let classes = translate(program, &mut self.atoms, &mut self.worker.core, &self.config)?;
        self.directives.add(program, classes, &self.atoms, &mut self.worker.core, &self.config)
    }

    /// Has no effect on an atom that is not external, or not any more. Ends the running search.
    pub fn set_external(&mut self, atom: Atom, value: External) {
        self.end_search();
        self.atoms.set_external(atom, value, &mut self.worker.core);
    }

    /// Begins a search. Only a [reusable](Config::reusable) solver may begin a second one.
    pub fn start(&mut self, request: Request) {
        self.end_search();
        self.assumptions = [&self.directives.assumptions[..], &request.assumptions].concat();
        let guard = if self.config.reusable { self.worker.core.new_variable(false) } else { Lit::TRUE };
        let mut assumptions = Vec::new();
        if self.config.reusable {
            assumptions.push(guard);
            assumptions.extend(self.atoms.external_values());
        } else {
            self.atoms.external_values().for_each(|lit| self.worker.core.add_unit(lit));
        }
        assumptions.extend(self.assumptions.iter().map(|&literal| self.atoms.lit(literal)));
        if request.part.is_some_and(|part| !self.confine_to(part, &request, guard)) {
            if self.config.reusable {
                self.worker.core.add_unit(!guard);
            }
            self.postponed = Some(request);
            return;
        }
        self.allowance = request.conflict_limit.unwrap_or(u64::MAX);
        self.conflicts_left = self.allowance;
        let scope = Scope { guard, assumptions };
        self.worker.task = Task::new(&request, scope, &self.directives, &mut self.worker.core, self.config.hurried);
    }

    /// Returns false if it was stopped.
    fn confine_to(&mut self, part: Part, request: &Request, guard: Lit) -> bool {
        let Directives { projection, shown, .. } = &self.directives;
        let branchable = if request.enumeration == Enumeration::DomainRecord {
            // A model that is undominated within a part need not be so in the whole, which thus goes to one part.
            Vec::new()
        } else if request.project {
            projection.as_ref().unwrap_or(shown).clone()
        } else {
            self.worker.core.trail.variables().map(|var| var.positive()).filter(|&lit| lit != guard).collect()
        };
        part::confine(part, branchable, guard, &mut self.worker.core)
    }

    /// Searches for the next model. Without a running search, there is none.
    #[expect(clippy::should_implement_trait, reason = "a search can be stopped and resumed, which an iterator cannot")]
    pub fn next(&mut self) -> Event {
        if self.postponed.is_some() && !self.resume_start() {
            return Event::Stopped;
        }
        loop {
            let before = self.worker.core.statistics.conflicts;
            let event = if self.config.threads > 1 {
                self.threads.step(&mut self.worker, &mut self.model, self.conflicts_left, &self.config)
            } else {
                self.worker.step(&mut self.model, self.conflicts_left)
            };
            let spent = self.worker.core.statistics.conflicts.saturating_sub(before);
            self.conflicts_left = self.conflicts_left.saturating_sub(spent);
            match event {
                Event::Model => return event,
                _ if self.is_exhausted() => break,
                _ if self.config.stop.load(Relaxed) && !self.threads.have_news() => return Event::Stopped,
                _ if self.conflicts_left == 0 && !self.threads.have_news() => {
                    self.conflicts_left = self.allowance;
                    return Event::Stopped;
                }
                _ => {}
            }
        }
        let mut blamed: FxHashSet<Lit> = self.worker.core.failed_assumptions().iter().copied().collect();
        let is_blamed = |literal: &Literal| blamed.remove(&self.atoms.lit(*literal));
        self.failed = self.assumptions.iter().copied().filter(is_blamed).collect();
        Event::Exhausted
    }

    #[cold]
    fn resume_start(&mut self) -> bool {
        if let Some(request) = self.postponed.take() {
            self.start(request);
        }
        self.postponed.is_none()
    }

    /// In the last model, also after the search has ended. For a shown literal under brave or cautious reasoning:
    /// in the consequences so far.
    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        let lit = self.atoms.lit(literal);
        self.worker.task.consequence(lit).unwrap_or_else(|| self.model.holds(lit))
    }

    /// In the last answer set found, whatever the reasoning mode.
    pub fn in_answer_set(&self, atom: Atom) -> bool {
        self.model.holds(self.atoms.lit(atom.positive()))
    }

    /// Of the last model, the highest priority first. Empty if there are no costs or they are ignored.
    pub fn costs(&self) -> &[i64] {
        &self.worker.task.costs
    }

    /// The priorities that [`Self::costs`] refers to.
    pub fn priorities(&self) -> &[i64] {
        &self.directives.objective.priorities
    }

    /// Whether the last model is proved optimal. If only the optimum is asked for, that is known on exhaustion.
    pub fn is_optimal(&self) -> bool {
        self.worker.task.is_optimal && !self.threads.may_improve()
    }

    /// Whether the next call of [`Self::next`] is known to give [`Event::Exhausted`].
    pub fn is_exhausted(&self) -> bool {
        self.worker.task.phase() == Phase::Done && !self.threads.are_busy() && self.postponed.is_none()
    }

    /// After a search without any model: some of its assumptions that already have none.
    pub fn core(&self) -> &[Literal] {
        &self.failed
    }

    pub fn statistics(&self) -> Statistics {
        let mut total =
            Statistics { rules: self.rules, atoms: self.atoms.count() as u64, ..self.worker.core.statistics() };
        self.threads.add_work_of_helpers(&mut total);
        total
    }

    fn end_search(&mut self) {
        self.failed.clear();
        self.postponed = None;
        self.threads.dismiss(&mut self.worker);
        std::mem::take(&mut self.worker.task).finish(&mut self.worker.core);
    }
}
