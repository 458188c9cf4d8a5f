//! The state of one loop of a join.

use std::ops::Range;

/// What is left of one loop: rows, positions in an index, or integers.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Frame {
    pub next: i64,
    pub last: i64,
    pub has_passed: bool,
    /// A bit for each of the next positions, set if the sieve has let it through. A further bit marks their end.
    pub hopeful: u64,
    /// The position at which the scout is due, if it ever is.
    pub unscouted: i64,
}

impl Frame {
    pub const EMPTY: Self = Self { next: 0, last: -1, has_passed: false, hopeful: 0, unscouted: i64::MAX };

    pub fn over(positions: Range<usize>) -> Self {
        Self { next: positions.start as i64, last: positions.end as i64 - 1, ..Self::EMPTY }
    }

    pub fn len(&self) -> u64 {
        if self.next <= self.last { self.last.abs_diff(self.next).saturating_add(1) } else { 0 }
    }

    /// Moves past the next `count` positions of a loop over rows, which has that many.
    #[inline]
    pub fn take(&mut self, count: u64) -> Range<usize> {
        self.next += count as i64;
        self.next as usize - count as usize..self.next as usize
    }

    /// Moves to the next position that the sieve has let through or not seen, and says how far that is.
    #[inline]
    pub fn skip_hopeless(&mut self) -> u64 {
        let count = self.hopeful.trailing_zeros();
        if count > 0 {
            (self.next, self.hopeful) = (self.next + i64::from(count - 1), self.hopeful >> (count - 1));
            self.advance();
        }
        count.into()
    }

    #[inline]
    pub fn advance(&mut self) {
        self.hopeful = if self.hopeful < 4 { 0 } else { self.hopeful >> 1 };
        // A range may end at the greatest integer, so the last step lowers the end.
        if self.next < self.last { self.next += 1 } else { (self.next, self.last) = (0, -1) }
    }
}
