//! A program and the goal that is being asked of it.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_syntax::prolog::{Flavor, Reader, Sentence};
use anset_syntax::{Diagnostic, Severity, Sources, Span, Warning};
use anset_terms::{Cell, Symbol, Symbols};

use crate::answer::Answer;
use crate::exception::Exception;
use crate::load::Loader;
use crate::machine::{Machine, Root, Stop};

#[derive(Clone, Debug)]
pub struct Options {
    pub occurs_check: bool,
    /// The most bytes for the terms, frames and choice points of a running goal.
    pub stack_limit: usize,
    pub tabled: Vec<Tabled>,
    /// Each as `NAME=TERM`. They override the `#const` of `.lp` files.
    pub constants: Vec<String>,
    /// What the program writes to `user_error` goes nowhere, rather than to standard error.
    pub drops_messages: bool,
    pub stop: Arc<AtomicBool>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            occurs_check: false,
            stack_limit: 1 << 30,
            tabled: Vec::new(),
            constants: Vec::new(),
            drops_messages: false,
            stop: Arc::default(),
        }
    }
}

/// Predicates to table although the program does not say so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tabled {
    /// Every static predicate that has a rule.
    All,
    Predicate(String, usize),
}

#[derive(Debug)]
pub enum Failure {
    /// The diagnostics tell why.
    Error,
    Stopped,
    /// The program has called `halt/1`.
    Halted(u8),
    /// The program's output could not be written.
    Output(io::Error),
}

pub struct Engine {
    pub sources: Sources,
    /// The caller takes them out.
    pub diagnostics: Vec<Diagnostic>,
    pub(crate) machine: Machine,
    pub(crate) loader: Loader,
    pub(crate) stop: Arc<AtomicBool>,
    /// The text of the running goal or directive.
    pub(crate) asked_at: Span,
    variable_names: Vec<String>,
}

impl Engine {
    /// What the program writes goes to `output`.
    pub fn new(options: Options, output: Box<dyn Write>) -> Self {
        let mut engine = Self {
            sources: Sources::default(),
            diagnostics: Vec::new(),
            machine: Machine::new(options.stack_limit, options.stop.clone(), output),
            loader: Loader::new(options.tabled, options.constants),
            stop: options.stop,
            asked_at: Span::NONE,
            variable_names: Vec::new(),
        };
        engine.load_library();
        engine.machine.heap.occurs_check = options.occurs_check;
        engine.machine.output.drops_messages = options.drops_messages;
        engine
    }

    /// The store that the arguments of [`add_fact`](Self::add_fact) must come from.
    pub fn symbols(&mut self) -> &mut Symbols {
        &mut self.machine.symbols
    }

    pub fn add_fact(&mut self, name: &str, arguments: &[Symbol]) -> Result<(), Failure> {
        self.machine.reset();
        let Machine { heap, symbols, .. } = &mut self.machine;
        let arguments: Vec<_> = arguments.iter().map(|&argument| heap.symbol(argument, symbols)).collect();
        let fact = heap.function(symbols.name(name.trim_start_matches('-')), name.starts_with('-'), &arguments);
        self.define_heads(fact, Span::NONE)?;
        self.add_clause(fact, Span::NONE)
    }

    /// Starts on a goal, and gives up the one before.
    pub fn ask(&mut self, text: &str) -> Result<(), Failure> {
        let sentence = self.read_goal(text)?;
        if self.load_if_asked(sentence.term, None)? {
            self.finish_loading()?;
            return self.ask("true");
        }
        let shown = sentence.variables.iter().filter(|(name, _)| !self.machine.symbols.text(*name).starts_with('_'));
        let (names, variables): (_, Vec<_>) =
            shown.map(|&(name, value)| (self.machine.symbols.text(name).to_owned(), value)).unzip();
        self.variable_names = names;
        let variables = self.machine.heap.list(&variables);
        let query = self.machine.heap.cons(sentence.term, variables);
        let goal = self.executable(&sentence);
        self.machine.start(goal, query);
        Ok(())
    }

    /// After a failure, the goal has no further answers.
    pub fn next_answer(&mut self) -> Result<Option<Answer>, Failure> {
        let found = self.machine.next_answer().and_then(|stop| match stop {
            Stop::Answer => {
                self.machine.check_settled().and_then(|_| self.machine.answer(&self.variable_names)).map(Some)
            }
            Stop::Exhausted => Ok(None),
        });
        found.map_err(|exception| self.failure_of(exception))
    }

    /// Ends the line that the program's output has begun.
    pub fn finish_line(&mut self) -> io::Result<()> {
        let output = &mut self.machine.output;
        if std::mem::take(&mut output.column) > 0 { output.sink.write_all(b"\n") } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.machine.output.sink.flush()
    }

    pub(crate) fn read_goal(&mut self, text: &str) -> Result<Sentence, Failure> {
        self.machine.reset();
        let source = self.sources.add("<goal>", text.into()).map_err(|error| self.fail(*error))?;
        let mut reader = Reader::new(source.text(), source.start(), self.loader.goal_flavor).without_full_stop();
        let flavor = self.loader.goal_flavor;
        let mut sentence = match self.read(&mut reader, flavor) {
            Some(sentence) => sentence.map_err(|error| self.fail(*error))?,
            None => return Err(self.fail(Diagnostic::error(Span::NONE, "the goal is empty"))),
        };
        if let Some(second) = self.read(&mut reader, flavor) {
            let span = second.map_or_else(|error| error.span, |sentence| sentence.span);
            return Err(
                self.fail(Diagnostic::error(span, "the goal goes on after its full stop").help("join goals with `,`"))
            );
        }
        if let ("?-", arguments) = self.machine.parts(sentence.term) {
            sentence.term = arguments.first().copied().unwrap_or(sentence.term);
        }
        self.asked_at = sentence.span;
        Ok(sentence)
    }

    /// The goal to run for a sentence that was asked.
    fn executable(&mut self, sentence: &Sentence) -> Cell {
        match self.loader.goal_flavor {
            Flavor::Prolog => sentence.term,
            Flavor::Asp => {
                let [named, place, negations] = self.asp_context(sentence);
                self.machine.term("$asp_goal", &[sentence.term, named, place, negations])
            }
        }
    }

    /// Runs a goal to its first answer, and gives what has become of `result`.
    pub(crate) fn once(&mut self, goal: Cell, result: Cell) -> Result<Option<Cell>, Failure> {
        self.machine.start(goal, result);
        let stop = self.machine.next_answer().and_then(|stop| self.machine.check_settled().map(|_| stop));
        let stop = stop.map_err(|exception| self.failure_of(exception))?;
        Ok((stop == Stop::Answer).then(|| self.machine.heap.resolve(self.machine.root(Root::Query))))
    }

    pub(crate) fn fail(&mut self, error: Diagnostic) -> Failure {
        self.diagnostics.push(error);
        Failure::Error
    }

    pub(crate) fn warn(&mut self, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::new(Severity::Warning(Warning::Other), span, message));
    }

    pub(crate) fn failure_of(&mut self, exception: Exception) -> Failure {
        let place = Some(std::mem::take(&mut self.machine.fault_place)).filter(|&place| place != Span::NONE);
        let failure = match exception {
            Exception::Halt(status) => Failure::Halted(status),
            Exception::Stopped => Failure::Stopped,
            Exception::Output => {
                Failure::Output(self.machine.output.failure.take().unwrap_or(io::ErrorKind::Other.into()))
            }
            _ => {
                let error = self.machine.describe(exception, place.unwrap_or(self.asked_at));
                self.fail(error)
            }
        };
        self.machine.reset();
        self.machine.start(crate::names::FAIL, crate::names::FAIL);
        failure
    }
}
