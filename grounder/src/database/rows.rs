//! A set of rows of symbols, numbered in the order of insertion.
//!
//! The rows lie in one flat array. The [`Table`] that finds them is made when it is first needed, so rows that are
//! known to differ, and are only ever scanned, are never hashed.

use std::sync::OnceLock;

use anset_terms::Symbol;

use super::table::{Bounds, Place, Table};

pub type RowId = u32;

/// The rows whose slots are fetched together.
const PREFETCHED: usize = 64;

#[derive(Clone, Default)]
pub struct Rows {
    width: usize,
    count: usize,
    symbols: Vec<Symbol>,
    table: OnceLock<Table>,
}

/// Compiles `work` once for each common width, so that its loops over a row are unrolled.
#[inline(always)]
fn specialised<T>(width: usize, work: impl FnOnce(usize) -> T) -> T {
    match width {
        1 => work(1),
        2 => work(2),
        3 => work(3),
        _ => work(width),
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

    pub fn find(&self, key: &[Symbol]) -> Option<RowId> {
        specialised(
            key.len(),
            #[inline(always)]
            |width| self.find_unrolled(&key[..width]),
        )
    }

    /// For callers that know the width when they are compiled.
    #[inline(always)]
    pub fn find_unrolled(&self, key: &[Symbol]) -> Option<RowId> {
        debug_assert_eq!(key.len(), self.width);
        if key.is_empty() {
            return (self.count > 0).then_some(0);
        }
        match self.table.get_or_init(|| self.table_for(&[])).seek(key, &self.symbols) {
            Place::Taken(row) => Some(row),
            Place::Free(_) | Place::OutOfBounds => None,
        }
    }

    /// Looks for rows that lie one after another, and tells `see` of each. They must have columns.
    #[inline]
    pub fn find_all(&self, keys: &[Symbol], mut see: impl FnMut(&[Symbol], Option<RowId>)) {
        specialised(
            self.width,
            #[inline(always)]
            |width| {
                for block in keys.chunks(PREFETCHED * width) {
                    self.table.get().inspect(|table| table.fetch_if_large(block, width));
                    block.chunks_exact(width).for_each(|key| see(key, self.find_unrolled(key)));
                }
            },
        );
    }

    /// Fetches the slots for rows that lie one after another, unless they are close together. Says whether it did.
    pub fn prefetch(&self, keys: &[Symbol]) -> bool {
        let scattering = self.table.get().filter(|table| table.scatters(keys, self.width));
        scattering.inspect(|table| specialised(self.width, |width| table.fetch(keys, width))).is_some()
    }

    /// The row's number, and whether it is new.
    pub fn insert(&mut self, key: &[Symbol]) -> (RowId, bool) {
        specialised(
            key.len(),
            #[inline(always)]
            |width| self.insert_unrolled(&key[..width]),
        )
    }

    #[inline(always)]
    fn insert_unrolled(&mut self, key: &[Symbol]) -> (RowId, bool) {
        debug_assert_eq!(key.len(), self.width);
        if key.is_empty() {
            return (0, std::mem::replace(&mut self.count, 1) == 0);
        }
        loop {
            if let Some(table) = self.table.get_mut() {
                match table.seek(key, &self.symbols) {
                    Place::Taken(row) => return (row, false),
                    Place::Free(vacancy) if self.count < table.capacity() => {
                        table.occupy(vacancy, self.count as RowId);
                        self.symbols.extend_from_slice(key);
                        self.count += 1;
                        return (self.count as RowId - 1, true);
                    }
                    Place::Free(_) | Place::OutOfBounds => {}
                }
            }
            self.make_room(key);
        }
    }

    /// Inserts rows that lie one after another, and tells `see` the number of each. They must have columns.
    #[inline]
    pub fn insert_all(&mut self, keys: &[Symbol], mut see: impl FnMut(RowId)) {
        specialised(
            self.width,
            #[inline(always)]
            |width| {
                for block in keys.chunks(PREFETCHED * width) {
                    self.table.get().inspect(|table| table.fetch_if_large(block, width));
                    for key in block.chunks_exact(width) {
                        see(self.insert_unrolled(key).0);
                    }
                }
            },
        );
    }

    /// Adds `count` rows that differ from each other and from all that are here.
    #[inline]
    pub fn append(&mut self, keys: &[Symbol], count: usize) {
        if self.table.get().is_some() {
            return self.insert_all(keys, |_| {});
        }
        specialised(keys.len(), |length| self.symbols.extend_from_slice(&keys[..length]));
        self.count += count;
    }

    /// Makes room for these further rows, given one after another.
    pub fn reserve(&mut self, further: &[Symbol]) {
        if !further.is_empty() {
            // The old table goes first, so that the two never add up.
            self.table.take();
            self.table = self.table_for(further).into();
        }
    }

    /// Makes room for rows that may repeat, of which there is thus no count, if they are close enough together.
    pub fn reserve_box(&mut self, further: &[Symbol]) {
        let count = self.count + further.len().checked_div(self.width).unwrap_or(0);
        let bounds = Bounds::around(self.width, [&self.symbols, further]);
        if !further.is_empty() && bounds.as_ref().is_some_and(|bounds| bounds.cells_for(count / 2).is_some()) {
            self.table.take();
            self.table = self.filled(Table::new(bounds, count)).into();
        }
    }

    #[cold]
    fn make_room(&mut self, key: &[Symbol]) {
        match self.table.take().and_then(|table| table.bounds().map(|bounds| bounds.reaching(key))) {
            Some(bounds) => self.table = self.filled(Table::new(bounds, self.count + 1)).into(),
            None => self.reserve(key),
        }
    }

    #[cold]
    fn table_for(&self, further: &[Symbol]) -> Table {
        let bounds = Bounds::around(self.width, [&self.symbols, further]);
        self.filled(Table::new(bounds, self.count + further.len() / self.width))
    }

    fn filled(&self, mut table: Table) -> Table {
        specialised(
            self.width,
            #[inline(always)]
            |width| {
                let mut rows = 0..;
                for block in self.symbols.chunks(PREFETCHED * width) {
                    table.fetch_if_large(block, width);
                    for (key, row) in block.chunks_exact(width).zip(&mut rows) {
                        let Place::Free(vacancy) = table.seek(key, &self.symbols) else {
                            unreachable!("the rows differ, and lie within their bounds")
                        };
                        table.occupy(vacancy, row);
                    }
                }
            },
        );
        table
    }

    /// Checks what [`append`](Self::append) takes on trust, without making the table.
    pub fn are_distinct(&self) -> bool {
        let mut copy = Self::new(self.width);
        (0..self.count as RowId).all(|row| copy.insert(self.get(row)).1)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn boxes_and_hashing_agree_with_a_map(
            width in 0..5_usize,
            appended in 0..100_usize,
            handles in prop::collection::vec(prop_oneof![40 => (-3..6).prop_map(|n| 2 * n + 1), 1 => any::<i32>()], 0..800),
        ) {
            let (mut rows, mut map) = (Rows::new(width), HashMap::new());
            for (step, handles) in handles.chunks_exact(4).enumerate() {
                let key: Vec<_> = handles[..width].iter().map(|&handle| Symbol::from_bits(handle as u32)).collect();
                let known = map.get(&key).copied();
                let row = known.unwrap_or(map.len() as RowId);
                if step >= appended {
                    prop_assert_eq!(rows.find(&key), known);
                }
                if step >= appended && step % 3 != 0 {
                    prop_assert_eq!(rows.insert(&key), (row, known.is_none()));
                } else if known.is_none() {
                    rows.append(&key, 1);
                }
                prop_assert_eq!(rows.get(row), &key[..]);
                map.insert(key, row);
            }
        }
    }
}
