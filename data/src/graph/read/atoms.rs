//! The graph that facts describe.

use anset_terms::{Symbols, View};

use crate::draw::number_terms;
use crate::graph::Graph;
use crate::problem::{Problem, Report};

const VERTICES: [&str; 4] = ["v", "node", "vertex", "vtx"];
const EDGES: [&str; 3] = ["e", "edge", "arc"];

pub(super) fn is_predicate(name: &str) -> bool {
    VERTICES.contains(&name) || EDGES.contains(&name)
}

/// Reads `v/1`, `node/1`, `e/2` and `edge/2` from the facts of `file`; other predicates are passed over.
pub fn from_atoms<'a>(
    file: &str,
    symbols: &Symbols,
    facts: impl IntoIterator<Item = View<'a>>,
    directed: bool,
) -> Result<Graph, Problem> {
    let report = Report::new(file);
    let (mut vertices, mut edges, mut misfit) = (Vec::new(), Vec::new(), None);
    for fact in facts {
        let View::Function(fact) = fact else { continue };
        let name = symbols.text(fact.name);
        match *fact.arguments {
            _ if fact.negated || !is_predicate(name) => {}
            [vertex] if VERTICES.contains(&name) => vertices.push(vertex),
            [from, to] if EDGES.contains(&name) => edges.push((from, to)),
            _ => misfit = Some(fact.signature()),
        }
    }
    // Beside proper edges, it is something else: published graphs give their number of edges as `e/1`.
    if let Some(misfit) = misfit.filter(|_| edges.is_empty()) {
        let found = symbols.display_signature(misfit);
        return Err(report.problem(None, format!("{found} is neither a vertex nor an edge: use node/1 and edge/2")));
    }
    if edges.is_empty() && vertices.is_empty() {
        return Err(report.problem(None, "there are no facts of v/1, e/2, node/1 or edge/2"));
    }
    vertices.extend(edges.iter().flat_map(|&(from, to)| [from, to]));
    let (names, numbers) = number_terms(vertices, symbols);
    Ok(Graph::new(names, edges.iter().map(|(from, to)| (numbers[from] as usize, numbers[to] as usize)), directed))
}
