//! SLDNF resolution, tabling and abduction.
//!
//! `load` reads programs into the `database`. `code` compiles a predicate at its first call, and `machine` runs it,
//! with `builtins`, `arithmetic` and the Prolog text in `library/`. [`Engine`] is the way in.
//!
//! Internal to `anset`: this crate promises no stable API.

mod abduction;
mod answer;
mod arithmetic;
mod builtins;
mod code;
mod database;
mod engine;
mod exception;
mod load;
mod machine;
mod messages;
mod names;
mod tabling;

pub use abduction::Explanations;
pub use answer::Answer;
pub use engine::{Engine, Failure, Options, Tabled};
