//! Adding clauses and declaring predicates, with the checks that ISO asks for.

use anset_syntax::Span;
use anset_terms::Cell;
use anset_terms::heap::Attributes;

use super::{Definition, End, PredicateId, Space};
use crate::exception::Outcome;
use crate::machine::Machine;
use crate::names::{NECK, TRUE};

impl Machine {
    /// The predicate with this key, which is made if it is new.
    #[inline]
    pub fn predicate(&mut self, key: Cell, space: Space) -> PredicateId {
        self.database.find(key, space).unwrap_or_else(|| self.database.create(key, space, &mut self.code))
    }

    pub fn is_tabled(&self, goal: Cell) -> bool {
        self.predicate_key(goal)
            .and_then(|key| self.database.visible(key))
            .is_some_and(|id| self.database[id].is_tabled)
    }

    /// Gives the predicate a definition if it has none, unless ISO reserves it.
    pub fn define(&mut self, key: Cell, space: Space, definition: Definition) -> Outcome<PredicateId> {
        let predicate = self.predicate(key, space);
        if self.database[predicate].definition == Definition::Missing {
            if let Some(replaced) = self.database.defined(key, Space::Library) {
                if self.database[replaced].is_protected || self.is_hidden(key) {
                    let indicator = self.indicator(key);
                    return Err(self.permission_error("modify", "static_procedure", indicator));
                }
                self.database.invalidate_all();
            }
            self.database[predicate].definition = definition;
        }
        Ok(predicate)
    }

    /// The dynamic predicate with this key. One without a definition becomes dynamic.
    pub fn dynamic_predicate(&mut self, key: Cell) -> Outcome<PredicateId> {
        let predicate = self.define(key, Space::User, Definition::Dynamic)?;
        if self.database[predicate].definition != Definition::Dynamic {
            let indicator = self.indicator(key);
            return Err(self.permission_error("modify", "static_procedure", indicator));
        }
        Ok(predicate)
    }

    /// The head and the body of a clause, resolved.
    pub fn split_clause(&self, clause: Cell) -> Outcome<(Cell, Cell)> {
        let clause = self.strip_module(clause)?;
        if self.heap.key(clause) != NECK {
            return Ok((clause, TRUE));
        }
        Ok((self.strip_module(self.heap.argument(clause, 0))?, self.heap.argument(clause, 1)))
    }

    /// Adds a clause that stands in a source text.
    pub fn consult_clause(&mut self, clause: Cell, space: Space, span: Span) -> Outcome<PredicateId> {
        let (head, body) = self.split_clause(clause)?;
        let key = self.callable_key(head)?;
        let predicate = self.define(key, space, Definition::Static)?;
        self.add_clause(predicate, [head, body], span, End::Back)?;
        self.database.invalidate(predicate);
        Ok(predicate)
    }

    pub fn assert(&mut self, clause: Cell, end: End) -> Outcome {
        let (head, body) = self.split_clause(clause)?;
        let key = self.callable_key(head)?;
        let predicate = self.dynamic_predicate(key)?;
        self.add_clause(predicate, [head, body], Span::NONE, end).map(|()| true)
    }

    fn add_clause(&mut self, predicate: PredicateId, [head, mut body]: [Cell; 2], span: Span, end: End) -> Outcome<()> {
        if body != TRUE {
            body = self.as_body(body)?;
            self.database.reaching_tables = None;
        }
        let clause = self.heap.cons(head, body);
        let term = self.heap.store(clause, Attributes::Drop)?;
        let now = self.database.next_generation();
        self.database[predicate].clauses.add(term, span, end, now);
        Ok(())
    }
}
