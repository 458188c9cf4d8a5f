//! Numbers and texts from a stream of lines.

use std::io::{ErrorKind, Read};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::ReadError;
use super::builder::Refusal;
use crate::Atom;

pub(super) type Result<T> = std::result::Result<T, ReadError>;

const BUFFER_SIZE: usize = 1 << 16;
/// The most digits that cannot overflow an `i64`.
const SAFE_DIGITS: usize = 18;

pub(super) struct Scanner<'a> {
    input: Box<dyn Read + 'a>,
    buffer: Box<[u8]>,
    position: usize,
    end: usize,
    exhausted: bool,
    line: u64,
    pub stop: Option<Arc<AtomicBool>>,
}

impl<'a> Scanner<'a> {
    pub fn new(input: Box<dyn Read + 'a>) -> Self {
        let buffer = vec![0; BUFFER_SIZE].into();
        Self { input, buffer, position: 0, end: 0, exhausted: false, line: 1, stop: None }
    }

    #[cold]
    pub fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::Invalid { line: self.line, message: message.into() }
    }

    /// Blames the current line for a statement that the builder refuses.
    #[inline]
    pub fn locate<T>(&self, outcome: std::result::Result<T, Refusal>) -> Result<T> {
        outcome.map_err(|refusal| self.error(refusal))
    }

    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>> {
        if self.position == self.end {
            self.refill()?;
        }
        Ok(self.buffer[..self.end].get(self.position).copied())
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        while !self.exhausted {
            if self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed)) {
                return Err(ReadError::Stopped);
            }
            match self.input.read(&mut self.buffer) {
                Ok(length) => {
                    (self.position, self.end, self.exhausted) = (0, length, length == 0);
                    break;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    /// Takes the next byte if it is this one.
    #[inline]
    pub fn accept(&mut self, byte: u8) -> Result<bool> {
        let found = self.peek()? == Some(byte);
        self.position += usize::from(found);
        Ok(found)
    }

    fn skip_blanks(&mut self) -> Result<()> {
        while self.accept(b' ')? || self.accept(b'\t')? {}
        Ok(())
    }

    #[inline]
    fn accept_line_break(&mut self) -> Result<bool> {
        let found = self.accept(b'\r')? | self.accept(b'\n')?;
        self.line += u64::from(found);
        Ok(found)
    }

    #[inline]
    pub fn skip_empty_lines(&mut self) -> Result<()> {
        while matches!(self.peek()?, Some(b' ' | b'\t' | b'\r' | b'\n')) {
            self.skip_blanks()?;
            self.accept_line_break()?;
        }
        Ok(())
    }

    /// Checks that the statement has ended. The line break stays, so that later errors still name this line.
    #[inline]
    pub fn end_statement(&mut self) -> Result<()> {
        if self.peek()? == Some(b'\n') {
            return Ok(());
        }
        self.skip_blanks()?;
        match self.peek()? {
            None | Some(b'\r' | b'\n') => Ok(()),
            Some(_) => Err(self.unexpected("the end of the line")),
        }
    }

    /// The number that opens the next statement.
    #[inline]
    pub fn start_statement(&mut self, what: &str) -> Result<i64> {
        if self.accept(b'\n')? {
            self.line += 1;
        }
        self.skip_empty_lines()?;
        self.integer(what)
    }

    /// The next number on this line. `what` names it in messages.
    #[inline]
    pub fn integer(&mut self, what: &str) -> Result<i64> {
        // The common case: at most one space, then a short number that ends within the buffer.
        if let Some(window) = self.buffer[self.position..self.end].first_chunk::<{ SAFE_DIGITS + 3 }>() {
            let mut next = usize::from(window[0] == b' ');
            let negative = window[next] == b'-';
            next += usize::from(negative);
            let (start, mut value) = (next, 0);
            while next < start + SAFE_DIGITS && window[next].is_ascii_digit() {
                value = value * 10 + i64::from(window[next] - b'0');
                next += 1;
            }
            if next > start && window[next] <= b' ' {
                self.position += next;
                return Ok(if negative { -value } else { value });
            }
        }
        self.integer_bytewise(what)
    }

    #[cold]
    fn integer_bytewise(&mut self, what: &str) -> Result<i64> {
        self.skip_blanks()?;
        let sign = if self.accept(b'-')? { -1 } else { 1 };
        let mut value = None;
        while let Some(digit @ b'0'..=b'9') = self.peek()? {
            let longer =
                value.unwrap_or(0_i64).checked_mul(10).and_then(|tens| tens.checked_add((digit - b'0').into()));
            value = Some(longer.ok_or_else(|| self.error(format!("expected {what}, found a number beyond 64 bits")))?);
            self.position += 1;
        }
        match value {
            Some(value) if self.peek()?.is_none_or(|byte| byte <= b' ') => Ok(sign * value),
            _ => Err(self.unexpected(what)),
        }
    }

    #[inline]
    pub fn within(&mut self, range: RangeInclusive<i64>, what: &str) -> Result<i64> {
        let value = self.integer(what)?;
        if range.contains(&value) { Ok(value) } else { Err(self.out_of_range(value, range, what)) }
    }

    #[cold]
    pub fn out_of_range(&self, value: i64, range: RangeInclusive<i64>, what: &str) -> ReadError {
        self.error(format!("expected {what} from {} to {}, found {value}", range.start(), range.end()))
    }

    /// The length of a list. Nothing may be reserved for it: the input may be lying.
    #[inline]
    pub fn count(&mut self) -> Result<usize> {
        Ok(self.within(0..=i32::MAX.into(), "a count")? as usize)
    }

    /// An atom's number in the input.
    #[inline]
    pub fn atom(&mut self) -> Result<u32> {
        Ok(self.within(1..=Atom::MAX.into(), "an atom")? as u32)
    }

    /// A space, and then exactly so many bytes.
    pub fn counted_text(&mut self, length: usize, text: &mut Vec<u8>) -> Result<()> {
        text.clear();
        if !self.accept(b' ')? {
            return Err(self.unexpected("a space"));
        }
        while text.len() < length {
            if self.peek()?.is_none() {
                return Err(self.error(format!("the input ends within a text of {length} bytes")));
            }
            let taken = (length - text.len()).min(self.end - self.position);
            text.extend_from_slice(&self.buffer[self.position..][..taken]);
            self.position += taken;
        }
        self.line += text.iter().filter(|&&byte| byte == b'\n').count() as u64;
        Ok(())
    }

    /// What is left of the line, without surrounding blanks.
    pub fn rest_of_line(&mut self, text: &mut Vec<u8>) -> Result<()> {
        text.clear();
        self.skip_blanks()?;
        while let Some(byte) = self.peek()?.filter(|byte| !matches!(byte, b'\r' | b'\n')) {
            text.push(byte);
            self.position += 1;
        }
        text.truncate(text.trim_ascii_end().len());
        Ok(())
    }

    #[cold]
    pub fn unexpected(&mut self, wanted: &str) -> ReadError {
        let found = match self.peek() {
            Err(error) => return error,
            Ok(None) => "the end of the input, which seems to be cut off".into(),
            Ok(Some(b'\r' | b'\n')) => "the end of the line".into(),
            Ok(Some(byte)) => format!("`{}`", byte.escape_ascii()),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }
}
