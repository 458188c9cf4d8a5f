//! Why a program has no answer set, why an atom holds or cannot hold, and why a set of atoms is no answer set.
//!
//! Everything is worked out on the ground program, and then told in terms of source rules by way of the grounder's
//! trace.
//!
//! Internal to `anset`: this crate promises no stable API.

mod candidate;
mod conflict;
mod derivation;
mod near_miss;
mod search;
mod traced;

pub use candidate::{Examiner, Flaw};
pub use conflict::{Conflict, Member, Question, find_conflict};
pub use derivation::{Basis, Derivation, Step, derive};
pub use near_miss::{Attempt, Lack, Underivable, near_misses};
pub use search::Halt;
pub use traced::Traced;
