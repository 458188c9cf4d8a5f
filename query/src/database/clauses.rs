//! The clauses of one predicate, under the logical update view: a call sees those that were there when it began.
//!
//! Clauses lie in slots that stay put, linked in order and by the keys of arguments. An erased clause keeps its slot
//! until no [`Cursor`] can reach it.

use anset_syntax::Span;
use anset_terms::Cell;
use anset_terms::heap::{self, Stored};
use rustc_hash::FxHashMap;

use crate::names::{CUT, TRUE};

/// Counts changes to the database.
pub type Generation = u64;

const END: u32 = u32::MAX;
const NEVER: Generation = Generation::MAX;
/// So few clauses are scanned rather than hashed.
const SHORT: usize = 8;

#[derive(Clone)]
pub struct Clause {
    /// A list cell of the head and the body.
    pub term: Stored,
    pub span: Span,
    born: Generation,
    erased: Generation,
}

impl Clause {
    pub fn is_fact(&self) -> bool {
        self.term.cells()[2] == TRUE
    }

    /// The keys of the head's arguments.
    #[inline]
    pub fn keys(&self) -> impl Iterator<Item = Cell> {
        let cells = self.term.cells();
        let arguments = if cells[1].is_compound() { heap::children(cells, cells[1]) } else { 0..0 };
        cells[arguments].iter().map(|&argument| heap::key(cells, argument))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    last: u32,
}

impl Chain {
    const EMPTY: Self = Self { first: END, last: END };

    fn link(&mut self, slot: u32, end: End, next: &mut [u32]) {
        if self.first == END {
            *self = Self { first: slot, last: slot };
        } else if end == End::Front {
            next[slot as usize] = std::mem::replace(&mut self.first, slot);
        } else {
            next[std::mem::replace(&mut self.last, slot) as usize] = slot;
        }
    }

    /// Drops the erased clauses at the front, so that a queue costs no more than its length.
    fn start(&mut self, slots: &[Clause], next: &[u32]) -> u32 {
        while self.first != END && slots[self.first as usize].erased != NEVER {
            self.first = next[self.first as usize];
        }
        self.first
    }
}

struct Index {
    argument: usize,
    chains: FxHashMap<Cell, Chain>,
    next: Vec<u32>,
    /// No head has a variable in this argument.
    is_usable: bool,
}

impl Index {
    fn link(&mut self, slot: u32, clause: &Clause, end: End) {
        let key = clause.keys().nth(self.argument).unwrap_or(Cell::ANY_KEY);
        self.is_usable &= key != Cell::ANY_KEY;
        if self.is_usable {
            self.next.resize(self.next.len().max(slot as usize + 1), END);
            self.chains.entry(key).or_insert(Chain::EMPTY).link(slot, end, &mut self.next);
        }
    }
}

/// A place in a walk over clauses.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub slot: u32,
    /// The index whose links are followed, counted from one; zero follows the order of all clauses.
    pub index: u32,
    pub generation: Generation,
}

pub struct Clauses {
    slots: Vec<Clause>,
    order: Chain,
    next: Vec<u32>,
    indexes: Vec<Index>,
    live: usize,
    /// Whether a clause with a body, or one with a cut, has been added since the last purge.
    has_rules: bool,
    has_cuts: bool,
    /// A purge waits for this many erased clauses, besides one for each live clause.
    patience: usize,
}

impl Clauses {
    pub fn new() -> Self {
        Self {
            slots: Vec::new(),
            order: Chain::EMPTY,
            next: Vec::new(),
            indexes: Vec::new(),
            live: 0,
            has_rules: false,
            has_cuts: false,
            patience: SHORT,
        }
    }

    pub fn at(&self, slot: u32) -> &Clause {
        &self.slots[slot as usize]
    }

    pub fn count(&self) -> usize {
        self.live
    }

    pub fn has_rules(&self) -> bool {
        self.has_rules
    }

    /// Whether there are rules, and no cuts in them.
    pub fn has_only_plain_rules(&self) -> bool {
        self.has_rules && !self.has_cuts
    }

    fn live_slots(&self) -> impl Iterator<Item = u32> {
        let linked = |slot| (slot != END).then_some(slot);
        std::iter::successors(linked(self.order.first), move |&slot| linked(self.next[slot as usize]))
            .filter(|&slot| self.at(slot).erased == NEVER)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Clause> {
        self.live_slots().map(|slot| self.at(slot))
    }

    pub fn add(&mut self, term: Stored, span: Span, end: End, now: Generation) {
        let (slot, clause) = (self.slots.len() as u32, Clause { term, span, born: now, erased: NEVER });
        if !clause.is_fact() {
            self.has_rules = true;
            self.has_cuts |= clause.term.cells().contains(&CUT);
        }
        self.next.push(END);
        self.order.link(slot, end, &mut self.next);
        self.indexes.iter_mut().for_each(|index| index.link(slot, &clause, end));
        self.slots.push(clause);
        self.live += 1;
    }

    pub fn erase(&mut self, slot: u32, now: Generation) {
        if self.at(slot).erased == NEVER {
            self.slots[slot as usize].erased = now;
            self.live -= 1;
        }
    }

    pub fn erase_all(&mut self, now: Generation) {
        (0..self.slots.len() as u32).for_each(|slot| self.erase(slot, now));
    }

    /// `cost` is that of finding out whether a cursor is open.
    pub fn wants_purge(&self, cost: usize) -> bool {
        self.slots.len() - self.live > self.live + self.patience + cost
    }

    pub fn postpone_purge(&mut self) {
        self.patience *= 2;
    }

    /// Frees the erased clauses. No cursor may be open.
    pub fn purge(&mut self) {
        let order: Vec<_> = self.live_slots().collect();
        let mut slots: Vec<_> = std::mem::replace(self, Self::new()).slots.into_iter().map(Some).collect();
        for clause in order.into_iter().filter_map(|slot| slots[slot as usize].take()) {
            self.add(clause.term, clause.span, End::Back, clause.born);
        }
    }

    /// The first clause that may match a head with these keys.
    pub fn first(&mut self, keys: &[Cell], generation: Generation) -> Option<Cursor> {
        let (slot, index) = match self.best_index(keys) {
            Some(position) => {
                let Index { argument, chains, next, .. } = &mut self.indexes[position];
                (chains.get_mut(&keys[*argument])?.start(&self.slots, next), position as u32 + 1)
            }
            None => (self.order.start(&self.slots, &self.next), 0),
        };
        self.seek(Cursor { slot, index, generation }, keys)
    }

    pub fn after(&self, cursor: Cursor, keys: &[Cell]) -> Option<Cursor> {
        self.seek(Cursor { slot: self.links(cursor)[cursor.slot as usize], ..cursor }, keys)
    }

    fn links(&self, cursor: Cursor) -> &[u32] {
        cursor.index.checked_sub(1).map_or(&self.next, |position| &self.indexes[position as usize].next)
    }

    fn seek(&self, mut cursor: Cursor, keys: &[Cell]) -> Option<Cursor> {
        let links = self.links(cursor);
        while cursor.slot != END {
            let clause = self.at(cursor.slot);
            let agrees = |(own, &key): (Cell, &Cell)| own == key || own == Cell::ANY_KEY || key == Cell::ANY_KEY;
            if (clause.born..clause.erased).contains(&cursor.generation) && clause.keys().zip(keys).all(agrees) {
                return Some(cursor);
            }
            cursor.slot = links[cursor.slot as usize];
        }
        None
    }

    /// Goes through the bound arguments until one has short chains, and takes the best so far.
    fn best_index(&mut self, keys: &[Cell]) -> Option<usize> {
        let (mut best, mut most_chains) = (None, 1);
        for argument in (0..keys.len()).filter(|&argument| keys[argument] != Cell::ANY_KEY) {
            if self.live <= most_chains * SHORT {
                break;
            }
            let known = self.indexes.iter().position(|index| index.argument == argument);
            let position = known.unwrap_or_else(|| self.build_index(argument));
            let index = &self.indexes[position];
            if index.is_usable && index.chains.len() >= most_chains {
                (best, most_chains) = (Some(position), index.chains.len());
            }
        }
        best
    }

    #[cold]
    fn build_index(&mut self, argument: usize) -> usize {
        let mut index = Index { argument, chains: FxHashMap::default(), next: Vec::new(), is_usable: true };
        self.live_slots().for_each(|slot| index.link(slot, self.at(slot), End::Back));
        self.indexes.push(index);
        self.indexes.len() - 1
    }
}
