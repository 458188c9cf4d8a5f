//! Tables and graphs in, pictures out.
//!
//! Internal to `anset`: this crate promises no stable API.
