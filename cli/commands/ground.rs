//! `anset ground`: writes the ground program.

use std::io::Write;
use std::sync::Arc;

use anset::internal::Finding;
use anset_grounder::Options;
use anset_ir::formats::{self, WriteError, Writer};
use anset_semantics::{write_completion, write_dimacs};

use crate::clingo::values;
use crate::console;
use crate::context::Context;
use crate::input::Input;
use crate::limits::Limits;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::programs::Programs;
use crate::supervisor::Preparation;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  anset ground queens.lp -c n=4\n  anset ground queens.lp --format aspif > queens.aspif"
)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// text, aspif, smodels, completion or dimacs
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
    format: Format,
    /// A number, or auto
    #[arg(short, long, value_name = "N", default_value = "1", value_parser = values::threads)]
    threads: usize,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, clap::ValueEnum)]
pub enum Format {
    Text,
    Aspif,
    Smodels,
    Completion,
    Dimacs,
}

pub fn run(arguments: Arguments, context: &Context) -> Outcome {
    context.limit(&arguments.limits);
    let options = Options { threads: arguments.threads, ..Options::default() };
    write(&arguments.input, arguments.format, options, context).map(|()| Verdict::Yes)
}

pub fn write(input: &Input, format: Format, options: Options, context: &Context) -> Result<(), Failure> {
    context.watch(Some(Arc::new(Preparation)));
    let mut out = console::stdout();
    let options = Options { keep_loops: options.keep_loops || format == Format::Completion, ..options };
    let programs = input.programs(context, options)?;
    match format {
        Format::Text => write_steps(programs, None, &mut out, context)?,
        Format::Aspif => write_steps(programs, Some(formats::Format::Aspif), &mut out, context)?,
        Format::Smodels => write_steps(programs, Some(formats::Format::Smodels), &mut out, context)?,
        Format::Completion | Format::Dimacs => {
            let (symbols, program) = programs.into_whole(context)?;
            let write = if format == Format::Dimacs { write_dimacs } else { write_completion };
            write(&program, &symbols, &mut out, &context.stop)?;
        }
    }
    Ok(out.flush()?)
}

/// No `format` stands for text.
fn write_steps(
    mut programs: Programs,
    format: Option<formats::Format>,
    out: impl Write,
    context: &Context,
) -> Result<(), Failure> {
    programs.refuse_open_end()?;
    if !programs.has_next(Finding::Unknown)? {
        return Ok(());
    }
    let mut program = programs.next(context)?;
    let mut writer = match format {
        Some(format) => Writer::new(out, format, programs.is_incremental()?),
        None => Writer::text(out, programs.is_incremental()?),
    };
    writer.stop_on(context.stop.clone());
    loop {
        writer.step(&program, &programs.symbols).map_err(|error| match error {
            WriteError::Io(error) => Failure::Output(error),
            WriteError::Stopped => Failure::Stopped,
            error => Failure::message(error),
        })?;
        if !programs.has_next(Finding::Unknown)? {
            return Ok(());
        }
        program = programs.next(context)?;
    }
}
