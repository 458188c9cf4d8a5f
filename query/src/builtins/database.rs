//! Changing the program and asking about it.

use anset_terms::Cell;
use anset_terms::heap::Attributes;

use super::builtins;
use crate::database::{Definition, End, PredicateId, Space};
use crate::exception::Outcome;
use crate::machine::{Machine, Root};
use crate::names::{self, NIL};

builtins! { machine:
    "assertz"(clause) => machine.assert(clause, End::Back),
    "assert"(clause) => machine.assert(clause, End::Back),
    "asserta"(clause) => machine.assert(clause, End::Front),
    "$make_dynamic"(head) => {
        let key = machine.callable_key(machine.strip_module(head)?)?;
        machine.dynamic_predicate(key).map(|_| true)
    },
    "$declare"(property, name, arity) => machine.declare(property, name, arity),
    "$abolish"(head) => {
        let key = machine.callable_key(head)?;
        let predicate = machine.dynamic_predicate(key)?;
        machine.erase_all(predicate);
        Ok(true)
    },
    "$own_predicates"(list) => {
        let own = machine.database.iter().filter(|predicate| predicate.space == Space::User);
        let keys: Vec<_> = own.map(|predicate| predicate.key).filter(|&key| !machine.is_hidden(key)).collect();
        let indicators: Vec<_> = keys.into_iter().map(|key| machine.indicator(key)).collect();
        machine.unify_list(list, &indicators)
    },
    "$constant"(name, value) => match machine.constants.get(&name) {
        Some(stored) => {
            let copy = machine.heap.copy_in(stored.cells());
            machine.unify(value, copy)
        }
        None => Ok(false),
    },
    "$properties"(head, list) => machine.properties(head, list),

    "nb_setval"(key, value) => machine.set_global(key, value),
    "$global"(key, value) => match machine.globals.get(&key) {
        Some(stored) => {
            let copy = machine.heap.copy_in(stored.cells());
            machine.unify(value, copy)
        }
        None => Ok(false),
    },
    "$backtrackable_globals"(pairs) => machine.unify(pairs, machine.root(Root::Globals)),
    "$add_backtrackable_global"(pair) => {
        machine.push_to_root(Root::Globals, pair);
        Ok(true)
    },
}

impl Machine {
    /// Whether a name is the engine's own business.
    pub fn is_hidden(&self, key: Cell) -> bool {
        self.symbols.text(key.name()).starts_with('$')
    }

    pub fn erase_all(&mut self, predicate: PredicateId) {
        let now = self.database.next_generation();
        self.database[predicate].clauses.erase_all(now);
        self.purge_if_due(predicate);
    }

    fn set_global(&mut self, key: Cell, value: Cell) -> Outcome {
        self.name(key)?;
        self.globals.insert(key, self.heap.store(value, Attributes::Keep)?);
        // A value that `b_setval/2` has given the key would hide this one.
        for pair in self.items(self.root(Root::Globals))? {
            if self.heap.argument(pair, 0) == key {
                self.heap.overwrite(pair.address() + 2, NIL);
            }
        }
        Ok(true)
    }

    fn declare(&mut self, property: Cell, name: Cell, arity: Cell) -> Outcome {
        let key = names::key(self.name(name)?, self.natural(arity)?.min(Cell::MAX_ARITY));
        let (predicate, property) = (self.define(key, Space::User, Definition::Static)?, self.name(property)?);
        match self.symbols.text(property) {
            "dynamic" => self.database[predicate].definition = Definition::Dynamic,
            "tabled" => self.make_tabled(predicate),
            _ => {}
        }
        self.database.invalidate(predicate);
        Ok(true)
    }

    pub fn make_tabled(&mut self, predicate: PredicateId) {
        self.database[predicate].is_tabled = true;
        self.database.invalidate_all();
    }

    fn properties(&mut self, head: Cell, list: Cell) -> Outcome {
        let key = self.callable_key(self.strip_module(head)?)?;
        let Some(id) = self.database.visible(key) else { return self.unify(list, NIL) };
        let predicate = &self.database[id];
        let flags = [
            ("defined", true),
            ("dynamic", predicate.definition == Definition::Dynamic),
            ("static", predicate.definition != Definition::Dynamic),
            ("built_in", predicate.space == Space::Library),
            ("tabled", predicate.is_tabled),
        ];
        let count = Cell::small(predicate.clauses.count() as i64);
        let mut properties: Vec<_> = flags.iter().filter(|flag| flag.1).map(|flag| self.atom(flag.0)).collect();
        properties.extend(self.database.is_defined_by_user(key).then(|| self.term("number_of_clauses", &[count])));
        self.unify_list(list, &properties)
    }
}
