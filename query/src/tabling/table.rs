//! The answers of one goal, each kept once up to the naming of variables.

use std::hash::BuildHasher;

use anset_semantics::Truth;
use anset_terms::Cell;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub type TableId = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// At this position of the stack of incomplete tables.
    Incomplete(usize),
    Complete,
    /// An exception has broken off its evaluation.
    Abandoned,
}

/// A literal that was passed over because its value was not known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Delay {
    Answer(TableId, u32),
    /// The table has no answer.
    Negation(TableId),
    /// An abducible atom, by its number.
    Hypothesis(u32),
}

impl Delay {
    /// As an integer, so that the list of delays can lie on the heap.
    pub fn to_term(self) -> Cell {
        let (kind, high, low) = match self {
            Self::Answer(table, answer) => (0, table, answer),
            Self::Negation(table) => (1, table, 0),
            Self::Hypothesis(number) => (2, 0, number),
        };
        Cell::small(i64::from(high) << 32 | i64::from(low) << 2 | kind)
    }

    pub fn from_term(term: Cell) -> Self {
        let bits = term.as_small().unwrap_or(0);
        let (high, low) = ((bits >> 32) as u32, bits as u32 >> 2);
        match bits & 3 {
            0 => Self::Answer(high, low),
            1 => Self::Negation(high),
            _ => Self::Hypothesis(low),
        }
    }
}

/// A set of stored terms, numbered in the order of their arrival.
#[derive(Default)]
pub struct Variants {
    cells: Vec<Cell>,
    ends: Vec<usize>,
    numbers: HashTable<u32>,
}

fn block<'a>(cells: &'a [Cell], ends: &[usize], number: u32) -> &'a [Cell] {
    let number = number as usize;
    &cells[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]]
}

impl Variants {
    pub fn count(&self) -> u32 {
        self.ends.len() as u32
    }

    pub fn get(&self, number: u32) -> &[Cell] {
        block(&self.cells, &self.ends, number)
    }

    pub fn find(&self, term: &[Cell]) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(term), |&number| self.get(number) == term).copied()
    }

    /// Gives the term's number, which is the former count if it is new.
    pub fn insert(&mut self, term: &[Cell]) -> u32 {
        let (count, Self { cells, ends, numbers }) = (self.count(), self);
        let is_same = |&number: &u32| block(cells, ends, number) == term;
        let rehash = |&number: &u32| FxBuildHasher.hash_one(block(cells, ends, number));
        let number = *numbers.entry(FxBuildHasher.hash_one(term), is_same, rehash).or_insert(count).get();
        if number == count {
            cells.extend_from_slice(term);
            ends.push(cells.len());
        }
        number
    }
}

pub struct Table {
    pub status: Status,
    /// Each holds the values of the goal's variables.
    pub answers: Variants,
    /// Until the table is complete, an answer that rests on delays counts as undefined.
    pub truths: Vec<Truth>,
    /// The greatest of the truths.
    pub truth: Truth,
    /// The derivations that rest on delays, each with its answer.
    pub conditions: Vec<(u32, Box<[Delay]>)>,
    /// The consumers that have seen every answer.
    pub idle: Vec<usize>,
}

impl Table {
    pub fn new(position: usize) -> Self {
        Self {
            status: Status::Incomplete(position),
            answers: Variants::default(),
            truths: Vec::new(),
            truth: Truth::False,
            conditions: Vec::new(),
            idle: Vec::new(),
        }
    }

    /// Tells whether the answer is new.
    pub fn add(&mut self, answer: &[Cell], delays: Vec<Delay>) -> bool {
        let number = self.answers.insert(answer);
        let is_new = number as usize == self.truths.len();
        if is_new {
            self.truths.push(Truth::Undefined);
        }
        if delays.is_empty() {
            (self.truths[number as usize], self.truth) = (Truth::True, Truth::True);
        } else if self.truths[number as usize] != Truth::True {
            self.conditions.push((number, delays.into()));
            self.truth = self.truth.max(Truth::Undefined);
        }
        is_new
    }

    /// The first answer from `start` on that is not false.
    pub fn answer_from(&self, start: u32) -> Option<u32> {
        (start..self.answers.count()).find(|&number| self.truths[number as usize] != Truth::False)
    }
}
