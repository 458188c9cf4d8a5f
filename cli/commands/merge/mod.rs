//! `anset merge`: joins the results of `--part` runs.
//!
//! Each file is read twice and never held: first for how its run ended, then for its answer sets.

mod consequences;
mod printer;
mod source;

use std::path::PathBuf;

use anset_data::merge::{self, Faults, Merged, Status};

use self::printer::{Format, Printer};
use self::source::Source;
use crate::context::Context;
use crate::messages;
use crate::outcome::{Failure, Outcome, Verdict};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  parallel 'anset solve big.lp 0 --part {}/8 --format json > {}.json' ::: {1..8}\n  \
                        anset merge {1..8}.json"
)]
pub struct Arguments {
    /// What `anset solve --part K/N --format json` wrote
    #[arg(required = true, value_name = "RESULTS.json")]
    files: Vec<PathBuf>,
    /// text, json or jsonl
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
    format: Format,
    /// Print the summary, and no answer sets
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(Arguments { files, format, quiet }: Arguments, context: &Context) -> Outcome {
    let sources = context.prepare(|| files.into_iter().map(Source::new).collect::<Result<Vec<_>, _>>())?;
    let results = context.prepare(|| sources.iter().map(Source::scan).collect::<Result<Vec<_>, Failure>>())?;
    let mut merged = merge::merge(&results);
    report_faults(&merged);

    let mut printer = Printer::open(format)?;
    let sources: Vec<_> = merged.sources.iter().map(|&place| &sources[place]).collect();
    let silent = merged.sources.iter().map(|&place| &results[place]).find(|(_, saved)| saved.listed < saved.count);
    if let Some((file, _)) = silent.filter(|_| !quiet) {
        messages::warn(&format!("{file} counts answer sets that it does not list, as after --quiet"));
    }
    match merged.consequences {
        _ if quiet || sources.is_empty() => {}
        Some(_) if silent.is_some() => {}
        Some(kind) => printer.answer(&context.prepare(|| consequences::combine(&sources, kind, &merged.cost))?)?,
        None => {
            let goes_on = |printer: &Printer| printer.count < merged.count && context.interruption().is_none();
            for source in sources {
                source.answers(|answer| Ok(goes_on(&printer) && printer.answer(&answer).map(|()| true)?))?;
            }
            if context.interruption().is_some() && printer.count < merged.count {
                (merged.count, merged.complete, merged.suffices) = (printer.count, false, false);
            }
        }
    }
    printer.close(&merged)?;
    Ok(match merged.status {
        _ if !merged.suffices => Verdict::Stopped,
        Status::Unknown => Verdict::Stopped,
        Status::Unsatisfiable => Verdict::No,
        Status::Satisfiable | Status::Optimal => Verdict::Yes,
    })
}

fn report_faults(Merged { faults, parts, .. }: &Merged) {
    let Faults { missing, unfinished, repeated, foreign } = faults;
    [unfinished, repeated, foreign].into_iter().flatten().for_each(messages::warn_of);
    if !missing.is_empty() {
        let range =
            |&(first, last): &(u32, u32)| if first == last { first.to_string() } else { format!("{first}-{last}") };
        messages::warn(&format!(
            "parts missing, of {parts}: {}",
            missing.iter().map(range).collect::<Vec<_>>().join(",")
        ));
    }
}
