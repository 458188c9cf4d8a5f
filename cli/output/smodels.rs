//! The layout of Smodels, which textbooks on Lparse show.

use std::io::{self, Write};

use super::layout::{Answer, Layout, Out, put, put_numbers};
use super::summary::{Status, Summary};

pub struct Smodels;

impl Layout for Smodels {
    fn open(&mut self, out: &mut Out) -> io::Result<()> {
        writeln!(out, "anset version {}", env!("CARGO_PKG_VERSION"))
    }

    fn answer(&mut self, out: &mut Out, answer: &Answer) -> io::Result<()> {
        put(out, ["Answer: ", itoa::Buffer::new().format(answer.number), "\n"])?;
        for (label, atoms) in [("Stable Model: ", answer.atoms), ("Undefined: ", answer.undefined)] {
            if let Some(atoms) = atoms {
                put(out, [label])?;
                atoms.write(out)?;
                put(out, ["\n"])?;
            }
        }
        if !answer.costs.is_empty() {
            put(out, ["Optimization: "])?;
            put_numbers(out, answer.costs, " ")?;
            put(out, ["\n"])?;
        }
        Ok(())
    }

    /// Smodels says whether its last search found a model.
    fn close(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        let word = match summary.last.status() {
            Status::Unknown => "Unknown",
            _ if summary.last.complete => "False",
            _ => "True",
        };
        writeln!(out, "{word}\nDuration: {:.3}", summary.times.total.as_secs_f64())
    }
}
