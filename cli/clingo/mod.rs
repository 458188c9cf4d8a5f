//! Standing in for clingo and its relatives: their names, their options and their ways of spelling them.

mod catalog;
mod configuration;
mod role;
mod spelling;
pub mod values;

pub use catalog::options_without_effect;
pub use role::Role;
pub use spelling::{Misuse, respell};
