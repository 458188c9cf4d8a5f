//! `anset color`: a colouring of a graph with the fewest colours, or with at most so many.

mod bounds;
mod narrowing;

use std::sync::Arc;

use anset_data::graph::coloring::{Coloring, Encoder};

use self::bounds::Bounds;
use self::narrowing::Narrowing;
use crate::context::Context;
use crate::graph::{Listing, Options, Search, print_program, word, wrong_solution};
use crate::outcome::Outcome;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  anset color map.csv --draw map.svg\n  anset color le450_15b.col --colors 15 --format json"
)]
pub struct Arguments {
    /// Use at most this many colours [default: the fewest]
    #[arg(short = 'k', long, alias = "colours", value_name = "K")]
    colors: Option<usize>,
    #[command(flatten)]
    options: Options,
}

pub fn run(Arguments { colors: allowed, options }: Arguments, context: &Context) -> Outcome {
    let graph = Arc::new(options.begin(Some(false), context)?);
    if options.print_program {
        let encoder = Encoder::new(&graph);
        return print_program(&allowed.map_or_else(|| encoder.minimizing_program(), |colors| encoder.program(colors)));
    }
    Listing::run(graph.clone(), Bounds::new(allowed), &options, context, |listing| {
        if let Some(&vertex) = graph.loops().first() {
            let reason = format!("vertex {} has an edge to itself", word(&graph.names()[vertex]));
            listing.update(|bounds| bounds.obstacle = Some(reason));
            return Ok(true);
        }
        let greedy =
            Some(Coloring::greedy(&graph)).filter(|greedy| greedy.is_proper(&graph)).ok_or_else(wrong_solution)?;
        listing.update(|bounds| bounds.improve(&greedy));
        let encoder = Encoder::new(&graph);
        listing.update(|bounds| bounds.set_clique(encoder.clique().iter().map(|&vertex| &graph.names()[vertex])));

        let narrowing = Narrowing { graph: &graph, encoder: &encoder, listing, options: &options, context };
        let Some(palette) = narrowing.run(greedy, allowed)? else { return Ok(true) };
        if options.models == 1 {
            return Ok(false);
        }
        Search::enumerate(&encoder.program(palette), &options, context, |pairs| {
            let coloring = narrowing.checked(Coloring::from_pairs(&graph, &pairs), palette)?;
            listing.update(|bounds| bounds.most_listed = bounds.most_listed.max(coloring.count()));
            Ok(listing.add(coloring)?)
        })
    })
}
