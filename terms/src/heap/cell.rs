//! One machine word of a term: a constant, a small integer, or a tagged address in a heap.

use crate::Name;

/// A term with variables, as far as one word can tell. The rest lies in a [`Heap`](super::Heap).
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Cell(u64);

/// What a cell is. The kinds up to `Boxed` hold an address.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Tag {
    /// Unbound if the cell at its address is itself.
    Variable,
    /// A variable whose binding wakes goals. Its attributes are in the cell after it.
    Attributed,
    /// Points at a header, which the arguments follow.
    Structure,
    /// Points at a head and a tail, with no header.
    List,
    /// A float or a large integer, laid out as a structure of small integers so that no traversal needs a case for it.
    Boxed,
    Constant,
    Integer,
    Header,
}

const TAG_BITS: u32 = 3;
const KIND_MASK: u64 = 0b11111;
const ATOM: u64 = Tag::Constant as u64;
const STRING: u64 = Tag::Constant as u64 | 1 << TAG_BITS;
const BARRIER: u64 = Tag::Constant as u64 | 2 << TAG_BITS;
const FUNCTOR: u64 = Tag::Header as u64;
const FLOAT: u64 = Tag::Header as u64 | 1 << TAG_BITS;
const BIG: u64 = Tag::Header as u64 | 2 << TAG_BITS;

impl Cell {
    pub const MAX_INTEGER: i64 = i64::MAX >> TAG_BITS;
    pub const MAX_ARITY: usize = (1 << 27) - 1;
    /// The [key](super::key) of every variable.
    pub const ANY_KEY: Self = Self(0);
    /// The [key](super::key) of every non-empty list.
    pub const LIST_KEY: Self = Self::pointer(Tag::List, 0);

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        match self.0 & 7 {
            0 => Tag::Variable,
            1 => Tag::Attributed,
            2 => Tag::Structure,
            3 => Tag::List,
            4 => Tag::Boxed,
            5 => Tag::Constant,
            6 => Tag::Integer,
            _ => Tag::Header,
        }
    }

    #[inline(always)]
    pub const fn pointer(tag: Tag, address: usize) -> Self {
        Self((address as u64) << TAG_BITS | tag as u64)
    }

    #[inline(always)]
    pub const fn address(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.0 & 7 <= Tag::Boxed as u64
    }

    /// Plain or attributed. Ask this of a resolved cell.
    #[inline(always)]
    pub const fn is_variable(self) -> bool {
        self.0 & 6 == 0
    }

    #[inline(always)]
    pub const fn is_compound(self) -> bool {
        self.0 & 6 == 2
    }

    #[inline(always)]
    pub const fn is_number(self) -> bool {
        matches!(self.tag(), Tag::Integer | Tag::Boxed)
    }

    /// The same cell after the block that it points into has moved up by `distance`.
    #[inline(always)]
    pub const fn shifted(self, distance: usize) -> Self {
        if self.is_pointer() { Self(self.0 + ((distance as u64) << TAG_BITS)) } else { self }
    }

    /// An integer that is known to fit: see [`try_small`](Self::try_small).
    #[inline(always)]
    pub const fn small(value: i64) -> Self {
        Self((value << TAG_BITS) as u64 | Tag::Integer as u64)
    }

    #[inline(always)]
    pub const fn try_small(value: i64) -> Option<Self> {
        if value << TAG_BITS >> TAG_BITS == value { Some(Self::small(value)) } else { None }
    }

    #[inline(always)]
    pub const fn as_small(self) -> Option<i64> {
        if self.0 & 7 == Tag::Integer as u64 { Some(self.0 as i64 >> TAG_BITS) } else { None }
    }

    #[inline(always)]
    pub const fn atom(name: Name) -> Self {
        Self::pack(ATOM, name.0, 0)
    }

    #[inline(always)]
    pub const fn as_atom(self) -> Option<Name> {
        if self.0 & KIND_MASK == ATOM { Some(self.name()) } else { None }
    }

    #[inline(always)]
    pub const fn string(content: Name) -> Self {
        Self::pack(STRING, content.0, 0)
    }

    #[inline(always)]
    pub const fn as_string(self) -> Option<Name> {
        if self.0 & KIND_MASK == STRING { Some(self.name()) } else { None }
    }

    /// A height of an engine's choice stack, to cut back to.
    #[inline(always)]
    pub const fn barrier(height: usize) -> Self {
        Self::pack(BARRIER, height as u32, 0)
    }

    #[inline(always)]
    pub const fn as_barrier(self) -> Option<usize> {
        if self.0 & KIND_MASK == BARRIER { Some(self.payload() as usize) } else { None }
    }

    /// The header of a structure.
    #[inline(always)]
    pub const fn functor(name: Name, arity: usize) -> Self {
        Self::pack(FUNCTOR, name.0, arity)
    }

    /// The name of a functor or an atom.
    #[inline(always)]
    pub const fn name(self) -> Name {
        Name(self.payload())
    }

    /// The name, if this is a functor or an atom.
    #[inline(always)]
    pub const fn as_name(self) -> Option<Name> {
        if matches!(self.0 & KIND_MASK, ATOM | FUNCTOR) { Some(self.name()) } else { None }
    }

    /// The number of cells after a header. It is zero for an atom.
    #[inline(always)]
    pub const fn arity(self) -> usize {
        (self.0 as u32 >> 5) as usize
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(super) const fn float_header(high_bits: u32) -> Self {
        Self::pack(FLOAT, high_bits, 1)
    }

    pub(super) const fn big_header(negative: bool, digits: usize) -> Self {
        Self::pack(BIG, negative as u32, digits)
    }

    #[inline(always)]
    pub(super) const fn is_float_header(self) -> bool {
        self.0 & KIND_MASK == FLOAT
    }

    #[inline(always)]
    pub(super) const fn payload(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    const fn pack(kind: u64, payload: u32, arity: usize) -> Self {
        Self((payload as u64) << 32 | (arity as u64) << 5 | kind)
    }
}
