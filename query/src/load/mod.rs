//! Reading files into the database, and running their directives.

mod asp;
mod library;

use std::path::{Path, PathBuf};

use anset_syntax::prolog::{Context, Flavor, Operators, Reader, Sentence};
use anset_syntax::{Diagnostic, Input, Severity, Span, Warning};
use anset_terms::Cell;
use anset_terms::heap::{Attributes, Stored};
use rustc_hash::FxHashSet;

use crate::database::{Definition, Space};
use crate::engine::{Engine, Failure, Tabled};
use crate::exception::Exception;
use crate::machine::Machine;
use crate::names::{self, NECK, NIL};

/// After so many errors, loading gives up.
const MOST_ERRORS: usize = 20;
/// How deeply files may load each other.
const MOST_NESTED: usize = 64;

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

    fn directive(&mut self, goal: Cell, span: Span, file: Option<&Path>) -> Result<(), Failure> {
        self.loader.asp_operators = None;
        if self.load_if_asked(goal, file)? {
            return Ok(());
        }
        let (name, parts) = self.machine.parts(goal);
        if let ("initialization", &[goal, ref when @ ..]) = (name, &parts[..]) {
            let entry = (self.store(goal)?, span);
            match when.first().map(|&when| self.machine.parts(when).0) {
                Some("main") => self.loader.main = Some(entry),
                Some("now") => _ = self.run_stored(&entry.0, span)?,
                _ => self.loader.initializations.push(entry),
            }
            return Ok(());
        }
        if let Some(key) = self.machine.predicate_key(goal).filter(|&key| key != names::MODULE)
            && self.machine.database.visible(key).is_none()
        {
            let indicator = self.machine.indicator(key);
            let message = format!("unknown directive {}, which is ignored", self.machine.brief(indicator));
            let warning = Diagnostic::new(Severity::Warning(Warning::Other), span, message);
            self.diagnostics.push(self.machine.suggestion(key).into_iter().fold(warning, Diagnostic::help));
            return Ok(());
        }
        let goal = self.store(goal)?;
        self.run_stored(&goal, span).map(|_| ())
    }

    fn run_stored(&mut self, goal: &Stored, span: Span) -> Result<bool, Failure> {
        self.machine.reset();
        self.asked_at = span;
        let goal = self.machine.heap.copy_in(goal.cells());
        let has_succeeded = self.once(goal, NIL)?.is_some();
        if !has_succeeded {
            self.warn(span, "this directive has failed".into());
        }
        Ok(has_succeeded)
    }

    /// Loads the files that a goal such as `consult(File)` names, beside `file`. Tells whether it is such a goal.
    pub(crate) fn load_if_asked(&mut self, goal: Cell, file: Option<&Path>) -> Result<bool, Failure> {
        let (name, parts) = self.machine.parts(goal);
        let named = match (name, &parts[..]) {
            ("[|]", _) => goal,
            ("consult" | "ensure_loaded" | "include" | "use_module" | "#include", &[named])
            | ("use_module", &[named, _]) => named,
            _ => return Ok(false),
        };
        if self.machine.predicate_key(goal).is_some_and(|key| self.machine.database.is_defined_by_user(key)) {
            return Ok(false);
        }
        let (span, mut paths) = (self.asked_at, Vec::new());
        for item in self.machine.items(named).unwrap_or_else(|_| vec![named]) {
            match self.machine.parts(item) {
                ("library", parts) if parts.len() == 1 => {
                    let name = self.machine.brief(parts[0]);
                    if !library::KNOWN.contains(&name.as_str()) {
                        self.warn(span, format!("there is no library {name}, so its predicates are unknown"));
                    }
                }
                _ => paths.push(self.machine.text_of(item, anset_syntax::prolog::Style::PLAIN).unwrap_or_default()),
            }
        }
        for path in paths {
            let path = file.and_then(Path::parent).unwrap_or(Path::new("")).join(path);
            let path = if path.is_file() || !path.with_added_extension("pl").is_file() {
                path
            } else {
                path.with_added_extension("pl")
            };
            let input = Input::file(&path).map_err(|error| error.to_string()).and_then(|input| {
                if self.loader.depth < MOST_NESTED { Ok(input) } else { Err("files are nested too deeply".into()) }
            });
            let input = input.map_err(|cause| {
                self.fail(Diagnostic::error(span, format!("cannot read {}: {cause}", path.display())))
            })?;
            self.loader.depth += 1;
            let result = self.load(input, span);
            self.loader.depth -= 1;
            result?;
        }
        Ok(true)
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
            let error = self.machine.suggestion(key).into_iter().fold(error, Diagnostic::help);
            return Err(self.fail(error));
        };
        self.machine.make_tabled(predicate);
        Ok(())
    }

    fn note_abducibles(&mut self) -> Result<(), Failure> {
        let key = self.machine.key_of("abducible_predicate", 1);
        let Some(predicate) = self.machine.database.defined(key, Space::User) else { return Ok(()) };
        let facts: Vec<_> = self.machine.database[predicate].clauses.iter().cloned().collect();
        for fact in facts {
            let clause = self.machine.heap.copy_in(fact.term.cells());
            let declared = self.machine.heap.argument(self.machine.heap.argument(clause, 0), 0);
            let abducible = match self.machine.parts(declared) {
                ("/", parts) if parts.len() == 2 => {
                    parts[0].as_atom().zip(parts[1].as_small().map(|arity| Some(arity as usize)))
                }
                _ => declared.as_atom().map(|name| (name, None)),
            };
            let Some(abducible) = abducible.filter(|_| fact.is_fact()) else {
                return Err(self.fail(Diagnostic::error(fact.span, "expected a fact that gives a name, or NAME/ARITY")));
            };
            self.machine.database.abducibles.insert(abducible);
        }
        Ok(())
    }

    /// Makes the goal of abduction the body of `'$goal'/0`.
    pub(crate) fn define_goal(&mut self, text: &str) -> Result<(), Failure> {
        let mut sentence = self.read_goal(text)?;
        let head = self.machine.atom("$goal");
        sentence.term = self.machine.heap.compound(NECK.name(), &[head, sentence.term]);
        _ = self.machine.define(head, Space::User, Definition::Static);
        match self.loader.goal_flavor {
            Flavor::Prolog => self.add_clause(sentence.term, sentence.span),
            Flavor::Asp => self.asp_sentence(&sentence, None).and_then(|()| self.add_asp_rules(true).map(|_| ())),
        }
    }
}
