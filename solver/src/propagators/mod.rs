//! Constraints that would take too many clauses. Each works on the trail alone, and gives reasons for what it does.

mod acyclicity;
mod loop_graph;
mod sums;
mod unfounded;

pub use acyclicity::{Acyclicity, Arc};
pub use loop_graph::{LoopBody, LoopRule, Member};
pub use sums::{EntryId, Limit, SumId, Sums};
pub use unfounded::Unfounded;
