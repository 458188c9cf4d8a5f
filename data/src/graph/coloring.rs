//! Colourings of an undirected graph: a quick one, the program that asks for a better one, and the check of either.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clique::large_cliques;
pub use super::tabu::Tabu;
use super::{Graph, Program, Vertex};
use crate::draw::Picture;

const ENCODING: &str = include_str!("../../encodings/color.lp");

/// A colour for each vertex. Colours are numbered from zero, in the order in which they first appear.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Coloring {
    colors: Vec<usize>,
    count: usize,
}

impl Coloring {
    pub fn new(mut colors: Vec<usize>) -> Self {
        let mut numbers = FxHashMap::default();
        for color in &mut colors {
            let next = numbers.len();
            *color = *numbers.entry(*color).or_insert(next);
        }
        Self { colors, count: numbers.len() }
    }

    /// `None` unless the pairs give each vertex one colour.
    pub fn from_pairs(graph: &Graph, pairs: &[(Vertex, usize)]) -> Option<Self> {
        let mut colors = vec![None; graph.order()];
        let is_single = pairs.iter().all(|&(vertex, color)| colors[vertex].replace(color).is_none());
        colors.into_iter().collect::<Option<_>>().filter(|_| is_single).map(Self::new)
    }

    /// DSATUR (Brélaz, 1979): the vertex that sees the most colours goes next, and takes the first that is free.
    pub fn greedy(graph: &Graph) -> Self {
        let mut colors = vec![None; graph.order()];
        let mut seen = vec![FxHashSet::default(); graph.order()];
        let mut queue: BinaryHeap<_> =
            graph.vertices().map(|vertex| (0, graph.degree(vertex), Reverse(vertex))).collect();
        while let Some((_, _, Reverse(vertex))) = queue.pop() {
            if colors[vertex].is_some() {
                continue;
            }
            colors[vertex] = (0..).find(|&color| !seen[vertex].contains(&Some(color)));
            for other in graph.neighbors(vertex) {
                if colors[other].is_none() && seen[other].insert(colors[vertex]) {
                    queue.push((seen[other].len(), graph.degree(other), Reverse(other)));
                }
            }
        }
        Self::new(colors.into_iter().flatten().collect())
    }

    pub fn colors(&self) -> &[usize] {
        &self.colors
    }

    /// How many colours it uses.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The vertices of each colour.
    pub fn classes(&self) -> Vec<Vec<Vertex>> {
        let mut classes = vec![Vec::new(); self.count];
        self.colors.iter().enumerate().for_each(|(vertex, &color)| classes[color].push(vertex));
        classes
    }

    pub fn is_proper(&self, graph: &Graph) -> bool {
        self.colors.len() == graph.order()
            && graph.loops().is_empty()
            && graph.edges().all(|(from, to)| self.colors[from] != self.colors[to])
    }

    pub fn picture(&self, graph: &Graph, title: String) -> Picture {
        let legend = (1..=self.count).map(|color| color.to_string()).collect();
        Picture { colors: self.colors.iter().copied().map(Some).collect(), legend, ..graph.picture(title) }
    }
}

/// What the programs for all numbers of colours have in common.
pub struct Encoder<'a> {
    graph: &'a Graph,
    /// Of one size. The first has its colours fixed.
    cliques: Vec<Vec<Vertex>>,
}

impl<'a> Encoder<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let mut cliques = large_cliques(graph);
        // Fixed colours decide the most where the most edges meet them.
        cliques.sort_by_cached_key(|clique| Reverse(clique.iter().map(|&vertex| graph.degree(vertex)).sum::<usize>()));
        cliques.iter_mut().for_each(|clique| clique.sort_unstable());
        Self { graph, cliques }
    }

    /// Vertices that are all adjacent: a lower bound on the colours.
    pub fn clique(&self) -> &[Vertex] {
        &self.cliques[0]
    }

    /// The program whose answer sets are the colourings with at most `palette` colours, up to renaming these.
    pub fn program(&self, palette: usize) -> Program {
        let mut program = Program::new(ENCODING, self.graph);
        self.graph.loops().iter().for_each(|&vertex| program.add_pair("edge", vertex, vertex));
        program.add(format_args!("palette(1..{})", palette.min(self.graph.order())));
        for (color, &vertex) in (1..).zip(self.clique()) {
            program.add(format!("fixed({},{color})", program.term(vertex)));
        }
        self.chain().windows(2).for_each(|pair| program.add_pair("next", pair[0], pair[1]));
        if self.clique().len() == palette {
            for (number, clique) in self.cliques.iter().enumerate().skip(1) {
                clique.iter().for_each(|&vertex| program.add(format!("member({number},{})", program.term(vertex))));
            }
        }
        program
    }

    /// One program whose optimum is the fewest colours.
    pub fn minimizing_program(&self) -> Program {
        let mut program = self.program(Coloring::greedy(self.graph).count());
        program.add("\n#minimize { 1,C : color(V,C) }");
        program
    }

    /// The clique, and then always the vertex with the most neighbours before it, so that new colours come early.
    fn chain(&self) -> Vec<Vertex> {
        let graph = self.graph;
        let (mut chain, mut links) = (Vec::new(), vec![Some(0); graph.order()]);
        let entry = |links: usize, vertex| (links, graph.degree(vertex), Reverse(vertex));
        let mut queue: BinaryHeap<_> = graph.vertices().map(|vertex| entry(0, vertex)).collect();
        queue.extend(self.clique().iter().map(|&vertex| entry(usize::MAX, vertex)));
        while let Some((_, _, Reverse(vertex))) = queue.pop() {
            if links[vertex].take().is_none() {
                continue;
            }
            chain.push(vertex);
            for other in graph.neighbors(vertex) {
                if let Some(count) = &mut links[other] {
                    *count += 1;
                    queue.push(entry(*count, other));
                }
            }
        }
        chain
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn greedy_colouring_is_exact_on_rings() {
        for order in 3..9 {
            let ring = Graph::numbered(order, (0..order).map(|vertex| (vertex, (vertex + 1) % order)));
            let coloring = Coloring::greedy(&ring);
            assert!(coloring.is_proper(&ring) && coloring.count() == 2 + order % 2);
            assert!(!Coloring::new(vec![0; order]).is_proper(&ring));
        }
    }
}
