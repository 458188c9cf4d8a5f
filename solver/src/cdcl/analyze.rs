//! Conflict analysis: resolution back to the first unique implication point.

use super::{Reason, Reasons};
use crate::base::{Lit, Table, Var};

/// What the running analysis knows about a variable.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub(super) enum Mark {
    #[default]
    None,
    /// In the clause, or implied by its literals.
    Covered,
    /// Known not to be implied by them.
    Needed,
}

/// The literals that the clause has on one level.
#[derive(Clone, Copy, Default, Debug)]
pub(super) struct Block {
    pub size: u32,
    pub first_position: u32,
}

#[derive(Clone, Default, Debug)]
pub struct Analysis {
    /// The result. The asserting literal comes first, and one of the highest other level second.
    pub learnt: Vec<Lit>,
    /// The variables that took part.
    pub involved: Vec<Var>,
    /// The long clauses and the sums that took part.
    pub resolved: Vec<Reason>,
    pub(super) marks: Table<Var, Mark>,
    /// Variables that are marked but not involved.
    pub(super) also_marked: Vec<Var>,
    pub(super) blocks: Vec<Block>,
    /// The levels whose blocks are in use.
    levels: Vec<u32>,
    pub(super) in_block: Table<Var, bool>,
    pub(super) block_vars: Vec<Var>,
    pub(super) hurried: bool,
}

impl Analysis {
    pub fn new(hurried: bool) -> Self {
        Self { hurried, ..Self::default() }
    }

    pub fn cover(&mut self, variables: usize) {
        self.marks.resize(variables, Mark::None);
        self.in_block.resize(variables, false);
    }

    /// Learns from a false clause that has a literal on the current level. Returns the glue of the result: the
    /// number of its levels below the current one. `conflicts` counts those of the whole search.
    pub fn analyze(&mut self, conflict: &[Lit], conflicts: u64, reasons: Reasons) -> u32 {
        let trail = reasons.trail;
        self.learnt.clear();
        self.involved.clear();
        self.resolved.clear();
        self.learnt.push(Lit::FALSE);
        if self.blocks.len() <= trail.level() as usize {
            self.blocks.resize(trail.level() as usize + 1, Block::default());
        }
        let mut unresolved: u32 = conflict.iter().map(|&lit| self.include(lit, reasons)).sum();
        for &lit in trail.lits().iter().rev() {
            if self.marks[lit.var()] == Mark::None {
                continue;
            }
            unresolved -= 1;
            if unresolved == 0 {
                self.learnt[0] = !lit;
                break;
            }
            let reason = trail.assignment(lit.var()).reason;
            if matches!(reason, Reason::Clause(_) | Reason::Sum(_)) {
                self.resolved.push(reason);
            }
            reasons.for_each(reason, |other| unresolved += self.include(other, reasons));
        }
        self.shorten(conflicts, reasons);
        for level in self.levels.drain(..) {
            self.blocks[level as usize] = Block::default();
        }
        self.unmark();
        self.learnt[1..].chunk_by(|&a, &b| trail.level_of(a) == trail.level_of(b)).count() as u32
    }

    /// Adds a false literal to the resolvent. Returns 1 if it is new and on the current level.
    #[inline]
    fn include(&mut self, lit: Lit, reasons: Reasons) -> u32 {
        if self.marks[lit.var()] != Mark::None {
            return 0;
        }
        let assignment = reasons.trail.assignment(lit.var());
        if assignment.level == 0 {
            return 0;
        }
        self.marks[lit.var()] = Mark::Covered;
        self.involved.push(lit.var());
        if assignment.level == reasons.trail.level() {
            return 1;
        }
        self.learnt.push(lit);
        let block = &mut self.blocks[assignment.level as usize];
        if block.size == 0 {
            self.levels.push(assignment.level);
            block.first_position = assignment.position;
        }
        block.size += 1;
        block.first_position = block.first_position.min(assignment.position);
        0
    }

    /// Puts into `learnt` the complements of the decisions that make the given literals false, latest first.
    pub fn trace_to_decisions(&mut self, false_lits: &[Lit], reasons: Reasons) {
        self.learnt.clear();
        self.involved.clear();
        let trail = reasons.trail;
        false_lits.iter().for_each(|&lit| self.reach(lit, reasons));
        let mut next = 0;
        while let Some(&var) = self.involved.get(next) {
            next += 1;
            match trail.assignment(var).reason {
                Reason::Decision => self.learnt.push(var.with_sign(trail.is_false(var.positive()))),
                reason => reasons.for_each(reason, |lit| self.reach(lit, reasons)),
            }
        }
        self.unmark();
        self.learnt.sort_unstable_by_key(|&lit| std::cmp::Reverse(trail.level_of(lit)));
    }

    fn reach(&mut self, lit: Lit, reasons: Reasons) {
        if self.marks[lit.var()] == Mark::None && reasons.trail.level_of(lit) > 0 {
            self.marks[lit.var()] = Mark::Covered;
            self.involved.push(lit.var());
        }
    }

    fn unmark(&mut self) {
        for &var in self.involved.iter().chain(&self.also_marked) {
            self.marks[var] = Mark::None;
        }
        self.also_marked.clear();
    }
}
