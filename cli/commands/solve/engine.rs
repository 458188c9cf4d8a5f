//! The engines that can search a ground program, behind one face.

use std::io;
use std::sync::Arc;

use anset::internal::Scene;
use anset_ir::{Literal, Output, Program};
use anset_solver::{Config, Event, Progress, Solver, Statistics};
use anset_terms::Symbols;

use super::arguments::{self, Arguments, Semantics};
use super::task::Task;
use crate::context::Context;
use crate::outcome::Failure;
use crate::output::Report;

pub struct Engine<'a> {
    arguments: &'a Arguments,
    config: Config,
    search: Option<Search>,
}

pub struct Search(Solver);

impl<'a> Engine<'a> {
    pub fn new(arguments: &'a Arguments, context: &Context, progress: Arc<Progress>) -> Self {
        let config = Config {
            seed: arguments.seed.unwrap_or(0),
            threads: arguments.threads(),
            stop: context.stop.clone(),
            progress,
            domain_heuristic: arguments.heuristic == Some(true),
            domain_default: arguments.dom_mod.and_then(|option| option.0),
            ..Config::default()
        };
        Self { arguments, config, search: None }
    }

    pub fn add(
        &mut self,
        mut program: Program,
        is_incremental: bool,
        task: &Task,
        _: &Symbols,
    ) -> Result<(&mut Search, Output), Failure> {
        if self.arguments.verify
            || self.arguments.semantics() != Semantics::Stable
            || self.arguments.engine == Some(arguments::Engine::Reference)
        {
            return Err(Failure::message("this build has only the cdcl engine"));
        }
        let config = Config { reusable: is_incremental, ..self.config.clone() };
        let search = self.search.get_or_insert_with(|| Search(Solver::new(config)));
        search.0.add(&mut program).map_err(|error| match error {
            anset_solver::Error::Stopped => Failure::Stopped,
            error => Failure::message(format!("{error:?}")),
        })?;
        search.0.start(task.request.clone());
        Ok((search, program.output))
    }
}

impl Search {
    pub fn next(&mut self) -> Event {
        self.0.next()
    }
    pub fn verify(&self, _: &Scene, _: &Context) -> Result<(), Failure> {
        Ok(())
    }
    pub fn report(&self, report: &Report, is_optimal: bool) -> io::Result<()> {
        report.answer_set(self.costs(), is_optimal, |literal| self.0.holds(literal))
    }
    pub fn holds(&self, literal: Literal) -> bool {
        self.0.holds(literal)
    }
    pub fn costs(&self) -> &[i64] {
        self.0.costs()
    }
    pub fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }
    pub fn is_exhausted(&self) -> bool {
        self.0.is_exhausted()
    }
    pub fn statistics(&self) -> Statistics {
        self.0.statistics()
    }
}
