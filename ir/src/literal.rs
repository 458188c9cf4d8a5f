//! Numbered atoms and their default negations.

use std::ops::Not;

use bytemuck::{Pod, Zeroable};

/// A ground atom. Programs number theirs from 1, as aspif does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Atom(u32);

impl Atom {
    /// Holds in every answer set. It never occurs in a rule; elsewhere it stands for "no condition".
    pub const TRUE: Self = Self(0);
    /// The greatest number that an atom can have.
    pub const MAX: u32 = (1 << 30) - 1;

    #[inline]
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    #[inline]
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub const fn positive(self) -> Literal {
        Literal(self.0 << 1)
    }

    #[inline]
    pub const fn negative(self) -> Literal {
        Literal(self.0 << 1 | 1)
    }
}

/// An atom, or `not` an atom.
///
/// `!` swaps the two. That is classical: in a rule that derives something, `not not a` is not `a` and needs an atom
/// of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Literal(u32);

impl Literal {
    pub const TRUE: Self = Atom::TRUE.positive();
    pub const FALSE: Self = Atom::TRUE.negative();

    #[inline]
    pub const fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    #[inline]
    pub const fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    /// A dense index in which the two literals of an atom are neighbours.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A member of a sum.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Weighted {
    pub literal: Literal,
    pub weight: i64,
}
