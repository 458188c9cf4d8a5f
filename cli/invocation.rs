//! From the words of a command line to a command: by a subcommand's name, or in clingo's manner without one.

use std::ffi::OsString;
use std::io::{IsTerminal, stdin};

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use crate::clingo::{Misuse, Role, respell};
use crate::commands::{Command, solve};
use crate::outcome::Convention;

const AFTER_HELP: &str = "\
Without a command, anset is a drop-in for clingo: `anset solve` with clingo's exit statuses.

Examples:
  anset solve coloring.lp graph.lp 0     all answer sets
  anset explain coloring.lp graph.lp     why there is none
  anset color graph.col --draw out.svg   a colouring with the fewest colours";

/// Answer set programming: ground, solve, explain and query logic programs
#[derive(Parser)]
#[command(name = "anset", bin_name = "anset", version, disable_version_flag = true, after_help = AFTER_HELP)]
#[command(override_usage = "anset <COMMAND> [OPTIONS] [FILES]...\n       anset [OPTIONS] [FILES]... [N]")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the version
    #[arg(short, long, action = clap::ArgAction::Version)]
    version: (),
}

/// A command line that is answered without running anything.
pub enum Reply {
    Text(String),
    /// Help, or an error in the arguments.
    Clap(clap::Error),
    Misuse(Misuse),
}

pub fn parse(words: impl IntoIterator<Item = OsString>) -> (Convention, Result<Command, Reply>) {
    let mut words = words.into_iter();
    let role = Role::of(&words.next().unwrap_or_default());
    let words: Vec<_> = words.collect();
    let first = words.first().map(|word| word.to_str().unwrap_or_default());
    let command = match (role, first) {
        (Role::Anset, Some("solve")) => parse_solve(role, words[1..].to_vec()),
        (Role::Anset, Some(name)) if matches!(name, "help" | "-h" | "--help") || Command::has_subcommand(name) => {
            parse_subcommand(words)
        }
        (Role::Anset, None) if stdin().is_terminal() => parse_subcommand(words),
        _ => return (role.convention(), parse_solve(role, words)),
    };
    (Convention::Subcommand, command)
}

fn parse_subcommand(words: Vec<OsString>) -> Result<Command, Reply> {
    let words = [OsString::from("anset")].into_iter().chain(words);
    Cli::try_parse_from(words).map(|cli| cli.command).map_err(Reply::Clap)
}

fn parse_solve(role: Role, words: Vec<OsString>) -> Result<Command, Reply> {
    let words = role.translate(words).map_err(|text| Reply::Misuse(Misuse::Unsupported(text)))?;
    let cli = Cli::command();
    let options = || cli.find_subcommand("solve").into_iter().flat_map(clap::Command::get_arguments);
    let is_ours = |name: &str| options().any(|option| option.get_long() == Some(name));
    let mut words = respell(words, &is_ours).map_err(Reply::Misuse)?;
    for word in words.iter().map_while(|word| word.to_str().filter(|&word| word != "--")) {
        match word {
            "--version" => return Err(Reply::Text(role.version())),
            "--help=2" | "--help=3" => return Err(Reply::Text(solve::full_help())),
            _ => {}
        }
    }
    words.iter_mut().filter(|word| *word == "--help=1").for_each(|word| *word = "--help".into());
    words.insert(0, "solve".into());
    let mut command = parse_subcommand(words)?;
    if let Command::Solve(arguments) = &mut command {
        let settled = arguments.settle(role);
        settled.map_err(|text| Reply::Clap(clap::Error::raw(ErrorKind::ArgumentConflict, text + "\n")))?;
    }
    Ok(command)
}
