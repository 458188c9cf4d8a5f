//! `anset explain`: why there is no answer set, or why an atom holds or cannot hold.

pub mod conflict;
mod derivation;
pub mod near_miss;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use anset::internal::Finding;
use anset_explain::{Conflict, Halt, Question, Traced, find_conflict, near_misses};
use anset_grounder::Options;
use anset_ir::Literal;
use anset_syntax::Sources;
use anset_terms::{Name, Symbol, Symbols};
use serde_json::{Value, json};

use crate::console::{self, lock};
use crate::context::Context;
use crate::format::Format;
use crate::input::{Input, Loaded};
use crate::limits::Limits;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::programs::Programs;
use crate::supervisor::Job;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  anset explain color.lp graph.lp\n  \
    anset explain color.lp graph.lp --why-not 'color(1,red)'\n  anset explain plan.lp --why 'at(b,3)'")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Derive this atom in an answer set that holds it
    #[arg(long, value_name = "ATOM", allow_hyphen_values = true, conflicts_with = "why_not")]
    why: Option<String>,
    /// Say why no answer set holds this atom
    #[arg(long, value_name = "ATOM", allow_hyphen_values = true)]
    why_not: Option<String>,
    /// text or json
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

/// A traced program with its text.
pub struct Subject {
    pub traced: Traced,
    pub sources: Arc<Sources>,
}

impl Subject {
    pub fn ground(loaded: Loaded, context: &Context) -> Result<Self, Failure> {
        let (source, sources) = (loaded.program.clone(), loaded.sources.clone());
        let mut programs = Programs::from_source(loaded, Options { trace: true, ..Options::default() }, context)?;
        programs.refuse_open_end()?;
        let mut steps = Vec::new();
        while programs.has_next(Finding::Unknown)? {
            let step = programs.next(context)?;
            steps.push((step, programs.grounder().map(|grounder| grounder.take_trace()).unwrap_or_default()));
        }
        let grounder = programs.take_grounder().expect("a grounder that traces is kept");
        Ok(Self { traced: Traced::new(source, Arc::unwrap_or_clone(programs.symbols), grounder, steps), sources })
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped => Self::Stopped,
            Halt::Failed(error) => Self::message(error),
        }
    }
}

pub fn run(arguments: Arguments, context: &Context) -> Outcome {
    context.limit(&arguments.limits);
    let mut loaded = arguments.input.load(context)?;
    let atom = arguments.why.as_ref().or(arguments.why_not.as_ref());
    let atom = atom.map(|text| parse_atom(text, &mut loaded.symbols)).transpose()?;
    let subject = context.prepare(|| Subject::ground(loaded, context))?;
    let inquiry = Arc::new(Inquiry { subject, atom, format: arguments.format, smallest: Mutex::default() });
    let outcome = match atom {
        Some(atom) if arguments.why.is_some() => derivation::run(&inquiry.subject, atom, arguments.format, context),
        _ => inquiry.clone().run(context),
    };
    // Freeing a large trace takes time, and the process is about to end.
    std::mem::forget(inquiry);
    outcome
}

fn parse_atom(text: &str, symbols: &mut Symbols) -> Result<Symbol, Failure> {
    let refuse = |cause: &str| Failure::message(format!("`{text}` is not a ground atom such as p(1,a): {cause}"));
    let term = anset_syntax::parse_symbol(text, symbols).map_err(|cause| refuse(&cause))?;
    let is_atom = symbols.as_function(term).is_some_and(|function| function.name != Name::TUPLE);
    if is_atom { Ok(term) } else { Err(refuse("it has no predicate")) }
}

/// Why no answer set holds `atom`, or why there is none at all.
struct Inquiry {
    subject: Subject,
    atom: Option<Symbol>,
    format: Format,
    /// The smallest conflict so far, until one is printed.
    smallest: Mutex<Option<Conflict>>,
}

impl Inquiry {
    fn run(self: Arc<Self>, context: &Context) -> Outcome {
        let traced = &self.subject.traced;
        let assumptions: Vec<Literal> = self.atom.iter().map(|&atom| traced.literal(atom)).collect();
        if let (Some(atom), [Literal::FALSE]) = (self.atom, &assumptions[..]) {
            let misses = context.prepare(|| near_misses(traced, atom)).expect("it was checked to be an atom");
            let text = || near_miss::text(&misses, &self.subject.sources, "");
            self.print(
                text,
                || json!({ "conflict": [], "underivable": near_miss::json(&misses, &self.subject.sources) }),
            )?;
            return Ok(Verdict::Yes);
        }

        context.watch(Some(self.clone()));
        let progress = &mut |conflict: &Conflict| *lock(&self.smallest) = Some(conflict.clone());
        let found = find_conflict(traced, Question { assumptions: &assumptions, stop: &context.stop, progress });
        let mut smallest = lock(&self.smallest);
        context.watch(None);
        *smallest = None;
        crate::memory::exempt_this_thread();
        let Some(conflict) = found? else {
            let text = || match self.name() {
                Some(atom) => format!("An answer set does hold {atom}. --why shows how it is derived.\n"),
                None => "The program has an answer set, so there is no conflict.\n".into(),
            };
            self.print(text, || json!({ "conflict": [], "satisfiable": true }))?;
            return Ok(Verdict::No);
        };
        self.print_conflict(&conflict)?;
        Ok(if conflict.is_minimal { Verdict::Yes } else { Verdict::Stopped })
    }

    fn name(&self) -> Option<String> {
        self.atom.map(|atom| self.subject.traced.symbols.display(atom))
    }

    fn print_conflict(&self, found: &Conflict) -> io::Result<()> {
        let text = || match self.atom.zip(self.name()).filter(|_| !found.is_unconditional) {
            Some((atom, name)) if found.members.is_empty() => {
                format!("No answer set holds {name}: the bodies of its rules can never hold.\n")
                    + &conflict::rules_for(&self.subject, atom)
            }
            Some((_, name)) => {
                format!("No answer set holds {name}. {}", conflict::text(&self.subject, found, " with it"))
            }
            None => format!("There is no answer set. {}", conflict::text(&self.subject, found, "")),
        };
        let members = || conflict::json(&self.subject, found);
        self.print(text, || json!({ "conflict": members(), "minimal": found.is_minimal, "satisfiable": false }))
    }

    fn print(&self, text: impl FnOnce() -> String, json: impl FnOnce() -> Value) -> io::Result<()> {
        let mut out = console::stdout();
        match self.format {
            Format::Text => out.write_all(text().as_bytes())?,
            Format::Json => writeln!(out, "{}", json())?,
        }
        out.flush()
    }
}

impl Job for Inquiry {
    fn progress(&self) -> Option<String> {
        let size = self.smallest.try_lock().ok()?.as_ref().map(|conflict| conflict.members.len());
        Some(size.map_or("looking for a conflict".into(), |size| format!("shrinking a conflict of {size} instances")))
    }

    fn abandon(&self, context: &Context) -> io::Result<u8> {
        // The lock is never given back, so that the search cannot print too.
        let smallest = std::mem::ManuallyDrop::new(lock(&self.smallest));
        if let Some(conflict) = smallest.as_ref().filter(|conflict| !conflict.members.is_empty()) {
            self.print_conflict(conflict)?;
        }
        Ok(context.convention.stopped())
    }
}
