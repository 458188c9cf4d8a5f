//! The subcommands, a file or folder each.

mod abduce;
mod check;
mod color;
mod completions;
mod explain;
pub mod ground;
mod hamilton;
mod manual;
mod merge;
mod profile;
mod query;
pub mod solve;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Failure;

#[derive(Subcommand)]
pub enum Command {
    /// Find answer sets
    Solve(Box<solve::Arguments>),
    /// Write the ground program
    Ground(ground::Arguments),
    /// Test whether a set of atoms is an answer set
    Check(check::Arguments),
    /// Say why there is no answer set, or why an atom holds or cannot hold
    Explain(explain::Arguments),
    /// Show what each rule costs to ground
    Profile(profile::Arguments),
    /// Answer a goal by resolution, as Prolog does
    Query(query::Arguments),
    /// List the minimal sets of hypotheses that explain a goal
    Abduce(abduce::Arguments),
    /// Colour a graph with the fewest colours
    #[command(alias = "colour")]
    Color(color::Arguments),
    /// Find a cycle through every vertex of a graph
    Hamilton(hamilton::Arguments),
    /// Join the results of --part runs
    Merge(merge::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
    /// Write the man pages into a folder
    #[command(hide = true)]
    Manual(manual::Arguments),
}

impl Command {
    /// Gives the exit status.
    pub fn run(self, context: &Context) -> Result<u8, Failure> {
        let verdict = match self {
            Self::Solve(arguments) => return solve::run(*arguments, context),
            Self::Ground(arguments) => ground::run(arguments, context),
            Self::Query(arguments) => query::run(arguments, context),
            Self::Abduce(arguments) => abduce::run(arguments, context),
            Self::Color(arguments) => color::run(arguments, context),
            Self::Hamilton(arguments) => hamilton::run(arguments, context),
            Self::Merge(arguments) => merge::run(arguments, context),
            Self::Check(arguments) => check::run(arguments, context),
            Self::Explain(arguments) => explain::run(arguments, context),
            Self::Profile(arguments) => profile::run(arguments, context),
            Self::Completions(arguments) => completions::run(arguments),
            Self::Manual(arguments) => manual::run(arguments),
        }?;
        Ok(verdict.status())
    }
}
