//! What the caller can ask of the grounder, and see of it while it runs.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, PoisonError};

use anset_syntax::Span;

use crate::Profile;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Keep the rules that only a positive loop could support, as supported models need.
    pub keep_loops: bool,
    /// Simplify only in ways that keep the well-founded model, in which `p :- not p.` is no constraint.
    pub three_valued: bool,
    /// Record the origin of every ground rule. Rules are then not decomposed.
    pub trace: bool,
    /// Measure the cost of every statement, for [`Monitor::profile`].
    pub profile: bool,
    /// Large joins use this many threads. The ground program does not depend on it.
    pub threads: usize,
    /// Decompose rules wherever that is possible, gain or not. For tests of the rewriting.
    pub split_always: bool,
    pub monitor: Arc<Monitor>,
}

/// The grounder's progress, for other threads to read, and their way to stop it.
#[derive(Debug, Default)]
pub struct Monitor {
    stop: Arc<AtomicBool>,
    statement: AtomicU64,
    atoms: AtomicU64,
    profile: Mutex<Profile>,
}

impl Monitor {
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..Self::default() }
    }

    /// The statement being ground, or [`Span::NONE`].
    pub fn statement(&self) -> Span {
        let packed = self.statement.load(Relaxed);
        Span { start: (packed >> 32) as u32, end: packed as u32 }
    }

    /// The atoms derived so far, facts included.
    pub fn atoms(&self) -> u64 {
        self.atoms.load(Relaxed)
    }

    /// The work so far. While grounding goes on, it lags a little behind.
    pub fn profile(&self) -> Profile {
        self.profile.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn set_profile(&self, profile: Profile) {
        *self.profile.lock().unwrap_or_else(PoisonError::into_inner) = profile;
    }

    pub(crate) fn enter(&self, statement: Span) {
        self.statement.store(u64::from(statement.start) << 32 | u64::from(statement.end), Relaxed);
    }

    /// Only the grounder's own thread writes the count, so this needs no atomic addition.
    pub(crate) fn add_atoms(&self, count: usize) {
        self.atoms.store(self.atoms() + count as u64, Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Failure> {
        if self.stop.load(Relaxed) { Err(Failure::Stopped) } else { Ok(()) }
    }
}

/// Why grounding did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The stop flag was raised.
    Stopped,
    /// The diagnostics say what is wrong.
    Error,
}
