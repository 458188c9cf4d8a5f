//! A hash table of handles, whose contents lie elsewhere.

use hashbrown::HashTable;

/// Half of each hash is kept with its handle, so that the table grows without a look at the contents.
#[derive(Clone)]
pub struct Handles<T>(HashTable<(u32, T)>);

impl<T> Default for Handles<T> {
    fn default() -> Self {
        Self(HashTable::new())
    }
}

impl<T: Copy> Handles<T> {
    #[inline]
    pub fn find(&self, hash: u64, is_wanted: impl Fn(T) -> bool) -> Option<T> {
        let half = hash as u32;
        self.0.find(spread(half), |&(other, handle)| other == half && is_wanted(handle)).map(|&(_, handle)| handle)
    }

    /// No handle in the table has the same contents.
    #[inline]
    pub fn insert(&mut self, hash: u64, handle: T) {
        self.0.insert_unique(spread(hash as u32), (hash as u32, handle), |&(half, _)| spread(half));
    }
}

/// The table reads both ends of a hash.
#[inline]
fn spread(half: u32) -> u64 {
    u64::from(half) << 32 | u64::from(half)
}
