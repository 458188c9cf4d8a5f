//! The order of the variables that the heap does not keep. Conflicts do not change it, so a cursor can walk it.

use crate::base::{Table, Var};
use crate::cdcl::Trail;

#[derive(Clone, Default, Debug)]
pub struct Backlog {
    /// The first to be decided is last.
    order: Vec<Var>,
    places: Table<Var, u32>,
    /// From here on, all variables are assigned or in the heap.
    end: u32,
}

impl Backlog {
    /// Puts new variables before all others, the last one foremost.
    pub fn admit(&mut self, variables: usize, new: impl Iterator<Item = Var>) {
        self.places.resize(variables, 0);
        for var in new {
            self.places[var] = self.order.len() as u32;
            self.order.push(var);
        }
        self.end = self.order.len() as u32;
    }

    /// Puts the variables with the greatest scores foremost, and keeps the order of equals.
    pub fn reorder(&mut self, score: impl Fn(Var) -> f32) {
        let mut order = std::mem::take(&mut self.order);
        order.sort_by(|&a, &b| score(a).total_cmp(&score(b)));
        self.admit(self.places.len(), order.into_iter());
    }

    #[inline]
    pub fn reopen(&mut self, var: Var) {
        self.end = self.end.max(self.places[var] + 1);
    }

    /// Some variable outside the heap must be open.
    #[inline]
    pub fn best(&mut self, trail: &Trail) -> Var {
        while !trail.is_open(self.order[self.end as usize - 1].positive()) {
            self.end -= 1;
        }
        self.order[self.end as usize - 1]
    }
}
