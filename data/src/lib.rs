//! Tables and graphs in, pictures out, and saved results merged.
//!
//! Internal to `anset`: this crate promises no stable API.

pub mod answers_csv;
pub mod draw;
pub mod graph;
pub mod merge;
mod problem;
pub mod table;
mod text;

pub use problem::Problem;
