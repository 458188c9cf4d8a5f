//! Solutions, printed as they are found, and the summary after them. The supervisor can close a listing at any time.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use anset_data::draw::Picture;
use anset_data::graph::Graph;
use serde_json::Value;

use super::Options;
use crate::console::{self, Stdout, lock};
use crate::context::Context;
use crate::format::Format;
use crate::messages;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::supervisor::Job;

/// What a command knows so far, and how it words that.
pub trait Findings: Send + 'static {
    type Solution: Send;

    fn text(graph: &Graph, solution: &Self::Solution, number: u64) -> String;
    fn json(graph: &Graph, solution: &Self::Solution) -> String;
    fn picture(&self, graph: &Graph, solution: &Self::Solution) -> Picture;
    /// A solution to print if the run ends with none listed.
    fn fallback(&self) -> Option<Self::Solution>;
    fn summary(&self, progress: Progress) -> String;
    /// The members of the JSON result that are the command's own.
    fn members(&self, progress: Progress) -> Vec<(&'static str, Value)>;
    fn status_line(&self) -> Option<String>;
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub count: u64,
    /// There is no further solution.
    pub complete: bool,
}

pub struct Listing<F: Findings> {
    graph: Arc<Graph>,
    format: Format,
    quiet: bool,
    draw: Option<PathBuf>,
    state: Mutex<State<F>>,
}

struct State<F: Findings> {
    out: BufWriter<Stdout>,
    findings: F,
    progress: Progress,
    last: Option<F::Solution>,
    /// Once it is set, nothing more is written.
    verdict: Option<Verdict>,
}

impl<F: Findings> Listing<F> {
    /// Runs a search that says whether it has listed every solution, and closes the output however that ends.
    pub fn run(
        graph: Arc<Graph>,
        findings: F,
        options: &Options,
        context: &Context,
        search: impl FnOnce(&Self) -> Result<bool, Failure>,
    ) -> Outcome {
        let mut out = console::stdout();
        if options.format == Format::Json {
            out.write_all(b"{\"version\": 1,\n \"solutions\": [")?;
        }
        let state = Mutex::new(State { out, findings, progress: Progress::default(), last: None, verdict: None });
        let Options { format, quiet, .. } = *options;
        let listing = Arc::new(Self { graph, format, quiet, draw: options.draw.clone(), state });
        context.watch(Some(listing.clone()));
        let ending = search(&listing);
        context.watch(None);
        let verdict = listing.close(matches!(ending, Ok(true)));
        match ending {
            Ok(_) | Err(Failure::Stopped) => verdict,
            Err(failure) => Err(failure),
        }
    }

    pub fn update(&self, change: impl FnOnce(&mut F)) {
        change(&mut lock(&self.state).findings);
    }

    pub fn add(&self, solution: F::Solution) -> io::Result<()> {
        self.write(&mut lock(&self.state), solution)
    }

    fn write(&self, state: &mut State<F>, solution: F::Solution) -> io::Result<()> {
        state.progress.count += 1;
        let number = state.progress.count;
        match self.format {
            _ if self.quiet || state.verdict.is_some() => {}
            Format::Text => writeln!(state.out, "{}", F::text(&self.graph, &solution, number))?,
            Format::Json => {
                write!(state.out, "{}\n  {}", if number > 1 { "," } else { "" }, F::json(&self.graph, &solution))?;
            }
        }
        state.last = Some(solution);
        Ok(())
    }

    fn close(&self, complete: bool) -> Outcome {
        let state = &mut *lock(&self.state);
        if let Some(verdict) = state.verdict {
            return Ok(verdict);
        }
        if let Some(solution) = state.findings.fallback().filter(|_| state.last.is_none()) {
            self.write(state, solution)?;
        }
        let progress @ Progress { count, .. } = Progress { complete, ..state.progress };
        let (verdict, result) = match (count, complete) {
            (0, false) => (Verdict::Stopped, "unknown"),
            (0, true) => (Verdict::No, "unsatisfiable"),
            _ => (Verdict::Yes, "satisfiable"),
        };
        state.verdict = Some(verdict);
        if self.format == Format::Json {
            write!(state.out, "],\n \"result\": \"{result}\", \"count\": {count}, \"complete\": {complete}")?;
            for (key, value) in state.findings.members(progress) {
                write!(state.out, ", \"{key}\": {value}")?;
            }
            writeln!(state.out, "}}")?;
        } else {
            writeln!(state.out, "{}", state.findings.summary(progress))?;
        }
        state.out.flush()?;
        match (&self.draw, &state.last) {
            (Some(path), Some(last)) => {
                state.findings.picture(&self.graph, last).save(path).map_err(Failure::message)?
            }
            (Some(path), None) => {
                messages::warn(&format!("there is no solution to draw, so {} is not written", path.display()))
            }
            (None, _) => {}
        }
        Ok(verdict)
    }
}

impl<F: Findings> Job for Listing<F> {
    fn flush(&self) -> io::Result<()> {
        // The search may hold the lock while its reader does not read, and the time limit must still be kept.
        self.state.try_lock().map_or(Ok(()), |mut state| state.out.flush())
    }

    fn progress(&self) -> Option<String> {
        let state = self.state.try_lock().ok()?;
        match state.progress.count {
            0 => state.findings.status_line(),
            count => Some(format!("{count} so far")),
        }
    }

    fn abandon(&self, context: &Context) -> io::Result<u8> {
        match self.close(false) {
            Ok(verdict) => Ok(verdict.status()),
            Err(Failure::Output(error)) => Err(error),
            Err(failure) => context.exit(Err(failure)),
        }
    }
}

/// A vertex's name as one word of text output.
pub fn word(name: &str) -> Cow<'_, str> {
    let is_plain = !name.is_empty() && !name.contains(|it: char| it.is_whitespace() || it.is_control() || it == '"');
    if is_plain { name.into() } else { format!("{name:?}").into() }
}
