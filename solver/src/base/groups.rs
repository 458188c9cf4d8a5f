//! Numbered lists that never change, stored back to back.

use std::ops::{Index, Range};

#[derive(Clone, Debug)]
pub struct Groups<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Groups<T> {
    /// Sorts `(group, item)` pairs into `count` groups. Each group keeps the order of its items.
    pub fn from_pairs(count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut groups = Self::default();
        groups.append_pairs(count, pairs);
        groups
    }

    /// Adds groups until there are `count`. The pairs belong to the new ones.
    pub fn append_pairs(&mut self, count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) {
        let first = self.len();
        self.bounds.resize(count + 1, 0);
        // The slot for a group's end holds first its size, then its next free place.
        pairs.clone().for_each(|(group, _)| self.bounds[group as usize + 1] += 1);
        let mut end = self.items.len() as u32;
        for bound in &mut self.bounds[first + 1..] {
            end += std::mem::replace(bound, end);
        }
        let Some((_, filler)) = pairs.clone().next() else { return };
        self.items.resize(end as usize, filler);
        pairs.for_each(|(group, item)| {
            let place = &mut self.bounds[group as usize + 1];
            self.items[*place as usize] = item;
            *place += 1;
        });
    }

    /// Adds a group and returns its number.
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) -> u32 {
        self.items.extend(items);
        self.bounds.push(self.items.len() as u32);
        self.len() as u32 - 1
    }

    /// Where a group lies among the items.
    #[inline]
    pub fn range(&self, group: u32) -> Range<u32> {
        self.bounds[group as usize]..self.bounds[group as usize + 1]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> {
        (0..self.len() as u32).map(|group| &self[group])
    }

    /// The items of all groups.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }
}

impl<T> Index<u32> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, group: u32) -> &[T] {
        &self.items[self.bounds[group as usize] as usize..self.bounds[group as usize + 1] as usize]
    }
}
