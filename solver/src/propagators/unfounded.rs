//! Unfounded sets, found by source pointers.
//!
//! At a fixpoint each atom on a loop that is not false has a *source*: a rule that can still apply, and whose
//! premises got their own sources earlier. Ranks record that order, so an atom whose source fails can often take
//! another on the spot, and all that rests on it stays as it is. Atoms that find none are unfounded, and false.
//!
//! Backtracking only makes rules applicable again, so it leaves the sources alone.

use std::sync::Arc;

use super::LoopRule;
use super::loop_graph::{Dependent, LoopGraph, Needs, Quorum, Support, reaches};
use crate::base::Lit;
use crate::cdcl::{Conflict, Trail};

const NO_SOURCE: u32 = u32::MAX;
/// The rank of an atom without a source: it is earlier than nothing.
const UNRANKED: u64 = u64::MAX;

#[derive(Clone, Copy, Debug)]
struct AtomState {
    rank: u64,
    source: u32,
    /// Whether it is in `pending`, `stranded` or `dormant`, as every atom without a source is.
    listed: bool,
    in_set: bool,
}

#[derive(Clone, Default, Debug)]
pub struct Unfounded {
    /// The search never changes it, so all threads read the same.
    graph: Arc<LoopGraph>,
    atoms: Vec<AtomState>,
    /// By quorum: the weight that is missing from the members that have a source or need none, false or not.
    lacking: Vec<i64>,
    last_rank: u64,
    /// How much of the trail has been read.
    seen: usize,
    /// Atoms that have yet to look for a source.
    pending: Vec<u32>,
    /// Atoms that have none under the current assignment.
    stranded: Vec<u32>,
    /// By level: false atoms, which need no source until that level is undone.
    dormant: Vec<Vec<u32>>,
    /// The lists from this level on are empty.
    dormant_levels: usize,
    queue: Vec<u32>,
    reason: Vec<Lit>,
    pub sets_found: u64,
}

impl Unfounded {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.atoms.is_empty()
    }

    pub fn atom_count(&self) -> u32 {
        self.atoms.len() as u32
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.graph.all_lits()
    }

    /// Adds whole components, whose atoms are numbered on from [`Self::atom_count`].
    pub fn extend(&mut self, lits: &[Lit], rules: Vec<LoopRule>, variables: usize) {
        Arc::make_mut(&mut self.graph).extend(lits, rules, variables);
        self.lacking.extend(self.graph.quorums[self.lacking.len()..].iter().map(Quorum::shortfall));
        self.pending.extend(self.atom_count()..self.graph.lits.len() as u32);
        let unsourced = AtomState { rank: UNRANKED, source: NO_SOURCE, listed: true, in_set: false };
        self.atoms.resize(self.graph.lits.len(), unsourced);
    }

    /// Falsifies one unfounded set, if there is any. The clauses must be at their fixpoint.
    pub fn propagate(&mut self, trail: &mut Trail, ticks: &mut u64) -> Result<(), Conflict> {
        self.withdraw_sources(trail, ticks);
        self.find_sources(trail, ticks);
        while let Some(&atom) = self.stranded.last() {
            if !trail.is_false(self.graph.lits[atom as usize]) {
                return self.falsify_set_around(atom, trail);
            }
            self.stranded.pop();
            self.put_to_rest(atom, trail);
        }
        Ok(())
    }

    #[inline]
    pub fn backtrack(&mut self, trail: &Trail) {
        if self.is_idle() {
            return;
        }
        self.seen = self.seen.min(trail.lits().len());
        self.pending.append(&mut self.stranded);
        while self.dormant_levels > trail.level() as usize + 1 {
            self.dormant_levels -= 1;
            self.pending.append(&mut self.dormant[self.dormant_levels]);
        }
    }

    fn put_to_rest(&mut self, atom: u32, trail: &Trail) {
        let level = trail.level_of(self.graph.lits[atom as usize]) as usize;
        if self.dormant.len() <= level {
            self.dormant.resize(level + 1, Vec::new());
        }
        self.dormant[level].push(atom);
        self.dormant_levels = self.dormant_levels.max(level + 1);
    }

    /// Whether the rule can apply with only the atoms ranked before `rank`.
    #[inline(always)]
    fn can_support(&self, rule: Support, rank: u64, trail: &Trail) -> bool {
        !trail.is_false(rule.applies)
            && match rule.needs {
                Needs::Nothing => true,
                Needs::Atom(atom) => self.atoms[atom as usize].rank < rank,
                Needs::Quorum(quorum) => self.lacking[quorum as usize] <= 0 && self.is_met(quorum, rank, trail),
            }
    }

    fn is_met(&self, quorum: u32, rank: u64, trail: &Trail) -> bool {
        let Quorum { bound, members } = &self.graph.quorums[quorum as usize];
        let is_earlier = |atom: u32| self.atoms[atom as usize].rank < rank;
        reaches(*bound, members, |member| !trail.is_false(member.lit) && member.atom.is_none_or(is_earlier))
    }

    #[inline(always)]
    fn first_support(&self, atom: u32, rank: u64, trail: &Trail, ticks: &mut u64) -> Option<u32> {
        let supports = &self.graph.supports[atom];
        *ticks += 2 + supports.len() as u64 / 4;
        let found = supports.iter().position(|&rule| self.can_support(rule, rank, trail))?;
        Some(self.graph.supports.range(atom).start + found as u32)
    }

    /// Takes their sources from the atoms that the new assignments leave without one of a fitting rank.
    fn withdraw_sources(&mut self, trail: &Trail, ticks: &mut u64) {
        for &lit in &trail.lits()[self.seen..] {
            for &rule in self.graph.weakened.get(lit) {
                let head = self.graph.rule(rule).head;
                if self.atoms[head as usize].source == rule {
                    // An atom that was false no later than its source regains it no later than it is freed.
                    let own = self.graph.lits[head as usize];
                    if !(trail.is_false(own) && trail.level_of(own) <= trail.level_of(lit)) {
                        self.queue.push(head);
                    }
                }
            }
        }
        self.seen = trail.lits().len();
        let mut next = 0;
        while let Some(&atom) = self.queue.get(next) {
            next += 1;
            let AtomState { rank, source, .. } = self.atoms[atom as usize];
            if source != NO_SOURCE {
                match self.first_support(atom, rank, trail, ticks) {
                    Some(rule) => self.atoms[atom as usize].source = rule,
                    None => self.withdraw(atom),
                }
            }
        }
        self.queue.clear();
    }

    #[inline(always)]
    fn withdraw(&mut self, atom: u32) {
        let state = &mut self.atoms[atom as usize];
        (state.source, state.rank) = (NO_SOURCE, UNRANKED);
        if !std::mem::replace(&mut state.listed, true) {
            self.pending.push(atom);
        }
        let LoopGraph { dependents, supports, .. } = &*self.graph;
        for &Dependent { rule, head, weight } in &dependents[atom] {
            if weight > 0
                && let Needs::Quorum(quorum) = supports.items()[rule as usize].needs
            {
                self.lacking[quorum as usize] += weight;
            }
            if self.atoms[head as usize].source == rule {
                self.queue.push(head);
            }
        }
    }

    /// Gives a source to each pending atom that can have one. Going breadth first keeps the chains short.
    fn find_sources(&mut self, trail: &Trail, ticks: &mut u64) {
        if self.pending.is_empty() {
            return;
        }
        let mut pending = std::mem::take(&mut self.pending);
        for &atom in &pending {
            if self.atoms[atom as usize].source == NO_SOURCE
                && !trail.is_false(self.graph.lits[atom as usize])
                && let Some(rule) = self.first_support(atom, UNRANKED, trail, ticks)
            {
                self.adopt(atom, rule);
            }
        }
        let mut next = 0;
        while let Some(&atom) = self.queue.get(next) {
            next += 1;
            *ticks += 2 + self.graph.dependents[atom].len() as u64 / 4;
            for index in self.graph.dependents.range(atom) {
                self.offer(self.graph.dependents.items()[index as usize], trail);
            }
        }
        self.queue.clear();
        for atom in pending.drain(..) {
            if self.atoms[atom as usize].source != NO_SOURCE {
                self.atoms[atom as usize].listed = false;
            } else if trail.is_false(self.graph.lits[atom as usize]) {
                self.put_to_rest(atom, trail);
            } else {
                self.stranded.push(atom);
            }
        }
        self.pending = pending;
    }

    #[inline]
    fn adopt(&mut self, atom: u32, rule: u32) {
        self.last_rank += 1;
        let state = &mut self.atoms[atom as usize];
        (state.source, state.rank) = (rule, self.last_rank);
        self.queue.push(atom);
    }

    /// One more premise of the rule has a source: makes it the source of its head if it now can be.
    #[inline(always)]
    fn offer(&mut self, Dependent { rule, head, weight }: Dependent, trail: &Trail) {
        if weight > 0
            && let Needs::Quorum(quorum) = self.graph.rule(rule).needs
        {
            self.lacking[quorum as usize] -= weight;
        }
        if self.atoms[head as usize].source == NO_SOURCE && self.can_support(self.graph.rule(rule), UNRANKED, trail) {
            self.adopt(head, rule);
        }
    }

    /// Falsifies a small unfounded set that holds the stranded atom `seed`. The reason is its loop formula.
    fn falsify_set_around(&mut self, seed: u32, trail: &mut Trail) -> Result<(), Conflict> {
        self.sets_found += 1;
        self.gather_set(seed, trail);
        // The atom that was needed last often has an unfounded set of its own, with fewer ways in, and so a shorter
        // conflict. Without a conflict the large set is kept: falsifying it in pieces would take quadratic time.
        if let [_, .., last] = self.queue[..]
            && self.has_true_atom(trail)
        {
            self.gather_set(last, trail);
            if !self.has_true_atom(trail) {
                self.gather_set(seed, trail);
            }
        }
        self.gather_external_support(trail);
        let reason = trail.store(&self.reason);
        let lits = self.queue.iter().map(|&atom| self.graph.lits[atom as usize]);
        let result = match lits.clone().filter(|&lit| trail.is_true(lit)).min_by_key(|&lit| trail.level_of(lit)) {
            Some(lit) => Err(Conflict { lit: !lit, reason }),
            None => lits.into_iter().try_for_each(|lit| trail.imply(!lit, reason)),
        };
        for atom in self.queue.drain(..) {
            self.atoms[atom as usize].in_set = false;
        }
        result
    }

    fn has_true_atom(&self, trail: &Trail) -> bool {
        self.queue.iter().any(|&atom| trail.is_true(self.graph.lits[atom as usize]))
    }

    /// Fills `queue` with stranded atoms until each rule for one of them is false or needs another.
    fn gather_set(&mut self, seed: u32, trail: &Trail) {
        let Self { graph, atoms, queue: set, .. } = self;
        set.drain(..).for_each(|atom| atoms[atom as usize].in_set = false);
        atoms[seed as usize].in_set = true;
        set.push(seed);
        let mut next = 0;
        while let Some(&atom) = set.get(next) {
            next += 1;
            for rule in graph.supports[atom].iter().filter(|rule| !trail.is_false(rule.applies)) {
                match rule.needs {
                    Needs::Nothing => unreachable!("a stranded atom has a rule that applies and needs nothing"),
                    Needs::Atom(needed) => {
                        if !std::mem::replace(&mut atoms[needed as usize].in_set, true) {
                            set.push(needed);
                        }
                    }
                    Needs::Quorum(quorum) => deny(&graph.quorums[quorum as usize], atoms, set, trail),
                }
            }
        }
    }

    /// Fills `reason` with the false literals that keep rules from supporting the set from outside.
    fn gather_external_support(&mut self, trail: &Trail) {
        let Self { graph, atoms, queue: set, reason, .. } = self;
        reason.clear();
        let is_inside = |atom: u32| atoms[atom as usize].in_set;
        for &Support { applies, needs, .. } in set.iter().flat_map(|&atom| &graph.supports[atom]) {
            match needs {
                Needs::Atom(premise) if is_inside(premise) => {}
                Needs::Nothing | Needs::Atom(_) => reason.push(applies),
                Needs::Quorum(quorum) => {
                    let Quorum { bound, members } = &graph.quorums[quorum as usize];
                    if !reaches(*bound, members, |member| !member.atom.is_some_and(is_inside)) {
                        continue;
                    }
                    if trail.is_false(applies) {
                        reason.push(applies);
                    } else {
                        reason.extend(members.iter().map(|member| member.lit).filter(|&lit| trail.is_false(lit)));
                    }
                }
            }
        }
        reason.retain(|&lit| trail.level_of(lit) > 0);
        reason.sort_unstable();
        reason.dedup();
    }
}

/// Adds members without a source to the set until the quorum cannot be met from outside it.
fn deny(quorum: &Quorum, atoms: &mut [AtomState], set: &mut Vec<u32>, trail: &Trail) {
    let possible = quorum.members.iter().filter(|member| !trail.is_false(member.lit));
    let outside = possible.clone().filter(|member| member.atom.is_none_or(|atom| !atoms[atom as usize].in_set));
    let mut available: i64 = outside.map(|member| member.weight).sum();
    for member in possible {
        if available >= quorum.bound
            && let Some(atom) = member.atom.filter(|&atom| atoms[atom as usize].source == NO_SOURCE)
            && !std::mem::replace(&mut atoms[atom as usize].in_set, true)
        {
            set.push(atom);
            available -= member.weight;
        }
    }
}
