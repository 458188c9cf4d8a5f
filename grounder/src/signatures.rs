//! A map from signatures, for generated programs that have millions of predicates.

use anset_terms::Signature;
use rustc_hash::FxHashMap;

/// The table by name grows to at most so many slots for each entry, since most names may be data.
const SLOTS_PER_ENTRY: usize = 4;
const SPARE_SLOTS: usize = 1024;

/// Names are numbered in the order of the source, so a pass over the source walks `by_name` from front to back. In a
/// hash table, each step would miss the cache.
pub struct BySignature<V> {
    by_name: Vec<Option<(Signature, V)>>,
    others: FxHashMap<Signature, V>,
    len: usize,
}

impl<V> Default for BySignature<V> {
    fn default() -> Self {
        Self { by_name: Vec::new(), others: FxHashMap::default(), len: 0 }
    }
}

impl<V: Copy> BySignature<V> {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, signature: Signature) -> Option<V> {
        match self.by_name.get(signature.name.index()) {
            Some(&Some((key, value))) if key == signature => Some(value),
            _ => self.others.get(&signature).copied(),
        }
    }

    pub fn get_or_insert_with(&mut self, signature: Signature, make: impl FnOnce() -> V) -> V {
        self.get(signature).unwrap_or_else(|| {
            let (value, index) = (make(), signature.name.index());
            self.len += 1;
            if (self.by_name.len()..SLOTS_PER_ENTRY * self.len + SPARE_SLOTS).contains(&index) {
                self.by_name.resize(index + 1, None);
            }
            match self.by_name.get_mut(index) {
                Some(slot @ None) => *slot = Some((signature, value)),
                _ => _ = self.others.insert(signature, value),
            }
            value
        })
    }

    pub fn keys(&self) -> impl Iterator<Item = Signature> {
        self.by_name.iter().flatten().map(|&(key, _)| key).chain(self.others.keys().copied())
    }
}

#[cfg(test)]
mod tests {
    use anset_terms::Name;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_agrees_with_a_hash_map(keys in prop::collection::vec((0..40_usize, 0..2_u32, any::<bool>()), 0..200)) {
            let (mut map, mut twin) = (BySignature::default(), FxHashMap::default());
            for (value, (name, arity, negated)) in keys.into_iter().enumerate() {
                let key = Signature { name: Name::from_index(name * 40), arity, negated };
                prop_assert_eq!(map.get(key), twin.get(&key).copied());
                prop_assert_eq!(map.get_or_insert_with(key, || value), *twin.entry(key).or_insert(value));
            }
            prop_assert_eq!((map.len(), map.keys().count()), (twin.len(), twin.len()));
        }
    }
}
