//! What abduction adds to a program: the declarations of its hypotheses, and its goal.

use anset_syntax::Diagnostic;
use anset_syntax::prolog::Flavor;

use crate::database::{Definition, Space};
use crate::engine::{Engine, Failure};
use crate::names::NECK;

impl Engine {
    pub(super) fn note_abducibles(&mut self) -> Result<(), Failure> {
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
