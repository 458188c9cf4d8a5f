//! Sets of atoms.

use anset_ir::{Atom, Literal};

/// A set of a program's atoms: those that are true.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Interpretation(Vec<bool>);

impl Interpretation {
    pub fn empty(atom_count: u32) -> Self {
        Self::from_fn(atom_count, |_| false)
    }

    pub fn from_fn(atom_count: u32, holds: impl FnMut(Atom) -> bool) -> Self {
        Self(std::iter::once(true).chain((1..=atom_count).map(Atom::new).map(holds)).collect())
    }

    #[inline]
    pub fn contains(&self, atom: Atom) -> bool {
        self.0[atom.index()]
    }

    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        self.contains(literal.atom()) != literal.is_negative()
    }

    /// Tells whether the atom is new.
    #[inline]
    pub fn insert(&mut self, atom: Atom) -> bool {
        !std::mem::replace(&mut self.0[atom.index()], true)
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        (1..self.0.len() as u32).map(Atom::new).filter(|&atom| self.contains(atom))
    }
}
