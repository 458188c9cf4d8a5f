//! Times anset beside clingo on generated programs, checks that they agree, and prints Markdown tables.

mod cases;
mod generate;
mod runner;
mod suites;
mod table;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};

use crate::runner::Runner;

/// Time anset beside clingo, and print Markdown tables. Fails if the two disagree
#[derive(Parser)]
pub struct Arguments {
    #[arg(default_value = "main")]
    suites: Vec<Suite>,
    #[arg(long, value_name = "PATH", default_value = "target/release/anset")]
    anset: PathBuf,
    #[arg(long, value_name = "PATH", default_value = "clingo")]
    clingo: PathBuf,
    #[arg(long, value_name = "PATH", default_value = "swipl")]
    swipl: PathBuf,
    /// Run only the cases whose name holds this text
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Take the median of this many runs
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Seconds for one run, in place of each suite's own limit
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<u32>,
    /// For `graphs`, in place of the generated ones: lines such as {"file": "myciel3.col", "chromatic": 4}
    #[arg(long, value_name = "FILE.jsonl")]
    graphs: Option<PathBuf>,
    /// For `prolog`, a folder of further programs that define top/0
    #[arg(long, value_name = "FOLDER")]
    prolog: Option<PathBuf>,
    /// Write the programs into this folder, and leave them there
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Grounding, search, enumeration, optimisation and disjunction, on one thread
    Main,
    /// `anset color` and `anset hamilton`, beside clingo on the textbook encodings and on theirs
    Graphs,
    /// How time and memory grow with a program ten times the size
    Growth,
    /// One, two and eight threads
    Threads,
    /// 64 parts, one after another, and what they imply for many workers
    Parts,
    /// `anset query` beside SWI-Prolog
    Prolog,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let mut runner = Runner::new(&arguments)?;
    if arguments.suites.iter().any(|suite| !matches!(suite, Suite::Prolog)) {
        println!("{}", runner.describe()?);
    }
    for suite in &arguments.suites {
        let table = match suite {
            Suite::Main => suites::one_thread::run(&mut runner),
            Suite::Graphs => suites::graphs::run(&mut runner, arguments.graphs.as_deref()),
            Suite::Growth => suites::growth::run(&mut runner),
            Suite::Threads => suites::threads::run(&mut runner),
            Suite::Prolog => suites::prolog::run(&runner, &arguments.swipl, arguments.prolog.as_deref()),
            Suite::Parts => suites::parts::run(&mut runner),
        };
        println!("\n{}", table?);
    }
    ensure!(runner.disagreements.is_empty(), "the results differ:\n{}", runner.disagreements.join("\n"));
    Ok(())
}
