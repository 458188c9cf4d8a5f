//! Doing a few large jobs side by side.

use std::sync::Mutex;
use std::thread;

/// Does the jobs on up to so many threads. If the system has no more threads to give, fewer do the work.
pub fn side_by_side<Job: Send>(threads: usize, jobs: &mut [Job], work: impl Fn(&mut Job) + Sync) {
    // The caller only waits: a new thread may be put on its core, and would lose milliseconds before it is moved.
    let helpers = Some(threads.min(jobs.len())).filter(|&count| count > 1).unwrap_or(0);
    let waiting = Mutex::new(jobs.iter_mut());
    let work_through = || std::iter::from_fn(|| waiting.lock().ok()?.next()).for_each(&work);
    thread::scope(|scope| (0..helpers).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work_through)));
    work_through();
}
