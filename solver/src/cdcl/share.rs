//! What a core does for others that solve the same problem: it trades clauses, and gives away branches.
//!
//! The cores begin as clones. The variables that they have then mean the same in all of them, and later ones are
//! private. Each core eliminates variables on its own: what it learns still follows from the problem, and it ignores
//! the clauses that speak of them. Only the original breaks symmetries, since two ways to do so may leave no model.

use super::{Core, Flags, Signal};
use crate::base::{Groups, Key, Lit};

/// The highest glue that is passed on is this divided by the number of cores, so that none is flooded,
const GLUE_FOR_ALL: usize = 10;
/// but at least this. A clause from another core is trusted as if its glue were no lower.
const LOW_GLUE: u32 = 3;
/// The longest clause that is passed on is so many times the highest glue.
const LENGTH_PER_GLUE: usize = 10;

/// Clauses on their way to other cores, each with its glue.
#[derive(Clone, Default, Debug)]
pub struct Parcel {
    clauses: Groups<Lit>,
    glues: Vec<u32>,
}

impl Parcel {
    pub fn is_empty(&self) -> bool {
        self.glues.is_empty()
    }
}

#[derive(Clone, Default, Debug)]
pub struct Sharing {
    /// How many variables are common: none if the core works alone.
    variables: usize,
    /// How many literals of the root were passed on.
    units: usize,
    outbox: Parcel,
    trades_branches: bool,
    /// The highest that is passed on.
    glue: u32,
    /// Whether this core has since rewritten constraints over private variables.
    pub has_diverged: bool,
}

impl Sharing {
    #[inline]
    pub fn offer(&mut self, clause: &[Lit], glue: u32) {
        let is_common = |lit: &Lit| lit.var().index() < self.variables;
        if glue <= self.glue && clause.len() <= LENGTH_PER_GLUE * self.glue as usize && clause.iter().all(is_common) {
            self.outbox.clauses.push(clause.iter().copied());
            self.outbox.glues.push(glue);
        }
    }
}

impl Core {
    /// Makes all present variables common.
    pub fn start_sharing(&mut self, cores: usize, trades_branches: bool) {
        self.sharing = Sharing {
            variables: self.trail.variable_count(),
            units: self.trail.end_of(0),
            trades_branches,
            glue: LOW_GLUE.max((GLUE_FOR_ALL / cores) as u32),
            ..Sharing::default()
        };
    }

    pub fn stop_sharing(&mut self) {
        self.sharing = Sharing::default();
        self.signal = Signal::default();
    }

    /// While this holds, a decision must mean the same to all cores, so no variable may be added.
    pub fn trades_branches(&self) -> bool {
        self.sharing.trades_branches
    }

    /// What was learnt since the last call that others may find useful.
    pub fn export(&mut self) -> Parcel {
        let root = &self.trail.lits()[..self.trail.end_of(0)];
        let first_new = std::mem::replace(&mut self.sharing.units, root.len());
        let units = root[first_new..].iter().filter(|&&unit| !self.simplification.extension.defines(unit));
        units.for_each(|&unit| self.sharing.offer(&[unit], 0));
        std::mem::take(&mut self.sharing.outbox)
    }

    /// Takes in what another core has learnt, in a pause of the search.
    pub fn import(&mut self, Parcel { clauses, glues }: &Parcel) {
        clauses.iter().zip(glues).for_each(|(clause, &glue)| self.import_clause(clause, glue.max(LOW_GLUE)));
    }

    /// It is dropped if it would undo the work of an enumeration.
    fn import_clause(&mut self, clause: &[Lit], glue: u32) {
        let trail = &self.trail;
        if clause.iter().any(|&lit| trail.is_fixed_true(lit) || self.simplification.extension.defines(lit)) {
            return;
        }
        let mut lits: Vec<Lit> = clause.iter().copied().filter(|&lit| !trail.is_fixed_true(!lit)).collect();
        let flags = Flags::just_learnt(glue);
        if trail.level() == 0 || lits.len() < 2 && self.floor == 0 {
            self.add_clause_as(lits, flags);
        } else if lits.len() < 2 {
            self.late_units.extend(lits.first().filter(|unit| !self.late_units.contains(unit)));
        } else {
            let falsified = |lit: Lit| if trail.is_false(lit) { trail.level_of(lit) } else { u32::MAX };
            lits.sort_unstable_by_key(|&lit| std::cmp::Reverse(falsified(lit)));
            let second = falsified(lits[1]);
            if !(trail.is_true(lits[0]) && trail.level_of(lits[0]) <= second) {
                if second <= self.floor {
                    return;
                }
                self.backtrack(second - 1);
            }
            self.attach_learnt(&lits, glue);
        }
    }

    /// Closes the lowest open level, and gives the decisions that lead to the branch thus left out.
    ///
    /// An enumeration that may branch on some literals only names them in `among`.
    pub fn give_away_branch(&mut self, among: Option<&[Lit]>) -> Option<Vec<Lit>> {
        let closed = self.trail.levels().iter().position(|level| !level.closed)?;
        let mut kept = self.trail.levels()[closed].decision;
        match among.filter(|lits| lits.iter().all(|lit| lit.var() != kept.var())) {
            None => self.trail.close(closed as u32 + 1),
            Some(lits) => {
                let is_later = |lit: &&Lit| self.trail.is_open(**lit) || self.trail.level_of(**lit) > closed as u32;
                kept = *lits.iter().find(is_later)?;
                self.backtrack(closed as u32);
                self.trail.decide(kept, true);
            }
        }
        self.floor = self.floor.max(closed as u32 + 1);
        Some(self.trail.levels()[..closed].iter().map(|level| level.decision).chain([!kept]).collect())
    }

    /// Makes an assumption of the first decision, and gives the assumptions that lead to the branch thus left out.
    /// Unlike a closed level, it outlasts a return to the root.
    pub fn assume_first_decision(&mut self) -> Option<Vec<Lit>> {
        let decision = self.trail.levels().get(self.assumptions.len())?.decision;
        let branch = self.assumptions.iter().copied().chain([!decision]).collect();
        self.assumptions.push(decision);
        self.trail.close(self.assumptions.len() as u32);
        Some(branch)
    }

    /// Makes the next [`Core::take_changes`] give the whole assignment.
    pub fn forget_changes(&mut self) {
        self.unchanged = 0;
    }

    /// Sets this clone apart from the others, each of which has another `number`.
    pub fn diversify(&mut self, number: usize) {
        self.settle();
        self.decider.shuffle(number as u64);
        self.decider.admit_new_variables(&self.trail, &self.clauses);
        self.restarts.shift_turns(number);
        self.simplification.leave_symmetries_to_others();
    }
}
