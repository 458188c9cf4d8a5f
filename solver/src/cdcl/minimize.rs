//! Shortening a learnt clause, one decision level at a time.
//!
//! *Shrinking* replaces all literals of a level by one that implies them, if that brings in nothing new from lower
//! levels. Where it fails, *minimisation* drops each literal that the others imply.
//!
//! A shrunk clause is cheaper but weaker: it tends to name the choices made, not what they left over. That pays once
//! clauses pile up. A large and easy problem, such as a big board of queens, is solved far sooner without it.

use std::cmp::Reverse;

use super::analyze::Mark;
use super::{Analysis, Reason, Reasons};
use crate::base::{Lit, Var};

/// Bounds the recursion, and so the stack.
const MAX_DEPTH: u32 = 200;
/// A clause is shrunk only if the search has had so many conflicts for each of its literals.
const CONFLICTS_PER_LITERAL: u64 = 3;

impl Analysis {
    /// Leaves the literals after the first in order of falling level.
    pub(super) fn shorten(&mut self, conflicts: u64, reasons: Reasons) {
        let trail = reasons.trail;
        let mut clause = std::mem::take(&mut self.learnt);
        clause[1..].sort_unstable_by_key(|lit| Reverse(trail.assignment(lit.var()).position));
        let shrinks = self.hurried || conflicts >= CONFLICTS_PER_LITERAL * clause.len() as u64;
        let (mut kept, mut next) = (1, 1);
        while next < clause.len() {
            let block = next..next + self.blocks[trail.level_of(clause[next]) as usize].size as usize;
            next = block.end;
            let single = match &clause[block.clone()] {
                &[only] => Some(only),
                several if shrinks => self.shrink(several, reasons),
                _ => None,
            };
            if let Some(lit) = single {
                clause[kept] = lit;
                kept += 1;
                continue;
            }
            for index in block {
                if !self.follows(clause[index].var(), 0, reasons) {
                    clause[kept] = clause[index];
                    kept += 1;
                }
            }
        }
        clause.truncate(kept);
        self.learnt = clause;
    }

    /// One false literal that can stand for the whole block, which is sorted by falling position.
    fn shrink(&mut self, block: &[Lit], reasons: Reasons) -> Option<Lit> {
        let trail = reasons.trail;
        let latest = *trail.assignment(block[0].var());
        block.iter().for_each(|lit| self.enter_block(lit.var()));
        let mut resolved = 0;
        let mut dominator = None;
        for &lit in trail.lits()[..=latest.position as usize].iter().rev() {
            if !self.in_block[lit.var()] {
                continue;
            }
            resolved += 1;
            if resolved == self.block_vars.len() {
                dominator = Some(!lit);
                break;
            }
            let reason = trail.assignment(lit.var()).reason;
            let stays_within = reasons.all(reason, |other| {
                if trail.level_of(other) < latest.level {
                    return self.is_covered(other.var(), 0, reasons);
                }
                self.enter_block(other.var());
                true
            });
            if !stays_within {
                break;
            }
        }
        for var in self.block_vars.drain(..) {
            self.in_block[var] = false;
        }
        dominator
    }

    #[inline]
    fn enter_block(&mut self, var: Var) {
        if !std::mem::replace(&mut self.in_block[var], true) {
            self.block_vars.push(var);
        }
    }

    /// Whether earlier literals of the clause imply the variable's value.
    fn follows(&mut self, var: Var, depth: u32, reasons: Reasons) -> bool {
        let assignment = reasons.trail.assignment(var);
        let block = self.blocks[assignment.level as usize];
        // Each implied literal rests on an earlier one of its own level.
        block.size > 0
            && block.first_position < assignment.position
            && assignment.reason != Reason::Decision
            && depth < MAX_DEPTH
            && reasons.all(assignment.reason, |other| self.is_covered(other.var(), depth + 1, reasons))
    }

    #[inline]
    fn is_covered(&mut self, var: Var, depth: u32, reasons: Reasons) -> bool {
        match self.marks[var] {
            Mark::Covered => true,
            Mark::Needed => false,
            Mark::None if reasons.trail.assignment(var).level == 0 => true,
            Mark::None => {
                let covered = self.follows(var, depth, reasons);
                self.marks[var] = if covered { Mark::Covered } else { Mark::Needed };
                self.also_marked.push(var);
                covered
            }
        }
    }
}
