//! Interned symbols, terms with variables, and unification.
//!
//! Internal to `anset`: this crate promises no stable API.

mod handles;
pub mod heap;
mod order;
mod print;
mod store;
mod symbol;

pub use handles::Handles;
pub use heap::{Cell, Heap};
pub use store::{Function, Symbols, View};
pub use symbol::{Name, Signature, Symbol};
