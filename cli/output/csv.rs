//! One row for each atom, after the number of its answer set.

use std::io::{self, Write};

use anset::internal::Scene;
use anset_data::answers_csv;

use super::layout::{Answer, Layout, Out, put};
use super::notation::Notation;
use super::summary::Summary;
use crate::messages;

#[derive(Default)]
pub struct Csv {
    /// The header waits for the first answer set, since each step of an incremental program may widen it.
    width: usize,
    answers: u64,
}

impl Csv {
    fn put_header(&self, out: &mut Out) -> io::Result<()> {
        let mut header = String::new();
        answers_csv::header(self.width.max(1), &mut header);
        put(out, [&header])
    }
}

impl Layout for Csv {
    fn notation(&self) -> Notation {
        Notation::Row { width: self.width }
    }

    fn begin_call(&mut self, _: &mut Out, scene: &Scene) -> io::Result<()> {
        let width = scene.greatest_arity();
        if self.answers > 0 && width > self.width {
            messages::warn(&format!("this step's rows have {width} arguments, more than the header names"));
        }
        self.width = width.max(self.width);
        Ok(())
    }

    fn answer(&mut self, out: &mut Out, answer: &Answer) -> io::Result<()> {
        let Some(atoms) = answer.atoms else { return Ok(()) };
        if self.answers == 0 {
            self.put_header(out)?;
        }
        self.answers += 1;
        let mut number = itoa::Buffer::new();
        let number = number.format(self.answers);
        atoms.for_each(|row| put(out, [number]).and_then(|()| out.write_all(row)))
    }

    fn close(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        if self.answers == 0 && !summary.failed { self.put_header(out) } else { Ok(()) }
    }
}
