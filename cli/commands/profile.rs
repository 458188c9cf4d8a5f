//! `anset profile`: what each rule costs to ground.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::time::Duration;

use anset::internal::Finding;
use anset_grounder::{Cost, Options};
use serde_json::json;

use crate::citation::{Citation, Format};
use crate::context::Context;
use crate::input::Input;
use crate::limits::Limits;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::programs::Programs;
use crate::{console, memory};

const BAR_WIDTH: usize = 12;
const RULE_WIDTH: usize = 100;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  anset profile queens.lp -c n=100\n  anset profile endless.lp --time-limit 5")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// How many rules and predicates to list as text; 0 is all
    #[arg(long, value_name = "N", default_value_t = 20)]
    top: usize,
    /// How to print the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

/// Both lists have the greatest entry first.
struct Report {
    rules: Vec<(Citation, Cost)>,
    predicates: Vec<(String, usize)>,
    is_complete: bool,
}

pub fn run(arguments: Arguments, context: &Context) -> Outcome {
    context.limit(&arguments.limits);
    let loaded = arguments.input.load(context)?;
    let sources = loaded.sources.clone();
    let options = Options { profile: true, ..Options::default() };
    let mut programs = context.prepare(|| Programs::from_source(loaded, options, context))?;
    programs.refuse_open_end()?;
    let outcome = context.prepare(|| -> Result<(), Failure> {
        while programs.has_next(Finding::Unknown)? {
            // Freeing a large program takes time, and the process is about to end.
            std::mem::forget(programs.next(context)?);
        }
        Ok(())
    });

    // The report is wanted most when memory has run out.
    memory::exempt_this_thread();
    let mut profile = programs.grounder().map(|grounder| grounder.profile()).unwrap_or_default();
    profile.statements.sort_by_key(|(_, cost)| Reverse(cost.time));
    profile.predicates.sort_by_key(|&(_, atoms)| Reverse(atoms));
    let predicates = profile.predicates.iter().map(|&(name, atoms)| (programs.symbols.display_signature(name), atoms));
    let report = Report {
        rules: profile.statements.iter().map(|&(span, cost)| (Citation::of(span, &sources), cost)).collect(),
        predicates: predicates.filter(|(name, _)| !name.starts_with('#')).collect(),
        is_complete: outcome.is_ok(),
    };
    std::mem::forget(programs);
    let mut out = console::stdout();
    match arguments.format {
        Format::Text => report.write_text(if arguments.top == 0 { usize::MAX } else { arguments.top }, &mut out)?,
        Format::Json => writeln!(out, "{}", report.json())?,
    }
    out.flush()?;
    outcome.map(|()| Verdict::Yes)
}

impl Report {
    fn json(&self) -> serde_json::Value {
        let rules = self.rules.iter().map(|(citation, cost)| {
            let mut entry = citation.json();
            entry["instances"] = cost.instances.into();
            entry["steps"] = cost.steps.into();
            entry["seconds"] = cost.time.as_secs_f64().into();
            entry
        });
        let predicates = self.predicates.iter().map(|(name, atoms)| json!({ "predicate": name, "atoms": atoms }));
        json!({ "rules": Vec::from_iter(rules), "predicates": Vec::from_iter(predicates), "complete": self.is_complete })
    }

    fn write_text(&self, top: usize, out: &mut impl Write) -> io::Result<()> {
        if !self.is_complete {
            writeln!(out, "Grounding did not finish. This is the work so far.\n")?;
        }
        let total: Duration = self.rules.iter().map(|(_, cost)| cost.time).sum();
        writeln!(out, "{:>8}  {:BAR_WIDTH$}  {:>13}  {:>13}  rule", "seconds", "share", "instances", "join steps")?;
        for (citation, Cost { instances, steps, time }) in self.rules.iter().take(top) {
            let (seconds, rule) = (time.as_secs_f64(), clipped(citation.to_string()));
            let (bar, instances, steps) = (bar(seconds / total.as_secs_f64()), digits(*instances), digits(*steps));
            writeln!(out, "{seconds:8.3}  {bar:BAR_WIDTH$}  {instances:>13}  {steps:>13}  {rule}")?;
        }
        write_rest(self.rules.len(), top, "rules", out)?;

        let total: usize = self.predicates.iter().map(|(_, atoms)| atoms).sum();
        writeln!(out, "\n{:8}  {:BAR_WIDTH$}  {:>13}  predicate", "", "share", "atoms")?;
        for (name, atoms) in self.predicates.iter().take(top) {
            writeln!(
                out,
                "{:8}  {:BAR_WIDTH$}  {:>13}  {name}",
                "",
                bar(*atoms as f64 / total as f64),
                digits(*atoms as u64)
            )?;
        }
        write_rest(self.predicates.len(), top, "predicates", out)
    }
}

fn write_rest(count: usize, top: usize, things: &str, out: &mut impl Write) -> io::Result<()> {
    if count > top { writeln!(out, "and {} more {things}; --top 0 lists all", count - top) } else { Ok(()) }
}

fn bar(share: f64) -> String {
    "#".repeat((share * BAR_WIDTH as f64).round() as usize)
}

fn clipped(text: String) -> String {
    match text.char_indices().nth(RULE_WIDTH) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// With a comma between the thousands.
fn digits(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", digits(number / 1000), number % 1000) }
}
