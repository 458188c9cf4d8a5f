//! A flag by which one thread gets the attention of another.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// The search reads it at every step, so it must share no cache line with anything that another thread writes.
#[derive(Default, Debug)]
#[repr(align(128))]
struct Flag(AtomicBool);

/// Clones are the same flag.
#[derive(Clone, Default, Debug)]
pub struct Signal(Arc<Flag>);

impl Signal {
    pub fn set(&self, is_raised: bool) {
        self.0.0.store(is_raised, Relaxed);
    }

    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.0.load(Relaxed)
    }
}
