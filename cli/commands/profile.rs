//! `anset profile`: what each rule costs to ground.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anset::internal::Finding;
use anset_grounder::{Cost, Options, Profile};
use anset_syntax::{Sources, Span};
use serde_json::json;

use crate::citation::Citation;
use crate::console::{self, lock};
use crate::context::Context;
use crate::format::Format;
use crate::input::Input;
use crate::limits::Limits;
use crate::memory;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::programs::Programs;
use crate::supervisor::Job;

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
    /// text or json
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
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

/// Prints the report once: when grounding returns, or from the supervisor if it does not.
struct Profiling {
    sources: Arc<Sources>,
    format: Format,
    top: usize,
    is_printed: Mutex<bool>,
}

pub fn run(Arguments { input, top, format, limits }: Arguments, context: &Context) -> Outcome {
    context.limit(&limits);
    let loaded = input.load(context)?;
    let top = if top == 0 { usize::MAX } else { top };
    let profiling = Arc::new(Profiling { sources: loaded.sources.clone(), format, top, is_printed: Mutex::default() });
    let options = Options { profile: true, ..Options::default() };
    // Freeing a large program takes time, and the process is about to end.
    let mut programs = ManuallyDrop::new(context.prepare(|| Programs::from_source(loaded, options, context))?);
    programs.refuse_open_end()?;
    context.watch(Some(profiling.clone()));
    let mut outcome = Ok(Verdict::Yes);
    while outcome.is_ok() && programs.has_next(Finding::Unknown)? {
        outcome = programs.next(context).map(std::mem::forget).map(|()| Verdict::Yes);
    }
    memory::exempt_this_thread();
    // An error in the program itself, such as an unsafe variable, leaves nothing to report.
    if !matches!(outcome, Err(Failure::Reported)) || !context.monitor.profile().statements.is_empty() {
        profiling.print(outcome.is_ok(), context)?;
    }
    outcome
}

impl Profiling {
    fn print(&self, is_complete: bool, context: &Context) -> io::Result<()> {
        let mut is_printed = lock(&self.is_printed);
        if std::mem::replace(&mut is_printed, true) {
            return Ok(());
        }
        let Profile { mut statements, mut predicates } = context.monitor.profile();
        statements.sort_by_key(|(_, cost)| Reverse(cost.time));
        predicates.retain(|(name, _)| !name.starts_with('#'));
        predicates.sort_by_key(|&(_, atoms)| Reverse(atoms));
        let written = statements.into_iter().filter(|&(span, _)| span != Span::NONE);
        let rules = written.map(|(span, cost)| (Citation::of(span, &self.sources), cost)).collect();
        let (report, mut out) = (Report { rules, predicates, is_complete }, console::stdout());
        match self.format {
            Format::Text => report.write_text(self.top, &mut out)?,
            Format::Json => writeln!(out, "{}", report.json())?,
        }
        out.flush()
    }
}

impl Job for Profiling {
    fn abandon(&self, context: &Context) -> io::Result<u8> {
        self.print(false, context).map(|()| context.convention.stopped())
    }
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
