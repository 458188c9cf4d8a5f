//! Reads a ground program step by step, whichever of the two numeric formats it is in.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_terms::Symbol;

use super::builder::Builder;
use super::scanner::Scanner;
use super::{aspif_reader, smodels_reader};
use crate::Program;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Format {
    Aspif,
    Smodels,
}

/// The format of an input that begins with these bytes, or `None` if it is no ground program.
///
/// Both formats have a number for their second word, after `asp` or another number. No source program begins so.
pub fn detect(start: &[u8]) -> Option<Format> {
    let start = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start);
    let mut words = start[..start.len().min(256)].split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let is_number = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
    match (words.next()?, words.next()?) {
        (b"asp", second) if is_number(second) => Some(Format::Aspif),
        (first, second) if is_number(first) && is_number(second) => Some(Format::Smodels),
        _ => None,
    }
}

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("line {line}: {message}")]
    Invalid { line: u64, message: String },
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("reading was stopped")]
    Stopped,
}

/// Turns the text that a ground program shows into a term.
pub(super) type Namer<'a> = &'a mut dyn FnMut(&str) -> Symbol;

/// Streams aspif or smodels input. It buffers for itself.
///
/// Atoms are renumbered in the order of their first occurrence, so memory follows the length of the input and not
/// the numbers in it.
pub struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: Builder,
    format: Format,
    incremental: bool,
    started: bool,
}

impl<'a> Reader<'a> {
    /// Reads the header.
    pub fn new(input: impl Read + 'a) -> Result<Self, ReadError> {
        let mut scanner = Scanner::new(Box::new(input));
        for &byte in BYTE_ORDER_MARK {
            scanner.accept(byte)?;
        }
        scanner.skip_empty_lines()?;
        let (format, incremental) = match scanner.peek()? {
            Some(b'0'..=b'9') => (Format::Smodels, false),
            _ => (Format::Aspif, aspif_reader::header(&mut scanner)?),
        };
        Ok(Self { scanner, builder: Builder::default(), format, incremental, started: false })
    }

    /// Makes reading end with [`ReadError::Stopped`] soon after the flag is set.
    pub fn stop_on(&mut self, flag: Arc<AtomicBool>) {
        self.scanner.stop = Some(flag);
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether another step follows. On a pipe this waits for it to begin.
    pub fn has_more(&mut self) -> Result<bool, ReadError> {
        self.scanner.skip_empty_lines()?;
        Ok(!self.started || self.scanner.peek()?.is_some())
    }

    /// The next step, or `None` after the last. `name` turns each shown text into a term.
    pub fn next_step(&mut self, name: &mut dyn FnMut(&str) -> Symbol) -> Result<Option<Program>, ReadError> {
        if !self.has_more()? {
            return Ok(None);
        }
        self.started = true;
        match self.format {
            Format::Aspif => aspif_reader::step(&mut self.scanner, &mut self.builder, name)?,
            Format::Smodels => self.incremental |= smodels_reader::step(&mut self.scanner, &mut self.builder, name)?,
        }
        if !self.incremental && self.has_more()? {
            return Err(self.scanner.error("more input follows the end of a program that is not incremental"));
        }
        Ok(Some(self.builder.finish_step(self.incremental)))
    }
}
