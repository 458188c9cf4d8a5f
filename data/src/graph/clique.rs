//! Large cliques, by branch and bound with greedy colouring as the bound (Tomita and Seki, 2003).
//!
//! The work is limited, so the cliques need not be the largest. Each vertex in turn is taken as a clique's member of
//! least degree, which keeps the matrices small in a large sparse graph.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::{Graph, Vertex};

/// In operations on a row of the matrix, for all vertices together.
const WORK: usize = 20_000_000;
/// The share of that work that one vertex may take.
const SHARE: usize = 50;
const MOST_KEPT: usize = 500;

/// Cliques of one size, the greatest found. There is at least one.
pub(super) fn large_cliques(graph: &Graph) -> Vec<Vec<Vertex>> {
    let mut order: Vec<_> = graph.vertices().collect();
    order.sort_by_key(|&vertex| Reverse(graph.degree(vertex)));
    let mut greedy = Vec::new();
    for &vertex in &order {
        if greedy.iter().all(|&member| graph.has_edge(vertex, member)) {
            greedy.push(vertex);
        }
    }
    let mut search = Search { size: greedy.len(), ..Search::default() };
    let (mut ranks, mut work) = (vec![usize::MAX; graph.order()], 0);
    let mut places = ranks.clone();
    for (rank, &root) in order.iter().enumerate() {
        if work > WORK || graph.degree(root) + 1 < search.wanted() {
            break;
        }
        ranks[root] = rank;
        search.vertices = graph.neighbors(root).filter(|&other| ranks[other] < rank).collect();
        if search.vertices.len() + 1 < search.wanted() {
            continue;
        }
        search.vertices.sort_by_key(|&vertex| ranks[vertex]);
        search.fill_matrix(graph, &mut places);
        (search.clique, search.work) = (vec![root], 0);
        search.expand(FixedBitSet::from_iter(0..search.vertices.len()));
        work += search.work + search.vertices.iter().map(|&vertex| graph.degree(vertex)).sum::<usize>() / 4;
    }
    if search.found.is_empty() { vec![greedy] } else { search.found }
}

#[derive(Default)]
struct Search {
    /// The candidates of one root, and which of them are adjacent.
    vertices: Vec<Vertex>,
    matrix: Vec<FixedBitSet>,
    clique: Vec<Vertex>,
    work: usize,
    found: Vec<Vec<Vertex>>,
    size: usize,
}

impl Search {
    /// The least size that is still worth finding.
    fn wanted(&self) -> usize {
        self.size + usize::from(self.found.len() >= MOST_KEPT)
    }

    /// `places` is scratch space, and holds `usize::MAX` before and after.
    fn fill_matrix(&mut self, graph: &Graph, places: &mut [usize]) {
        self.vertices.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = place);
        let row = |&vertex: &Vertex| {
            let mut row = FixedBitSet::with_capacity(self.vertices.len());
            row.extend(graph.neighbors(vertex).map(|other| places[other]).filter(|&place| place != usize::MAX));
            row
        };
        self.matrix = self.vertices.iter().map(row).collect();
        self.vertices.iter().for_each(|&vertex| places[vertex] = usize::MAX);
    }

    /// Depth `d` costs at least `d * d / 2` work, so the recursion stays shallow.
    fn expand(&mut self, mut candidates: FixedBitSet) {
        if candidates.is_clear() && self.clique.len() >= self.wanted() {
            self.size = self.clique.len();
            self.found.retain(|older| older.len() == self.size);
            self.found.push(self.clique.clone());
        }
        let classes = self.color_classes(&candidates);
        self.work += 2 * classes.len() + 8;
        for (candidate, colors) in classes.into_iter().rev() {
            if self.clique.len() + colors < self.wanted() || self.work > WORK / SHARE {
                return;
            }
            self.clique.push(self.vertices[candidate]);
            self.expand(&candidates & &self.matrix[candidate]);
            self.clique.pop();
            candidates.remove(candidate);
        }
    }

    /// The candidates, each with the number of colours that it and those before it need.
    fn color_classes(&self, candidates: &FixedBitSet) -> Vec<(usize, usize)> {
        let (mut uncolored, mut classes, mut colors) = (candidates.clone(), Vec::new(), 0);
        while !uncolored.is_clear() {
            colors += 1;
            let mut free = uncolored.clone();
            while let Some(candidate) = free.minimum() {
                free.remove(candidate);
                free.difference_with(&self.matrix[candidate]);
                uncolored.remove(candidate);
                classes.push((candidate, colors));
            }
        }
        classes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_largest_clique_of_a_small_graph() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let pairs = (0..9).flat_map(|from| (0..from).map(move |to| (from, to)));
            let graph = Graph::numbered(9, pairs.filter(|_| random.bool()));
            let members = |set: u32| graph.vertices().filter(move |vertex| set >> vertex & 1 == 1);
            let is_clique = |&set: &u32| members(set).all(|a| members(set).all(|b| a == b || graph.has_edge(a, b)));
            let size = (0..512).filter(is_clique).map(u32::count_ones).max().unwrap();
            let wanted: Vec<_> = (0..512).filter(is_clique).filter(|set| set.count_ones() == size).collect();
            let mut found: Vec<u32> = large_cliques(&graph).iter().map(|it| it.iter().map(|v| 1 << v).sum()).collect();
            found.sort_unstable();
            assert_eq!(found, wanted);
        }
    }
}
