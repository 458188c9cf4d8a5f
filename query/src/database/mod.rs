//! Predicates and their clauses.
//!
//! The library and the user have a space of names each. A user's predicate without a definition stands for the
//! library's, so a program can replace `append/3` without changing what the library itself calls.

mod clauses;
mod update;

use std::ops::{Index, IndexMut};

use anset_syntax::Span;
use anset_terms::{Cell, Name};
use rustc_hash::{FxHashMap, FxHashSet};

pub use clauses::{Clauses, Cursor, End, Generation};

use crate::code::{Address, Code, Instruction, Routine};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct PredicateId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Space {
    Library,
    User,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Definition {
    Missing,
    Static,
    Dynamic,
    /// A position in the table of built-ins.
    Builtin(u16),
    Routine(Routine),
}

pub struct Predicate {
    /// The key of its heads.
    pub key: Cell,
    pub space: Space,
    pub definition: Definition,
    pub clauses: Clauses,
    pub is_tabled: bool,
    /// A program may not replace it.
    pub is_protected: bool,
    /// Where its clauses start, once that is known.
    pub code: Option<Address>,
    /// Its `Enter` instruction.
    stub: Address,
}

/// What a call needs to know of a predicate, kept dense.
#[derive(Clone, Copy)]
pub struct Entry {
    pub address: Address,
    pub arity: u32,
}

#[derive(Default)]
pub struct Database {
    predicates: Vec<Predicate>,
    pub entries: Vec<Entry>,
    by_key: [FxHashMap<Cell, PredicateId>; 2],
    pub generation: Generation,
    /// Where `not` stands in the sources, in order.
    pub negations: Vec<Span>,
    /// Each is a name, with an arity or for all.
    pub abducibles: FxHashSet<(Name, Option<usize>)>,
    /// During abduction, an ordinary call of an abducible is an error: it would not see the hypotheses.
    pub guards_abducibles: bool,
    /// The names under which a program can call a tabled predicate of the library.
    pub tabled_in_library: Vec<Name>,
    /// The names of the predicates that may lead to a tabled one, once that is known.
    reaching_tables: Option<FxHashSet<Name>>,
}

impl Index<PredicateId> for Database {
    type Output = Predicate;

    #[inline]
    fn index(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }
}

impl IndexMut<PredicateId> for Database {
    #[inline]
    fn index_mut(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.predicates[id.0 as usize]
    }
}

impl Database {
    #[inline]
    pub fn find(&self, key: Cell, space: Space) -> Option<PredicateId> {
        self.by_key[space as usize].get(&key).copied()
    }

    #[cold]
    pub fn create(&mut self, key: Cell, space: Space, code: &mut Code) -> PredicateId {
        let predicate = PredicateId(self.predicates.len() as u32);
        let stub = code.emit(Instruction::Enter { predicate });
        self.predicates.push(Predicate {
            key,
            space,
            definition: Definition::Missing,
            clauses: Clauses::new(),
            is_tabled: false,
            is_protected: false,
            code: None,
            stub,
        });
        self.entries.push(Entry { address: stub, arity: key.arity() as u32 });
        self.by_key[space as usize].insert(key, predicate);
        predicate
    }

    /// The time of a change that is about to be made.
    pub fn next_generation(&mut self) -> Generation {
        self.generation += 1;
        self.generation
    }

    /// The predicate with this key in this space, if it has a definition.
    pub fn defined(&self, key: Cell, space: Space) -> Option<PredicateId> {
        self.find(key, space).filter(|&id| self[id].definition != Definition::Missing)
    }

    /// The user's definition, or else the library's.
    pub fn visible(&self, key: Cell) -> Option<PredicateId> {
        self.defined(key, Space::User).or_else(|| self.defined(key, Space::Library))
    }

    pub fn is_defined_by_user(&self, key: Cell) -> bool {
        self.defined(key, Space::User).is_some()
    }

    pub fn is_abducible(&self, key: Cell) -> bool {
        [None, Some(key.arity())].iter().any(|&arity| self.abducibles.contains(&(key.name(), arity)))
    }

    /// The predicate that a call of `id` runs.
    pub fn effective(&self, id: PredicateId) -> PredicateId {
        if self[id].definition == Definition::Missing {
            self.defined(self[id].key, Space::Library).unwrap_or(id)
        } else {
            id
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Predicate> {
        self.predicates.iter().filter(|predicate| predicate.definition != Definition::Missing)
    }

    /// Has the predicate compiled anew at its next call.
    pub fn invalidate(&mut self, id: PredicateId) {
        self[id].code = None;
        self.entries[id.0 as usize].address = self[id].stub;
    }

    /// For changes to what the compiler has assumed of other predicates.
    pub fn invalidate_all(&mut self) {
        (0..self.predicates.len() as u32).for_each(|id| self.invalidate(PredicateId(id)));
        self.reaching_tables = None;
    }

    /// Tables every static predicate of the user that has a rule.
    pub fn table_all(&mut self) {
        let own =
            self.predicates.iter_mut().filter(|own| own.space == Space::User && own.definition == Definition::Static);
        own.for_each(|predicate| predicate.is_tabled |= predicate.clauses.has_rules());
        self.invalidate_all();
    }

    /// Errs on the safe side: any mention of a name in a rule counts as a call.
    pub fn names_reaching_tables(&mut self) -> &FxHashSet<Name> {
        let own = || self.predicates.iter().filter(|predicate| predicate.space == Space::User);
        self.reaching_tables.get_or_insert_with(|| {
            let mut found: Vec<_> = own().filter(|own| own.is_tabled).map(|tabled| tabled.key.name()).collect();
            found.extend(&self.tabled_in_library);
            let mut callers: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
            for predicate in own().filter(|own| own.clauses.has_rules()) {
                let rules = predicate.clauses.iter().filter(|clause| !clause.is_fact());
                for name in rules.flat_map(|rule| rule.term.cells()).filter_map(|cell| cell.as_name()) {
                    callers.entry(name).or_default().push(predicate.key.name());
                }
            }
            let mut names = FxHashSet::default();
            while let Some(name) = found.pop() {
                names.insert(name);
                found.extend(callers.remove(&name).unwrap_or_default());
            }
            names
        })
    }
}
