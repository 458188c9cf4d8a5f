//! The conflict-driven answer set solver.
//!
//! Internal to `anset`: this crate promises no stable API.
