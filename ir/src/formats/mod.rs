//! Ground programs as files: aspif and smodels, in and out, and text.

mod aspif_reader;
mod aspif_writer;
mod builder;
mod names;
mod numbering;
mod reader;
mod scanner;
mod sink;
mod smodels_reader;
mod smodels_writer;
mod text_writer;
mod writer;

pub use names::AtomNames;
pub use reader::{Format, ReadError, Reader, detect};
pub use writer::{WriteError, Writer};
