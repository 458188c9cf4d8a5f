//! End-to-end tests of the `anset` command, one module for each command or concern.

mod graphs;
mod merge;
#[allow(dead_code)]
mod run;
mod tables;
mod usage;
