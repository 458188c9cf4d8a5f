//! Indexes, from the values at some positions of a row to the rows that have them.

use anset_terms::{Name, Symbol, Symbols};
use smallvec::SmallVec;

use super::{RowId, Rows};

pub type Key = SmallVec<[Symbol; 8]>;

/// What an index asks of one column. Keys may lie inside terms, as in `holds(on(Block, _), Time)`.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Shape {
    Any,
    Key,
    Function(Name, Box<[Shape]>),
}

/// Appends the values at the key positions, and says whether the row has these shapes at all.
pub fn extract_key(shapes: &[Shape], row: &[Symbol], symbols: &Symbols, key: &mut impl Extend<Symbol>) -> bool {
    shapes.iter().zip(row).all(|(shape, &symbol)| match shape {
        Shape::Any => true,
        Shape::Key => {
            key.extend([symbol]);
            true
        }
        Shape::Function(name, shapes) => symbols.as_function(symbol).is_some_and(|function| {
            (function.name, function.negated, function.arguments.len()) == (*name, false, shapes.len())
                && extract_key(shapes, function.arguments, symbols, key)
        }),
    })
}

fn key_width(shapes: &[Shape]) -> usize {
    let width = |shape: &Shape| match shape {
        Shape::Any => 0,
        Shape::Key => 1,
        Shape::Function(_, shapes) => key_width(shapes),
    };
    shapes.iter().map(width).sum()
}

/// The rows of one key: a stretch of `members`, which moves to the end when it outgrows its room.
#[derive(Clone, Copy, Default)]
struct Bucket {
    start: usize,
    length: u32,
    room: u32,
}

pub struct Index {
    pub shapes: Box<[Shape]>,
    /// A bucket is in the order of this column, for range look-ups; otherwise in the order of the rows.
    pub sorted_by: Option<usize>,
    keys: Rows,
    buckets: Vec<Bucket>,
    members: Vec<RowId>,
    seen: RowId,
}

impl Index {
    pub fn new(shapes: Box<[Shape]>, sorted_by: Option<usize>) -> Self {
        let keys = Rows::new(key_width(&shapes));
        Self { shapes, sorted_by, keys, buckets: Vec::new(), members: Vec::new(), seen: 0 }
    }

    /// An index on the first `width` columns.
    pub fn on_prefix(width: usize) -> Self {
        Self::new(vec![Shape::Key; width].into(), None)
    }

    /// Keys are numbered densely, in the order in which they first occur.
    pub fn keys(&self) -> &Rows {
        &self.keys
    }

    /// The first row of the key with this number. Every key has one.
    #[inline]
    pub fn first_row(&self, key: RowId) -> RowId {
        self.members[self.buckets[key as usize].start]
    }

    #[inline]
    pub fn members(&self) -> &[RowId] {
        &self.members
    }

    /// Where in [`members`](Self::members) the rows with this key lie.
    #[inline(always)]
    pub fn locate(&self, key: &[Symbol]) -> std::ops::Range<usize> {
        let bucket = self.keys.find_unrolled(key).map_or(Bucket::default(), |number| self.buckets[number as usize]);
        bucket.start..bucket.start + bucket.length as usize
    }

    pub fn rows(&self, key: &[Symbol]) -> &[RowId] {
        &self.members[self.locate(key)]
    }

    #[inline]
    pub fn catch_up(&mut self, rows: &Rows, symbols: &Symbols) {
        if self.seen as usize == rows.len() {
            return;
        }
        if self.sorted_by.is_some() || rows.len() > 2 * self.seen as usize {
            self.rebuild(rows, symbols);
        } else {
            for row in self.seen..rows.len() as RowId {
                if let Some(bucket) = self.bucket_for(rows.get(row), symbols) {
                    self.append(bucket, row);
                }
            }
        }
        self.seen = rows.len() as RowId;
    }

    /// Counts first, so that the buckets lie side by side without gaps.
    fn rebuild(&mut self, rows: &Rows, symbols: &Symbols) {
        let (homes, strangers) = self.homes(rows, symbols);
        self.buckets = vec![Bucket::default(); self.keys.len()];
        homes.iter().for_each(|&home| self.buckets[home as usize].room += 1);
        let mut end = 0;
        for bucket in &mut self.buckets {
            bucket.start = end;
            end += bucket.room as usize;
        }
        self.members = vec![0; end];
        let mut strangers = strangers.into_iter().peekable();
        for (row, home) in (0..).filter(|row| strangers.next_if_eq(row).is_none()).zip(homes) {
            let bucket = &mut self.buckets[home as usize];
            self.members[bucket.start + bucket.length as usize] = row;
            bucket.length += 1;
        }
        if let Some(column) = self.sorted_by {
            for bucket in &self.buckets {
                self.members[bucket.start..][..bucket.length as usize]
                    .sort_by(|&left, &right| symbols.compare(rows.get(left)[column], rows.get(right)[column]));
            }
        }
    }

    /// The number of the key of each row that has the shapes, and the rows that have not.
    fn homes(&mut self, rows: &Rows, symbols: &Symbols) -> (Vec<RowId>, Vec<RowId>) {
        let (mut keys, mut strangers) = (Vec::with_capacity(rows.len() * self.keys.width()), Vec::new());
        for row in 0..rows.len() as RowId {
            let length = keys.len();
            if !extract_key(&self.shapes, rows.get(row), symbols, &mut keys) {
                keys.truncate(length);
                strangers.push(row);
            }
        }
        let mut homes = Vec::with_capacity(rows.len() - strangers.len());
        if self.keys.width() == 0 {
            homes.resize_with(rows.len() - strangers.len(), || self.keys.insert(&[]).0);
        } else {
            self.keys.reserve_box(&keys);
            self.keys.insert_all(&keys, |home| homes.push(home));
        }
        (homes, strangers)
    }

    fn bucket_for(&mut self, row: &[Symbol], symbols: &Symbols) -> Option<usize> {
        let mut key = Key::new();
        extract_key(&self.shapes, row, symbols, &mut key).then(|| {
            let (number, is_new) = self.keys.insert(&key);
            if is_new {
                self.buckets.push(Bucket::default());
            }
            number as usize
        })
    }

    fn append(&mut self, bucket: usize, row: RowId) {
        let bucket = &mut self.buckets[bucket];
        if bucket.length == bucket.room {
            let start = self.members.len();
            self.members.extend_from_within(bucket.start..bucket.start + bucket.length as usize);
            (bucket.start, bucket.room) = (start, (2 * bucket.room).max(1));
            self.members.resize(start + bucket.room as usize, 0);
        }
        self.members[bucket.start + bucket.length as usize] = row;
        bucket.length += 1;
    }
}
