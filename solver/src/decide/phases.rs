//! Which value a variable is tried with.
//!
//! Each variable remembers the value that it last had. The *target* is the longest assignment without a conflict
//! since the last rephasing, towards which the stable mode steers. *Rephasing* starts afresh, from the best target
//! or from the original values. The focused mode ignores all that, and takes the sign that learnt clauses favour.

use crate::base::{Lit, Table, Var};
use crate::cdcl::Trail;

/// The conflicts between rephasings grow by this much.
const REPHASE_INTERVAL: u64 = 1000;

#[derive(Clone, Copy, Debug)]
struct Phase {
    original: bool,
    saved: bool,
    target: Option<bool>,
    /// Positive occurrences in learnt clauses, less negative ones.
    balance: i32,
}

#[derive(Clone, Debug)]
pub struct Phases {
    phases: Table<Var, Phase>,
    target_size: usize,
    /// So much of the trail is in the target already.
    copied: usize,
    interval: u64,
    rephasings: u64,
    next_rephasing: u64,
}

impl Phases {
    pub fn new(hurried: bool) -> Self {
        let interval = if hurried { 3 } else { REPHASE_INTERVAL };
        Self { phases: Table::default(), target_size: 0, copied: 0, interval, rephasings: 0, next_rephasing: interval }
    }

    pub fn push(&mut self, value: bool) {
        self.phases.push(Phase { original: value, saved: value, target: None, balance: 0 });
    }

    /// Makes `lit` the first choice for its variable, now and after rephasing.
    pub fn prefer(&mut self, lit: Lit) {
        self.phases[lit.var()] =
            Phase { original: lit.is_positive(), saved: lit.is_positive(), target: None, balance: 0 };
    }

    #[inline]
    pub fn save(&mut self, lit: Lit) {
        self.phases[lit.var()].saved = lit.is_positive();
    }

    #[inline]
    pub fn saved(&self, var: Var) -> Lit {
        var.with_sign(self.phases[var].saved)
    }

    #[inline]
    pub fn targeted(&self, var: Var) -> Lit {
        var.with_sign(self.phases[var].target.unwrap_or(self.phases[var].saved))
    }

    /// The value that satisfies most learnt clauses.
    #[inline]
    pub fn satisfying(&self, var: Var) -> Lit {
        let Phase { original, balance, .. } = self.phases[var];
        var.with_sign(if balance == 0 { original } else { balance > 0 })
    }

    pub fn note_learnt(&mut self, clause: &[Lit]) {
        for lit in clause {
            let balance = &mut self.phases[lit.var()].balance;
            *balance = balance.saturating_add(if lit.is_positive() { 1 } else { -1 });
        }
    }

    /// At a conflict: the levels below the current one had none.
    pub fn update_target(&mut self, trail: &Trail) {
        let size = trail.end_of(trail.level() - 1);
        if size > self.target_size {
            for &lit in &trail.lits()[self.copied.min(size)..size] {
                self.phases[lit.var()].target = Some(lit.is_positive());
            }
            (self.target_size, self.copied) = (size, size);
        }
    }

    #[inline]
    pub fn note_backtrack(&mut self, assigned: usize) {
        self.copied = self.copied.min(assigned);
    }

    pub fn rephase_due(&self, conflicts: u64) -> bool {
        conflicts >= self.next_rephasing
    }

    pub fn rephase(&mut self, conflicts: u64) {
        self.rephasings += 1;
        self.next_rephasing = conflicts + self.interval * (self.rephasings + 1);
        let afresh = self.rephasings.is_multiple_of(2);
        for phase in self.phases.values_mut() {
            let best = phase.target.take().unwrap_or(phase.saved);
            phase.saved = if afresh { phase.original } else { best };
        }
        (self.target_size, self.copied) = (0, 0);
    }
}
