//! The solver's own variables. Several atoms and rule bodies may share one.

use std::ops::Not;

use bytemuck::{Pod, Zeroable};

use super::Key;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Var(u32);

impl Var {
    #[inline]
    pub const fn positive(self) -> Lit {
        Lit(self.0 << 1)
    }

    #[inline]
    pub const fn with_sign(self, positive: bool) -> Lit {
        Lit(self.0 << 1 | !positive as u32)
    }
}

impl Key for Var {}

/// A variable or its negation. The two sort next to each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Lit(u32);

impl Lit {
    /// The first variable is true from the start, so constants need no case of their own.
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);
    /// Of no variable: it marks a gap in a table.
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub const fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub const fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ negate as u32)
    }

    /// Of `first` and `second`, the one that is not `self`.
    #[inline]
    pub const fn other_of(self, first: Self, second: Self) -> Self {
        Self(self.0 ^ first.0 ^ second.0)
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Key for Lit {}

/// A literal that adds its weight to a sum when it is true.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Term {
    pub lit: Lit,
    pub weight: i64,
}
