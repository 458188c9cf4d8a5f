//! Constraints that would take too many clauses. Each works on the trail alone, and gives reasons for what it does.

mod acyclicity;
mod loop_graph;
mod pace;
mod sums;
mod unfounded;

pub use acyclicity::{Acyclicity, Arc};
pub use loop_graph::{LoopBody, LoopRule, Member};
pub use pace::Pace;
pub use sums::{EntryId, Limit, SumId, Sums};
pub use unfounded::Unfounded;
