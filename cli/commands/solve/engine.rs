//! The two engines that can search a ground program, behind one face, and the check of what they find.

use std::io;
use std::sync::Arc;

use anset::internal::Scene;
use anset_ir::formats::AtomNames;
use anset_ir::{Atom, Literal, Program};
use anset_semantics::{self as reference, Checker, Costs, Goal, Interpretation, Reference, Refusal};
use anset_solver::{Config, Enumeration, Event, Optimization, Progress, Request, Solver, Statistics};

use super::arguments::{self, Arguments, Semantics};
use crate::context::Context;
use crate::outcome::Failure;
use crate::output::Report;

pub enum Search {
    Cdcl(Box<Solver>),
    Reference(Box<Reference>),
}

/// Keeps between the steps of a run what its searches need.
pub struct Engine<'a> {
    arguments: &'a Arguments,
    config: Config,
    /// All steps so far, if anything needs them at once. Only the cdcl engine can take them one by one.
    whole: Program,
    search: Option<Search>,
}

impl<'a> Engine<'a> {
    pub fn new(arguments: &'a Arguments, context: &Context, progress: Arc<Progress>) -> Self {
        let config = Config {
            seed: arguments.seed.unwrap_or(0),
            random_signs: [arguments.sign_def, arguments.rand_freq].contains(&Some(true)),
            threads: arguments.threads(),
            stop: context.stop.clone(),
            progress,
            domain_heuristic: arguments.heuristic == Some(true),
            domain_default: arguments.dom_mod.and_then(|option| option.0),
            ..Config::default()
        };
        Self { arguments, config, whole: Program::default(), search: None }
    }

    /// The program so far, of which `step` is the newest part.
    pub fn whole<'b>(&'b mut self, step: &'b Program, is_incremental: bool) -> &'b Program {
        if !is_incremental {
            return step;
        }
        self.whole.append_step(step);
        &self.whole
    }

    /// Adds a step and starts a search. What is left of `step` is its output.
    pub fn start(
        &mut self,
        step: &mut Program,
        is_incremental: bool,
        request: &Request,
    ) -> Result<(&mut Search, Option<Verifier>), Failure> {
        let Arguments { verify, engine, .. } = *self.arguments;
        let is_supported = self.arguments.semantics() == Semantics::Supported;
        let starts_afresh = is_supported || engine == Some(arguments::Engine::Reference);
        let whole = (verify || starts_afresh).then(|| self.whole(step, is_incremental));
        let verifier = whole.filter(|_| verify).map(Verifier::new);
        if starts_afresh && is_incremental {
            *step = self.whole.clone();
        }
        if is_supported {
            reference::allow_self_support(step);
        }
        let stop = self.config.stop.clone();
        if engine == Some(arguments::Engine::Reference) {
            let search = Search::Reference(Box::new(Reference::new(step, reference_task(request), stop)));
            return Ok((self.search.insert(search), verifier));
        }
        let mut solver = match self.search.take() {
            Some(Search::Cdcl(solver)) if !starts_afresh => solver,
            _ => Box::new(Solver::new(Config { reusable: is_incremental && !starts_afresh, ..self.config.clone() })),
        };
        solver.add(step)?;
        solver.start(request.clone());
        Ok((self.search.insert(Search::Cdcl(solver)), verifier))
    }
}

fn reference_task(request: &Request) -> reference::Task {
    let goal = match request.enumeration {
        Enumeration::Brave => Goal::Brave,
        Enumeration::Cautious => Goal::Cautious,
        Enumeration::All | Enumeration::DomainRecord => Goal::All,
    };
    let costs = match request.optimization {
        Optimization::Optimum => Costs::Optimum,
        Optimization::AllOptima => Costs::AllOptima,
        Optimization::Enumerate => Costs::Enumerate,
        Optimization::Ignore => Costs::Ignore,
    };
    reference::Task { goal, costs, project: request.project, bound: request.bound.clone(), assumptions: Vec::new() }
}

impl Search {
    pub fn next_event(&mut self) -> Event {
        match self {
            Self::Cdcl(solver) => solver.next(),
            Self::Reference(engine) => match engine.next_event() {
                reference::Event::Model => Event::Model,
                reference::Event::Exhausted => Event::Exhausted,
                reference::Event::Stopped => Event::Stopped,
            },
        }
    }

    /// Tells the engines apart once for the answer set, and not for each of its atoms.
    pub fn report(&self, report: &Report, is_optimal: bool) -> io::Result<()> {
        match self {
            Self::Cdcl(solver) => report.answer_set(solver.costs(), is_optimal, |literal| solver.holds(literal)),
            Self::Reference(engine) => report.answer_set(engine.costs(), is_optimal, |literal| engine.holds(literal)),
        }
    }

    pub fn holds(&self, literal: Literal) -> bool {
        match self {
            Self::Cdcl(solver) => solver.holds(literal),
            Self::Reference(engine) => engine.holds(literal),
        }
    }

    /// In the last answer set itself, where [`holds`](Self::holds) may speak of consequences.
    fn in_answer_set(&self, atom: Atom) -> bool {
        match self {
            Self::Cdcl(solver) => solver.in_answer_set(atom),
            Self::Reference(engine) => engine.model().is_some_and(|model| model.contains(atom)),
        }
    }

    pub fn costs(&self) -> &[i64] {
        match self {
            Self::Cdcl(solver) => solver.costs(),
            Self::Reference(engine) => engine.costs(),
        }
    }

    pub fn is_optimal(&self) -> bool {
        match self {
            Self::Cdcl(solver) => solver.is_optimal(),
            Self::Reference(engine) => engine.is_optimal(),
        }
    }

    /// Whether it is known that no further model follows.
    pub fn is_exhausted(&self) -> bool {
        matches!(self, Self::Cdcl(solver) if solver.is_exhausted())
    }

    pub fn statistics(&self) -> Statistics {
        match self {
            Self::Cdcl(solver) => solver.statistics(),
            Self::Reference(engine) => Statistics { unfounded_sets: engine.loop_formulas(), ..Statistics::default() },
        }
    }
}

/// `--verify`
pub struct Verifier {
    checker: Checker,
    atom_count: u32,
}

impl Verifier {
    fn new(program: &Program) -> Self {
        Self { checker: Checker::new(program), atom_count: program.atom_count }
    }

    pub fn check(&self, search: &Search, scene: &Scene, context: &Context) -> Result<(), Failure> {
        let model = Interpretation::from_fn(self.atom_count, |atom| search.in_answer_set(atom));
        self.checker.check(&model, &context.stop).map_err(|refusal| match refusal {
            Refusal::Stopped => Failure::Stopped,
            refusal => Failure::message(format!(
                "the search found a set that is no answer set, which is a fault in anset: {}",
                refusal.describe(&self.checker, &AtomNames::new(&scene.output, &scene.symbols))
            )),
        })
    }
}
