//! The `anset` command.

mod citation;
mod clingo;
mod commands;
mod console;
mod context;
mod format;
mod graph;
mod input;
mod invocation;
mod limits;
mod memory;
mod messages;
mod outcome;
mod output;
mod programs;
mod resolution;
mod supervisor;

use std::io::Write;

use crate::clingo::Misuse;
use crate::context::Context;
use crate::invocation::Reply;
use crate::outcome::Failure;

#[global_allocator]
static ALLOCATOR: memory::Budgeted = memory::Budgeted;

fn main() {
    let (convention, command) = invocation::parse(std::env::args_os());
    let context = Box::leak(Box::new(Context::new(convention)));
    context.exit(match command {
        Ok(command) => supervisor::start(context)
            .map_err(|error| Failure::message(format!("cannot start: {error}")))
            .and_then(|()| command.run(context)),
        Err(reply) => answer(reply),
    })
}

fn answer(reply: Reply) -> Result<u8, Failure> {
    let complaint = match reply {
        Reply::Text(text) => return Ok(std::io::stdout().write_all(text.as_bytes()).map(|()| 0)?),
        Reply::Clap(help) if !help.use_stderr() => return Ok(help.print().map(|()| 0)?),
        Reply::Clap(error) => error,
        Reply::Misuse(Misuse::Unsupported(text)) => return Err(Failure::Message(text)),
        Reply::Misuse(Misuse::Malformed(text)) => clap::Error::raw(clap::error::ErrorKind::InvalidValue, text + "\n"),
    };
    let _ = complaint.print();
    Err(Failure::Usage)
}
