//! An answer as text.

use anset_syntax::prolog::Style;
use anset_terms::Cell;
use anset_terms::heap::{Attributes, Tag};
use rustc_hash::FxHashSet;

use crate::exception::Outcome;
use crate::machine::{Machine, Root};
use crate::names::NIL;

/// In `goal`, `bindings` and `constraints`, the variables that are left are called `A`, `B` and so on.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Answer {
    pub goal: String,
    /// Each variable of the goal with its value, but for those that start with `_`.
    pub bindings: Vec<(String, String)>,
    /// The goals of `dif/2`, `freeze/2` and `when/2` that still wait.
    pub constraints: Vec<String>,
    /// The bindings and constraints for a person, with variables named as in the goal.
    pub equations: Vec<String>,
    /// It is neither true nor false in the well-founded model.
    pub is_undefined: bool,
    /// No alternative is left.
    pub is_last: bool,
}

impl Machine {
    /// The query is a list of the goal and the variables with these names.
    pub fn answer(&mut self, names: &[String]) -> Outcome<Answer> {
        let query = self.root(Root::Query);
        let waiting = self.waiting_goals(query)?;
        let whole = self.heap.cons(query, waiting);
        let [lettered, named] = [(); 2].map(|()| self.heap.copy(whole, Attributes::Drop));
        let (lettered, named) = (lettered?, named?);

        self.number_variables(lettered, 0)?;
        let (terms, waiting) = self.query_and_waiting(lettered)?;
        let write = |&term| self.text_of(term, Style::QUOTED);
        let values = terms[1..].iter().map(write).collect::<Result<Vec<_>, _>>()?;
        Ok(Answer {
            goal: write(&terms[0])?,
            bindings: names.iter().cloned().zip(values).collect(),
            constraints: waiting.iter().map(write).collect::<Result<_, _>>()?,
            equations: self.equations(named, names)?,
            is_undefined: self.root(Root::Delays) != NIL,
            is_last: self.choices.height() == 1,
        })
    }

    fn query_and_waiting(&mut self, whole: Cell) -> Outcome<(Vec<Cell>, Vec<Cell>)> {
        Ok((self.items(self.heap.argument(whole, 0))?, self.items(self.heap.argument(whole, 1))?))
    }

    fn equations(&mut self, whole: Cell, names: &[String]) -> Outcome<Vec<String>> {
        let (terms, waiting) = self.query_and_waiting(whole)?;
        let mut bound = Vec::new();
        for (name, &value) in names.iter().zip(&terms[1..]) {
            if self.heap.resolve(value).is_variable() {
                self.name_variable(value, name)?
            } else {
                bound.push((name, value))
            }
        }
        let shown: Vec<_> = terms[1..].iter().chain(&waiting).copied().collect();
        let shown = self.heap.list(&shown);
        for (number, variable) in self.heap.variables(shown)?.into_iter().enumerate() {
            let (letter, round) = (char::from(b'A' + (number % 26) as u8), number / 26);
            self.name_variable(variable, &if round == 0 { format!("_{letter}") } else { format!("_{letter}{round}") })?;
        }
        let write = |term, priority| self.text_of(term, Style { priority, ..Style::QUOTED });
        let bindings = bound.into_iter().map(|(name, value)| Ok(format!("{name} = {}", write(value, 699)?)));
        bindings.chain(waiting.into_iter().map(|goal| Ok(write(goal, 999)?))).collect()
    }

    fn name_variable(&mut self, variable: Cell, name: &str) -> Outcome<()> {
        let name = self.atom(name);
        let named = self.term("$VAR", &[name]);
        self.unify(variable, named).map(|_| ())
    }

    /// The list of the goals that wait for variables of a term, or for variables of those goals.
    fn waiting_goals(&mut self, term: Cell) -> Outcome<Cell> {
        let (mut terms, mut seen, mut next) = (vec![term], FxHashSet::default(), 0);
        while let Some(&term) = terms.get(next) {
            next += 1;
            for variable in self.heap.variables(term)? {
                let is_new = variable.tag() == Tag::Attributed && seen.insert(variable);
                let entries = self.items(if is_new { self.heap.at(variable.address() + 1) } else { NIL })?;
                let is_waiting = |&entry: &Cell| {
                    self.heap.argument(entry, 0).is_variable() && seen.insert(self.heap.argument(entry, 0))
                };
                terms.extend(entries.into_iter().rev().filter(is_waiting).map(|entry| self.heap.argument(entry, 1)));
            }
        }
        Ok(self.heap.list(&terms[1..]))
    }
}
