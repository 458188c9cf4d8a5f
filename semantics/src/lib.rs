//! The definitions of stable, supported and well-founded models.
//!
//! Internal to `anset`: this crate promises no stable API.
