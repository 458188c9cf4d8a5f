//! A binary heap of variables, the greatest key first. Keys lie in the heap, so sifting reads nothing else.

use crate::base::{Table, Var};

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Default, Debug)]
pub struct Heap<K> {
    entries: Vec<(K, Var)>,
    positions: Table<Var, u32>,
}

impl<K: Copy + PartialOrd> Heap<K> {
    pub fn cover(&mut self, variables: usize) {
        self.positions.resize(variables, ABSENT);
    }

    #[inline]
    pub fn contains(&self, var: Var) -> bool {
        self.positions[var] != ABSENT
    }

    /// The variable must be absent.
    #[inline]
    pub fn insert(&mut self, var: Var, key: K) {
        self.entries.push((key, var));
        self.sift_up(self.entries.len() - 1, (key, var));
    }

    /// Gives a key that is no less than its old one to the variable, if it is present.
    #[inline]
    pub fn raise(&mut self, var: Var, key: K) {
        if self.contains(var) {
            self.sift_up(self.positions[var] as usize, (key, var));
        }
    }

    /// Gives any key to the variable, if it is present.
    pub fn update(&mut self, var: Var, key: K) {
        if self.contains(var) {
            self.sift_up(self.positions[var] as usize, (key, var));
            self.sift_down(self.positions[var] as usize, (key, var));
        }
    }

    pub fn clear(&mut self) {
        self.entries.drain(..).for_each(|(_, var)| self.positions[var] = ABSENT);
    }

    /// Changes all keys in a way that keeps their order.
    pub fn rescale(&mut self, change: impl Fn(&mut K)) {
        self.entries.iter_mut().for_each(|(key, _)| change(key));
    }

    /// The greatest variable that `wanted` accepts. Those before it are removed.
    #[inline]
    pub fn first(&mut self, wanted: impl Fn(Var) -> bool) -> Option<Var> {
        loop {
            let &(_, var) = self.entries.first()?;
            if wanted(var) {
                return Some(var);
            }
            self.positions[var] = ABSENT;
            let last = self.entries.pop()?;
            if !self.entries.is_empty() {
                self.sift_down(0, last);
            }
        }
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, entry: (K, Var)) {
        while position > 0 && self.entries[(position - 1) / 2].0 < entry.0 {
            self.place(position, self.entries[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, entry);
    }

    #[inline]
    fn sift_down(&mut self, mut position: usize, entry: (K, Var)) {
        loop {
            let left = 2 * position + 1;
            let child = match self.entries.get(left..) {
                Some([first, second, ..]) => left + usize::from(first.0 < second.0),
                Some([_]) => left,
                _ => break,
            };
            if self.entries[child].0 <= entry.0 {
                break;
            }
            self.place(position, self.entries[child]);
            position = child;
        }
        self.place(position, entry);
    }

    #[inline]
    fn place(&mut self, position: usize, entry: (K, Var)) {
        self.entries[position] = entry;
        self.positions[entry.1] = position as u32;
    }
}
