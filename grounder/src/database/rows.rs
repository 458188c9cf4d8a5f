//! A set of rows of symbols, numbered in the order of insertion.
//!
//! The rows lie in one flat array, and a table of row numbers finds them. Where the rows fill a good share of their
//! bounding box, as vertices, times and coordinates do, the table is that box: no hashing and no comparing.

use anset_terms::Symbol;

pub type RowId = u32;

/// The most cells that a box may have for each row.
const SPARSEST_BOX: usize = 8;

#[derive(Clone, Default)]
pub struct Rows {
    width: usize,
    count: usize,
    symbols: Vec<Symbol>,
    /// Zero, or a row's number plus one. When hashing, the bits above the mask hold a part of the row's hash.
    slots: Vec<u32>,
    /// `None` when hashing, which probes linearly in a table whose size is a power of two.
    axes: Option<Box<[Axis]>>,
}

/// One side of the box. Neighbouring integers, like symbols interned in a row, have handles two apart.
#[derive(Clone, Copy)]
struct Axis {
    first: i32,
    length: u32,
}

impl Axis {
    /// A handle of the other parity lands far beyond any length.
    #[inline]
    fn offset(self, symbol: Symbol) -> u32 {
        symbol.bits().wrapping_sub(self.first as u32).rotate_right(1)
    }

    /// The axis from one handle to another, if they are of one kind and not absurdly far apart.
    fn between(first: i64, last: i64) -> Option<Self> {
        let fits = (last - first) % 2 == 0 && i32::try_from(last).is_ok();
        fits.then_some(Self { first: first.try_into().ok()?, length: u32::try_from((last - first) / 2 + 1).ok()? })
    }

    /// At least twice as long if it has to grow, so that growing is amortised.
    fn reaching(self, symbol: Symbol) -> Option<Self> {
        let (first, span) = (i64::from(self.first), 2 * i64::from(self.length));
        let (last, handle) = (first + span - 2, i64::from(symbol.bits() as i32));
        match handle {
            _ if (handle - first) % 2 != 0 => None,
            _ if handle < first => Self::between(handle.min(first - span), last),
            _ if handle > last => Self::between(first, handle.max(last + span)),
            _ => Some(self),
        }
    }
}

impl Rows {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn get(&self, row: RowId) -> &[Symbol] {
        &self.symbols[row as usize * self.width..][..self.width]
    }

    /// All rows, one after another.
    pub fn flat(&self) -> &[Symbol] {
        &self.symbols
    }

    pub fn into_flat(self) -> Vec<Symbol> {
        self.symbols
    }

    #[inline]
    pub fn find(&self, key: &[Symbol]) -> Option<RowId> {
        match &self.axes {
            Some(axes) => self.slots[cell(axes, key)?].checked_sub(1),
            None if self.slots.is_empty() => None,
            None => self.probe(key, hash(key)).ok(),
        }
    }

    /// The row's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, key: &[Symbol]) -> (RowId, bool) {
        debug_assert_eq!(key.len(), self.width);
        let (slot, tag) = loop {
            match &self.axes {
                Some(axes) => match cell(axes, key) {
                    Some(cell) if self.slots[cell] != 0 => return (self.slots[cell] - 1, false),
                    Some(cell) => break (cell, 0),
                    None => self.widen_box(key),
                },
                None if self.count >= self.slots.len() / 4 * 3 => self.reserve(key),
                None => {
                    let hash = hash(key);
                    match self.probe(key, hash) {
                        Ok(row) => return (row, false),
                        Err(slot) => break (slot, self.tag(hash)),
                    }
                }
            }
        };
        // Rows are a few symbols long, for which a loop beats a call to `memcpy`.
        for &symbol in key {
            self.symbols.push(symbol);
        }
        self.count += 1;
        self.slots[slot] = self.count as u32 | tag;
        (self.count as RowId - 1, true)
    }

    /// Makes room for these further rows, given one after another.
    #[cold]
    pub fn reserve(&mut self, further: &[Symbol]) {
        let count = self.count + further.len().checked_div(self.width).unwrap_or(1);
        let axes = (0..self.width).map(|column| {
            let symbols = self.symbols.iter().chain(further).skip(column).step_by(self.width);
            let mut handles = symbols.map(|symbol| i64::from(symbol.bits() as i32));
            let first = handles.next()?;
            let extremes = handles.try_fold((first, first), |(least, greatest), handle| {
                ((handle - first) % 2 == 0).then_some((least.min(handle), greatest.max(handle)))
            })?;
            Axis::between(extremes.0, extremes.1)
        });
        self.rebuild(axes.collect(), count);
    }

    #[cold]
    fn widen_box(&mut self, key: &[Symbol]) {
        let axes = self.axes.iter().flatten().zip(key).map(|(axis, &symbol)| axis.reaching(symbol));
        self.rebuild(axes.collect(), self.count + 1);
    }

    /// Makes a new table for `count` rows: the box, if there is one and it is dense enough.
    fn rebuild(&mut self, axes: Option<Box<[Axis]>>, count: usize) {
        let volume =
            |axes: &[Axis]| axes.iter().try_fold(1, |cells: usize, axis| cells.checked_mul(axis.length as usize));
        let cells = axes.as_deref().and_then(volume).filter(|&cells| cells <= SPARSEST_BOX * count);
        self.axes = cells.and(axes);
        // The old table goes first, so that the two never add up.
        self.slots = Vec::new();
        self.slots = vec![0; cells.unwrap_or((count / 3 * 4 + 8).next_power_of_two())];
        for row in 0..self.count as RowId {
            let key = self.get(row);
            let (slot, tag) = match &self.axes {
                Some(axes) => (cell(axes, key).expect("the box holds every row"), 0),
                None => {
                    let hash = hash(key);
                    let mut slots = (self.home(hash)..self.slots.len()).chain(0..);
                    (slots.find(|&slot| self.slots[slot] == 0).expect("the table has room"), self.tag(hash))
                }
            };
            self.slots[slot] = (row + 1) | tag;
        }
    }

    /// The row, or else the free slot where it belongs.
    #[inline]
    fn probe(&self, key: &[Symbol], hash: u64) -> Result<RowId, usize> {
        let (mask, tag) = (self.slots.len() - 1, self.tag(hash));
        let mut slot = self.home(hash);
        loop {
            let entry = self.slots[slot];
            if entry == 0 {
                return Err(slot);
            }
            if entry & !(mask as u32) == tag {
                let row = (entry ^ tag) - 1;
                if self.get(row).iter().zip(key).all(|(stored, wanted)| stored == wanted) {
                    return Ok(row);
                }
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> 32) as usize & (self.slots.len() - 1)
    }

    #[inline]
    fn tag(&self, hash: u64) -> u32 {
        hash as u32 & !((self.slots.len() - 1) as u32)
    }
}

#[inline]
fn cell(axes: &[Axis], key: &[Symbol]) -> Option<usize> {
    axes.iter().zip(key).try_fold(0, |cell, (axis, &symbol)| {
        let offset = axis.offset(symbol);
        (offset < axis.length).then(|| cell * axis.length as usize + offset as usize)
    })
}

#[inline]
pub fn hash(key: &[Symbol]) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed =
        key.iter().fold(0, |hash: u64, symbol| (hash ^ u64::from(symbol.bits())).wrapping_mul(ODD).rotate_left(29));
    let product = u128::from(mixed) * u128::from(ODD);
    product as u64 ^ (product >> 64) as u64
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn boxes_and_hashing_agree_with_a_map(
            width in 0..4_usize,
            handles in prop::collection::vec(prop_oneof![40 => (-3..6).prop_map(|n| 2 * n + 1), 1 => any::<i32>()], 0..600),
        ) {
            let (mut rows, mut map) = (Rows::new(width), HashMap::new());
            for handles in handles.chunks_exact(3) {
                let key: Vec<_> = handles[..width].iter().map(|&handle| Symbol::from_bits(handle as u32)).collect();
                let known = map.get(&key).copied();
                prop_assert_eq!(rows.find(&key), known);
                let row = known.unwrap_or(map.len() as RowId);
                prop_assert_eq!(rows.insert(&key), (row, known.is_none()));
                prop_assert_eq!(rows.get(row), &key[..]);
                map.insert(key, row);
            }
        }
    }
}
