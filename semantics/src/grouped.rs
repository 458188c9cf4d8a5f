//! Many short lists in one array.

/// For each of the keys `0..n`, its values in the order in which they were given.
#[derive(Clone, Debug)]
pub(crate) struct Grouped<T> {
    starts: Vec<usize>,
    values: Vec<T>,
}

impl<T: Copy> Grouped<T> {
    pub fn new(key_count: usize, entries: Vec<(usize, T)>) -> Self {
        let mut starts = vec![0; key_count + 1];
        for &(key, _) in &entries {
            starts[key] += 1;
        }
        for key in 0..key_count {
            starts[key + 1] += starts[key];
        }
        // Each slot holds the end of its list now, and filling the list from behind moves it to the start.
        let mut values: Vec<T> = entries.iter().map(|&(_, value)| value).collect();
        for &(key, value) in entries.iter().rev() {
            starts[key] -= 1;
            values[starts[key]] = value;
        }
        Self { starts, values }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn of(&self, key: usize) -> &[T] {
        &self.values[self.starts[key]..self.starts[key + 1]]
    }
}
