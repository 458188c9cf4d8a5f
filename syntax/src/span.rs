//! Places in the source text.

/// A range of bytes. All files of a program share one range of offsets, so a span also names its file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of what has no source text, such as a fact made from a Rust value. No file starts at offset 0.
    pub const NONE: Self = Self { start: 0, end: 0 };

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}
