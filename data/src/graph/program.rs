//! A graph as facts below an encoding, and the way back from their terms to its vertices.

use std::fmt::{Display, Write};

use anset_terms::{Symbol, Symbols};
use rustc_hash::FxHashMap;

use super::{Graph, Vertex};
use crate::text::{is_constant, is_integer};

/// The text of a program about a graph.
pub struct Program {
    text: String,
    /// How each vertex is written.
    terms: Vec<String>,
}

impl Program {
    /// The encoding, and the graph as `node/1` and `edge/2`, without its self-loops.
    pub(super) fn new(encoding: &str, graph: &Graph) -> Self {
        let terms = graph.names().iter().map(|name| term(name)).collect();
        let mut program = Self { text: format!("{encoding}\n% The instance.\n"), terms };
        graph.vertices().for_each(|vertex| program.add_vertex("node", vertex));
        graph.edges().for_each(|(from, to)| program.add_pair("edge", from, to));
        program
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The vertex that each term of the program stands for.
    pub fn vertices(&self, symbols: &Symbols) -> impl Fn(Symbol) -> Option<Vertex> {
        let vertices: FxHashMap<_, _> = self.terms.iter().map(String::as_str).zip(0..).collect();
        move |symbol| vertices.get(symbols.display(symbol).as_str()).copied()
    }

    pub(super) fn term(&self, vertex: Vertex) -> &str {
        &self.terms[vertex]
    }

    pub(super) fn add(&mut self, fact: impl Display) {
        let _ = writeln!(self.text, "{fact}.");
    }

    pub(super) fn add_vertex(&mut self, predicate: &str, vertex: Vertex) {
        let _ = writeln!(self.text, "{predicate}({}).", self.terms[vertex]);
    }

    pub(super) fn add_pair(&mut self, predicate: &str, from: Vertex, to: Vertex) {
        let _ = writeln!(self.text, "{predicate}({},{}).", self.terms[from], self.terms[to]);
    }
}

/// Different names give different terms, also in a system with 32-bit integers.
fn term(name: &str) -> String {
    if is_constant(name) || (is_integer(name) && name.parse::<i32>().is_ok()) {
        return name.to_owned();
    }
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_becomes_a_rule() {
        let terms = ["a", "-7", "007", "X", "not", "4294967297", "\"). p(\\\n"].map(term);
        assert_eq!(terms.join(" "), r#"a -7 "007" "X" "not" "4294967297" "\"). p(\\\n""#);
    }
}
