//! The grounder, from syntax tree to ground program.
//!
//! Internal to `anset`: this crate promises no stable API.
