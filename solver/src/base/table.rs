//! Vectors that are indexed by one type of key only.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use bytemuck::{Pod, cast};

/// A `u32` with a type of its own.
pub trait Key: Pod {
    #[inline]
    fn index(self) -> usize {
        cast::<Self, u32>(self) as usize
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        cast(index as u32)
    }
}

#[derive(Clone, Debug)]
pub struct Table<K, V> {
    values: Vec<V>,
    key: PhantomData<K>,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self { values: Vec::new(), key: PhantomData }
    }
}

impl<K: Key, V> Table<K, V> {
    pub fn filled(len: usize, value: V) -> Self
    where
        V: Clone,
    {
        Self { values: vec![value; len], key: PhantomData }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = K> + Clone + use<K, V> {
        (0..self.len()).map(K::from_index)
    }

    #[inline]
    pub fn push(&mut self, value: V) {
        self.values.push(value);
    }

    pub fn resize(&mut self, len: usize, value: V)
    where
        V: Clone,
    {
        self.values.resize(len, value);
    }

    #[inline]
    pub fn get(&self, key: K) -> Option<&V> {
        self.values.get(key.index())
    }

    #[inline]
    pub fn values(&self) -> &[V] {
        &self.values
    }

    #[inline]
    pub fn values_mut(&mut self) -> &mut [V] {
        &mut self.values
    }
}

impl<K: Key, V> Index<K> for Table<K, V> {
    type Output = V;

    #[inline]
    fn index(&self, key: K) -> &V {
        &self.values[key.index()]
    }
}

impl<K: Key, V> IndexMut<K> for Table<K, V> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.values[key.index()]
    }
}
