//! The solver as its callers see it: steps go in, and searches give models.

use anset_ir::{Atom, External, Literal, Program};
use rustc_hash::FxHashSet;

use crate::base::Lit;
use crate::cdcl::Core;
use crate::directives::Directives;
use crate::model::Model;
use crate::task::{Scope, Task};
use crate::translate::{Atoms, translate};
use crate::{Config, Error, Event, Request, Statistics};

#[derive(Clone, Debug)]
pub struct Solver {
    config: Config,
    core: Core,
    atoms: Atoms,
    directives: Directives,
    task: Option<Task>,
    model: Model,
    /// Of the running search: what it assumes, and after a failure what is to blame.
    assumptions: Vec<Literal>,
    failed: Vec<Literal>,
    rules: u64,
}

impl Solver {
    pub fn new(config: Config) -> Self {
        Self {
            core: Core::new(&config),
            config,
            atoms: Atoms::default(),
            directives: Directives::default(),
            task: None,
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
        let classes = translate(program, &mut self.atoms, &mut self.core, &self.config)?;
        self.directives.add(program, classes, &self.atoms, &mut self.core, &self.config)
    }

    /// Has no effect on an atom that is not external, or not any more. Ends the running search.
    pub fn set_external(&mut self, atom: Atom, value: External) {
        self.end_search();
        self.atoms.set_external(atom, value, &mut self.core);
    }

    /// Begins a search. Only a [reusable](Config::reusable) solver may begin a second one.
    pub fn start(&mut self, request: Request) {
        self.end_search();
        self.assumptions = [&self.directives.assumptions[..], &request.assumptions].concat();
        let guard = if self.config.reusable { self.core.new_variable(false) } else { Lit::TRUE };
        let mut assumptions = Vec::new();
        if self.config.reusable {
            assumptions.push(guard);
            assumptions.extend(self.atoms.external_values());
        } else {
            self.atoms.external_values().for_each(|lit| self.core.add_unit(lit));
        }
        assumptions.extend(self.assumptions.iter().map(|&literal| self.atoms.lit(literal)));
        // Until the search is cut into parts of similar size, the first part is all of it.
        if request.part.is_some_and(|part| part.index > 0) {
            assumptions.push(Lit::FALSE);
        }
        let conflict_limit = self.core.statistics.conflicts.saturating_add(request.conflict_limit.unwrap_or(u64::MAX));
        let scope = Scope { guard, assumptions, conflict_limit };
        self.task = Some(Task::new(&request, scope, &self.directives, &mut self.core));
    }

    /// Searches for the next model. Without a running search, there is none.
    #[expect(clippy::should_implement_trait, reason = "a search can be stopped and resumed, which an iterator cannot")]
    pub fn next(&mut self) -> Event {
        let Some(task) = &mut self.task else { return Event::Exhausted };
        let event = task.next(&self.directives.objective, &mut self.model, &mut self.core);
        if event == Event::Exhausted {
            let mut blamed: FxHashSet<Lit> = self.core.failed_assumptions().iter().copied().collect();
            let is_blamed = |literal: &Literal| blamed.remove(&self.atoms.lit(*literal));
            self.failed = self.assumptions.iter().copied().filter(is_blamed).collect();
        }
        event
    }

    /// In the last model, also after the search has ended. For a shown literal under brave or cautious reasoning:
    /// in the consequences so far.
    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        let lit = self.atoms.lit(literal);
        self.task.as_ref().and_then(|task| task.consequence(lit)).unwrap_or_else(|| self.model.holds(lit))
    }

    /// In the last answer set found, whatever the reasoning mode.
    pub fn in_answer_set(&self, atom: Atom) -> bool {
        self.model.holds(self.atoms.lit(atom.positive()))
    }

    /// Of the last model, the highest priority first. Empty if there are no costs or they are ignored.
    pub fn costs(&self) -> &[i64] {
        self.task.as_ref().map_or(&[], |task| &task.costs)
    }

    /// The priorities that [`Self::costs`] refers to.
    pub fn priorities(&self) -> &[i64] {
        &self.directives.objective.priorities
    }

    /// Whether the last model is proved optimal. If only the optimum is asked for, that is known on exhaustion.
    pub fn is_optimal(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.is_optimal)
    }

    /// Whether the next call of [`Self::next`] is known to give [`Event::Exhausted`].
    pub fn is_exhausted(&self) -> bool {
        self.task.as_ref().is_none_or(Task::is_exhausted)
    }

    /// After a search without any model: some of its assumptions that already have none.
    pub fn core(&self) -> &[Literal] {
        &self.failed
    }

    pub fn statistics(&self) -> Statistics {
        Statistics { rules: self.rules, atoms: self.atoms.count() as u64, ..self.core.statistics() }
    }

    fn end_search(&mut self) {
        self.failed.clear();
        if let Some(task) = self.task.take() {
            task.finish(&mut self.core);
        }
    }
}
