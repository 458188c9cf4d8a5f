//! Ground programs as files: aspif and smodels, in and out, and text.

mod aspif_reader;
mod builder;
mod reader;
mod scanner;
mod smodels_reader;

pub use reader::{Format, ReadError, Reader, detect};
