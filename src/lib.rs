//! Answer set programming in Rust.
