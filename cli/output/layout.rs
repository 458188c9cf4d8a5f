//! What an output format has to provide.

use std::io::{self, BufWriter, Write};

use anset::internal::Scene;

use super::atoms::Atoms;
use super::notation::Notation;
use super::summary::{Estimate, Summary};
use crate::console::Stdout;

pub type Out = BufWriter<Stdout>;

pub struct Answer<'a> {
    pub number: u64,
    /// `None` if only the costs are wanted.
    pub atoms: Option<&'a Atoms<'a>>,
    /// The atoms that the well-founded model leaves open.
    pub undefined: Option<&'a Atoms<'a>>,
    pub costs: &'a [i64],
    pub estimate: Option<Estimate>,
    pub standing: Standing,
}

impl Answer<'_> {
    /// Prints it, unless `--quiet` has left nothing of it.
    pub fn print(&self, layout: &mut dyn Layout, out: &mut Out) -> io::Result<()> {
        let is_empty = self.atoms.is_none() && self.costs.is_empty() && self.estimate.is_none();
        if is_empty { Ok(()) } else { layout.answer(out, self) }
    }
}

/// How an answer set ranks by its costs.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Standing {
    Unranked,
    /// Better than all before it.
    Improvement,
    /// Improvements have ceased, but it is not proved that there is none.
    BestFound,
    Optimal,
}

/// The methods are called in the order in which they stand here. They allocate little, so that a run that is out of
/// memory can still be closed.
pub trait Layout: Send {
    fn open(&mut self, _: &mut Out) -> io::Result<()> {
        Ok(())
    }

    fn begin_call(&mut self, _: &mut Out, _: &Scene) -> io::Result<()> {
        Ok(())
    }

    fn notation(&self) -> Notation {
        Notation::words()
    }

    fn answer(&mut self, out: &mut Out, answer: &Answer) -> io::Result<()>;

    fn end_call(&mut self, _: &mut Out) -> io::Result<()> {
        Ok(())
    }

    fn close(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()>;
}

/// `--outf=3`
pub struct Silent;

impl Layout for Silent {
    fn answer(&mut self, _: &mut Out, _: &Answer) -> io::Result<()> {
        Ok(())
    }

    fn close(&mut self, _: &mut Out, _: &Summary) -> io::Result<()> {
        Ok(())
    }
}

/// Writes without the formatting machinery, which would cost more than the rest of a short answer set.
pub fn put<const N: usize>(out: &mut Out, parts: [&str; N]) -> io::Result<()> {
    parts.iter().try_for_each(|part| out.write_all(part.as_bytes()))
}

pub fn put_numbers(out: &mut Out, numbers: &[i64], separator: &str) -> io::Result<()> {
    for (index, &number) in numbers.iter().enumerate() {
        put(out, [if index > 0 { separator } else { "" }, itoa::Buffer::new().format(number)])?;
    }
    Ok(())
}
