//! Opening what the command line names: a file, or `-` for standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use clap::CommandFactory;

use crate::console;
use crate::invocation::Cli;
use crate::outcome::Failure;

/// All of a file, as source text.
pub fn read_source(path: &Path) -> Result<anset_syntax::Input, Failure> {
    read_all(path).map(|bytes| source(path, bytes))
}

pub(super) fn source(path: &Path, bytes: Vec<u8>) -> anset_syntax::Input {
    let (name, path) = (path.display().to_string(), (!is_standard_input(path)).then(|| path.into()));
    anset_syntax::Input { name, path, bytes }
}

/// The content of a file, or of standard input.
pub fn read_all(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    Ok(bytes)
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if !is_standard_input(path) {
        return Ok(Box::new(File::open(path).map_err(|error| unreadable(path, &error))?));
    }
    if io::stdin().is_terminal() {
        console::tell("Reading from the terminal; Ctrl-D ends the input.\n");
    }
    Ok(Box::new(io::stdin()))
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> Failure {
    let name = path.display().to_string();
    let is_near = |command: &&clap::Command| strsim::damerau_levenshtein(command.get_name(), &name) <= 2;
    let advice = match Cli::command().get_subcommands().find(is_near).filter(|_| !name.contains('.')) {
        Some(command) => format!("; if you meant the command `anset {}`, it comes first", command.get_name()),
        None => String::new(),
    };
    Failure::message(format!("file could not be opened: {name}: {error}{advice}"))
}
