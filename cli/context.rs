//! What every command shares with the supervisor: the stop flag, the limits, the messages and the way out.

use std::io::ErrorKind;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use anset::Place;
use anset::internal::place_of;
use anset_grounder::Monitor;
use anset_syntax::{Diagnostic, Severity, Sources, Span, Warning};

use crate::console::{self, lock};
use crate::limits::{Limits, display_size};
use crate::memory;
use crate::messages::{self, Messages, Switch};
use crate::outcome::{Convention, Failure};
use crate::supervisor::{Job, Preparation};

/// Why the stop flag is set.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Interruption {
    Signal,
    TimeLimit,
    MemoryLimit,
}

pub struct Context {
    /// Set by Ctrl-C, SIGTERM and the limits. A prompt may clear it and go on.
    pub stop: Arc<AtomicBool>,
    /// Give it to the grounder, so that a run that outgrows its memory can name the rule.
    pub monitor: Arc<Monitor>,
    pub convention: Convention,
    pub started: Instant,
    deadline: OnceLock<Instant>,
    timed_out: AtomicBool,
    messages: Mutex<Messages>,
    sources: Mutex<Option<Arc<Sources>>>,
    job: Mutex<Option<Arc<dyn Job>>>,
    exiting: Mutex<()>,
}

impl Context {
    pub fn new(convention: Convention) -> Self {
        let stop = Arc::new(AtomicBool::new(false));
        Self {
            monitor: Arc::new(Monitor::new(stop.clone())),
            stop,
            convention,
            started: Instant::now(),
            deadline: OnceLock::new(),
            timed_out: AtomicBool::new(false),
            messages: Mutex::default(),
            sources: Mutex::default(),
            job: Mutex::default(),
            exiting: Mutex::default(),
        }
    }

    /// Starts to enforce the limits. Time counts from the start of the process.
    pub fn limit(&self, limits: &Limits) {
        let time = limits.time_limit.filter(|&time| time != Duration::ZERO);
        if let Some(deadline) = time.and_then(|time| self.started.checked_add(time)) {
            self.deadline.get_or_init(|| deadline);
        }
        if let Some(bytes) = limits.memory_limit {
            memory::set_budget(bytes);
        }
    }

    pub fn check_deadline(&self, now: Instant) {
        if self.deadline.get().is_some_and(|&deadline| now >= deadline) {
            self.timed_out.store(true, SeqCst);
            self.stop.store(true, SeqCst);
        }
    }

    pub fn interruption(&self) -> Option<Interruption> {
        self.stop.load(SeqCst).then(|| match (memory::is_exhausted(), self.timed_out.load(SeqCst)) {
            (true, _) => Interruption::MemoryLimit,
            (_, true) => Interruption::TimeLimit,
            _ => Interruption::Signal,
        })
    }

    /// While a job is watched there is a progress line, and the supervisor cuts off a job that overruns its stop.
    pub fn watch(&self, job: Option<Arc<dyn Job>>) {
        *lock(&self.job) = job;
    }

    /// Runs work that prints nothing, and so may be cut off when it overruns its stop.
    pub fn prepare<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.job();
        self.watch(Some(before.clone().unwrap_or_else(|| Arc::new(Preparation))));
        let result = work();
        self.watch(before);
        result
    }

    pub fn job(&self) -> Option<Arc<dyn Job>> {
        lock(&self.job).clone()
    }

    pub fn switch_warnings(&self, switches: &[Switch]) {
        lock(&self.messages).switches = switches.to_vec();
    }

    pub fn wants(&self, warning: Warning) -> bool {
        lock(&self.messages).is_wanted(Severity::Warning(warning))
    }

    /// Prints the diagnostics that `-W` lets through, and empties the list.
    pub fn report(&self, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
        if !diagnostics.is_empty() {
            lock(&self.messages).report(sources, std::mem::take(diagnostics));
        }
    }

    /// Names the texts that the monitor's places refer to.
    pub fn share_sources(&self, sources: Arc<Sources>) {
        *lock(&self.sources) = Some(sources);
    }

    pub fn grounding_progress(&self) -> Option<String> {
        let sources = lock(&self.sources).clone()?;
        let Place { file, line, .. } = place_of(self.monitor.statement(), &sources)?;
        Some(format!("grounding the rule at {file}:{line}, {} atoms so far", self.monitor.atoms()))
    }

    /// Ends the process without freeing anything, which for a large program would take long.
    pub fn exit(&self, status: Result<u8, Failure>) -> ! {
        let _only_one_thread = lock(&self.exiting);
        memory::exempt_this_thread();
        memory::release_reserve();
        let fail = |text: String| {
            messages::print(&Diagnostic::error(Span::NONE, text), &Sources::default());
            self.convention.error()
        };
        let is_misuse = matches!(status, Err(Failure::Usage));
        let mut status = match status {
            Ok(status) => status,
            Err(Failure::Reported) => self.convention.error(),
            Err(Failure::Usage) => self.convention.usage_error(),
            Err(Failure::Stopped) => self.convention.stopped(),
            Err(Failure::Message(text)) => fail(text),
            Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => 0,
            Err(Failure::Output(error)) => fail(format!("cannot write the output: {error}")),
        };
        if self.interruption() == Some(Interruption::MemoryLimit) {
            self.report_exhaustion();
            status = self.convention.out_of_memory();
        }
        let failed = is_misuse || status == self.convention.error() || status == self.convention.out_of_memory();
        // Some of clingo's clients know a failure by this word alone.
        let is_for_client = failed && self.convention == Convention::Clingo && !console::is_attended();
        console::tell(if is_for_client { "*** ERROR: (anset): stopped because of errors\n" } else { "" });
        std::process::exit(status.into())
    }

    fn report_exhaustion(&self) {
        let (rule, limit) = (self.monitor.statement(), display_size(memory::budget()));
        let diagnostic = if rule == Span::NONE {
            Diagnostic::error(rule, format!("out of memory (the limit is {limit})"))
                .help("if the machine has more, raise --memory-limit, or `ulimit -v`")
        } else {
            Diagnostic::error(rule, format!("out of memory while grounding this rule (the limit is {limit})"))
                .label(rule, format!("{} atoms had been derived", self.monitor.atoms()))
                .help("if the rule can make new terms without end, bound them; if not, raise --memory-limit")
                .help("`anset profile` shows what each rule costs")
        };
        messages::print(&diagnostic, &lock(&self.sources).clone().unwrap_or_default());
    }
}
