//! An answer set, kept while the search goes on, in case that it turns out to be the last.

use anset_ir::Literal;

#[derive(Default)]
pub struct Snapshot {
    /// The literals that matter, without the facts.
    watched: Vec<Literal>,
    /// By literal and not by atom, since both literals of an atom can be brave consequences.
    truth: Vec<bool>,
    pub number: u64,
}

impl Snapshot {
    pub fn new(literals: impl Iterator<Item = Literal>) -> Self {
        let watched: Vec<_> = literals.filter(|literal| ![Literal::TRUE, Literal::FALSE].contains(literal)).collect();
        let mut truth = vec![false; watched.iter().max().unwrap_or(&Literal::FALSE).index() + 1];
        truth[Literal::TRUE.index()] = true;
        Self { watched, truth, ..Self::default() }
    }

    pub fn take(&mut self, number: u64, holds: impl Fn(Literal) -> bool) {
        for &literal in &self.watched {
            self.truth[literal.index()] = holds(literal);
        }
        self.number = number;
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.truth[literal.index()]
    }
}
