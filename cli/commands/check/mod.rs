//! `anset check`: whether sets of atoms are answer sets of a program.

mod reason;
mod saved;

use std::io::Write;
use std::path::PathBuf;

use anset_explain::{Examiner, Flaw};
use anset_grounder::Options;
use anset_ir::Program;
use anset_terms::{Symbol, Symbols};
use reason::Reason;
use serde_json::json;

use super::explain::Subject;
use crate::console;
use crate::context::Context;
use crate::format::Format;
use crate::input::{Input, Opened, is_standard_input, read_source};
use crate::limits::Limits;
use crate::messages::Switch;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::programs::Programs;

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("candidate").required(true).args(["answer", "atoms"]),
    after_help = "Examples:\n  anset check queens.lp --answer result.json\n  anset check program.lp --atoms 'p q(1)'"
)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Check a saved result, anset's or clingo's; - is standard input
    #[arg(long, value_name = "FILE")]
    answer: Option<PathBuf>,
    /// Check this set of atoms
    #[arg(long, value_name = "ATOMS", allow_hyphen_values = true)]
    atoms: Option<String>,
    /// text or json
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments, context: &Context) -> Outcome {
    context.limit(&arguments.limits);
    let (count, refusal) = context.prepare(|| examine(&arguments, context))?;
    let mut out = console::stdout();
    match (arguments.format, &refusal) {
        (Format::Text, None) if count == 1 => writeln!(out, "This is an answer set.")?,
        (Format::Text, None) => writeln!(out, "All {count} are answer sets.")?,
        (Format::Text, Some((index, Reason { summary, details, .. }))) => {
            let which = if count == 1 { "This".into() } else { format!("Answer {} of {count}", index + 1) };
            write!(out, "{which} is not an answer set: {summary}\n{details}")?;
        }
        (Format::Json, None) => writeln!(out, "{}", json!({ "stable": true, "checked": count }))?,
        (Format::Json, Some((index, Reason { summary, fields, .. }))) => {
            let mut verdict = fields.clone();
            (verdict["stable"], verdict["answer"]) = (false.into(), (index + 1).into());
            verdict["reason"] = summary.as_str().into();
            writeln!(out, "{verdict}")?;
        }
    }
    out.flush()?;
    Ok(if refusal.is_none() { Verdict::Yes } else { Verdict::No })
}

/// The number of candidates, and the first that is no answer set.
fn examine(arguments: &Arguments, context: &Context) -> Result<(usize, Option<(usize, Reason)>), Failure> {
    if arguments.answer.as_deref().is_some_and(is_standard_input) && arguments.input.uses_standard_input() {
        return Err(Failure::message("standard input cannot hold both the program and the result"));
    }
    let (programs, source) = match arguments.input.open(context)? {
        Opened::Source(loaded) => {
            (Programs::from_source((*loaded).clone(), Options::default(), context)?, Some(loaded))
        }
        Opened::Ground(programs) => (programs, None),
    };
    let (mut symbols, program) = programs.into_whole(context)?;
    let candidates = candidates(arguments, &mut symbols)?;
    let Some((index, flaw, examiner)) = first_flaw(&program, &candidates, &mut symbols, context)? else {
        return Ok((candidates.len(), None));
    };
    let Some(mut loaded) = source else {
        return Ok((candidates.len(), Some((index, Reason::in_ground_terms(&flaw, &examiner, &program, &symbols)))));
    };

    // Tracing is dear, so the program is ground with it only now that there is something to trace.
    drop(examiner);
    drop(program);
    context.switch_warnings(&[Switch::NONE]);
    loaded.symbols = symbols;
    let mut subject = Subject::ground(*loaded, context)?;
    let mut examiner = Examiner::new(&subject.traced.program, context.stop.clone());
    let flaw = examiner.flaw(&candidates[index], &mut subject.traced.symbols)?;
    let flaw =
        flaw.ok_or_else(|| Failure::message("two groundings of the program disagree; please report this fault"))?;
    Ok((candidates.len(), Some((index, Reason::in_source_terms(&flaw, &examiner, &subject, context)?))))
}

fn first_flaw<'a>(
    program: &'a Program,
    candidates: &[Vec<Symbol>],
    symbols: &mut Symbols,
    context: &Context,
) -> Result<Option<(usize, Flaw, Examiner<'a>)>, Failure> {
    let mut examiner = Examiner::new(program, context.stop.clone());
    for (index, terms) in candidates.iter().enumerate() {
        if let Some(flaw) = examiner.flaw(terms, symbols)? {
            return Ok(Some((index, flaw, examiner)));
        }
    }
    Ok(None)
}

fn candidates(arguments: &Arguments, symbols: &mut Symbols) -> Result<Vec<Vec<Symbol>>, Failure> {
    let Some(path) = &arguments.answer else {
        let text = arguments.atoms.as_deref().unwrap_or_default().trim();
        let text = text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text);
        let atoms = anset_syntax::parse_symbols(text, symbols);
        return Ok(vec![atoms.map_err(|cause| Failure::message(format!("cannot read --atoms: {cause}")))?]);
    };
    saved::read(read_source(path)?, symbols).map_err(Failure::Message)
}
