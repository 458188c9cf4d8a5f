//! A tight program as a problem for any SAT solver.

use std::io::{BufWriter, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anset_ir::Program;
use anset_ir::formats::AtomNames;
use anset_terms::Symbols;

use crate::completion::Completion;
use crate::theory::Theory;
use crate::{Error, Loops};

/// Writes clauses that have exactly one model for each answer set.
///
/// A comment `c LITERAL TERM` before the header says that the term is shown when the literal holds.
pub fn write_dimacs(program: &Program, symbols: &Symbols, out: impl Write, stop: &AtomicBool) -> Result<(), Error> {
    if !program.costs.is_empty() {
        return Err(Error::Inexpressible("optimisation"));
    }
    if !program.edges.is_empty() {
        return Err(Error::Inexpressible("#edge"));
    }
    let theory = Theory::new(program);
    let loops = Loops::of(&theory);
    if let Some(atoms) = loops.all().first() {
        let names = AtomNames::new(&program.output, symbols);
        let culprit = atoms.iter().find(|&&atom| names.get(atom).is_some()).unwrap_or(&atoms[0]);
        return Err(Error::NotTight(names.literal(culprit.positive())));
    }
    let mut completion = Completion::new(&theory, stop).map_err(|_| Error::Stopped)?;
    let (mut out, mut text) = (BufWriter::new(out), String::new());
    for (term, literal) in program.output.shown(symbols) {
        text.clear();
        symbols.write(term, &mut text);
        writeln!(out, "c {} {}", completion.literal(literal).to_dimacs(), text.replace(['\n', '\r'], " "))?;
    }
    let clauses = completion.circuit.take_clauses();
    writeln!(out, "p cnf {} {}", completion.circuit.variable_count(), clauses.len())?;
    for clause in clauses.iter() {
        if stop.load(Ordering::Relaxed) {
            return Err(Error::Stopped);
        }
        clause.iter().try_for_each(|literal| write!(out, "{} ", literal.to_dimacs()))?;
        writeln!(out, "0")?;
    }
    Ok(out.flush()?)
}
