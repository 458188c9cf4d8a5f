//! The two threads that watch a run. One keeps the limits and ends a run that cannot end itself. The other hands
//! buffered answers to their reader and draws the progress line, so it is the one to wait when nobody reads.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::context::Context;
use crate::{console, memory};

const TICK: Duration = Duration::from_millis(25);
const OVERDRAWN_TICK: Duration = Duration::from_millis(2);
/// How long a stopped job may take to notice.
const GRACE: Duration = Duration::from_millis(400);
/// After this, another signal kills. Sooner it must not, since `timeout` sends its signal twice.
const PATIENCE: Duration = Duration::from_secs(1);
const PROGRESS_DELAY: Duration = Duration::from_secs(2);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

/// Work that the supervisor may look at, and close from outside.
pub trait Job: Send + Sync {
    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// What to show while no rule is being ground.
    fn progress(&self) -> Option<String> {
        None
    }

    /// Completes the output with what has been found, and gives the exit status.
    fn abandon(&self, context: &Context) -> io::Result<u8> {
        Ok(context.convention.stopped())
    }
}

/// A job that has printed nothing, so that nothing is lost when it is cut off.
pub struct Preparation;

impl Job for Preparation {}

pub fn start(context: &'static Context) -> io::Result<()> {
    let impatient = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, impatient.clone())?;
        signal_hook::flag::register(signal, context.stop.clone())?;
    }
    memory::guard(context.stop.clone());
    let thread = || thread::Builder::new().stack_size(512 << 10);
    thread().spawn(move || supervise(context, &impatient))?;
    thread().spawn(move || present(context))?;
    Ok(())
}

fn supervise(context: &Context, impatient: &AtomicBool) -> ! {
    memory::exempt_this_thread();
    let mut stopped_at = None;
    loop {
        thread::sleep(if memory::inspect() { OVERDRAWN_TICK } else { TICK });
        let now = Instant::now();
        context.check_deadline(now);
        stopped_at = context.stop.load(SeqCst).then(|| stopped_at.unwrap_or(now));
        let overdue = stopped_at.map_or(Duration::ZERO, |instant| now - instant);
        let job = context.job();
        if memory::is_stuck() || (job.is_some() && overdue > GRACE) {
            memory::release_reserve();
            // Closing the output may block on a reader that does not read.
            impatient.store(true, SeqCst);
            let status = job.unwrap_or_else(|| Arc::new(Preparation)).abandon(context);
            context.exit(status.map_err(Into::into));
        }
        impatient.store(overdue > PATIENCE, SeqCst);
    }
}

fn present(context: &Context) -> ! {
    memory::exempt_this_thread();
    let shows_progress = console::is_capable(&io::stderr());
    let mut next_progress = PROGRESS_DELAY;
    loop {
        thread::sleep(TICK);
        let Some(job) = context.job() else { continue };
        if let Err(error) = job.flush() {
            context.exit(Err(error.into()));
        }
        let elapsed = context.started.elapsed();
        if shows_progress && elapsed >= next_progress {
            next_progress = elapsed + PROGRESS_INTERVAL;
            if let Some(line) = context.grounding_progress().or_else(|| job.progress()) {
                console::show_progress(&format!("[{}s] {line}", elapsed.as_secs()));
            }
        }
    }
}
