//! `#edge`: the arcs whose conditions hold form no cycle.
//!
//! When an arc comes true, a search goes forward from its head and another backward from its tail. If they meet, there
//! is a cycle. Otherwise each open arc from the first set to the second would close one, and is made false.

use crate::base::{Groups, Lists, Lit, strong_components};
use crate::cdcl::{Conflict, Trail};

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub from: u32,
    pub to: u32,
    pub lit: Lit,
}

/// A breadth-first search over true arcs, in one direction.
#[derive(Clone, Default, Debug)]
struct Reach {
    /// For each node, the condition and the other end of its arcs.
    arcs: Groups<(Lit, u32)>,
    /// For each node reached, the arc back towards the start.
    parents: Vec<Option<(Lit, u32)>>,
    reached: Vec<u32>,
}

impl Reach {
    fn new(nodes: usize, arcs: impl Iterator<Item = (u32, (Lit, u32))> + Clone) -> Self {
        Self { arcs: Groups::from_pairs(nodes, arcs), parents: vec![None; nodes], reached: Vec::new() }
    }

    fn explore(&mut self, start: u32, trail: &Trail, ticks: &mut u64) {
        self.reached.drain(..).for_each(|node| self.parents[node as usize] = None);
        self.parents[start as usize] = Some((Lit::TRUE, start));
        self.reached.push(start);
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            *ticks += 1 + self.arcs[node].len() as u64 / 8;
            for &(lit, other) in &self.arcs[node] {
                if trail.is_true(lit) && !self.contains(other) {
                    self.parents[other as usize] = Some((lit, node));
                    self.reached.push(other);
                }
            }
        }
    }

    fn contains(&self, node: u32) -> bool {
        self.parents[node as usize].is_some()
    }

    /// Adds the complements of the conditions between the start and `node`.
    fn explain(&self, mut node: u32, reason: &mut Vec<Lit>) {
        while let Some((lit, parent)) = self.parents[node as usize].filter(|&(_, parent)| parent != node) {
            reason.push(!lit);
            node = parent;
        }
    }
}

#[derive(Clone, Default, Debug)]
pub struct Acyclicity {
    /// The arcs that lie on a cycle of the whole graph.
    arcs: Vec<Arc>,
    by_condition: Lists<u32>,
    forward: Reach,
    backward: Reach,
    seen: usize,
    reason: Vec<Lit>,
}

impl Acyclicity {
    /// No arc leads from a node to itself.
    pub fn new(arcs: &[Arc], variables: usize) -> Self {
        let nodes = arcs.iter().map(|arc| arc.from.max(arc.to) as usize + 1).max().unwrap_or(0);
        let component = strong_components(&Groups::from_pairs(nodes, arcs.iter().map(|arc| (arc.from, arc.to))));
        let on_cycle = |arc: &&Arc| {
            component[arc.from as usize] != 0 && component[arc.from as usize] == component[arc.to as usize]
        };
        let arcs: Vec<Arc> = arcs.iter().filter(on_cycle).copied().collect();
        let mut by_condition = Lists::default();
        by_condition.cover(variables);
        by_condition.extend(arcs.len(), arcs.iter().zip(0..).map(|(arc, index)| (arc.lit, index)));
        Self {
            forward: Reach::new(nodes, arcs.iter().map(|arc| (arc.from, (arc.lit, arc.to)))),
            backward: Reach::new(nodes, arcs.iter().map(|arc| (arc.to, (arc.lit, arc.from)))),
            arcs,
            by_condition,
            ..Self::default()
        }
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.arcs.is_empty()
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.arcs.iter().map(|arc| arc.lit)
    }

    #[inline]
    pub fn backtrack(&mut self, trail: &Trail) {
        self.seen = self.seen.min(trail.lits().len());
    }

    /// Reads the trail until it has assigned something.
    pub fn propagate(&mut self, trail: &mut Trail, ticks: &mut u64) -> Result<(), Conflict> {
        let assigned = trail.lits().len();
        while self.seen < assigned && trail.lits().len() == assigned {
            let lit = trail.lits()[self.seen];
            for index in 0..self.by_condition.get(lit).len() {
                self.insert(self.arcs[self.by_condition[lit][index] as usize], trail, ticks)?;
            }
            self.seen += 1;
        }
        Ok(())
    }

    fn insert(&mut self, arc: Arc, trail: &mut Trail, ticks: &mut u64) -> Result<(), Conflict> {
        self.forward.explore(arc.to, trail, ticks);
        if self.forward.contains(arc.from) {
            self.reason.clear();
            self.forward.explain(arc.from, &mut self.reason);
            return Err(Conflict { lit: !arc.lit, reason: trail.store(&self.reason) });
        }
        self.backward.explore(arc.from, trail, ticks);
        for &node in &self.forward.reached {
            for &(lit, other) in &self.forward.arcs[node] {
                if self.backward.contains(other) && trail.is_open(lit) {
                    self.reason.clear();
                    self.reason.push(!arc.lit);
                    self.forward.explain(node, &mut self.reason);
                    self.backward.explain(other, &mut self.reason);
                    let reason = trail.store(&self.reason);
                    trail.assign(!lit, reason);
                }
            }
        }
        Ok(())
    }
}
