//! Hamiltonian cycles: plain reasons why there is none, the program that asks for one, and the check of its answer.

use petgraph::algo::articulation_points::articulation_points;
use petgraph::graph::UnGraph;

use super::{Graph, Program, Vertex};
use crate::draw::Picture;
use crate::problem::excerpt;

const UNDIRECTED: &str = include_str!("../../encodings/hamilton.lp");
const DIRECTED: &str = include_str!("../../encodings/hamilton-directed.lp");
const EDGES_KEPT: usize = 5;

/// The vertices in the order of a cycle. It begins at the first vertex and, if it has a choice, goes on to the
/// earlier neighbour.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Cycle(Vec<Vertex>);

impl Cycle {
    /// `None` unless the edges make one cycle of the graph through all its vertices.
    pub fn from_edges(graph: &Graph, edges: &[(Vertex, Vertex)]) -> Option<Self> {
        if edges.len() != graph.order() || !edges.iter().all(|&(from, to)| graph.has_edge(from, to)) {
            return None;
        }
        let mut exits = vec![[Vertex::MAX; 2]; graph.order()];
        let backwards = edges.iter().filter(|_| !graph.is_directed()).map(|&(from, to)| (to, from));
        for (from, to) in edges.iter().copied().chain(backwards) {
            *exits[from].iter_mut().find(|exit| **exit == Vertex::MAX)? = to;
            exits[from].sort_unstable();
        }
        let (mut cycle, mut visited) = (Vec::with_capacity(graph.order()), vec![false; graph.order()]);
        let mut next = Some(0);
        while let Some(vertex) = next {
            cycle.push(vertex);
            visited[vertex] = true;
            next = exits[vertex].into_iter().find(|&exit| visited.get(exit) == Some(&false));
        }
        let is_closed = exits[cycle[cycle.len() - 1]].contains(&0) && (graph.is_directed() || cycle.len() != 2);
        (cycle.len() == graph.order() && is_closed).then_some(Self(cycle))
    }

    pub fn vertices(&self) -> &[Vertex] {
        &self.0
    }

    pub fn picture(&self, graph: &Graph, title: String) -> Picture {
        let steps = self.0.iter().zip(self.0.iter().cycle().skip(1));
        let picked = steps.map(|(&from, &to)| (from as u32, to as u32)).collect();
        Picture { picked, picked_directed: graph.is_directed(), ..graph.picture(title) }
    }
}

/// The program whose answer sets are the graph's Hamiltonian cycles, as `in/2`.
pub fn program(graph: &Graph) -> Program {
    // Only in a graph of one vertex can a self-loop be part of the cycle.
    let is_single = graph.order() == 1;
    let mut program = Program::new(if graph.is_directed() || is_single { DIRECTED } else { UNDIRECTED }, graph);
    if is_single && graph.has_edge(0, 0) {
        program.add_pair("edge", 0, 0);
    }
    program.add_vertex("start", graph.vertices().min_by_key(|&vertex| graph.degree(vertex)).unwrap_or(0));
    program
}

/// A dense graph with only a few random edges of each vertex, which most often still hold a cycle, at a fraction of
/// the cost. `None` if the graph is not dense.
pub fn thinned(graph: &Graph, seed: u64) -> Option<Graph> {
    if graph.edges().count() <= 4 * EDGES_KEPT * graph.order() {
        return None;
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let mut sample = |graph: &Graph| -> Vec<_> {
        let of_vertex = |from| random.choose_multiple(graph.neighbors(from).map(|to| (from, to)), EDGES_KEPT);
        graph.vertices().flat_map(of_vertex).collect()
    };
    let mut edges = sample(graph);
    if graph.is_directed() {
        edges.extend(sample(&graph.reversed()).into_iter().map(|(to, from)| (from, to)));
    }
    Some(Graph::new(graph.names().to_vec(), edges, graph.is_directed()))
}

/// A reason, in words, why the graph has no Hamiltonian cycle, if one shows without search. Those that rest on
/// counting would take clause learning exponential time.
pub fn obstacle(graph: &Graph) -> Option<String> {
    let name = |vertex: Vertex| excerpt(&graph.names()[vertex]);
    if graph.order() == 1 {
        return graph.loops().is_empty().then(|| "the only vertex has no self-loop".to_owned());
    }
    if graph.is_directed() {
        let reversed = graph.reversed();
        let unreached = |graph| sides(graph).iter().position(Option::is_none);
        if let Some((from, to)) = unreached(graph).map(|to| (0, to)).or(unreached(&reversed).map(|from| (from, 0))) {
            return Some(format!("no path leads from {} to {}", name(from), name(to)));
        }
        return if graph.order() > 2 { obstacle(&graph.undirected()) } else { None };
    }
    if let Some(vertex) = graph.vertices().find(|&vertex| graph.degree(vertex) < 2) {
        let neighbors = if graph.degree(vertex) == 0 { "no neighbour" } else { "only one neighbour" };
        let aside = if graph.has_edge(vertex, vertex) { " besides itself" } else { "" };
        return Some(format!("vertex {} has {neighbors}{aside}", name(vertex)));
    }
    let sides = sides(graph);
    if let Some(vertex) = sides.iter().position(Option::is_none) {
        return Some(format!("no path joins {} and {}", name(0), name(vertex)));
    }
    let left = sides.iter().filter(|&&side| side == Some(true)).count();
    let right = graph.order() - left;
    if left != right && graph.edges().all(|(from, to)| sides[from] != sides[to]) {
        return Some(format!(
            "every edge joins a set of {left} vertices to the other {right}, so a cycle must alternate"
        ));
    }
    let edges = graph.edges().map(|(from, to)| (from as u32, to as u32));
    let cut = articulation_points(&UnGraph::<(), ()>::from_edges(edges)).into_iter().min()?;
    Some(format!("the graph falls apart without vertex {}", name(cut.index())))
}

/// For the vertices that the first one reaches, whether a path of even length was found.
fn sides(graph: &Graph) -> Vec<Option<bool>> {
    let (mut sides, mut stack) = (vec![None; graph.order()], vec![0]);
    sides[0] = Some(true);
    while let Some(vertex) = stack.pop() {
        for other in graph.neighbors(vertex) {
            if sides[other].is_none() {
                sides[other] = sides[vertex].map(|side| !side);
                stack.push(other);
            }
        }
    }
    sides
}

#[cfg(test)]
mod tests {
    use super::*;

    const TRIANGLES: [(Vertex, Vertex); 6] = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)];

    #[test]
    fn only_one_cycle_through_all_vertices_passes() {
        let graph = Graph::numbered(6, TRIANGLES.into_iter().chain([(2, 3), (5, 0)]));
        let ring = [(5, 0), (1, 0), (1, 2), (4, 5), (3, 4), (2, 3)];
        assert_eq!(Cycle::from_edges(&graph, &ring).unwrap().vertices(), [0, 1, 2, 3, 4, 5]);
        assert_eq!(Cycle::from_edges(&graph, &TRIANGLES), None);
        assert_eq!(Cycle::from_edges(&graph, &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 3)]), None);
        assert_eq!(Cycle::from_edges(&Graph::numbered(6, TRIANGLES), &ring), None);
    }

    #[test]
    fn obstacles_are_named() {
        let reason = |order, edges: &[_]| obstacle(&Graph::numbered(order, edges.iter().copied())).unwrap();
        assert_eq!(reason(2, &[(0, 0), (0, 1)]), "vertex `1` has only one neighbour besides itself");
        assert_eq!(reason(6, &TRIANGLES), "no path joins `1` and `4`");
        assert_eq!(reason(6, &[&TRIANGLES[..], &[(2, 3)]].concat()), "the graph falls apart without vertex `3`");
        assert!(reason(5, &[(0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (1, 4)]).contains("2 vertices to the other 3"));
    }

    #[test]
    fn a_long_ring_has_no_obstacle() {
        let order = 200_000;
        assert_eq!(obstacle(&Graph::numbered(order, (0..order).map(|vertex| (vertex, (vertex + 1) % order)))), None);
    }
}
