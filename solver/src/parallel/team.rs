//! The threads that share one phase of a task.

use std::sync::{Arc, mpsc};
use std::thread::{Builder, JoinHandle};

use super::hub::{Hub, Link};
use super::list::Listing;
use super::{converge, list, race};
use crate::model::Model;
use crate::task::{Phase, Worker};
use crate::{Config, Event};

/// Dropping it ends the helpers.
#[derive(Debug)]
pub struct Team {
    pub phase: Phase,
    /// The caller's.
    pub link: Link,
    listing: Listing,
    helpers: Vec<JoinHandle<()>>,
}

impl Team {
    pub fn new(worker: &mut Worker, config: &Config, slice: u64) -> Self {
        let phase = worker.task.phase();
        worker.task.prepare_to_share(&mut worker.core);
        worker.core.start_sharing(config.threads, matches!(phase, Phase::Listing | Phase::Converging));
        let hub = Arc::new(Hub::new(config, slice, worker.core.statistics));
        let helpers = start_helpers(worker, &hub, config);
        Self { phase, link: Link::new(hub, 0, &mut worker.core), listing: Listing::default(), helpers }
    }

    /// The caller's part. Also tells whether the team's work is over.
    #[inline]
    pub fn step(&mut self, worker: &mut Worker, model: &mut Model, conflicts: u64) -> (Event, bool) {
        match self.phase {
            Phase::Listing => self.listing.step(worker, model, conflicts, &self.link),
            Phase::Converging => converge::step(worker, model, conflicts, &self.link),
            phase => race::step(phase, worker, model, conflicts, &self.link),
        }
    }
}

/// The caller lends its worker until each helper has made its own clone. The clones are thus made side by side, and
/// from the memory of their own threads, so that no two workers write to one cache line.
fn start_helpers(worker: &mut Worker, hub: &Arc<Hub>, config: &Config) -> Vec<JoinHandle<()>> {
    let original = Arc::new(std::mem::replace(worker, Worker::new(config)));
    let (receipt, receipts) = mpsc::channel::<()>();
    let spawn = |number| {
        let (hub, loan) = (hub.clone(), (original.clone(), receipt.clone()));
        let run = move || {
            let clone = Worker::clone(&loan.0);
            drop(loan);
            help(clone, hub, number);
        };
        // If the system has no more threads to give, fewer do the work.
        Builder::new().name(format!("search {number}")).spawn(run).ok()
    };
    let helpers = (1..config.threads).map_while(spawn).collect();
    drop(receipt);
    // Nothing is sent: this returns when all loans are dropped.
    _ = receipts.recv();
    *worker = Arc::unwrap_or_clone(original);
    helpers
}

fn help(mut worker: Worker, hub: Arc<Hub>, number: usize) {
    let link = Link::new(hub, number, &mut worker.core);
    match worker.task.phase() {
        Phase::Listing => list::help(worker, &link),
        Phase::Converging => converge::help(worker, &link),
        _ => race::help(worker, &link),
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.link.dismiss_all();
        for helper in self.helpers.drain(..) {
            // The hub has made a helper's panic known already.
            _ = helper.join();
        }
    }
}
