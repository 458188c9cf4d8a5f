//! Graphs: their file formats, and what can be said of colourings and Hamiltonian cycles without a solver.

mod clique;
pub mod coloring;
pub mod hamilton;
mod program;
mod read;
mod tabu;

use rustc_hash::FxHashMap;

use crate::draw::Picture;
pub use program::Program;
pub use read::{Format, Options, Reading, from_atoms, read};

/// A vertex's place in [`Graph::names`].
pub type Vertex = usize;

/// A graph without repeated edges.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Graph {
    names: Vec<String>,
    /// Sorted, and without self-loops. An undirected edge is listed at both ends.
    neighbors: Vec<Vec<u32>>,
    /// The vertices with an edge to themselves, sorted.
    loops: Vec<Vertex>,
    directed: bool,
}

impl Graph {
    /// An undirected graph on the vertices `1`, `2` and so on; `edges` count them from zero.
    #[cfg(test)]
    pub fn numbered(order: usize, edges: impl IntoIterator<Item = (Vertex, Vertex)>) -> Self {
        Self::new(numerals(order), edges, false)
    }

    pub fn new(names: Vec<String>, edges: impl IntoIterator<Item = (Vertex, Vertex)>, directed: bool) -> Self {
        let (mut neighbors, mut loops) = (vec![Vec::new(); names.len()], Vec::new());
        for (from, to) in edges {
            if from == to {
                loops.push(from);
                continue;
            }
            neighbors[from].push(to as u32);
            if !directed {
                neighbors[to].push(from as u32);
            }
        }
        for list in &mut neighbors {
            list.sort_unstable();
            list.dedup();
        }
        loops.sort_unstable();
        loops.dedup();
        Self { names, neighbors, loops, directed }
    }

    /// The same graph with every edge going both ways.
    pub fn undirected(&self) -> Self {
        Self { loops: self.loops.clone(), ..Self::new(self.names.clone(), self.edges(), false) }
    }

    /// The directed graph with an edge for each way that an edge of this one can be taken.
    pub fn directed(&self) -> Self {
        Self { directed: true, ..self.clone() }
    }

    pub fn reversed(&self) -> Self {
        let edges = self.edges().map(|(from, to)| (to, from));
        Self { loops: self.loops.clone(), ..Self::new(self.names.clone(), edges, self.directed) }
    }

    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The number of vertices.
    pub fn order(&self) -> usize {
        self.names.len()
    }

    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.order()
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn loops(&self) -> &[Vertex] {
        &self.loops
    }

    /// Where the edges from a vertex lead, in ascending order.
    pub fn neighbors(&self, vertex: Vertex) -> impl ExactSizeIterator<Item = Vertex> + Clone + '_ {
        self.neighbors[vertex].iter().map(|&other| other as Vertex)
    }

    pub fn degree(&self, vertex: Vertex) -> usize {
        self.neighbors[vertex].len()
    }

    pub fn has_edge(&self, from: Vertex, to: Vertex) -> bool {
        if from == to {
            self.loops.binary_search(&from).is_ok()
        } else {
            self.neighbors[from].binary_search(&(to as u32)).is_ok()
        }
    }

    /// Each edge once, without the self-loops.
    pub fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex)> + '_ {
        let all = self.vertices().flat_map(|from| self.neighbors(from).map(move |to| (from, to)));
        all.filter(|(from, to)| self.directed || from < to)
    }

    /// The plain graph, for a solution to be drawn on.
    pub fn picture(&self, title: String) -> Picture {
        let edges = self.edges().chain(self.loops.iter().map(|&vertex| (vertex, vertex)));
        let edges = edges.map(|(from, to)| (from as u32, to as u32)).collect();
        Picture { title, names: self.names.clone(), edges, directed: self.directed, ..Picture::default() }
    }
}

/// The names of vertices that are numbered from one.
fn numerals(order: usize) -> Vec<String> {
    (1..=order).map(|number| number.to_string()).collect()
}

/// Collects a graph whose vertices are known by their names.
#[derive(Default)]
struct Builder {
    names: Vec<String>,
    numbers: FxHashMap<String, Vertex>,
    edges: Vec<(Vertex, Vertex)>,
}

impl Builder {
    fn vertex(&mut self, name: &str) -> Vertex {
        self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    fn edge(&mut self, from: &str, to: &str) {
        let edge = (self.vertex(from), self.vertex(to));
        self.edges.push(edge);
    }

    /// Vertices keep the order of the file, unless all are numbers.
    fn finish(self, directed: bool) -> Graph {
        let Ok(values) = self.names.iter().map(|name| name.parse::<i64>()).collect::<Result<Vec<_>, _>>() else {
            return Graph::new(self.names, self.edges, directed);
        };
        let mut sorted: Vec<_> = (0..values.len()).collect();
        sorted.sort_by_key(|&vertex| values[vertex]);
        let mut places = vec![0; sorted.len()];
        sorted.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = place);
        let names = sorted.iter().map(|&vertex| self.names[vertex].clone()).collect();
        Graph::new(names, self.edges.iter().map(|&(from, to)| (places[from], places[to])), directed)
    }
}
