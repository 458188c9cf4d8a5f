//! End-to-end tests of the `anset` command, one module for each command or concern.

#[cfg(unix)]
mod clients;
mod graphs;
mod ground;
mod language;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod manual;
mod merge;
mod outputs;
mod run;
mod solve;
mod stored;
mod tables;
mod usage;
