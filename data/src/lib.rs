//! Tables and graphs in, pictures out.
//!
//! Internal to `anset`: this crate promises no stable API.

pub mod answers_csv;
pub mod draw;
mod problem;
pub mod table;
mod text;

pub use problem::Problem;
