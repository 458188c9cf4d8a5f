//! End-to-end tests of the `anset` command, one module for each command or concern.

mod check;
#[cfg(unix)]
mod clients;
mod explain;
mod graphs;
mod ground;
mod language;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod manual;
mod merge;
mod outputs;
mod profile;
mod query;
mod run;
mod semantics;
mod solve;
mod stored;
mod tables;
#[cfg(unix)]
mod terminal;
mod usage;
