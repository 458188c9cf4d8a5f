//! End-to-end tests of the `anset` command, one module for each command or concern.

#[allow(dead_code)]
mod run;
mod usage;
