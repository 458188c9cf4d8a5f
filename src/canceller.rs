//! Stopping work from another thread.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

/// Makes grounding, searching or a query end with [`Error::Cancelled`](crate::Error::Cancelled).
///
/// Clones control the same work, and can be sent to other threads.
///
/// ```
/// use std::{thread, time::Duration};
///
/// let canceller = anset::Canceller::new();
/// let mut endless = anset::Program::new();
/// endless.add_rules("p(0). p(X+1) :- p(X).").set_canceller(&canceller);
/// thread::spawn(move || {
///     thread::sleep(Duration::from_millis(50));
///     canceller.cancel();
/// });
/// assert_eq!(endless.ground().err(), Some(anset::Error::Cancelled));
/// ```
#[derive(Clone, Default, Debug)]
pub struct Canceller {
    pub(crate) flag: Arc<AtomicBool>,
}

impl Canceller {
    /// One that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Cancels the work under way, and all further work until [`reset`](Self::reset).
    pub fn cancel(&self) {
        self.flag.store(true, SeqCst);
    }

    /// Lets new work run again.
    pub fn reset(&self) {
        self.flag.store(false, SeqCst);
    }
}
