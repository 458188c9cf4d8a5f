//! What the two numeric writers remember from step to step: the numbers of atoms, and what has been shown.

use anset_terms::Symbols;
use rustc_hash::FxHashMap;

use super::sink::Result;
use crate::{Atom, Literal, Program};

/// Numbers a program's atoms for output, leaving the writer free to add atoms of its own between the steps.
pub(super) struct Numbering {
    /// `Atom::TRUE` has the negation of an atom that is never true, once there is one.
    numbers: Vec<i32>,
    last: i32,
}

impl Numbering {
    pub fn new() -> Self {
        Self { numbers: vec![0], last: 0 }
    }

    pub fn cover(&mut self, program: &Program) {
        while self.numbers.len() < program.atom_slots() {
            self.last += 1;
            self.numbers.push(self.last);
        }
    }

    pub fn fresh(&mut self) -> i64 {
        self.last += 1;
        self.last.into()
    }

    /// Sets aside an atom that must never hold, so that the constant literals can be written.
    pub fn new_falsum(&mut self) -> i64 {
        let falsum = self.fresh();
        self.numbers[Atom::TRUE.index()] = -self.last;
        falsum
    }

    #[inline]
    pub fn atom(&self, atom: Atom) -> i64 {
        self.numbers[atom.index()].into()
    }

    #[inline]
    pub fn literal(&self, literal: Literal) -> i64 {
        let number = self.atom(literal.atom());
        if literal.is_negative() { -number } else { number }
    }
}

/// Each step's output is complete, whereas a file shows a text once and for all.
pub(super) struct Shown {
    /// For an incremental program: the conditions under which each text is shown so far.
    conditions: Option<FxHashMap<String, Vec<Literal>>>,
}

impl Shown {
    pub fn new(incremental: bool) -> Self {
        Self { conditions: incremental.then(FxHashMap::default) }
    }

    /// Visits each text that this step shows anew, with a conjunction that excludes its earlier conditions.
    pub fn for_each_new(
        &mut self,
        program: &Program,
        symbols: &Symbols,
        mut visit: impl FnMut(&str, &[Literal]) -> Result,
    ) -> Result {
        let (mut text, mut conjunction) = (String::new(), Vec::new());
        for (term, literal) in program.output.shown(symbols) {
            text.clear();
            symbols.write(term, &mut text);
            conjunction.clear();
            conjunction.extend((literal != Literal::TRUE).then_some(literal));
            if let Some(conditions) = &mut self.conditions {
                let earlier = conditions.entry(text.clone()).or_default();
                if earlier.contains(&literal) || earlier.contains(&Literal::TRUE) {
                    continue;
                }
                conjunction.extend(earlier.iter().map(|&condition| !condition));
                earlier.push(literal);
            }
            visit(&text, &conjunction)?;
        }
        Ok(())
    }
}
