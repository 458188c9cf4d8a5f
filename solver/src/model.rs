//! The last model found, which outlives the assignment that it was read from.

use crate::base::{Lit, Table, Var};
use crate::cdcl::Core;

#[derive(Clone, Default, Debug)]
pub struct Model {
    values: Table<Var, bool>,
}

impl Model {
    /// Copies the core's total assignment, in time proportional to what has changed since the last copy.
    #[inline]
    pub fn update(&mut self, core: &mut Core) {
        self.cover(core);
        self.apply(core.take_changes());
    }

    /// Makes room for the core's variables.
    #[inline]
    pub fn cover(&mut self, core: &Core) {
        self.values.resize(core.trail.variable_count(), false);
    }

    /// Makes the literals true.
    #[inline]
    pub fn apply(&mut self, changes: &[Lit]) {
        for &lit in changes {
            self.values[lit.var()] = lit.is_positive();
        }
    }

    /// A variable that is newer than the model is false.
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.values.get(lit.var()).is_some_and(|&value| value) == lit.is_positive()
    }
}
