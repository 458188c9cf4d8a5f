//! Adding constraints at the root, each in the cheapest form that propagates as much.

use std::cmp::Reverse;

use super::{ClauseRef, Core, Flags, Reason, Trail, Watch, Watched};
use crate::base::{Lit, Term};
use crate::propagators::{Limit, SumId};

/// Up to this size, an at-most-one constraint becomes binary clauses.
const MAX_PAIRWISE: usize = 12;
/// A cardinality constraint becomes clauses if this many suffice.
const MAX_EXPANSION: usize = 20;

impl Core {
    pub fn add_unit(&mut self, lit: Lit) {
        self.return_to_root();
        self.inconsistent |= self.trail.imply(lit, Reason::Decision).is_err();
    }

    /// The clause may hold constants, and a variable more than once.
    #[inline]
    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.add_clause_as(lits, Flags::default());
    }

    /// Like [`Core::add_clause`], with a short way for the clauses that come in millions.
    #[inline(always)]
    pub fn add_binary(&mut self, first: Lit, second: Lit) {
        let trail = &self.trail;
        if trail.level() == 0 && trail.is_open(first) && trail.is_open(second) && first.var() != second.var() {
            self.clauses.stage_binary(first, second);
        } else {
            self.add_clause([first, second]);
        }
    }

    /// Adds a clause that implies the one given in the last call, which is dropped.
    pub fn strengthen_provisional(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.return_to_root();
        if let Some(weaker) = self.clauses.provisional {
            self.clauses.discard(weaker);
            if self.clauses.arena.size() > self.simplification.swept_size() * 2 + (1 << 16) && self.settle() {
                self.sweep();
            }
        }
        self.clauses.provisional = self.add_clause_as(lits, Flags::default());
    }

    #[inline]
    pub fn add_clause_as(&mut self, lits: impl IntoIterator<Item = Lit>, flags: Flags) -> Option<ClauseRef> {
        self.return_to_root();
        match reduce_at_root(lits, &self.trail, &mut self.scratch)? {
            [] => self.inconsistent = true,
            &[unit] => self.trail.assign(unit, Reason::Decision),
            clause => return self.clauses.stage(clause, flags),
        }
        None
    }

    /// For each limit: if its guard is true, the weights of the true terms sum to at most its bound.
    ///
    /// The weights are positive. Call [`Core::settle`] first, so that all that is known can simplify the constraint.
    pub fn add_at_most(&mut self, mut terms: Vec<Term>, limits: impl IntoIterator<Item = Limit>) {
        self.return_to_root();
        let certain = self.normalize(&mut terms);
        let total: i64 = terms.iter().map(|term| term.weight).sum();
        let mut native = Vec::new();
        for Limit { guard, bound } in limits {
            let limit = Limit { guard, bound: bound.saturating_sub(certain) };
            if limit.bound < total && !self.trail.is_false(guard) && !self.add_as_clauses(&terms, total, limit) {
                native.push(limit);
            }
        }
        if !native.is_empty() {
            let sum = self.add_sum(terms, native);
            self.sums.fix(sum);
        }
    }

    /// Makes each literal true exactly if the terms reach its bound. The lowest bound comes first.
    pub fn define_thresholds(&mut self, terms: Vec<Term>, bounds: &[(i64, Lit)]) {
        self.return_to_root();
        bounds.windows(2).for_each(|pair| self.add_clause([pair[0].1, !pair[1].1]));
        let total: i64 = terms.iter().map(|term| term.weight).sum();
        if bounds.iter().any(|&(_, lit)| !self.trail.is_false(lit)) {
            let complements = terms.iter().map(|&term| Term { lit: !term.lit, ..term }).collect();
            let reached = bounds.iter().map(|&(bound, guard)| Limit { guard, bound: total.saturating_sub(bound) });
            self.add_at_most(complements, reached);
        }
        let missed = bounds.iter().map(|&(bound, lit)| Limit { guard: !lit, bound: bound.saturating_sub(1) });
        self.add_at_most(terms, missed);
    }

    /// Leaves one term for each open variable, the heaviest first. Returns the weight that is certain.
    pub fn normalize(&self, terms: &mut Vec<Term>) -> i64 {
        let mut certain = terms.iter().filter(|term| self.trail.is_true(term.lit)).map(|term| term.weight).sum();
        terms.retain(|term| self.trail.is_open(term.lit));
        terms.sort_unstable_by_key(|term| term.lit);
        terms.dedup_by(|next, kept| {
            if next.lit == kept.lit {
                kept.weight += next.weight;
            } else if next.lit == !kept.lit {
                certain += kept.weight.min(next.weight);
                let lit = if kept.weight > next.weight { kept.lit } else { next.lit };
                *kept = Term { lit, weight: (kept.weight - next.weight).abs() };
            }
            next.lit.var() == kept.lit.var()
        });
        terms.retain(|term| term.weight > 0);
        terms.sort_by_key(|term| Reverse(term.weight));
        certain
    }

    /// Handles the limits that need no counter.
    fn add_as_clauses(&mut self, terms: &[Term], total: i64, Limit { guard, bound }: Limit) -> bool {
        if bound < 0 {
            self.add_unit(!guard);
            return true;
        }
        let (heaviest, lightest) = (terms[0].weight, terms[terms.len() - 1].weight);
        if lightest > bound {
            terms.iter().for_each(|term| self.add_clause([!guard, !term.lit]));
        } else if total - lightest <= bound {
            self.add_clause(terms.iter().map(|term| !term.lit).chain([!guard]));
        } else if self.trail.is_true(guard) && heaviest <= bound && lightest > bound / 2 {
            self.add_at_most_one(terms.iter().map(|term| term.lit).collect());
        } else if heaviest == lightest && has_few_subsets(terms.len(), (bound / lightest) as usize + 1) {
            self.forbid_subsets(terms, (bound / lightest) as usize + 1, &mut vec![!guard]);
        } else {
            return false;
        }
        true
    }

    fn forbid_subsets(&mut self, terms: &[Term], size: usize, clause: &mut Vec<Lit>) {
        if size == 0 {
            return self.add_clause(clause.iter().copied());
        }
        for first in 0..=terms.len() - size {
            clause.push(!terms[first].lit);
            self.forbid_subsets(&terms[first + 1..], size - 1, clause);
            clause.pop();
        }
    }

    /// The literals are of distinct variables.
    fn add_at_most_one(&mut self, lits: Vec<Lit>) {
        if let Some(&chosen) = lits.iter().find(|&&lit| self.trail.is_true(lit)) {
            lits.iter().filter(|&&lit| lit != chosen).for_each(|&lit| self.add_unit(!lit));
        } else if lits.len() <= MAX_PAIRWISE {
            for (index, &first) in lits.iter().enumerate() {
                lits[..index].iter().for_each(|&second| self.add_clause([!first, !second]));
            }
        } else {
            let group = self.clauses.exclusions.push(lits.iter().copied());
            self.clauses.watches.cover(self.trail.variable_count());
            lits.iter().for_each(|&lit| self.clauses.watches.push(lit, Watch::exclusion(group)));
        }
    }

    /// Like [`Core::add_at_most`], but always with a counter, and so with limits that can be lowered.
    pub fn add_sum(&mut self, terms: Vec<Term>, limits: Vec<Limit>) -> SumId {
        self.return_to_root();
        self.clauses.watches.cover(self.trail.variable_count());
        let sum = self.sums.add(terms, limits);
        let mut already_true = Vec::new();
        for (entry, lit) in self.sums.entries(sum) {
            if self.trail.is_open(lit) {
                self.clauses.watches.push(lit, Watch::sum(entry));
            } else if self.trail.is_true(lit) {
                already_true.push(entry);
            }
        }
        let counted = already_true.into_iter().try_for_each(|entry| self.sums.count(entry, &mut self.trail));
        self.inconsistent |= counted.is_err();
        if !self.inconsistent {
            self.sums.enforce(sum, &mut self.trail);
        }
        sum
    }

    /// Stops propagating a sum that the other constraints make redundant.
    pub fn forget_sum(&mut self, sum: SumId) {
        self.return_to_root();
        let entries: Vec<u32> = self.sums.entries(sum).map(|(entry, _)| entry.0).collect();
        let is_own =
            |watch: &Watch| matches!(watch.watched(), Watched::Sum(entry) if entries.binary_search(&entry.0).is_ok());
        self.clauses.watches.retain(|_, watch| !is_own(watch));
    }

    /// Lowers the bound of a sum that has one limit.
    pub fn lower_limit(&mut self, sum: SumId, bound: i64) {
        if self.settle() {
            self.inconsistent = !self.sums.lower_limit(sum, bound, &mut self.trail);
        }
    }
}

/// The clause without its false and repeated literals, unless it is true already or always.
#[inline(always)]
pub(super) fn reduce_at_root<'a>(
    lits: impl IntoIterator<Item = Lit>,
    trail: &Trail,
    clause: &'a mut Vec<Lit>,
) -> Option<&'a [Lit]> {
    clause.clear();
    for lit in lits {
        if trail.is_open(lit) {
            clause.push(lit);
        } else if trail.is_true(lit) {
            return None;
        }
    }
    if !matches!(clause[..], [first, second] if first.var() != second.var()) {
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).any(|pair| pair[0] == !pair[1]) {
            return None;
        }
    }
    Some(clause)
}

fn has_few_subsets(count: usize, size: usize) -> bool {
    let mut subsets = 1;
    (0..size.min(count - size)).all(|chosen| {
        subsets = subsets * (count - chosen) / (chosen + 1);
        subsets <= MAX_EXPANSION
    })
}
