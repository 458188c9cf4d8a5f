//! Graph files, and how their format is told.

mod atoms;
mod dimacs;
mod dot;
mod edge_list;
#[cfg(test)]
mod tests;
mod tsplib;

pub use atoms::from_atoms;

use super::{Graph, Vertex};
use crate::Problem;
use crate::problem::{Report, excerpt};
use crate::text::{decode, numbered_lines};

/// A file that declares more vertices than this is taken to be damaged.
const GREATEST_ORDER: usize = 50_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Format {
    Dimacs,
    Tsplib,
    Dot,
    EdgeList,
    Facts,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Options {
    /// `None` tells it from the content and the file's name.
    pub format: Option<Format>,
    /// `None` leaves it to the file: only a DOT `digraph` is directed.
    pub directed: Option<bool>,
    /// Whether the first row of an edge list names the columns; `None` judges by its words.
    pub header: Option<bool>,
    /// What separates the cells of an edge list; `None` detects it.
    pub separator: Option<u8>,
}

pub enum Reading {
    Graph(Graph),
    /// The text of a program, to be grounded and given to [`from_atoms`].
    Facts(String),
}

/// Reads the graph in `bytes`, and returns it with the warnings. `file` is its name for messages.
pub fn read(file: &str, bytes: &[u8], options: &Options) -> Result<(Reading, Vec<Problem>), Problem> {
    let mut report = Report::new(file);
    let text = decode(bytes, &mut report)?;
    let directed = options.directed == Some(true);
    let graph = match options.format.map_or_else(|| detect(&text, &report), Ok)? {
        Format::Dimacs => dimacs::read(&text, directed, &mut report)?,
        Format::Tsplib => tsplib::read(&text, directed, &mut report)?,
        Format::Dot => dot::read(&text, options.directed, &mut report)?,
        Format::EdgeList => edge_list::read(&text, options, &mut report)?,
        Format::Facts => return Ok((Reading::Facts(text), report.warnings)),
    };
    if graph.order() == 0 {
        return Err(report.problem(None, "the file holds no vertex"));
    }
    Ok((Reading::Graph(graph), report.warnings))
}

/// The content comes first, since DIMACS files in particular go by many extensions.
fn detect(text: &str, report: &Report) -> Result<Format, Problem> {
    let extension = report.extension();
    let start = text.trim_start();
    let is_markup = start.starts_with("<?xml") || start.starts_with("<graphml") || start.starts_with("%%MatrixMarket");
    if is_markup || ["json", "gml", "graphml", "gexf", "mtx", "net", "g6"].contains(&extension.as_str()) {
        let message = "this format is not supported; give DIMACS, TSPLIB, DOT, an edge list or facts";
        return Err(report.problem(None, message));
    }
    Ok(match extension.as_str() {
        "csv" | "tsv" => Format::EdgeList,
        "lp" | "asp" | "pl" => Format::Facts,
        "dot" | "gv" => Format::Dot,
        _ if dimacs::is_recognized(text) => Format::Dimacs,
        _ if tsplib::is_recognized(text) => Format::Tsplib,
        _ if dot::is_recognized(text) => Format::Dot,
        _ if numbered_lines(text).any(|(_, line)| is_fact(line)) => Format::Facts,
        "col" | "clq" | "dimacs" => Format::Dimacs,
        "hcp" | "tsp" => Format::Tsplib,
        _ => Format::EdgeList,
    })
}

fn is_fact(line: &str) -> bool {
    line.split_once('(').is_some_and(|(name, rest)| atoms::is_predicate(name.trim_end()) && rest.contains('.'))
}

/// The number of vertices that a file declares.
fn order(word: &str, line: usize, report: &Report) -> Result<usize, Problem> {
    match word.parse() {
        Ok(order @ ..=GREATEST_ORDER) => Ok(order),
        Ok(_) => Err(report.problem(line, format!("a graph can have at most {GREATEST_ORDER} vertices"))),
        Err(_) => Err(report.problem(line, format!("{} is not a number of vertices", excerpt(word)))),
    }
}

/// A vertex of a format that numbers them from one.
fn numbered_vertex(word: &str, order: usize, line: usize, report: &Report) -> Result<Vertex, Problem> {
    match word.parse::<usize>() {
        Ok(number) if (1..=order).contains(&number) => Ok(number - 1),
        _ => Err(report.problem(line, format!("{} is not a vertex: they run from 1 to {order}", excerpt(word)))),
    }
}
