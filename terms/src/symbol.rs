//! The handles: small `Copy` values that a [`Symbols`](crate::Symbols) store gives meaning to.

use bytemuck::{Pod, Zeroable};

/// A ground term. Within one store, equal terms have equal handles.
///
/// The low bit tells an inline integer from an index into the store. There is no `Ord`: the order of terms needs
/// the store, see [`Symbols::compare`](crate::Symbols::compare).
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Symbol(u32);

impl Symbol {
    /// `#inf`, below every other term.
    pub const INFIMUM: Self = Self::stored(0);
    /// `#sup`, above every other term.
    pub const SUPREMUM: Self = Self::stored(1);
    /// The least integer that is kept in the handle itself.
    pub const MIN_INLINE: i32 = i32::MIN >> 1;
    /// The greatest integer that is kept in the handle itself.
    pub const MAX_INLINE: i32 = i32::MAX >> 1;

    /// The handle of an integer that needs no store.
    #[inline]
    pub const fn inline(value: i64) -> Option<Self> {
        if Self::MIN_INLINE as i64 <= value && value <= Self::MAX_INLINE as i64 {
            Some(Self((value as u32) << 1 | 1))
        } else {
            None
        }
    }

    /// The value, if this is an inline integer. Larger integers give `None`.
    #[inline]
    pub const fn as_inline(self) -> Option<i32> {
        if self.0 & 1 == 1 { Some(self.0 as i32 >> 1) } else { None }
    }

    /// The raw handle, for hashing and packing.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// The inverse of [`bits`](Self::bits).
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    pub(crate) const fn stored(index: u32) -> Self {
        Self(index << 1)
    }

    #[inline]
    pub(crate) const fn index(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl From<i16> for Symbol {
    #[inline]
    fn from(value: i16) -> Self {
        Self((value as u32) << 1 | 1)
    }
}

/// Interned text: the name of a function, predicate or variable, or the content of a string.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Name(pub(crate) u32);

impl Name {
    /// The empty name, which makes a function a tuple.
    pub const TUPLE: Self = Self(0);

    /// Names are numbered densely from zero, in the order in which they were interned.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The inverse of [`index`](Self::index).
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// What identifies a predicate: `p/2`, or `-p/2` under classical negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Signature {
    pub name: Name,
    pub arity: u32,
    pub negated: bool,
}
