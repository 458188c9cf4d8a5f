//! Tabu search for a colouring with a given number of colours (Hertz and de Werra, 1987; the tenure is that of
//! Galinier and Hao, 1999). It often finds one long before the solver, and can never show that there is none.

use super::coloring::Coloring;
use super::{Graph, Vertex};

pub struct Tabu<'a> {
    graph: &'a Graph,
    palette: usize,
    colors: Vec<usize>,
    /// By vertex and colour: how many neighbours have that colour.
    clashes: Vec<i32>,
    /// By vertex and colour: the step until which the vertex may not take the colour again.
    banned_until: Vec<u64>,
    /// Holds every vertex that shares its colour with a neighbour, and others until they are next looked at.
    suspects: Vec<Vertex>,
    is_suspect: Vec<bool>,
    /// The number of edges within a colour, and the least that it has been.
    faults: i64,
    fewest_faults: i64,
    step: u64,
    random: fastrand::Rng,
}

impl<'a> Tabu<'a> {
    /// Starts from a colouring with more colours than `palette`, which must not be zero.
    pub fn new(graph: &'a Graph, start: &Coloring, palette: usize, seed: u64) -> Self {
        let mut colors = start.colors().to_vec();
        let mut clashes = vec![0; graph.order() * palette];
        let (kept, surplus): (Vec<_>, Vec<_>) = graph.vertices().partition(|&vertex| colors[vertex] < palette);
        let mut faults = 0;
        for vertex in kept.into_iter().chain(surplus) {
            let row = &clashes[vertex * palette..][..palette];
            if colors[vertex] >= palette {
                colors[vertex] = (0..palette).min_by_key(|&color| row[color]).expect("there is a colour");
            }
            faults += i64::from(row[colors[vertex]]);
            graph.neighbors(vertex).for_each(|other| clashes[other * palette + colors[vertex]] += 1);
        }
        Self {
            graph,
            palette,
            colors,
            banned_until: vec![0; clashes.len()],
            clashes,
            suspects: graph.vertices().collect(),
            is_suspect: vec![true; graph.order()],
            faults,
            fewest_faults: faults,
            step: 0,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    /// Goes on for about `work` looks at a table entry.
    pub fn run(&mut self, work: u64) -> Option<Coloring> {
        let mut done = 0;
        while self.faults > 0 && done < work {
            self.step += 1;
            self.clear_suspects();
            done += (self.suspects.len() * self.palette) as u64;
            if let Some((vertex, color)) = self.best_move() {
                self.recolor(vertex, color);
                done += 2 * self.graph.degree(vertex) as u64;
            }
        }
        (self.faults == 0).then(|| Coloring::new(self.colors.clone()))
    }

    fn clear_suspects(&mut self) {
        self.suspects.retain(|&vertex| {
            self.is_suspect[vertex] = self.clashes[vertex * self.palette + self.colors[vertex]] > 0;
            self.is_suspect[vertex]
        });
    }

    /// One of the moves that leave the fewest faults. A banned move counts only if it sets a record.
    fn best_move(&mut self) -> Option<(Vertex, usize)> {
        let (mut best, mut least_change, mut ties) = (None, i32::MAX, 0u32);
        for &vertex in &self.suspects {
            let (start, own) = (vertex * self.palette, self.colors[vertex]);
            let row = &self.clashes[start..][..self.palette];
            for (color, &clashes) in row.iter().enumerate() {
                let change = clashes - row[own];
                if change > least_change || color == own {
                    continue;
                }
                if self.banned_until[start + color] > self.step && self.faults + i64::from(change) >= self.fewest_faults
                {
                    continue;
                }
                ties = if change < least_change { 1 } else { ties + 1 };
                least_change = change;
                if self.random.u32(..ties) == 0 {
                    best = Some((vertex, color));
                }
            }
        }
        best
    }

    fn recolor(&mut self, vertex: Vertex, color: usize) {
        let (start, old) = (vertex * self.palette, std::mem::replace(&mut self.colors[vertex], color));
        self.faults += i64::from(self.clashes[start + color] - self.clashes[start + old]);
        self.fewest_faults = self.fewest_faults.min(self.faults);
        self.banned_until[start + old] = self.step + 1 + self.random.u64(..10) + self.suspects.len() as u64 * 3 / 5;
        for other in self.graph.neighbors(vertex) {
            self.clashes[other * self.palette + old] -= 1;
            self.clashes[other * self.palette + color] += 1;
            if self.colors[other] == color && !std::mem::replace(&mut self.is_suspect[other], true) {
                self.suspects.push(other);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_planted_colouring_and_no_false_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let pairs = (0..120).flat_map(|from| (0..from).map(move |to| (from, to)));
        let graph = Graph::numbered(120, pairs.filter(|(from, to)| from % 5 != to % 5 && random.f32() < 0.3));
        let start = Coloring::new(graph.vertices().collect());
        let found = Tabu::new(&graph, &start, 5, 0).run(100_000_000).unwrap();
        assert!(found.is_proper(&graph) && found.count() == 5);
        assert_eq!(Tabu::new(&graph, &start, 3, 0).run(100_000), None);
        assert_eq!(Tabu::new(&graph, &start, 1, 0).run(100_000), None);
    }
}
