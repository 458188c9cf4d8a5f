//! Ground programs as files: aspif and smodels, in and out, and text.
//!
//! In: a [`Reader`] lets the parser of the format take numbers from the `scanner` and hand statements to the `builder`.
//! Out: a [`Writer`] lets that of the format fill the `sink`, with atoms as `numbering` or `names` calls them.

mod aspif_reader;
mod aspif_writer;
mod builder;
mod codes;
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
