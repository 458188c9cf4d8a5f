//! Queries, answered by resolution.

use std::fmt;
use std::iter::FusedIterator;
use std::path::Path;

use anset_query::{Engine, Failure, Options};
use serde_json::{Map, Value, json};

use crate::program::Text;
use crate::{Canceller, Error, Message, Term};

/// A Prolog program to put goals to. Nothing is ground, so its terms may be without number.
///
/// What the program writes is dropped, and `halt` is an error. It stays on the thread that made it.
///
/// ```
/// let mut prolog = anset::Prolog::new();
/// prolog.consult("app([], L, L). app([H|T], L, [H|R]) :- app(T, L, R).")?;
/// let splits = prolog.query("app(X, Y, [a,b])")?.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(splits.len(), 3);
/// assert_eq!((splits[1].value("X"), splits[1].value("Y")), (Some("[a]"), Some("[b]")));
/// # Ok::<(), anset::Error>(())
/// ```
pub struct Prolog {
    engine: Engine,
    canceller: Canceller,
    warnings: Vec<Message>,
}

impl Prolog {
    /// A program of the built-in predicates alone.
    pub fn new() -> Self {
        let canceller = Canceller::new();
        let options = Options { drops_messages: true, stop: canceller.flag.clone(), ..Options::default() };
        Self { engine: Engine::new(options, Box::new(std::io::sink())), canceller, warnings: Vec::new() }
    }

    /// Loads clauses, and runs the directives among them.
    pub fn consult(&mut self, text: impl Into<String>) -> Result<(), Error> {
        let input = Text::Given(text.into()).read()?;
        self.run(|engine| engine.consult(vec![input]))
    }

    /// Loads a file, as `anset query` would.
    pub fn consult_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let input = Text::File(path.as_ref().into()).read()?;
        self.run(|engine| engine.consult(vec![input]))
    }

    /// Adds a fact after its predicate's other clauses.
    pub fn add_fact(&mut self, atom: &Term) -> Result<(), Error> {
        let symbols = self.engine.symbols();
        let atom = atom.intern_atom(symbols)?;
        let (name, negated, arguments) = (atom.name, atom.negated, atom.arguments.to_vec());
        let name = format!("{}{}", if negated { "-" } else { "" }, symbols.text(name));
        self.run(|engine| engine.add_fact(&name, &arguments))
    }

    /// The solutions of a goal such as `parent(X, Y), \+ X = Y`.
    pub fn query(&mut self, goal: &str) -> Result<Solutions<'_>, Error> {
        self.run(|engine| engine.ask(goal))?;
        Ok(Solutions { prolog: self, has_ended: false })
    }

    /// What stops this program's directives and queries from another thread.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// What loading and running have found doubtful so far.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    fn run<T>(&mut self, step: impl FnOnce(&mut Engine) -> Result<T, Failure>) -> Result<T, Error> {
        let result = step(&mut self.engine);
        let (diagnostics, sources) = (std::mem::take(&mut self.engine.diagnostics), &self.engine.sources);
        let warnings = diagnostics.iter().filter(|diagnostic| !diagnostic.is_error());
        self.warnings.extend(warnings.map(|warning| Message::new(warning, sources)));
        result.map_err(|failure| match failure {
            Failure::Error => Error::of(&diagnostics, sources),
            Failure::Stopped => Error::Cancelled,
            Failure::Halted(status) => Error::invalid(format!("the program called halt({status})")),
            Failure::Output(error) => Error::invalid(error),
        })
    }
}

impl Default for Prolog {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Prolog {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Prolog").finish_non_exhaustive()
    }
}

/// A query, which runs only as far as its solutions are asked for. An error is its last item.
#[derive(Debug)]
#[must_use = "nothing is proved until it is iterated"]
pub struct Solutions<'a> {
    prolog: &'a mut Prolog,
    has_ended: bool,
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let answer = if self.has_ended { None } else { self.prolog.run(Engine::next_answer).transpose() };
        self.has_ended = !matches!(answer, Some(Ok(_)));
        Some(answer?.map(Solution))
    }
}

impl FusedIterator for Solutions<'_> {}

/// One way in which a goal holds. Terms are given as `writeq` prints them, with unbound variables as `A`, `B` and so on.
///
/// It displays as the solved goal, and serialises as an entry of `anset query --format json`.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Solution(anset_query::Answer);

impl Solution {
    /// What one of the goal's variables stands for.
    pub fn value(&self, variable: &str) -> Option<&str> {
        self.bindings().find(|&(name, _)| name == variable).map(|(_, value)| value)
    }

    /// Each variable of the goal with its value, but for those that start with `_`.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.bindings.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The goals, such as `dif(A,b)`, on which the solution still depends.
    pub fn constraints(&self) -> impl Iterator<Item = &str> {
        self.0.constraints.iter().map(String::as_str)
    }

    /// Whether tabling has found it neither true nor false.
    pub fn is_undefined(&self) -> bool {
        self.0.is_undefined
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.0.goal)
    }
}

impl serde::Serialize for Solution {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        answer_as_json(&self.0).serialize(serializer)
    }
}

/// An entry of `anset query --format json`.
pub fn answer_as_json(answer: &anset_query::Answer) -> Value {
    let bindings: Map<_, _> = answer.bindings.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
    let mut entry = json!({"goal": answer.goal, "bindings": bindings});
    if answer.is_undefined {
        entry["undefined"] = json!(true);
    }
    if !answer.constraints.is_empty() {
        entry["constraints"] = json!(answer.constraints);
    }
    entry
}
