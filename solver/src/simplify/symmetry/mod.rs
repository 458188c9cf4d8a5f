//! Symmetry breaking, for searches that want one model.
//!
//! If symmetries map a literal to each other literal of its *orbit*, then some model has it true if it has any of
//! them true. That gives binary clauses. The same step is then repeated with the symmetries that leave the literal in
//! place. Literals go first for which the clauses force a unit: in a colouring these are the vertices of a clique,
//! and with pigeons and holes they settle the matter.

mod graph;
mod partition;

use graph::Graph;
pub use graph::Origin;
use partition::{Partition, Refiner};

use crate::base::{Key, Lit};
use crate::cdcl::Core;

/// Once a symmetry has been found, the budget is so many times larger.
const REWARD: u64 = 30;

/// A symmetry, as the literals that it moves and their images, sorted.
type Symmetry = Vec<(Lit, Lit)>;

fn vertex(lit: Lit) -> u32 {
    lit.index() as u32
}

fn peers(lit: Lit, partition: &Partition) -> impl Iterator<Item = Lit> {
    partition.peers(vertex(lit)).iter().map(|&peer| Lit::from_index(peer as usize))
}

fn image(lit: Lit, symmetry: &Symmetry) -> Option<Lit> {
    symmetry.binary_search_by_key(&lit, |&(from, _)| from).ok().map(|index| symmetry[index].1)
}

impl Core {
    /// Needs a fixpoint at the root.
    pub(super) fn break_symmetries(&mut self, origin: &Origin, budget: u64) {
        let graph = Graph::of(self, origin, &self.frozen_variables());
        let (mut refiner, mut partition) = Refiner::new(&graph);
        let mut candidates: Vec<Lit> = self.trail.variables().map(|var| var.positive()).collect();
        candidates.retain(|&lit| self.trail.is_open(lit) && partition.peers(vertex(lit)).len() > 1);
        for lit in &mut candidates {
            *lit = lit.negated_if(self.clauses.reach(!*lit) > self.clauses.reach(*lit));
        }
        candidates.sort_by(|a, b| self.decider.score(b.var()).total_cmp(&self.decider.score(a.var())));
        let mut symmetries = Vec::new();
        let mut deadline = refiner.steps + budget;
        while refiner.steps < deadline && !self.is_stopped() && self.settle() {
            candidates.retain(|&lit| self.trail.is_open(lit) && partition.peers(vertex(lit)).len() > 1);
            let before = self.ticks;
            let Some(leader) = self.choose_leader(&candidates, &partition, budget / 8) else { break };
            refiner.steps += self.ticks - before + candidates.len() as u64;
            let orbit = orbit(leader, &partition, &mut symmetries, &mut refiner, deadline);
            if orbit.len() > 1 {
                (deadline, self.simplification.has_lost_models) = (deadline.max(REWARD * budget), true);
                for &other in &orbit[1..] {
                    self.add_clause([leader, !other]);
                    self.sharing.offer(&[leader, !other], 1);
                }
                if self.settle() && self.refutes([!leader]) {
                    self.add_unit(leader);
                }
            }
            refiner.single_out(&[vertex(leader)], &mut partition);
            symmetries.retain(|symmetry| image(leader, symmetry).is_none());
        }
    }

    /// The first candidate of whose peers one must be true, or else the first of all.
    fn choose_leader(&mut self, candidates: &[Lit], partition: &Partition, budget: u64) -> Option<Lit> {
        let deadline = self.ticks + budget;
        let mut tried = rustc_hash::FxHashSet::default();
        let mut one_of_each_cell = candidates.iter().filter(|&&lit| tried.insert(partition.cell_of(vertex(lit))));
        let forced = one_of_each_cell
            .find(|&&lit| self.ticks < deadline && self.refutes(peers(lit, partition).map(|peer| !peer)));
        forced.or(candidates.first()).copied()
    }

    /// Whether unit propagation from the root shows that the literals cannot all be true.
    fn refutes(&mut self, lits: impl IntoIterator<Item = Lit>) -> bool {
        let is_refuted = lits.into_iter().any(|lit| {
            self.trail.is_false(lit) || {
                self.trail.decide(lit, false);
                self.propagate_units().is_err()
            }
        });
        self.retract(0);
        is_refuted
    }
}

/// The literals to which `leader` can be mapped, by the known symmetries and by new ones that are added to them.
fn orbit(
    leader: Lit,
    partition: &Partition,
    symmetries: &mut Vec<Symmetry>,
    refiner: &mut Refiner,
    deadline: u64,
) -> Vec<Lit> {
    let mut is_reached = rustc_hash::FxHashSet::from_iter([leader]);
    let mut orbit = vec![leader];
    let mut close = |orbit: &mut Vec<Lit>, symmetries: &[Symmetry], new: usize, steps: &mut u64| {
        let (known, mut next) = (orbit.len(), 0);
        while let Some(&lit) = orbit.get(next) {
            let untried = &symmetries[if next < known { new } else { 0 }..];
            orbit
                .extend(untried.iter().filter_map(|symmetry| image(lit, symmetry)).filter(|&to| is_reached.insert(to)));
            *steps += untried.len() as u64;
            next += 1;
        }
    };
    close(&mut orbit, symmetries, 0, &mut refiner.steps);
    let mut targets: Vec<Lit> = peers(leader, partition).collect();
    targets.sort_unstable();
    // Mapping each peer to the next gives symmetries that mostly leave the leader in place, and so serve again.
    let mut last = leader;
    for target in targets {
        refiner.steps += orbit.len() as u64 / 16;
        if refiner.steps > deadline {
            break;
        }
        if !orbit.contains(&target) {
            let Some(images) = refiner.automorphism(partition, vertex(last), vertex(target), deadline) else {
                continue;
            };
            let lits = images[..refiner.graph.literals as usize].iter().enumerate();
            let pairs = lits.map(|(from, &to)| (Lit::from_index(from), Lit::from_index(to as usize)));
            symmetries.push(pairs.filter(|(from, to)| from != to).collect());
            close(&mut orbit, symmetries, symmetries.len() - 1, &mut refiner.steps);
        }
        last = target;
    }
    orbit
}
