//! Writes a ground program step by step, as aspif, smodels or text.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_terms::Symbols;

use super::Format;
use super::aspif_writer::AspifWriter;
use super::sink::Sink;
use super::smodels_writer::SmodelsWriter;
use super::text_writer::TextWriter;
use crate::Program;

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("the smodels format cannot express {0}; use aspif")]
    Inexpressible(&'static str),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("writing was stopped")]
    Stopped,
}

enum Syntax {
    Aspif(AspifWriter),
    Smodels(SmodelsWriter),
    Text(TextWriter),
}

/// It buffers for itself, and flushes after each step. Only an `incremental` writer may be given several steps.
pub struct Writer<'a> {
    sink: Sink<'a>,
    syntax: Syntax,
}

impl<'a> Writer<'a> {
    pub fn new(output: impl Write + 'a, format: Format, incremental: bool) -> Self {
        let mut sink = Sink::new(Box::new(output));
        let syntax = match format {
            Format::Aspif => Syntax::Aspif(AspifWriter::new(&mut sink, incremental)),
            Format::Smodels => Syntax::Smodels(SmodelsWriter::new(incremental)),
        };
        Self { sink, syntax }
    }

    /// Writes rules that clingo and anset can read back.
    pub fn text(output: impl Write + 'a, incremental: bool) -> Self {
        Self { sink: Sink::new(Box::new(output)), syntax: Syntax::Text(TextWriter::new(incremental)) }
    }

    /// Makes writing end with [`WriteError::Stopped`] soon after the flag is set.
    pub fn stop_on(&mut self, flag: Arc<AtomicBool>) {
        self.sink.stop = Some(flag);
    }

    pub fn step(&mut self, program: &Program, symbols: &Symbols) -> Result<(), WriteError> {
        match &mut self.syntax {
            Syntax::Aspif(writer) => writer.step(&mut self.sink, program, symbols)?,
            Syntax::Smodels(writer) => writer.step(&mut self.sink, program, symbols)?,
            Syntax::Text(writer) => writer.step(&mut self.sink, program, symbols)?,
        }
        self.sink.flush()
    }
}
