//! Collecting a program's rules, facts and settings.

use std::path::PathBuf;
use std::sync::Arc;

use anset_grounder::{Monitor, Options};
use anset_solver::Config;
use anset_syntax::{Diagnostic, Input, Sources, ast};
use anset_terms::{Signature, Symbols};
use rustc_hash::FxHashMap;

use crate::internal::{Steps, add_facts};
use crate::term::check_name;
use crate::{Canceller, Error, Message, Solver, Term};

/// Rules, facts and settings. Nothing is read or checked until [`ground`](Self::ground).
#[derive(Clone, Default, Debug)]
pub struct Program {
    texts: Vec<Text>,
    facts: Vec<Term>,
    constants: Vec<(String, Term)>,
    threads: usize,
    seed: u64,
    canceller: Canceller,
}

/// Source text, or where to find it.
#[derive(Clone, Debug)]
pub(crate) enum Text {
    Given(String),
    File(PathBuf),
}

impl Text {
    pub(crate) fn read(&self) -> Result<Input, Error> {
        match self {
            Self::Given(text) => Ok(Input::new("<rules>", text.as_str())),
            Self::File(path) => {
                Input::file(path).map_err(|error| Error::invalid(format!("cannot read {}: {error}", path.display())))
            }
        }
    }
}

impl Program {
    /// The empty program.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds text in clingo's language, or in an older dialect that the `anset` command would detect.
    pub fn add_rules(&mut self, text: impl Into<String>) -> &mut Self {
        self.texts.push(Text::Given(text.into()));
        self
    }

    /// Adds the rules of a file.
    pub fn add_file(&mut self, path: impl Into<PathBuf>) -> &mut Self {
        self.texts.push(Text::File(path.into()));
        self
    }

    /// Adds one atom as a fact.
    pub fn add_fact(&mut self, atom: Term) -> &mut Self {
        self.facts.push(atom);
        self
    }

    /// Adds a fact of the predicate for each row of arguments.
    pub fn add_facts<Row>(&mut self, predicate: &str, rows: impl IntoIterator<Item = Row>) -> &mut Self
    where
        Row: IntoIterator<Item: Into<Term>>,
    {
        self.facts.extend(rows.into_iter().map(|row| Term::function(predicate, row)));
        self
    }

    /// Gives a constant its value, in place of a `#const` statement's or an earlier call's.
    pub fn set_constant(&mut self, name: &str, value: impl Into<Term>) -> &mut Self {
        self.constants.retain(|(known, _)| known != name);
        self.constants.push((name.into(), value.into()));
        self
    }

    /// Grounds and searches with this many threads. With one, the default, results come in the same order each time.
    pub fn set_threads(&mut self, count: usize) -> &mut Self {
        self.threads = count;
        self
    }

    /// Seeds the search's random choices.
    pub fn set_seed(&mut self, seed: u64) -> &mut Self {
        self.seed = seed;
        self
    }

    /// Lets the canceller stop the grounding of this program, and the searches of its solvers.
    pub fn set_canceller(&mut self, canceller: &Canceller) -> &mut Self {
        self.canceller = canceller.clone();
        self
    }

    /// Reads the program and replaces its variables by their values.
    ///
    /// ```
    /// let Err(anset::Error::Invalid(messages)) = anset::Program::new().add_rules("a.\np(X) :- not q(X).").ground() else {
    ///     panic!("X is unsafe");
    /// };
    /// assert_eq!(messages[0].place().unwrap().line, 2);
    /// ```
    pub fn ground(&self) -> Result<Solver, Error> {
        let (mut sources, mut symbols, mut diagnostics) = (Sources::default(), Symbols::new(), Vec::new());
        let program = self.load(&mut sources, &mut symbols, &mut diagnostics)?;
        let (stop, threads) = (self.canceller.flag.clone(), self.threads.clamp(1, crate::internal::MOST_THREADS));
        let options = Options { threads, monitor: Arc::new(Monitor::new(stop.clone())), ..Options::default() };
        let ground = Steps::new(program, options, &mut symbols, &mut diagnostics)
            .and_then(|mut steps| steps.ground(&mut symbols, &mut diagnostics))
            .map_err(|_| Error::of(&diagnostics, &sources))?;
        let warnings = diagnostics.iter().map(|warning| Message::new(warning, &sources)).collect();
        Solver::new(ground, symbols, Config { seed: self.seed, threads, stop, ..Config::default() }, warnings)
    }

    fn load(
        &self,
        sources: &mut Sources,
        symbols: &mut Symbols,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<ast::Program, Error> {
        let inputs = self.texts.iter().map(Text::read).collect::<Result<_, _>>()?;
        let define = |(name, value): &(String, Term)| {
            check_name(name).and_then(|()| value.check()).map(|()| format!("{name}={value}"))
        };
        let constants = self.constants.iter().map(define).collect::<Result<Vec<_>, _>>()?;
        let program = anset_syntax::load(inputs, &constants, None, sources, symbols, diagnostics);
        let mut program = program.ok_or_else(|| Error::of(diagnostics, sources))?;
        if program.incremental {
            return Err(Error::invalid("`#include <incmode>` needs the anset command; the library grounds once"));
        }
        for (signature, arguments, count) in self.tables(symbols)? {
            add_facts(&mut program, signature, arguments, count, symbols);
        }
        Ok(program)
    }

    /// The facts by predicate, each with its rows and their number.
    fn tables(&self, symbols: &mut Symbols) -> Result<Vec<(Signature, Vec<anset_terms::Symbol>, usize)>, Error> {
        let (mut tables, mut positions) = (Vec::new(), FxHashMap::default());
        for fact in &self.facts {
            let atom = fact.intern_atom(symbols)?;
            let position = *positions.entry(atom.signature()).or_insert_with(|| {
                tables.push((atom.signature(), Vec::new(), 0));
                tables.len() - 1
            });
            let (_, arguments, count) = &mut tables[position];
            arguments.extend(atom.arguments);
            *count += 1;
        }
        Ok(tables)
    }
}
