//! Where the workers of a team meet. One lock guards everything, and a worker takes it between slices of search.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::branches::Branches;
use super::list::Batch;
use crate::cdcl::{Core, Parcel, Signal};
use crate::model::Model;
use crate::task::Worker;
use crate::{Config, Statistics};

/// Nothing wakes a waiting worker when the stop flag changes, so it looks this often.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// A worker that is this many parcels of clauses behind misses the next ones.
const MAX_PARCELS: usize = 256;

#[derive(Default, Debug)]
pub struct Desk {
    clauses: Vec<Arc<Parcel>>,
    /// Those that others have posted, oldest first.
    pub models: VecDeque<Arc<Model>>,
    work: Statistics,
}

#[derive(Default, Debug)]
pub struct Shared {
    /// One for each worker. The caller's is the first.
    pub desks: Vec<Desk>,
    /// Once set, no model is posted any more, and the helpers end.
    pub is_over: bool,
    /// The helper that ended a race, with its last model.
    pub winner: Option<(usize, Box<Worker>, Model)>,
    pub branches: Branches,
    pub batches: VecDeque<Batch>,
    has_failed: bool,
}

#[derive(Debug)]
pub struct Hub {
    shared: Mutex<Shared>,
    changed: Condvar,
    /// For each worker: set to call it to the hub.
    signals: Vec<Signal>,
    /// How many more branches the idle workers need. It is changed under the lock.
    pub demand: AtomicUsize,
    pub slice: u64,
    stop: Arc<AtomicBool>,
    /// The counters that all workers began with.
    start: Statistics,
}

impl Hub {
    pub fn new(config: &Config, slice: u64, start: Statistics) -> Self {
        let desks = (0..config.threads).map(|_| Desk { work: start, ..Desk::default() }).collect();
        Self {
            shared: Mutex::new(Shared { desks, ..Shared::default() }),
            changed: Condvar::new(),
            signals: (0..config.threads).map(|_| Signal::default()).collect(),
            demand: AtomicUsize::new(0),
            slice,
            stop: config.stop.clone(),
            start,
        }
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One worker's access to the hub.
#[derive(Debug)]
pub struct Link {
    pub hub: Arc<Hub>,
    pub number: usize,
    signal: Signal,
}

impl Link {
    pub fn new(hub: Arc<Hub>, number: usize, core: &mut Core) -> Self {
        let signal = hub.signals[number].clone();
        core.signal = signal.clone();
        Self { hub, number, signal }
    }

    /// Takes the lock, and so answers any call.
    pub fn visit(&self) -> MutexGuard<'_, Shared> {
        let shared = self.hub.lock();
        self.answer(&shared);
        shared
    }

    fn answer(&self, shared: &Shared) {
        assert!(!shared.has_failed, "a search thread has panicked");
        self.signal.set(shared.is_over);
    }

    #[inline]
    pub fn is_called(&self) -> bool {
        self.signal.is_raised()
    }

    pub fn is_stopped(&self) -> bool {
        self.hub.stop.load(Relaxed)
    }

    /// Brings the workers of these numbers to the hub. The lock must be held.
    pub fn call(&self, numbers: impl Fn(usize) -> bool) {
        let others = self.hub.signals.iter().enumerate().filter(|&(other, _)| other != self.number && numbers(other));
        others.for_each(|(_, signal)| signal.set(true));
        self.wake_all();
    }

    pub fn wake_all(&self) {
        self.hub.changed.notify_all();
    }

    /// Waits until `is_ready` holds or the team's work is over.
    pub fn wait_until(&self, is_ready: impl Fn(&Shared) -> bool) -> MutexGuard<'_, Shared> {
        let mut shared = self.visit();
        while !shared.is_over && !is_ready(&shared) {
            (shared, _) = self.hub.changed.wait_timeout(shared, POLL_INTERVAL).unwrap_or_else(PoisonError::into_inner);
            self.answer(&shared);
        }
        shared
    }

    /// Passes on what the core has learnt, and gives it what the others have. Only in a pause of its search.
    pub fn trade_clauses(&self, core: &mut Core) {
        let parcel = Arc::new(core.export());
        let mut shared = self.hub.lock();
        let own = &mut shared.desks[self.number];
        own.work = core.statistics;
        let received = std::mem::take(&mut own.clauses);
        for (number, desk) in shared.desks.iter_mut().enumerate() {
            if number != self.number && !parcel.is_empty() && desk.clauses.len() < MAX_PARCELS {
                desk.clauses.push(parcel.clone());
            }
        }
        drop(shared);
        received.iter().for_each(|parcel| core.import(parcel));
    }

    /// The caller carries on with the core of the helper `number`, whose desk now counts the work of the old one.
    pub fn note_takeover(&self, number: usize, old: &Core) {
        self.hub.lock().desks[number].work = old.statistics;
    }

    pub fn has_mail(&self) -> bool {
        let shared = self.hub.lock();
        shared.winner.is_some() || !shared.desks[0].models.is_empty() || !shared.batches.is_empty()
    }

    pub fn add_work_of_others(&self, total: &mut Statistics) {
        self.hub.lock().desks[1..].iter().for_each(|desk| total.add_work(&self.hub.start, &desk.work));
    }

    pub fn dismiss_all(&self) {
        let mut shared = self.hub.lock();
        shared.is_over = true;
        self.call(|_| true);
    }
}

impl Drop for Link {
    /// Nobody must wait for a worker that has panicked, or take its silence for the end of its search.
    fn drop(&mut self) {
        if std::thread::panicking() {
            let mut shared = self.hub.lock();
            shared.has_failed = true;
            self.call(|_| true);
        }
    }
}
