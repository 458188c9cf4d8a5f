//! Results that are printed as they are found. The supervisor hands them on, and closes the JSON of a run that hangs.

use std::io::{self, BufWriter, Write};
use std::sync::{Arc, Mutex};

use serde_json::Value;

use super::Break;
use crate::console::{self, Stdout, lock};
use crate::context::Context;
use crate::format::Format;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::supervisor::Job;

struct State {
    out: BufWriter<Stdout>,
    count: u64,
    /// The supervisor may close the output while the search runs on.
    is_closed: bool,
}

pub struct Listing {
    format: Format,
    /// The key of the results in JSON.
    key: &'static str,
    state: Mutex<State>,
}

/// The program's own output, among the results.
struct Interleaved(Arc<Listing>);

impl Write for Interleaved {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0.state).out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Listing {
    pub fn open(format: Format, key: &'static str, context: &Context) -> Arc<Self> {
        let listing = Arc::new(Self {
            format,
            key,
            state: Mutex::new(State { out: console::stdout(), count: 0, is_closed: false }),
        });
        context.watch(Some(listing.clone()));
        listing
    }

    /// Where the program's own output goes.
    pub fn program_output(self: &Arc<Self>) -> Box<dyn Write> {
        match self.format {
            Format::Text => Box::new(Interleaved(self.clone())),
            Format::Json => Box::new(io::LineWriter::new(io::stderr())),
        }
    }

    pub fn count(&self) -> u64 {
        lock(&self.state).count
    }

    pub fn add(&self, text: impl FnOnce() -> String, json: impl FnOnce() -> Value) -> io::Result<()> {
        let mut state = lock(&self.state);
        if state.is_closed {
            return Ok(());
        }
        state.count += 1;
        match (self.format, state.count) {
            (Format::Text, _) => writeln!(state.out, "{}", text()),
            (Format::Json, 1) => write!(state.out, "{}\n  {}", self.opening(), json()),
            (Format::Json, _) => write!(state.out, ",\n  {}", json()),
        }
    }

    fn opening(&self) -> String {
        format!("{{\"version\": 1, \"{}\": [", self.key)
    }

    /// Ends the output, and gives the verdict. `ending` tells whether every result has been listed, and `none` is
    /// the text for there being no result.
    pub fn close(&self, ending: Result<bool, Break>, none: &str, context: &Context) -> Outcome {
        let (is_complete, is_found) = (matches!(ending, Ok(true)), self.count() > 0);
        if self.format == Format::Text && is_complete && !is_found {
            writeln!(lock(&self.state).out, "{none}")?;
        }
        // After an error before the first result, nothing is printed, as with the other commands.
        if is_found || !matches!(ending, Err(Break::Failure(Failure::Reported | Failure::Message(_)))) {
            self.end_json(is_complete)?;
        }
        self.flush()?;
        match ending {
            Ok(_) | Err(Break::Failure(Failure::Stopped)) if is_found => Ok(Verdict::Yes),
            Ok(_) => Ok(Verdict::No),
            Err(Break::Halt(status)) => context.exit(Ok(status)),
            Err(Break::Failure(failure)) => Err(failure),
        }
    }

    fn end_json(&self, is_complete: bool) -> io::Result<()> {
        let mut state = lock(&self.state);
        if std::mem::replace(&mut state.is_closed, true) || self.format == Format::Text {
            return Ok(());
        }
        let (count, opening) = (state.count, if state.count == 0 { self.opening() } else { String::new() });
        writeln!(state.out, "{opening}],\n \"count\": {count}, \"complete\": {is_complete}}}")
    }
}

impl Job for Listing {
    fn flush(&self) -> io::Result<()> {
        lock(&self.state).out.flush()
    }

    fn abandon(&self, _: &Context) -> io::Result<u8> {
        self.end_json(false)?;
        self.flush()?;
        Ok(if self.count() > 0 { Verdict::Yes } else { Verdict::Stopped }.status())
    }
}
