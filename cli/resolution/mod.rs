//! What `query` and `abduce` share: the options that name a program, and the listing of results.

mod listing;

use std::io::Write;
use std::path::PathBuf;

use anset_query::{Engine, Options, Tabled};

pub use listing::Listing;

use crate::context::Context;
use crate::input::{Tables, read_source};
use crate::limits::{Limits, parse_size};
use crate::memory;
use crate::messages::Switch;
use crate::outcome::Failure;

#[derive(clap::Args)]
pub struct Program {
    /// Prolog files, and .lp files of facts and normal rules; - is standard input
    files: Vec<PathBuf>,
    /// Never bind a variable to a term that holds it
    #[arg(long)]
    occurs_check: bool,
    /// Table a predicate, or all that have rules
    #[arg(long, value_name = "NAME/ARITY|all", value_delimiter = ',', value_parser = parse_tabled)]
    table: Vec<Tabled>,
    /// Set a constant of the .lp files
    #[arg(short = 'c', long = "const", value_name = "NAME=TERM")]
    constants: Vec<String>,
    #[command(flatten)]
    tables: Tables,
    /// Switch warnings: all, none, or one, as in no-atom-undefined
    #[arg(short = 'W', long = "warn", value_name = "WHICH", value_parser = Switch::parse)]
    warnings: Vec<Switch>,
    /// The memory for a goal's terms and recursion [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    stack_limit: Option<usize>,
    #[command(flatten)]
    pub limits: Limits,
}

fn parse_tabled(text: &str) -> Result<Tabled, String> {
    let named =
        text.rsplit_once('/').and_then(|(name, arity)| Some(Tabled::Predicate(name.into(), arity.parse().ok()?)));
    named.or((text == "all").then_some(Tabled::All)).ok_or_else(|| "expected NAME/ARITY, such as path/2, or all".into())
}

/// An engine whose messages get printed.
pub struct Session<'a> {
    pub engine: Engine,
    context: &'a Context,
}

/// Why a step of a session has not come to its end.
pub enum Break {
    Failure(Failure),
    /// The program has called `halt/1`.
    Halt(u8),
}

impl<T: Into<Failure>> From<T> for Break {
    fn from(failure: T) -> Self {
        Self::Failure(failure.into())
    }
}

impl Program {
    /// What the program writes goes to `output`.
    pub fn load<'a>(&self, output: Box<dyn Write>, context: &'a Context) -> Result<Session<'a>, Break> {
        context.switch_warnings(&self.warnings);
        // A growing stack needs room for its old and its new block, which is twice as large.
        let stack_limit = self.stack_limit.unwrap_or(Options::default().stack_limit.min(memory::budget() / 4));
        let (tabled, constants) = (self.table.clone(), self.constants.clone());
        let options = Options {
            occurs_check: self.occurs_check,
            stack_limit,
            tabled,
            constants,
            stop: context.stop.clone(),
            ..Options::default()
        };
        let mut session = Session { engine: Engine::new(options, output), context };
        for (name, table) in self.tables.read(&self.files, session.engine.symbols(), context)? {
            session.run(|engine| table.rows().try_for_each(|row| engine.add_fact(name, row)))?;
        }
        let inputs = self.files.iter().map(|path| read_source(path)).collect::<Result<_, _>>()?;
        session.run(|engine| engine.consult(inputs))?;
        Ok(session)
    }
}

impl Session<'_> {
    pub fn run<T>(&mut self, step: impl FnOnce(&mut Engine) -> Result<T, anset_query::Failure>) -> Result<T, Break> {
        let result = step(&mut self.engine);
        if !self.engine.diagnostics.is_empty() {
            self.engine.finish_line()?;
            self.engine.flush()?;
            self.context.report(&self.engine.sources, &mut self.engine.diagnostics);
        }
        result.map_err(|failure| match failure {
            anset_query::Failure::Error => Failure::Reported.into(),
            anset_query::Failure::Stopped => Failure::Stopped.into(),
            anset_query::Failure::Output(error) => error.into(),
            anset_query::Failure::Halted(status) => Break::Halt(status),
        })
    }
}
