//! DIMACS graphs: `c` comments, one `p edge VERTICES EDGES` line, and an `e FROM TO` line for each edge.

use super::{numbered_vertex, order};
use crate::Problem;
use crate::graph::{Graph, numerals};
use crate::problem::{Report, excerpt};
use crate::text::numbered_lines;

pub(super) fn is_recognized(text: &str) -> bool {
    statements(text).next().is_some_and(|(_, line)| {
        matches!(line.split_whitespace().collect::<Vec<_>>()[..], ["p", kind, count, _]
            if kind.starts_with(char::is_alphabetic) && count.parse::<u64>().is_ok())
    })
}

fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    numbered_lines(text).filter(|(_, line)| !line.starts_with(['c', '#', '%']))
}

pub(super) fn read(text: &str, directed: bool, report: &mut Report) -> Result<Graph, Problem> {
    let mut statements = statements(text);
    let (first, header) = statements.next().unwrap_or((1, ""));
    let ["p", "edge" | "edges" | "col" | "sp", vertices, declared] = header.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return Err(report.problem(first, "a DIMACS graph begins with the line `p edge VERTICES EDGES`"));
    };
    let order = order(vertices, first, report)?;
    let Ok(declared) = declared.parse::<usize>() else {
        return Err(report.problem(first, format!("{} is not a number of edges", excerpt(declared))));
    };
    let (mut edges, mut words) = (Vec::new(), Vec::new());
    for (number, line) in statements {
        words.clear();
        words.extend(line.split_whitespace());
        let vertex = |word| numbered_vertex(word, order, number, report);
        match words[..] {
            ["e" | "a", from, to] => edges.push((vertex(from)?, vertex(to)?)),
            ["e" | "a", from, to, weight] if weight.parse::<f64>().is_ok() => edges.push((vertex(from)?, vertex(to)?)),
            // The weight of a vertex.
            ["n", _, _] => {}
            _ => return Err(report.problem(number, format!("expected `e FROM TO`, not {}", excerpt(line)))),
        }
    }
    let listed = edges.len();
    let graph = Graph::new(numerals(order), edges, directed);
    // Published files count an edge once or twice, however often they list it.
    let distinct = graph.edges().count() + graph.loops().len();
    if ![listed, distinct, 2 * distinct].contains(&declared) {
        report.warn(first, format!("this line declares {declared} edges, but the file lists {listed}"));
    }
    Ok(graph)
}
