//! SLDNF resolution, tabling and abduction.
//!
//! Internal to `anset`: this crate promises no stable API.
