//! What `anset color` and `anset hamilton` share: their options, reading the graph, the search and the output.

mod listing;
mod search;

use std::io::Write;
use std::path::PathBuf;

use anset_data::graph::{self, Graph, Reading};
use anset_data::{Problem, draw};
use anset_ir::{AtomTable, Literal};
use anset_terms::View;
pub use listing::{Findings, Listing, Progress, word};
pub use search::{Search, Step};

use crate::clingo::values;
use crate::context::Context;
use crate::format::Format;
use crate::limits::Limits;
use crate::messages::{self, refuse};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::{console, input};

#[derive(clap::Args)]
pub struct Options {
    /// DIMACS, TSPLIB, DOT, an edge list or facts; - is standard input
    graph: PathBuf,
    /// How many solutions; 0 is all
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    pub models: u64,
    /// text or json
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
    format: Format,
    /// Print the summary, and no solutions
    #[arg(short, long)]
    quiet: bool,
    /// Draw the last solution, as .svg or .dot
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
    /// Print the encoding and the graph's facts, and solve nothing
    #[arg(long, conflicts_with = "draw")]
    pub print_program: bool,
    /// dimacs, tsplib, dot, edges or facts [default: detected]
    #[arg(long, value_name = "NAME", value_enum, hide_possible_values = true)]
    graph_format: Option<GraphFormat>,
    /// The first row of an edge list names its columns [default: detected]
    #[arg(long)]
    header: bool,
    /// The first row of an edge list is an edge
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// What separates an edge list's cells [default: detected]
    #[arg(long, value_name = "CHARACTER", value_parser = input::parse_separator)]
    separator: Option<u8>,
    /// A number, or auto
    #[arg(short, long, value_name = "N", default_value = "1", value_parser = values::threads)]
    threads: usize,
    /// The seed of the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum GraphFormat {
    Dimacs,
    Tsplib,
    Dot,
    Edges,
    Facts,
}

impl Options {
    /// Starts the limits and reads the graph. Without `directed`, the file decides.
    pub fn begin(&self, directed: Option<bool>, context: &Context) -> Result<Graph, Failure> {
        context.limit(&self.limits);
        self.draw.iter().try_for_each(|path| draw::Format::of(path).map(drop)).map_err(Failure::message)?;
        let format = self.graph_format.map(|format| match format {
            GraphFormat::Dimacs => graph::Format::Dimacs,
            GraphFormat::Tsplib => graph::Format::Tsplib,
            GraphFormat::Dot => graph::Format::Dot,
            GraphFormat::Edges => graph::Format::EdgeList,
            GraphFormat::Facts => graph::Format::Facts,
        });
        let header = (self.header || self.no_header).then_some(self.header);
        let options = graph::Options { format, directed, header, separator: self.separator };
        context.prepare(|| {
            let name = self.graph.display().to_string();
            let (reading, warnings) = graph::read(&name, &input::read_all(&self.graph)?, &options).map_err(refuse)?;
            warnings.iter().for_each(messages::warn_of);
            match reading {
                Reading::Graph(graph) => Ok(graph),
                Reading::Facts(text) => self.read_facts(name, text, directed == Some(true), context),
            }
        })
    }

    /// Facts are ground like any program, so they may use intervals, pools and rules.
    fn read_facts(&self, name: String, text: String, directed: bool, context: &Context) -> Result<Graph, Failure> {
        let path = self.graph.is_file().then(|| self.graph.clone());
        let source = anset_syntax::Input { name: name.clone(), path, bytes: text.into_bytes() };
        let (symbols, program) = search::ground(source, self.threads, context)?;
        if program.rules.iter().next().is_some() || !program.externals.is_empty() {
            let message = "this program leaves something to search for; a graph must follow from facts alone";
            return Err(refuse(Problem { file: name, line: None, message: message.into() }));
        }
        let rows = program.output.tables.iter().flat_map(AtomTable::rows);
        let facts = rows.filter(|&(_, literal)| literal == Literal::TRUE).map(|(row, _)| View::Function(row));
        graph::from_atoms(&name, &symbols, facts, directed).map_err(refuse)
    }
}

pub fn print_program(program: &graph::Program) -> Outcome {
    let mut out = console::stdout();
    out.write_all(program.text().as_bytes())?;
    out.flush()?;
    Ok(Verdict::Yes)
}

/// For an answer set that fails the check against the graph.
pub fn wrong_solution() -> Failure {
    Failure::message("a solution that was found does not fit the graph; this is a fault in anset, please report it")
}
