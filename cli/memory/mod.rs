//! An allocator with a budget, so that a run that outgrows its memory ends with a message and not with an abort.
//!
//! Arrays grow by doubling, so a run may ask for twice what it touches. It may overdraw that far while the system says
//! that its resident memory is within the budget. Past the budget the stop flag is raised, and the run gets a little
//! more room to wind down in. An allocation that cannot be granted even so never returns: its thread sleeps, and the
//! supervisor ends the run.

// A global allocator cannot be written without `unsafe`.
#![allow(unsafe_code)]

mod system;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::Duration;

/// Threads add to the shared count in steps of this size, which keeps atomics off the common path.
const BATCH: isize = 64 << 10;
/// Address space that is given back to write the last words in.
const RESERVE: usize = 4 << 20;

static USED: AtomicIsize = AtomicIsize::new(0);
static BUDGET: AtomicIsize = AtomicIsize::new(isize::MAX);
static CEILING: AtomicIsize = AtomicIsize::new(isize::MAX);
static EXHAUSTED: AtomicBool = AtomicBool::new(false);
static STUCK: AtomicBool = AtomicBool::new(false);
static STOP: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static RESERVED: Mutex<Vec<u8>> = Mutex::new(Vec::new());

thread_local! {
    static UNCOUNTED: Cell<isize> = const { Cell::new(0) };
    static UNBUDGETED: Cell<bool> = const { Cell::new(false) };
    static NEVER_WAITS: Cell<bool> = const { Cell::new(false) };
}

/// Starts to enforce the default budget.
pub fn guard(stop: Arc<AtomicBool>) {
    STOP.get_or_init(|| stop);
    system::prepare();
    if let Ok(mut reserved) = RESERVED.lock() {
        let _ = reserved.try_reserve_exact(RESERVE);
    }
    USED.store(0, Relaxed);
    set_budget(system::allowance().map_or(usize::MAX, |bytes| bytes / 5 * 4));
}

pub fn set_budget(bytes: usize) {
    let bytes = bytes.try_into().unwrap_or(isize::MAX);
    BUDGET.store(bytes, Relaxed);
    CEILING.store(bytes, Relaxed);
    EXHAUSTED.store(false, SeqCst);
}

pub fn budget() -> usize {
    BUDGET.load(Relaxed) as usize
}

pub fn is_exhausted() -> bool {
    EXHAUSTED.load(SeqCst)
}

/// Whether the run must be ended from outside: some thread waits for memory, or goes on filling it.
pub fn is_stuck() -> bool {
    STUCK.load(SeqCst)
}

/// For a thread that must end the run: it is free of the budget for good, and never waits for memory.
pub fn exempt_this_thread() {
    UNBUDGETED.set(true);
    NEVER_WAITS.set(true);
}

pub fn unbudgeted<T>(action: impl FnOnce() -> T) -> T {
    let before = UNBUDGETED.replace(true);
    let result = action();
    UNBUDGETED.set(before);
    result
}

pub fn release_reserve() {
    if let Ok(mut reserved) = RESERVED.try_lock() {
        *reserved = Vec::new();
    }
}

/// Counts a change in the bytes held. `old` is the size of the block that grows, if one does.
#[inline]
fn charge(bytes: isize, old: isize) {
    let pending = UNCOUNTED.get().saturating_add(bytes);
    if pending.abs() < BATCH {
        return UNCOUNTED.set(pending);
    }
    UNCOUNTED.set(0);
    let used = USED.fetch_add(pending, Relaxed).saturating_add(pending);
    if bytes > 0 && used > CEILING.load(Relaxed) && !UNBUDGETED.get() {
        overdraw(used, bytes, if bytes <= old { bytes } else { 0 });
    }
}

/// The new half of a doubled array is `untouched`: it takes no real memory if the run stops soon.
#[cold]
fn overdraw(used: isize, bytes: isize, untouched: isize) {
    let budget = BUDGET.load(Relaxed);
    let resident = system::resident().filter(|_| used / 2 <= budget);
    let needed = resident.map_or(used, |resident| resident.saturating_add(bytes - untouched));
    if needed <= budget && !is_exhausted() {
        return;
    }
    if exhaust() || needed - resident.map_or(untouched, |_| 0) > budget.saturating_add(budget / 8) {
        return give_up();
    }
    CEILING.store(used.saturating_add(budget / 16), Relaxed);
}

/// Tells whether the budget is overdrawn. Then memory can fill without any allocation, and this must be called often.
pub fn inspect() -> bool {
    let budget = BUDGET.load(Relaxed);
    let is_overdrawn = USED.load(Relaxed) > budget;
    let resident = is_overdrawn.then(system::resident).flatten().unwrap_or(0);
    if resident > budget {
        exhaust();
        STUCK.fetch_or(resident > budget.saturating_add(budget / 8), SeqCst);
    }
    is_overdrawn
}

/// Tells whether memory had run out before.
fn exhaust() -> bool {
    let before = EXHAUSTED.swap(true, SeqCst);
    if let Some(stop) = STOP.get() {
        stop.store(true, SeqCst);
    }
    before
}

#[cold]
fn give_up() {
    if STOP.get().is_none() || NEVER_WAITS.get() {
        return;
    }
    exhaust();
    STUCK.store(true, SeqCst);
    loop {
        thread::sleep(Duration::from_secs(60));
    }
}

#[inline]
fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        give_up();
    } else {
        system::advise(block, size);
    }
    block
}

pub struct Budgeted;

// SAFETY: every call is passed on unchanged to an allocator that keeps the contract, and nothing here unwinds.
unsafe impl GlobalAlloc for Budgeted {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        charge(layout.size() as isize, 0);
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        charge(layout.size() as isize, 0);
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        charge(size as isize - layout.size() as isize, layout.size() as isize);
        granted(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        charge(-(layout.size() as isize), 0);
        unsafe { System.dealloc(block, layout) }
    }
}
