//! `anset hamilton`: cycles through every vertex of a graph.

use std::sync::Arc;

use anset_data::draw::Picture;
use anset_data::graph::hamilton::{self, Cycle};
use anset_data::graph::{Graph, Vertex};
use serde_json::Value;

use crate::context::Context;
use crate::graph::{Findings, Listing, Options, Progress, Search, Step, print_program, word, wrong_solution};
use crate::outcome::{Failure, Outcome};

const CONFLICTS_A_TURN: u64 = 10_000;
const SECOND_SEARCH_CONFLICTS: u64 = 3000;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  anset hamilton knight.col --draw tour.svg\n  anset hamilton roads.csv --directed -n 0"
)]
pub struct Arguments {
    /// Edges lead one way only [default: only in a DOT digraph]
    #[arg(long)]
    directed: bool,
    /// Edges lead both ways, even in a DOT digraph
    #[arg(long, conflicts_with = "directed")]
    undirected: bool,
    #[command(flatten)]
    options: Options,
}

pub fn run(Arguments { directed, undirected, options }: Arguments, context: &Context) -> Outcome {
    let graph = Arc::new(options.begin((directed || undirected).then_some(directed), context)?);
    if options.print_program {
        return print_program(&hamilton::program(&graph));
    }
    Listing::run(graph.clone(), Cycles::default(), &options, context, |listing| {
        if let Some(obstacle) = hamilton::obstacle(&graph) {
            listing.update(|cycles| cycles.obstacle = Some(obstacle));
            return Ok(true);
        }
        let add = |edges: Vec<_>| Ok(listing.add(Cycle::from_edges(&graph, &edges).ok_or_else(wrong_solution)?)?);
        if options.models != 1 {
            return Search::enumerate(&hamilton::program(&graph), &options, context, add);
        }
        find_one(&graph, &options, context)?.map_or(Ok(true), |edges| add(edges).map(|()| false))
    })
}

/// Leaving the edges without direction is faster on most graphs, but far slower on some. So where that does not
/// succeed at once, a search with directions gets a share of the turns.
fn find_one(graph: &Graph, options: &Options, context: &Context) -> Result<Option<Vec<(Vertex, Vertex)>>, Failure> {
    let start = |graph: &Graph, conflicts| Search::in_turns(&hamilton::program(graph), conflicts, options, context);
    if let Some(thinned) = hamilton::thinned(graph, options.seed)
        && let Step::Found(edges) = start(&thinned, CONFLICTS_A_TURN)?.next(context)?
    {
        return Ok(Some(edges));
    }
    let mut searches = vec![start(graph, CONFLICTS_A_TURN)?];
    loop {
        match searches[0].next(context)? {
            Step::Found(edges) => return Ok(Some(edges)),
            Step::Exhausted => return Ok(None),
            Step::Paused if searches.len() == 1 && !graph.is_directed() => {
                searches.push(start(&graph.directed(), SECOND_SEARCH_CONFLICTS)?)
            }
            Step::Paused => {}
        }
        searches.rotate_left(1);
    }
}

#[derive(Default)]
struct Cycles {
    obstacle: Option<String>,
}

fn names<'a>(graph: &'a Graph, cycle: &Cycle) -> impl Iterator<Item = &'a str> {
    cycle.vertices().iter().map(|&vertex| graph.names()[vertex].as_str())
}

impl Findings for Cycles {
    type Solution = Cycle;

    fn text(graph: &Graph, cycle: &Cycle, number: u64) -> String {
        format!("Cycle {number}: {}", names(graph, cycle).map(word).collect::<Vec<_>>().join(" "))
    }

    fn json(graph: &Graph, cycle: &Cycle) -> String {
        Value::from_iter(names(graph, cycle)).to_string()
    }

    fn picture(&self, graph: &Graph, cycle: &Cycle) -> Picture {
        cycle.picture(graph, format!("A Hamiltonian cycle through {} vertices", graph.order()))
    }

    fn fallback(&self) -> Option<Cycle> {
        None
    }

    fn summary(&self, Progress { count, complete }: Progress) -> String {
        match (count, complete, &self.obstacle) {
            (0, _, Some(obstacle)) => format!("No Hamiltonian cycle: {obstacle}."),
            (0, true, None) => "No Hamiltonian cycle.".into(),
            (0, false, None) => "Stopped before a Hamiltonian cycle was found or ruled out.".into(),
            (1, true, _) => "1 Hamiltonian cycle, the only one.".into(),
            (1, false, _) => "1 Hamiltonian cycle; there may be more.".into(),
            (_, true, _) => format!("{count} Hamiltonian cycles in all."),
            (_, false, _) => format!("{count} Hamiltonian cycles; there may be more."),
        }
    }

    fn members(&self, _: Progress) -> Vec<(&'static str, Value)> {
        self.obstacle.iter().map(|obstacle| ("reason", obstacle.as_str().into())).collect()
    }

    fn status_line(&self) -> Option<String> {
        Some("searching for a cycle".into())
    }
}
