//! The partial assignment: which literals are true, in which order, and why.

use bytemuck::cast_slice;

use super::ClauseRef;
use crate::base::{Key, Lit, Table, Var};
use crate::propagators::EntryId;

/// Why a literal is true. Each kind stands for a clause whose other literals are false.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reason {
    Decision,
    /// The clause's other literal.
    Binary(Lit),
    Clause(ClauseRef),
    Sum(EntryId),
    Stored(StoredRef),
}

/// False literals that a propagator wrote down. They are kept until their level is undone.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct StoredRef(u32);

/// A literal that is false though `reason` implies it.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub lit: Lit,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub struct Level {
    /// An assumption that already held has a level without literals.
    pub decision: Lit,
    pub start: u32,
    stored: u32,
    /// Whether the decision's complement needs no search: it is done with, or assumed away.
    pub closed: bool,
}

const TRUE: i8 = 1;
const OPEN: i8 = 0;
const FALSE: i8 = -1;

#[derive(Clone, Default, Debug)]
pub struct Trail {
    values: Table<Lit, i8>,
    assignments: Table<Var, Assignment>,
    lits: Vec<Lit>,
    /// Level `n` is at index `n - 1`: the root has no entry.
    levels: Vec<Level>,
    /// Each stored reason is its length and then its literals.
    stored: Vec<u32>,
}

impl Trail {
    pub fn new_variable(&mut self) -> Var {
        self.values.push(OPEN);
        self.values.push(OPEN);
        self.assignments.push(Assignment { level: 0, position: 0, reason: Reason::Decision });
        Var::from_index(self.assignments.len() - 1)
    }

    #[inline]
    pub fn variable_count(&self) -> usize {
        self.assignments.len()
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + Clone + use<> {
        self.assignments.keys()
    }

    /// Both literals of every variable.
    pub fn all_lits(&self) -> impl DoubleEndedIterator<Item = Lit> + Clone + use<> {
        self.values.keys()
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] > OPEN
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] < OPEN
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.values[lit] == OPEN
    }

    /// Whether it is true at the root.
    #[inline]
    pub fn is_fixed_true(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.level_of(lit) == 0
    }

    /// Meaningful only while the variable is assigned.
    #[inline]
    pub fn assignment(&self, var: Var) -> &Assignment {
        &self.assignments[var]
    }

    #[inline]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.assignments[lit.var()].level
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    #[inline]
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// The true literals, oldest first.
    #[inline]
    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// How many literals are assigned at `level` and below.
    #[inline]
    pub fn end_of(&self, level: u32) -> usize {
        self.levels.get(level as usize).map_or(self.lits.len(), |above| above.start as usize)
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(self.is_open(lit));
        self.values[lit] = TRUE;
        self.values[!lit] = FALSE;
        self.assignments[lit.var()] = Assignment { level: self.level(), position: self.lits.len() as u32, reason };
        self.lits.push(lit);
    }

    /// Makes `lit` true, whatever it is now.
    #[inline]
    pub fn imply(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        match self.values[lit] {
            TRUE => {}
            OPEN => self.assign(lit, reason),
            _ => return Err(Conflict { lit, reason }),
        }
        Ok(())
    }

    /// Opens a level for `decision`, which is not false.
    #[inline]
    pub fn decide(&mut self, decision: Lit, closed: bool) {
        self.levels.push(Level { decision, start: self.lits.len() as u32, stored: self.stored.len() as u32, closed });
        if !self.is_true(decision) {
            self.assign(decision, Reason::Decision);
        }
    }

    pub fn close(&mut self, level: u32) {
        self.levels[level as usize - 1].closed = true;
    }

    /// Undoes all levels above `level`, showing each literal to `undone`.
    #[inline]
    pub fn backtrack(&mut self, level: u32, mut undone: impl FnMut(Lit)) {
        let Some(&Level { start, stored, .. }) = self.levels.get(level as usize) else { return };
        for &lit in &self.lits[start as usize..] {
            self.values[lit] = OPEN;
            self.values[!lit] = OPEN;
            undone(lit);
        }
        self.lits.truncate(start as usize);
        self.stored.truncate(stored as usize);
        self.levels.truncate(level as usize);
    }

    pub fn store(&mut self, false_lits: &[Lit]) -> Reason {
        debug_assert!(false_lits.iter().all(|&lit| self.is_false(lit)));
        if self.levels.is_empty() {
            return Reason::Binary(Lit::FALSE);
        }
        let reference = StoredRef(self.stored.len() as u32);
        self.stored.push(false_lits.len() as u32);
        self.stored.extend_from_slice(cast_slice(false_lits));
        Reason::Stored(reference)
    }

    #[inline]
    pub fn stored(&self, StoredRef(start): StoredRef) -> &[Lit] {
        cast_slice(&self.stored[start as usize + 1..][..self.stored[start as usize] as usize])
    }

    /// The clauses that are reasons above the root, each to be changed in place. Root reasons are never read.
    pub fn update_reason_clauses(&mut self, mut update: impl FnMut(&mut ClauseRef)) {
        for &lit in &self.lits[self.end_of(0)..] {
            if let Reason::Clause(clause) = &mut self.assignments[lit.var()].reason {
                update(clause);
            }
        }
    }
}
