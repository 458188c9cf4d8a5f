//! The one question that explanations put to the solver: is there an answer set in which these literals hold?

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_ir::{Literal, Program, Rules};
use anset_semantics::Interpretation;
use anset_solver::{Config, Event, Optimization, Request, Solver};

/// Why the solver gave no answer.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Halt {
    Stopped,
    Failed(anset_solver::Error),
}

/// Costs play no part: an answer set counts whether or not it is optimal.
pub(crate) struct Search {
    solver: Solver,
    atom_count: u32,
}

impl Search {
    pub fn new(mut program: Program, stop: &Arc<AtomicBool>) -> Result<Self, Halt> {
        let mut solver = Solver::new(Config { stop: stop.clone(), reusable: true, ..Config::default() });
        solver.add(&mut program).map_err(|error| match error {
            anset_solver::Error::Stopped => Halt::Stopped,
            error => Halt::Failed(error),
        })?;
        Ok(Self { solver, atom_count: program.atom_count })
    }

    pub fn is_satisfiable(&mut self, assumptions: Vec<Literal>) -> Result<bool, Halt> {
        self.solver.start(Request { assumptions, optimization: Optimization::Ignore, ..Request::default() });
        self.has_another()
    }

    pub fn has_another(&mut self) -> Result<bool, Halt> {
        match self.solver.next() {
            Event::Model => Ok(true),
            Event::Exhausted => Ok(false),
            Event::Stopped => Err(Halt::Stopped),
        }
    }

    /// After a yes.
    pub fn model(&self) -> Interpretation {
        Interpretation::from_fn(self.atom_count, |atom| self.solver.holds(atom.positive()))
    }

    /// After a no: assumptions that cannot hold together.
    pub fn core(&self) -> &[Literal] {
        self.solver.core()
    }
}

/// These rules, with what else of a program decides whether a set is an answer set.
pub(crate) fn with_rules(program: &Program, rules: Rules) -> Program {
    Program {
        atom_count: program.atom_count,
        rules,
        externals: program.effective_externals(),
        assumptions: program.assumptions.clone(),
        edges: program.edges.clone(),
        ..Program::default()
    }
}
