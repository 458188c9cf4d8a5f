//! The pipeline that the library and the `anset` command share. It is no part of the stable API.

mod facts;
mod render;
mod scene;
mod steps;

pub use facts::add_facts;
pub use render::{Style, render};
pub use scene::{Scene, Shown};
pub use steps::{Finding, Steps};

pub use crate::error::place_of;
pub use crate::prolog::answer_as_json;
pub use crate::symbol::Row;
pub use crate::term::is_name;

pub const MOST_THREADS: usize = 256;
