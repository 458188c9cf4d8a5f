//! `anset completions`: a script that completes commands and options.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::outcome::{Outcome, Verdict};
use crate::{console, invocation::Cli};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  anset completions bash > ~/.local/share/bash-completion/completions/anset")]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "anset", &mut script);
    let mut out = console::stdout();
    out.write_all(&script)?;
    out.flush()?;
    Ok(Verdict::Yes)
}
