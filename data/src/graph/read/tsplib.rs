//! TSPLIB's Hamiltonian cycle problems: `KEY : VALUE` lines, then the edges in pairs or in adjacency lists.

use super::{numbered_vertex, order};
use crate::Problem;
use crate::graph::{Graph, numerals};
use crate::problem::{Report, excerpt};
use crate::text::numbered_lines;

pub(super) fn is_recognized(text: &str) -> bool {
    numbered_lines(text).take(50).any(|(_, line)| line.contains(':') && entry(line).0 == "DIMENSION")
}

fn entry(line: &str) -> (String, &str) {
    let (key, value) = line.split_once(':').or_else(|| line.split_once(char::is_whitespace)).unwrap_or((line, ""));
    (key.trim().to_uppercase(), value.trim())
}

pub(super) fn read(text: &str, directed: bool, report: &mut Report) -> Result<Graph, Problem> {
    let mut lines = numbered_lines(text);
    let (mut dimension, mut adjacency_lists) = (None, false);
    let order = loop {
        let Some((number, line)) = lines.next() else {
            return Err(report.problem(None, "this TSPLIB file has no EDGE_DATA_SECTION"));
        };
        let (key, value) = entry(line);
        match (key.as_str(), value.to_uppercase().as_str()) {
            ("DIMENSION", _) => dimension = Some(order(value, number, report)?),
            ("TYPE", "HCP") | ("EDGE_DATA_FORMAT", "EDGE_LIST") => {}
            ("EDGE_DATA_FORMAT", "ADJ_LIST") => adjacency_lists = true,
            ("TYPE" | "EDGE_DATA_FORMAT", _) => {
                let message = format!("{} is not supported: only HCP, as EDGE_LIST or ADJ_LIST", excerpt(value));
                return Err(report.problem(number, message));
            }
            ("EDGE_DATA_SECTION", "") => {
                break dimension.ok_or_else(|| report.problem(number, "DIMENSION must come before the edges"))?;
            }
            _ if line.starts_with(|first: char| first.is_ascii_digit()) => {
                return Err(report.problem(number, "EDGE_DATA_SECTION must come before the edges"));
            }
            _ => {}
        }
    };
    let (mut edges, mut from, mut closed) = (Vec::new(), None, false);
    for (number, line) in lines {
        if line.eq_ignore_ascii_case("EOF") {
            closed = true;
            continue;
        }
        if line.starts_with("FIXED_EDGES") {
            return Err(report.problem(number, "fixed edges are not supported; add them to --print-program's output"));
        }
        for word in line.split_whitespace() {
            match (word, from) {
                ("-1", Some(_)) if adjacency_lists => from = None,
                ("-1", None) => closed = true,
                _ if closed => return Err(report.problem(number, format!("{} follows the last edge", excerpt(word)))),
                (_, None) => from = Some(numbered_vertex(word, order, number, report)?),
                (_, Some(source)) => {
                    edges.push((source, numbered_vertex(word, order, number, report)?));
                    from = from.filter(|_| adjacency_lists);
                }
            }
        }
        if from.is_some() && !adjacency_lists {
            return Err(report.problem(number, format!("an edge is two vertices, not {}", excerpt(line))));
        }
    }
    if !closed {
        report.warn(None, "the edges end without -1 or EOF, so the file may be cut short");
    }
    Ok(Graph::new(numerals(order), edges, directed))
}
