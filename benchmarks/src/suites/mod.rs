//! One file for each table.

pub mod graphs;
pub mod growth;
pub mod one_thread;
pub mod parts;
pub mod prolog;
pub mod threads;
