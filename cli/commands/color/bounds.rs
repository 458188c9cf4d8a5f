//! What is known about the colours that a graph needs, and how that is put.

use anset_data::draw::Picture;
use anset_data::graph::Graph;
use anset_data::graph::coloring::Coloring;
use serde_json::Value;

use crate::graph::{Findings, Progress, word};

/// A larger clique is named by its size alone.
const MOST_NAMED: usize = 12;

#[derive(Default)]
pub struct Bounds {
    /// `--colors`.
    allowed: Option<usize>,
    /// The best colouring so far that has no more than the allowed colours.
    best: Option<Coloring>,
    /// No colouring has fewer colours.
    pub lower: usize,
    clique: Vec<String>,
    /// The most colours of any colouring listed.
    pub most_listed: usize,
    /// Why no number of colours would do.
    pub obstacle: Option<String>,
}

impl Bounds {
    pub fn new(allowed: Option<usize>) -> Self {
        Self { allowed, lower: 1, ..Self::default() }
    }

    pub fn improve(&mut self, coloring: &Coloring) {
        if self.allowed.is_none_or(|allowed| coloring.count() <= allowed) {
            self.best = Some(coloring.clone());
        }
    }

    pub fn set_clique<'a>(&mut self, names: impl Iterator<Item = &'a String>) {
        self.clique = names.cloned().collect();
        self.lower = self.clique.len();
    }

    /// The colours of what is printed.
    fn used(&self) -> Option<usize> {
        if self.most_listed > 0 { Some(self.most_listed) } else { self.best.as_ref().map(Coloring::count) }
    }

    /// Why there is no colouring below the lower bound.
    fn proof(&self) -> String {
        match self.clique.len() {
            size if size < self.lower => format!("the search has ruled out {}", colors(self.lower - 1)),
            0 | 1 => "the graph has a vertex".into(),
            size @ ..=MOST_NAMED => {
                let names: Vec<_> = self.clique.iter().map(|name| word(name)).collect();
                format!("the vertices {} are {}adjacent", names.join(" "), if size > 2 { "all " } else { "" })
            }
            size => format!("{size} vertices are all adjacent"),
        }
    }

    fn reason(&self) -> String {
        self.obstacle.clone().unwrap_or_else(|| self.proof())
    }
}

fn colors(count: usize) -> String {
    format!("{count} colour{}", if count == 1 { "" } else { "s" })
}

impl Findings for Bounds {
    type Solution = Coloring;

    fn text(graph: &Graph, coloring: &Coloring, number: u64) -> String {
        let lines = (1..).zip(coloring.classes()).map(|(color, class)| {
            let names: Vec<_> = class.iter().map(|&vertex| word(&graph.names()[vertex])).collect();
            format!("\n  {color}: {}", names.join(" "))
        });
        format!("Colouring {number}:{}", lines.collect::<String>())
    }

    fn json(graph: &Graph, coloring: &Coloring) -> String {
        let member = |(name, color): (&String, &usize)| format!("{}: {}", Value::from(name.as_str()), color + 1);
        format!("{{{}}}", graph.names().iter().zip(coloring.colors()).map(member).collect::<Vec<_>>().join(", "))
    }

    fn picture(&self, graph: &Graph, coloring: &Coloring) -> Picture {
        let rank = if coloring.count() == self.lower { ", the fewest possible" } else { "" };
        coloring.picture(graph, format!("{}{rank}", colors(coloring.count())))
    }

    fn fallback(&self) -> Option<Coloring> {
        self.best.clone()
    }

    fn summary(&self, Progress { count, complete }: Progress) -> String {
        let limit = self.allowed.map_or_else(String::new, |allowed| format!(" with {}", colors(allowed)));
        let verdict = match self.used() {
            None if complete => return format!("No colouring{limit}: {}.", self.reason()),
            None => return format!("Stopped before a colouring{limit} was found or ruled out."),
            Some(used) if used == self.lower => format!("{}, proved to be the fewest: {}.", colors(used), self.proof()),
            Some(used) if count > 1 => format!("At most {} each.", colors(used)),
            Some(used) => format!("{}, not proved to be the fewest: the lower bound is {}.", colors(used), self.lower),
        };
        match (count, complete) {
            (1, false) => verdict,
            (1, true) => format!("{verdict}\nIt is the only colouring, up to renaming the colours."),
            (_, true) => format!("{verdict}\n{count} colourings in all, up to renaming the colours."),
            (_, false) => format!("{verdict}\n{count} colourings, up to renaming the colours; there may be more."),
        }
    }

    fn members(&self, Progress { count, complete }: Progress) -> Vec<(&'static str, Value)> {
        let mut members = vec![("colors", self.used().into()), ("optimal", (self.used() == Some(self.lower)).into())];
        if self.obstacle.is_none() {
            members.extend([("lower_bound", self.lower.into()), ("clique", self.clique.clone().into())]);
        }
        members.extend((count == 0 && complete).then(|| ("reason", self.reason().into())));
        members
    }

    fn status_line(&self) -> Option<String> {
        Some(match (self.allowed, self.used()) {
            (Some(allowed), _) => format!("trying {}", colors(allowed)),
            (None, used) => format!("between {} and {}", self.lower, colors(used?)),
        })
    }
}
