//! The table that finds a row's number from its symbols.
//!
//! Where the rows fill a good share of their bounding box, as vertices, times and coordinates do, the table is that
//! box: no hashing and no comparing. Otherwise it is a hash table with linear probing, whose size is a power of two.

use anset_terms::Symbol;

use super::RowId;

/// The most cells that a box may have for each row, and that a small one may.
const SPARSEST_BOX: usize = 8;
const SPARSEST_SMALL_BOX: usize = 24;
const SMALL_BOX: usize = 1 << 19;
/// Up to this many slots a table stays in the cache, so that spare room costs nothing and saves probes.
const CACHED_SLOTS: usize = 1 << 17;

#[derive(Clone)]
pub struct Table {
    /// Zero, or a row's number plus one. When hashing, the bits above the mask hold a part of the row's hash.
    slots: Vec<u32>,
    /// `None` when hashing.
    bounds: Option<Bounds>,
    /// The rows that it can take.
    capacity: usize,
}

pub enum Place {
    Taken(RowId),
    Free(Vacancy),
    OutOfBounds,
}

#[derive(Clone, Copy)]
pub struct Vacancy {
    slot: usize,
    tag: u32,
}

impl Table {
    /// An empty table for `count` rows: the box, if there is one and it is dense enough.
    pub fn new(bounds: Option<Bounds>, count: usize) -> Self {
        if let Some(cells) = bounds.as_ref().and_then(|bounds| bounds.cells_for(count)) {
            return Self { slots: vec![0; cells], bounds, capacity: usize::MAX };
        }
        let roomy = (4 * count).clamp(8, CACHED_SLOTS);
        let size = roomy.max(count / 3 * 4 + 8).next_power_of_two();
        let capacity = if size < CACHED_SLOTS { size / 2 } else { size / 4 * 3 };
        Self { slots: vec![0; size], bounds: None, capacity }
    }

    pub fn bounds(&self) -> Option<&Bounds> {
        self.bounds.as_ref()
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Looks for a key among the `rows`, which lie one after another.
    #[inline(always)]
    pub fn seek(&self, key: &[Symbol], rows: &[Symbol]) -> Place {
        if let Some(bounds) = &self.bounds {
            let Some(slot) = bounds.cell(key) else { return Place::OutOfBounds };
            return self.slots[slot].checked_sub(1).map_or(Place::Free(Vacancy { slot, tag: 0 }), Place::Taken);
        }
        let (mask, hash) = (self.slots.len() - 1, hash(key));
        let (mut slot, tag) = ((hash >> 32) as usize & mask, hash as u32 & !(mask as u32));
        loop {
            let entry = self.slots[slot];
            if entry == 0 {
                return Place::Free(Vacancy { slot, tag });
            }
            if entry & !(mask as u32) == tag {
                let row = (entry ^ tag) - 1;
                let stored = &rows[row as usize * key.len()..][..key.len()];
                if stored.iter().zip(key).all(|(stored, wanted)| stored == wanted) {
                    return Place::Taken(row);
                }
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline]
    pub fn occupy(&mut self, Vacancy { slot, tag }: Vacancy, row: RowId) {
        self.slots[slot] = (row + 1) | tag;
    }

    /// Reads the slots at which these keys will be sought. No branch depends on them, so their cache misses overlap.
    #[inline(always)]
    pub fn fetch(&self, keys: &[Symbol], width: usize) {
        std::hint::black_box(keys.chunks_exact(width).fold(0, |bits, key| bits | self.slots[self.first_slot(key)]));
    }

    #[inline(always)]
    pub fn fetch_if_large(&self, keys: &[Symbol], width: usize) {
        if self.slots.len() > CACHED_SLOTS {
            self.fetch(keys, width);
        }
    }

    /// Whether a good part of these keys are sought far from the one before.
    pub fn scatters(&self, keys: &[Symbol], width: usize) -> bool {
        const NEAR: usize = 64;
        let slots = keys.chunks_exact(width).take(16).map(|key| self.first_slot(key));
        let jumps = slots.clone().zip(slots.skip(1)).filter(|&(one, next)| one.abs_diff(next) > NEAR);
        jumps.count() > 3
    }

    #[inline(always)]
    fn first_slot(&self, key: &[Symbol]) -> usize {
        match &self.bounds {
            Some(bounds) => bounds.cell(key).unwrap_or(0),
            None => (hash(key) >> 32) as usize & (self.slots.len() - 1),
        }
    }
}

/// A box that holds every row: an axis for each column.
#[derive(Clone)]
pub struct Bounds(Box<[Axis]>);

impl Bounds {
    /// The smallest box around some blocks of rows, if there is any.
    pub fn around(width: usize, blocks: [&[Symbol]; 2]) -> Option<Self> {
        let axis = |column: usize| {
            let (mut least, mut greatest, mut parities) = (i32::MAX, i32::MIN, 0);
            for block in blocks {
                for row in block.chunks_exact(width) {
                    let handle = row[column].bits() as i32;
                    (least, greatest, parities) =
                        (least.min(handle), greatest.max(handle), parities | 1 << (handle & 1));
                }
            }
            matches!(parities, 1 | 2).then(|| Axis::between(least.into(), greatest.into()))?
        };
        (0..width).map(axis).collect::<Option<_>>().map(Self)
    }

    /// A larger box that holds this row too.
    pub fn reaching(&self, row: &[Symbol]) -> Option<Self> {
        self.0.iter().zip(row).map(|(axis, &symbol)| axis.reaching(symbol)).collect::<Option<_>>().map(Self)
    }

    /// The number of cells, if it is in proportion to so many rows.
    pub fn cells_for(&self, count: usize) -> Option<usize> {
        let cells = self.0.iter().try_fold(1, |cells: usize, axis| cells.checked_mul(axis.length as usize))?;
        (cells <= count * if cells <= SMALL_BOX { SPARSEST_SMALL_BOX } else { SPARSEST_BOX }).then_some(cells)
    }

    #[inline(always)]
    fn cell(&self, key: &[Symbol]) -> Option<usize> {
        let mut cell = 0;
        for (axis, &symbol) in self.0[..key.len()].iter().zip(key) {
            let offset = axis.offset(symbol);
            if offset >= axis.length {
                return None;
            }
            cell = cell * axis.length as usize + offset as usize;
        }
        Some(cell)
    }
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

#[inline(always)]
pub fn hash(key: &[Symbol]) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed =
        key.iter().fold(0, |hash: u64, symbol| (hash ^ u64::from(symbol.bits())).wrapping_mul(ODD).rotate_left(29));
    let product = u128::from(mixed) * u128::from(ODD);
    product as u64 ^ (product >> 64) as u64
}
