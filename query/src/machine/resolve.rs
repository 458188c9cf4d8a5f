//! Resolution with clauses that are kept as terms: calls of dynamic predicates, `clause/2` and `retract/1`.

use anset_terms::Cell;
use smallvec::SmallVec;

use super::{Machine, cell_index, index_cell};
use crate::code::{Address, FAIL, PROCEED, Routine};
use crate::database::{Cursor, Definition, PredicateId};
use crate::exception::Outcome;
use crate::names::TRUE;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Call,
    Inspect,
    Retract,
}

#[derive(Clone, Copy)]
struct Search {
    predicate: PredicateId,
    purpose: Purpose,
    head: Cell,
    body: Cell,
}

type Keys = SmallVec<[Cell; 8]>;

impl Machine {
    pub(super) fn resolve_with_terms(&mut self, predicate: PredicateId) -> Outcome<Address> {
        self.last_resolved = predicate;
        let head = self.current_goal(predicate);
        self.first_clause(Search { predicate, purpose: Purpose::Call, head, body: TRUE })
    }

    /// `clause/2` and `retract/1`.
    pub(super) fn inspect_clauses(&mut self, routine: Routine) -> Outcome<Address> {
        let (purpose, (head, body)) = match routine {
            Routine::Retract => (Purpose::Retract, self.split_clause(self.registers[0])?),
            _ => (Purpose::Inspect, (self.strip_module(self.registers[0])?, self.registers[1])),
        };
        let key = self.callable_key(head)?;
        let Some(predicate) = self.database.visible(key) else { return Ok(FAIL) };
        let found = &self.database[predicate];
        if found.is_protected || purpose == Purpose::Retract && found.definition != Definition::Dynamic {
            let indicator = self.indicator(key);
            return Err(self.permission_error("access", "private_procedure", indicator));
        }
        self.first_clause(Search { predicate, purpose, head, body })
    }

    fn keys_of(&self, head: Cell) -> Keys {
        self.heap.arguments(head).iter().map(|&argument| self.heap.key(argument)).collect()
    }

    fn first_clause(&mut self, search: Search) -> Outcome<Address> {
        let (keys, generation) = (self.keys_of(search.head), self.database.generation);
        let clauses = &mut self.database[search.predicate].clauses;
        let Some(cursor) = clauses.first(&keys, generation) else { return Ok(FAIL) };
        let height = self.choices.height();
        if let Some(next) = clauses.after(cursor, &keys) {
            let numbers =
                [search.predicate.0.into(), next.slot.into(), next.index.into(), generation, search.purpose as u64];
            let [predicate, slot, index, generation, purpose] = numbers.map(|number| index_cell(number as usize));
            self.push_choice(
                Routine::NextClause,
                &[predicate, slot, index, generation, purpose, search.head, search.body],
            );
        }
        self.use_clause(search, cursor.slot, height)
    }

    pub(super) fn next_clause(&mut self) -> Outcome<Address> {
        let [numbers @ .., head, body] = self.choices.first_values::<7>();
        let [predicate, slot, index, generation, purpose] = numbers.map(cell_index);
        let purpose = [Purpose::Call, Purpose::Inspect, Purpose::Retract][purpose];
        let search = Search { predicate: PredicateId(predicate as u32), purpose, head, body };
        let cursor = Cursor { slot: slot as u32, index: index as u32, generation: generation as u64 };
        let height = self.choices.height() - 1;
        match self.database[search.predicate].clauses.after(cursor, &self.keys_of(head)) {
            Some(next) => self.choices.set_value(1, index_cell(next.slot as usize)),
            None => self.pop_choice(),
        }
        self.use_clause(search, cursor.slot, height)
    }

    fn use_clause(&mut self, search: Search, slot: u32, height: usize) -> Outcome<Address> {
        let clause = self.heap.copy_in(self.database[search.predicate].clauses.at(slot).term.cells());
        let [head, body] = self.heap.pair_at(clause.address());
        if !self.heap.unify(search.head, head)? {
            return Ok(FAIL);
        }
        match search.purpose {
            Purpose::Call if body == TRUE => Ok(PROCEED),
            Purpose::Call => self.call_goal(body, Cell::barrier(height)),
            _ if !self.heap.unify(search.body, body)? => Ok(FAIL),
            Purpose::Inspect => Ok(PROCEED),
            Purpose::Retract => {
                let now = self.database.next_generation();
                self.database[search.predicate].clauses.erase(slot, now);
                self.purge_if_due(search.predicate);
                Ok(PROCEED)
            }
        }
    }

    pub fn purge_if_due(&mut self, predicate: PredicateId) {
        let (clauses, choices) = (&mut self.database[predicate].clauses, &self.choices);
        if clauses.wants_purge(choices.height() / 16) {
            let is_on_it = |height| cell_index(choices.values_at(height)[0]) == predicate.0 as usize;
            if choices.waiting_for(Routine::NextClause).any(is_on_it) {
                clauses.postpone_purge()
            } else {
                clauses.purge()
            }
        }
    }
}
