//! Buffered lines of numbers and text.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::WriteError;

pub(super) type Result = std::result::Result<(), WriteError>;

const FLUSH_SIZE: usize = 1 << 16;

pub(super) struct Sink<'a> {
    output: Box<dyn Write + 'a>,
    buffer: Vec<u8>,
    pub stop: Option<Arc<AtomicBool>>,
}

impl<'a> Sink<'a> {
    pub fn new(output: Box<dyn Write + 'a>) -> Self {
        Self { output, buffer: Vec::with_capacity(2 * FLUSH_SIZE), stop: None }
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.buffer.extend_from_slice(text.as_bytes());
        self
    }

    /// A space and a number.
    #[inline]
    pub fn number(&mut self, value: i64) -> &mut Self {
        self.buffer.push(b' ');
        if (0..10).contains(&value) {
            self.buffer.push(b'0' + value as u8);
            return self;
        }
        self.text(itoa::Buffer::new().format(value))
    }

    #[inline]
    pub fn count(&mut self, count: usize) -> &mut Self {
        self.number(count as i64)
    }

    /// A count, and then so many numbers.
    #[inline]
    pub fn list(&mut self, values: impl ExactSizeIterator<Item = i64>) -> &mut Self {
        self.count(values.len());
        for value in values {
            self.number(value);
        }
        self
    }

    #[inline]
    pub fn end_line(&mut self) -> Result {
        self.buffer.push(b'\n');
        if self.buffer.len() < FLUSH_SIZE {
            return Ok(());
        }
        self.flush()?;
        match &self.stop {
            Some(stop) if stop.load(Ordering::Relaxed) => Err(WriteError::Stopped),
            _ => Ok(()),
        }
    }

    pub fn flush(&mut self) -> Result {
        self.output.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(self.output.flush()?)
    }
}
