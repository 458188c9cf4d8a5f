//! varisat, made to obey a stop flag.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use varisat::{Lit, ProofFormat, Solver};

use super::Circuit;

#[derive(Debug)]
pub(crate) struct Stopped;

/// Solves one growing circuit.
pub(crate) struct Oracle {
    solver: Solver<'static>,
    stop: Arc<AtomicBool>,
    /// varisat must not be called again after an error.
    broken_off: bool,
}

impl Oracle {
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        let mut solver = Solver::new();
        // Of its proof formats, only this one allows clauses to be added between calls.
        solver.write_proof(Tripwire(stop.clone()), ProofFormat::Varisat);
        Self { solver, stop, broken_off: false }
    }

    /// Values for the inputs that satisfy the circuit's clauses and the assumptions, if there are any.
    pub fn solve(&mut self, circuit: &mut Circuit, assumptions: &[Lit]) -> Result<Option<Vec<bool>>, Stopped> {
        if self.broken_off || self.stop.load(Ordering::Relaxed) {
            return Err(Stopped);
        }
        self.solver.add_formula(&circuit.take_clauses());
        self.solver.assume(assumptions);
        self.broken_off = self.solver.solve().is_err();
        if self.broken_off {
            return Err(Stopped);
        }
        Ok(self.solver.model().map(|literals| {
            let mut inputs = vec![false; circuit.input_count()];
            for literal in literals.iter().filter(|literal| literal.index() < circuit.input_count()) {
                inputs[literal.index()] = literal.is_positive();
            }
            inputs
        }))
    }
}

/// varisat cannot be interrupted, but it gives up when its proof cannot be written. This discards the proof, and
/// fails once the flag is raised.
struct Tripwire(Arc<AtomicBool>);

impl Write for Tripwire {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.load(Ordering::Relaxed) { Err(io::Error::other("stopped")) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
