//! Seeded instances. The same arguments give the same instance on every machine.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

/// Vertices are numbered from one.
pub struct Graph {
    pub order: u32,
    pub edges: BTreeSet<(u32, u32)>,
}

impl Graph {
    fn from_relation(order: u32, mut is_edge: impl FnMut(u32, u32) -> bool) -> Self {
        let pairs = (0..order).flat_map(|from| (from + 1..order).map(move |to| (from, to)));
        Self {
            order,
            edges: pairs.filter(|&(from, to)| is_edge(from, to)).map(|(from, to)| (from + 1, to + 1)).collect(),
        }
    }

    /// Adds random edges that `admit` lets through, until there are `size`.
    fn filled(mut self, size: usize, random: &mut Rng, admit: impl Fn(u32, u32) -> bool) -> Self {
        while self.edges.len() < size {
            let (from, to) = (random.u32(1..=self.order), random.u32(1..=self.order));
            self.edges.extend(admit(from, to).then_some((from, to)));
        }
        self
    }

    fn empty(order: u32) -> Self {
        Self { order, edges: BTreeSet::new() }
    }

    pub fn random(order: u32, size: usize, seed: u64) -> Self {
        Self::empty(order).filled(size, &mut Rng::with_seed(seed), |from, to| from < to)
    }

    pub fn random_directed(order: u32, size: usize, seed: u64) -> Self {
        Self::empty(order).filled(size, &mut Rng::with_seed(seed), |from, to| from != to)
    }

    /// A random graph that `colors` colours suffice for.
    pub fn planted_coloring(order: u32, size: usize, colors: u32, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let hidden: Vec<_> = (0..=order).map(|_| random.u32(..colors)).collect();
        Self::empty(order)
            .filled(size, &mut random, |from, to| from < to && hidden[from as usize] != hidden[to as usize])
    }

    /// A random ring and a random matching: Hamiltonian, with degrees of at most three.
    pub fn planted_cycle(order: u32, seed: u64) -> Self {
        let (mut random, mut vertices) = (Rng::with_seed(seed), (1..=order).collect::<Vec<_>>());
        random.shuffle(&mut vertices);
        let mut edges: Vec<_> = vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1)).collect();
        random.shuffle(&mut vertices);
        edges.extend(vertices.chunks_exact(2).map(|pair| (pair[0], pair[1])));
        Self { order, edges: edges.into_iter().map(|(from, to)| (from.min(to), from.max(to))).collect() }
    }

    fn board(side: u32, is_move: impl Fn(u32, u32) -> bool) -> Self {
        Self::from_relation(side * side, |from, to| {
            is_move((from / side).abs_diff(to / side), (from % side).abs_diff(to % side))
        })
    }

    pub fn knight(side: u32) -> Self {
        Self::board(side, |rows, columns| rows * columns == 2)
    }

    pub fn queen(side: u32) -> Self {
        Self::board(side, |rows, columns| rows == 0 || columns == 0 || rows == columns)
    }

    /// Mycielski's graph without triangles that needs `colors` colours.
    pub fn mycielski(colors: u32) -> Self {
        (2..colors).fold(Self::from_relation(2, |_, _| true), |Self { order, edges }, _| {
            let copies = edges.iter().flat_map(|&(from, to)| [(from, to), (from, to + order), (to, from + order)]);
            let spokes = (1..=order).map(|vertex| (vertex + order, 2 * order + 1));
            Self { order: 2 * order + 1, edges: copies.chain(spokes).collect() }
        })
    }

    /// The generalised Petersen graph with step two, which has no Hamiltonian cycle just if `ring` is 5 modulo 6.
    pub fn petersen(ring: u32) -> Self {
        Self::from_relation(2 * ring, |from, to| match (from < ring, to < ring) {
            (true, true) => [1, ring - 1].contains(&(to - from)),
            (false, false) => [2, ring - 2].contains(&(to - from)),
            _ => to == from + ring,
        })
    }

    pub fn facts(&self) -> String {
        self.edges.iter().fold(format!("node(1..{}).\n", self.order), |mut text, (from, to)| {
            let _ = writeln!(text, "edge({from},{to}).");
            text
        })
    }

    pub fn dimacs(&self) -> String {
        self.edges.iter().fold(format!("p edge {} {}\n", self.order, self.edges.len()), |mut text, (from, to)| {
            let _ = writeln!(text, "e {from} {to}");
            text
        })
    }
}

/// Each job visits each machine once, in a random order, for 1 to 9 units of time.
pub fn job_shop(jobs: u32, machines: u32, seed: u64) -> String {
    let (mut random, mut route) = (Rng::with_seed(seed), (1..=machines).collect::<Vec<_>>());
    let mut text = format!("horizon({}).\n", 7 * (jobs + machines));
    for job in 1..=jobs {
        random.shuffle(&mut route);
        for (step, machine) in (1..).zip(&route) {
            let _ = writeln!(text, "step({job},{step},{machine},{}).", random.u32(1..=9));
        }
    }
    text
}

/// A formula in disjunctive normal form whose terms have one outer literal and three inner ones.
pub fn qbf(outer: u32, inner: u32, terms: u32, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = format!("outer(1..{outer}). inner({}..{}).\n", outer + 1, outer + inner);
    let mut variables: Vec<_> = (outer + 1..=outer + inner).collect();
    for _ in 0..terms {
        random.shuffle(&mut variables);
        let chosen = [random.u32(1..=outer), variables[0], variables[1], variables[2]];
        let _ = writeln!(text, "term({}).", chosen.map(|variable| format!("{variable},{}", random.u32(..2))).join(","));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn named_graphs_have_their_known_sizes() {
        let graphs = [Graph::knight(8), Graph::queen(8), Graph::mycielski(6), Graph::petersen(5)];
        assert_eq!(graphs.map(|graph| (graph.order, graph.edges.len())), [(64, 168), (64, 728), (47, 236), (10, 15)]);
    }

    #[test]
    fn the_seed_decides_the_instance() {
        assert_eq!(Graph::random(50, 200, 1).facts(), Graph::random(50, 200, 1).facts());
        assert_ne!(Graph::random(50, 200, 1).facts(), Graph::random(50, 200, 2).facts());
    }
}
