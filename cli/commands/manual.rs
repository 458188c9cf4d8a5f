//! `anset manual`: the man pages, made from the help texts. It serves those who package anset.

use std::path::PathBuf;

use clap::CommandFactory;

use crate::invocation::Cli;
use crate::outcome::{Failure, Outcome, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    /// Where `anset.1` and a page for each command go
    folder: PathBuf,
}

pub fn run(Arguments { folder }: Arguments) -> Outcome {
    // A page has room for the options that `--help` leaves out.
    let command = Cli::command().mut_subcommands(|command| command.mut_args(|option| option.hide(false)));
    std::fs::create_dir_all(&folder)
        .and_then(|()| clap_mangen::generate_to(command, &folder))
        .map_err(|error| Failure::message(format!("cannot write into {}: {error}", folder.display())))?;
    Ok(Verdict::Yes)
}
