//! End-to-end tests of the `anset` command, one module for each command or concern.

mod run;
mod usage;
