//! Core-guided search (OLL): the objective of one level, rewritten as a lower bound and costs that may be avoidable.
//!
//! All these costs are assumed away. If that fails, some of them form a *core*, of which one must be paid: the least
//! weight among them moves to the lower bound, and a counter charges it again for each further one that is true. So a
//! model always costs the lower bound plus its true costs, those that counters have yet to add included.
//!
//! Heavy costs are assumed first (stratification), cores are shrunk, their counters wait until no disjoint core is
//! left, and a cost that is heavier than the gap between the bounds is ruled out (hardening).

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::exclusive::exclusive_groups;
use super::objective::Level;
use crate::base::{Lit, Term};
use crate::cdcl::{Core, NodeId, Totalizers};
use crate::propagators::Limit;

/// The conflicts that it may take to show that a core can do without one of its members.
const SHRINK_CONFLICTS: u64 = 20;
/// How often that may fail for one core.
const SHRINK_FAILURES: usize = 30;
/// From so many assumed costs on, cores up to this size are harvested, at this many steps of analysis for each cost.
const HARVEST_COSTS: usize = 1000;
const HARVEST_CORE: usize = 8;
const HARVEST_EFFORT: usize = 50;

/// The output of a counter for at least `count` true inputs.
#[derive(Clone, Copy, Debug)]
struct Output {
    counter: NodeId,
    count: usize,
    weight: i64,
}

#[derive(Clone, Copy, Debug)]
struct Cost {
    lit: Lit,
    weight: i64,
    /// If this is a counter's highest output so far: the next, which is needed once this one may be true.
    next: Option<Output>,
}

/// A core that is being shrunk, as assumptions. Those before `needed` stay.
#[derive(Clone, Debug)]
struct Candidate {
    assumptions: Vec<Lit>,
    needed: usize,
    deadline: u64,
}

#[derive(Clone, Debug)]
pub struct Relaxation {
    guard: Lit,
    lower: i64,
    /// Of distinct variables.
    costs: Vec<Cost>,
    /// The outputs that are to become costs.
    postponed: Vec<Output>,
    /// The cores that the solver has yet to get as clauses.
    unstated: Vec<Vec<Lit>>,
    totalizers: Totalizers,
    /// Lighter costs are not assumed away yet. Each step down at least halves it.
    stratum: i64,
    is_stratum_satisfied: bool,
    /// Whether a harvest may find something.
    is_ripe: bool,
    harvests_from: usize,
    candidate: Option<Candidate>,
}

impl Relaxation {
    pub fn new(level: &Level, guard: Lit, hurried: bool, core: &mut Core) -> Self {
        core.settle();
        let mut terms = level.terms.clone();
        let lower = level.offset + core.normalize(&mut terms);
        let mut relaxation = Self {
            guard,
            lower,
            costs: terms.iter().map(|term| Cost { lit: term.lit, weight: term.weight, next: None }).collect(),
            postponed: Vec::new(),
            unstated: Vec::new(),
            totalizers: Totalizers::default(),
            stratum: i64::MAX,
            is_stratum_satisfied: true,
            is_ripe: false,
            harvests_from: if hurried { 2 } else { HARVEST_COSTS },
            candidate: None,
        };
        let lits: Vec<Lit> = terms.iter().map(|term| term.lit).collect();
        exclusive_groups(&lits, core).into_iter().for_each(|group| relaxation.merge_exclusive(group, core));
        relaxation
    }

    /// No optimal model costs less.
    pub fn lower(&self) -> i64 {
        self.lower
    }

    /// With the lower bound, they weigh at most what a model costs.
    pub fn terms(&self) -> Vec<Term> {
        self.costs.iter().map(|cost| Term { lit: cost.lit, weight: cost.weight }).collect()
    }

    /// At most one of the group is false. At best that is the heaviest, and each step down the order costs the
    /// difference in weight.
    fn merge_exclusive(&mut self, mut group: Vec<u32>, core: &mut Core) {
        group.sort_by_key(|&place| Reverse(self.costs[place as usize].weight));
        let members: Vec<Cost> = group.iter().map(|&place| self.costs[place as usize]).collect();
        group.iter().for_each(|&place| self.costs[place as usize].weight = 0);
        self.lower += members[1..].iter().map(|member| member.weight).sum::<i64>();
        let mut so_far = Vec::new();
        for (index, member) in members.iter().enumerate() {
            so_far.push(member.lit);
            let weight = member.weight - members.get(index + 1).map_or(0, |lighter| lighter.weight);
            if weight > 0 {
                let all = conjunction(&so_far, core);
                self.costs.push(Cost { lit: all, weight, next: None });
                so_far = vec![all];
            }
        }
    }

    /// Drops the costs that are settled, and rules out those that no model within `limit` can pay.
    pub fn harden(&mut self, limit: i64, core: &mut Core) {
        self.unstated.drain(..).for_each(|lits| core.add_clause(lits.into_iter().chain([!self.guard])));
        core.settle();
        core.ticks += self.costs.len() as u64;
        for cost in self.costs.iter_mut().filter(|cost| core.trail.is_true(cost.lit)) {
            self.lower = self.lower.saturating_add(std::mem::take(&mut cost.weight));
            self.postponed.extend(cost.next.take());
        }
        let gap = limit.saturating_sub(self.lower);
        self.costs.retain(|cost| {
            if cost.weight > gap.max(0) {
                core.add_clause([!self.guard, !cost.lit]);
            }
            cost.weight > 0 && cost.weight <= gap && !core.trail.is_false(cost.lit)
        });
    }

    /// Appends the assumptions for the next search.
    pub fn ask(&mut self, assumptions: &mut Vec<Lit>, core: &mut Core) {
        if let Some(candidate) = &mut self.candidate {
            candidate.deadline = core.statistics.conflicts + SHRINK_CONFLICTS;
            return assumptions.extend(&candidate.assumptions[..candidate.assumptions.len() - 1]);
        }
        if std::mem::take(&mut self.is_stratum_satisfied) {
            if self.postponed.is_empty() {
                let lighter = self.costs.iter().map(|cost| cost.weight).filter(|&weight| weight < self.stratum).max();
                self.stratum = lighter.map_or(0, |heaviest| heaviest / 2 + 1);
            }
            self.relax_cores(core);
            self.is_ripe = self.costs.iter().filter(|cost| cost.weight >= self.stratum).count() >= self.harvests_from;
        }
        self.costs.sort_by_key(|cost| Reverse(cost.weight));
        assumptions.extend(self.costs.iter().take_while(|cost| cost.weight >= self.stratum).map(|cost| !cost.lit));
    }

    pub fn note_model(&mut self) {
        if self.candidate.is_some() {
            self.keep_last_member();
        } else {
            self.is_stratum_satisfied = true;
        }
    }

    /// Whether the running search was only to shrink a core, and has taken too long.
    pub fn gives_up(&mut self, core: &Core) -> bool {
        let is_late = self.candidate.as_ref().is_some_and(|it| core.statistics.conflicts >= it.deadline);
        if is_late {
            self.keep_last_member();
        }
        is_late
    }

    /// Takes the assumptions that have failed. Returns false if no cost is to blame.
    pub fn note_core(&mut self, failed: &[Lit]) -> bool {
        let failed: FxHashSet<Lit> = failed.iter().copied().collect();
        let (assumptions, needed) = match self.candidate.take() {
            Some(Candidate { mut assumptions, needed, .. }) => {
                assumptions.pop();
                let needed = assumptions[..needed].iter().filter(|lit| failed.contains(lit)).count();
                assumptions.retain(|lit| failed.contains(lit));
                (assumptions, needed)
            }
            None => (self.costs.iter().map(|cost| !cost.lit).filter(|lit| failed.contains(lit)).collect(), 0),
        };
        let has_cost = !assumptions.is_empty();
        self.shrink(Candidate { assumptions, needed, deadline: 0 });
        has_cost
    }

    fn keep_last_member(&mut self) {
        if let Some(mut candidate) = self.candidate.take() {
            candidate.assumptions[candidate.needed..].rotate_right(1);
            candidate.needed += 1;
            self.shrink(candidate);
        }
    }

    fn shrink(&mut self, candidate: Candidate) {
        let size = candidate.assumptions.len();
        if size > 2 && candidate.needed < size.min(SHRINK_FAILURES) {
            self.candidate = Some(candidate);
        } else {
            self.pay_for(&candidate.assumptions);
        }
    }

    fn pay_for(&mut self, assumptions: &[Lit]) {
        let members: FxHashSet<Lit> = assumptions.iter().map(|&lit| !lit).collect();
        let places: Vec<usize> =
            (0..self.costs.len()).filter(|&place| members.contains(&self.costs[place].lit)).collect();
        // While the core was shrunk, a member may have been settled. If the core still matters, it is found again.
        if places.len() == members.len() {
            self.pay(&places);
        }
    }

    /// Moves the least weight of a core, given by places in `costs`, to the lower bound. Returns false if that is zero.
    fn pay(&mut self, places: &[usize]) -> bool {
        let Some(weight @ 1..) = places.iter().map(|&place| self.costs[place].weight).min() else { return false };
        self.lower = self.lower.saturating_add(weight);
        for &place in places {
            self.costs[place].weight -= weight;
            self.postponed.extend(self.costs[place].next.take());
        }
        let lits: Vec<Lit> = places.iter().map(|&place| self.costs[place].lit).collect();
        if lits.len() > 1 {
            self.postponed.push(Output { counter: self.totalizers.count(&lits), count: 2, weight });
        }
        self.unstated.push(lits);
        true
    }

    /// Pays for the small cores that propagation alone shows, all in one pass. A search for each of them would take
    /// quadratic time on a large objective. `given` are the search's own assumptions.
    pub fn harvest(&mut self, given: &[Lit], core: &mut Core) {
        let is_due = self.candidate.is_none() && std::mem::take(&mut self.is_ripe);
        if !is_due || !core.settle() || !given.iter().all(|&lit| core.suppose(lit)) {
            return;
        }
        let mut assumed = FxHashMap::default();
        let mut effort = HARVEST_EFFORT * self.costs.len();
        let mut paid = 0;
        for place in 0..self.costs.len() {
            let Cost { lit, weight, .. } = self.costs[place];
            if effort == 0 || core.is_stopped() {
                break;
            } else if weight < self.stratum.max(1) {
                continue;
            } else if core.trail.is_true(lit) {
                let decisions = core.decisions_behind(lit, &mut effort);
                let places: Vec<usize> =
                    decisions.iter().filter_map(|lit| assumed.get(lit).copied()).chain([place]).collect();
                paid += usize::from(places.len() <= HARVEST_CORE && self.pay(&places));
            } else if core.trail.is_open(lit) && core.suppose(!lit) {
                assumed.insert(lit, place);
            }
        }
        self.is_ripe = paid > 0;
    }

    /// Makes costs of the outputs that were postponed.
    pub fn relax_cores(&mut self, core: &mut Core) {
        for output @ Output { counter, count, weight } in self.postponed.drain(..) {
            let next = Some(Output { count: count + 1, ..output });
            self.costs.extend(self.totalizers.at_least(counter, count, core).map(|lit| Cost { lit, weight, next }));
        }
    }

    /// Keeps what the cores have shown for the searches among the models that cost `optimum`.
    pub fn fix_at(&mut self, optimum: i64, core: &mut Core) {
        self.relax_cores(core);
        self.harden(optimum, core);
        core.settle();
        core.add_at_most(self.terms(), [Limit { guard: self.guard, bound: optimum - self.lower }]);
    }

    pub fn define_counters(&self, core: &mut Core) {
        self.totalizers.define(core);
    }
}

fn conjunction(lits: &[Lit], core: &mut Core) -> Lit {
    if let &[only] = lits {
        return only;
    }
    let all = core.new_variable(false);
    lits.iter().for_each(|&lit| core.add_clause([!all, lit]));
    core.add_clause(lits.iter().map(|&lit| !lit).chain([all]));
    all
}
