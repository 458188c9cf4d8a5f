//! Reading files into the database.

mod abducibles;
mod asp;
mod directive;
mod library;

use std::path::{Path, PathBuf};

use anset_syntax::prolog::{Context, Flavor, Operators, Reader, Sentence};
use anset_syntax::{Diagnostic, Input, Severity, Span, Warning};
use anset_terms::Cell;
use anset_terms::heap::{Attributes, Stored};
use rustc_hash::FxHashSet;

use crate::database::Space;
use crate::engine::{Engine, Failure, Tabled};
use crate::exception::Exception;
use crate::machine::Machine;
use crate::names::{NECK, NIL};

/// After so many errors, loading gives up.
const MOST_ERRORS: usize = 20;

#[derive(Default)]
pub struct Loader {
    tabled: Vec<Tabled>,
    /// The definitions of `-c`, and those marked `[override]`. They are applied after all others.
    constants: Vec<String>,
    overrides: Vec<(Stored, Span)>,
    /// Goals are read as ASP if the files are.
    pub goal_flavor: Flavor,
    loaded: FxHashSet<PathBuf>,
    depth: usize,
    errors: usize,
    /// ASP's operators with the program's own, until a directive runs.
    asp_operators: Option<Operators>,
    /// The rules of `.lp` files wait until all constants and predicates are known.
    asp_rules: Vec<(Stored, Span)>,
    initializations: Vec<(Stored, Span)>,
    main: Option<(Stored, Span)>,
    first_constraint: Option<Span>,
}

impl Loader {
    pub fn new(tabled: Vec<Tabled>, constants: Vec<String>) -> Self {
        Self { tabled, constants, ..Self::default() }
    }
}

fn flavor_of(name: &str) -> Flavor {
    let extension = Path::new(name).extension().unwrap_or_default();
    if ["lp", "asp"].iter().any(|known| extension.eq_ignore_ascii_case(known)) { Flavor::Asp } else { Flavor::Prolog }
}

impl Machine {
    /// Reads with the program's operators, unless others are given.
    fn read(
        &mut self,
        reader: &mut Reader,
        operators: Option<&Operators>,
    ) -> Option<Result<Sentence, Box<Diagnostic>>> {
        let (operators, double_quotes) = (operators.unwrap_or(&self.operators), self.flags.double_quotes);
        reader.read(Context { heap: &mut self.heap, symbols: &mut self.symbols, operators, double_quotes })
    }
}

impl Engine {
    /// Loads the files in order, and then runs their `initialization/1` goals.
    pub fn consult(&mut self, inputs: Vec<Input>) -> Result<(), Failure> {
        if !inputs.is_empty() && inputs.iter().all(|input| flavor_of(&input.name) == Flavor::Asp) {
            self.loader.goal_flavor = Flavor::Asp;
        }
        inputs.into_iter().try_for_each(|input| self.load(input, Span::NONE))?;
        self.finish_loading()
    }

    /// Runs the goal of `initialization(Goal, main)`, if there is one, and tells whether it has succeeded.
    pub fn run_main(&mut self) -> Result<Option<bool>, Failure> {
        self.loader.main.take().map(|(goal, span)| self.run_stored(&goal, span)).transpose()
    }

    /// Says once that resolution pays no heed to constraints.
    pub fn note_unused_constraints(&mut self) {
        if let Some(span) = self.loader.first_constraint.take() {
            let note = Diagnostic::new(Severity::Info(Warning::Other), span, "a query does not check constraints");
            self.diagnostics.push(note.help("`anset solve` and `anset abduce` do"));
        }
    }

    pub(crate) fn read(&mut self, reader: &mut Reader, flavor: Flavor) -> Option<Result<Sentence, Box<Diagnostic>>> {
        let Machine { operators, symbols, .. } = &mut self.machine;
        let asp = (flavor == Flavor::Asp)
            .then(|| &*self.loader.asp_operators.get_or_insert_with(|| operators.for_asp(symbols)));
        let sentence = self.machine.read(reader, asp)?;
        if let Some(Sentence { negations, .. }) =
            sentence.as_ref().ok().filter(|sentence| !sentence.negations.is_empty())
        {
            let known = &mut self.machine.database.negations;
            let position = known.partition_point(|&other| other < negations[0]);
            known.splice(position..position, negations.iter().copied());
        }
        Some(sentence)
    }

    fn load(&mut self, input: Input, origin: Span) -> Result<(), Failure> {
        let (path, flavor) = (input.path.clone(), flavor_of(&input.name));
        if path.as_ref().and_then(|path| path.canonicalize().ok()).is_some_and(|path| !self.loader.loaded.insert(path))
        {
            return Ok(());
        }
        if flavor == Flavor::Asp {
            self.load_asp_library()?;
        }
        let source = input.open(origin, &mut self.sources, &mut self.diagnostics).ok_or(Failure::Error)?;
        let mut reader = Reader::new(source.text(), source.start(), flavor);
        loop {
            self.machine.reset();
            self.machine.check_stop().map_err(|_| Failure::Stopped)?;
            let result = match self.read(&mut reader, flavor) {
                None => return Ok(()),
                Some(Err(error)) => Err(self.fail(*error)),
                Some(Ok(sentence)) if flavor == Flavor::Prolog && sentence.term == self.machine.atom("end_of_file") => {
                    return Ok(());
                }
                Some(Ok(sentence)) => {
                    self.asked_at = sentence.span;
                    match flavor {
                        Flavor::Prolog => self.prolog_sentence(&sentence, path.as_deref()),
                        Flavor::Asp => self.asp_sentence(&sentence, path.as_deref()),
                    }
                }
            };
            self.count_error(result)?;
        }
    }

    /// Lets loading go on after an error, so that one run shows several.
    fn count_error(&mut self, result: Result<(), Failure>) -> Result<(), Failure> {
        if matches!(result, Err(Failure::Error)) && self.loader.errors < MOST_ERRORS {
            self.loader.errors += 1;
            return Ok(());
        }
        result
    }

    fn prolog_sentence(&mut self, sentence: &Sentence, file: Option<&Path>) -> Result<(), Failure> {
        let hook = self.machine.key_of("term_expansion", 2);
        if self.machine.parts(sentence.term).0 != "-->" && !self.machine.database.is_defined_by_user(hook) {
            return self.clause_or_directive(sentence.term, sentence.span, file);
        }
        let clauses = self.machine.heap.variable();
        let goal = self.machine.term("$expand", &[sentence.term, clauses]);
        for clause in self.stored_results(goal, clauses)? {
            self.machine.reset();
            let clause = self.machine.heap.copy_in(clause.cells());
            self.clause_or_directive(clause, sentence.span, file)?;
        }
        Ok(())
    }

    /// Runs a goal that makes a list, and keeps its items.
    fn stored_results(&mut self, goal: Cell, list: Cell) -> Result<Vec<Stored>, Failure> {
        let list = self.once(goal, list)?.unwrap_or(NIL);
        let items = self.machine.items(list).map_err(|error| self.failure_of(error))?;
        items.into_iter().map(|item| self.store(item)).collect()
    }

    fn store(&mut self, term: Cell) -> Result<Stored, Failure> {
        self.machine.heap.store(term, Attributes::Drop).map_err(|error| self.failure_of(error.into()))
    }

    fn clause_or_directive(&mut self, term: Cell, span: Span, file: Option<&Path>) -> Result<(), Failure> {
        let (name, parts) = self.machine.parts(term);
        match (name, &parts[..]) {
            (":-" | "?-", &[goal]) => self.directive(goal, span, file),
            (":-", &[head, body]) if self.machine.parts(head) == ("false", Vec::new()) => {
                let constraint = self.constraint(body, span);
                self.add_clause(constraint, span)
            }
            _ => self.add_clause(term, span),
        }
    }

    fn constraint(&mut self, body: Cell, span: Span) -> Cell {
        self.loader.first_constraint.get_or_insert(span);
        let head = self.machine.atom("$constraint");
        self.machine.heap.compound(NECK.name(), &[head, body])
    }

    pub(crate) fn add_clause(&mut self, clause: Cell, span: Span) -> Result<(), Failure> {
        match self.machine.consult_clause(clause, Space::User, span) {
            Ok(_) => Ok(()),
            Err(Exception::Error(formal)) if let ("permission_error", parts) = self.machine.parts(formal) => {
                let indicator = self.machine.brief(parts[2]);
                if indicator.starts_with("(',')") {
                    let error = Diagnostic::error(span, "a conjunction stands where a clause must");
                    return Err(
                        self.fail(error.help("a full stop may stand for a comma before it, or a comma for `:-`"))
                    );
                }
                self.warn(span, format!("{indicator} is built in, so this clause is ignored"));
                Ok(())
            }
            Err(exception) => Err(self.failure_of(exception)),
        }
    }

    pub(crate) fn finish_loading(&mut self) -> Result<(), Failure> {
        let tabled = std::mem::take(&mut self.loader.tabled);
        for choice in &tabled {
            if let Tabled::Predicate(name, arity) = choice {
                self.table_named(name, *arity)?;
            }
        }
        let mentions = self.add_asp_rules(tabled.contains(&Tabled::All))?;
        if std::mem::take(&mut self.loader.errors) > 0 {
            self.loader.initializations.clear();
            return Err(Failure::Error);
        }
        self.note_abducibles()?;
        self.define_as_empty(mentions);
        if tabled.contains(&Tabled::All) {
            self.machine.database.table_all();
        }
        std::mem::take(&mut self.loader.initializations)
            .iter()
            .try_for_each(|(goal, span)| self.run_stored(goal, *span).map(|_| ()))
    }

    fn table_named(&mut self, name: &str, arity: usize) -> Result<(), Failure> {
        let key = self.machine.key_of(name, arity);
        let Some(predicate) = self.machine.database.defined(key, Space::User) else {
            let error = Diagnostic::error(
                Span::NONE,
                format!("--table names {name}/{arity}, which the program does not define"),
            );
            let error = self.machine.with_suggestion(error, key);
            return Err(self.fail(error));
        };
        self.machine.make_tabled(predicate);
        Ok(())
    }
}
