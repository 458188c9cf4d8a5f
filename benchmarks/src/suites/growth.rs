//! The suite `growth`: programs that are large in one way each, at two sizes.

use std::io::{self, Write};

use anyhow::Result;

use crate::runner::{Question, Runner, System};
use crate::table::{Table, factor, memory, speedup, time};

type Shape = fn(u64, &mut dyn Write) -> io::Result<()>;

/// Each with the smaller of its two sizes.
const SHAPES: [(&str, u64, Shape); 6] = [
    ("reachability over 1,000,000 facts", 100_000, reachability),
    ("a loop of 1,000,000 atoms", 100_000, positive_loop),
    ("1,000,000 source rules", 100_000, source_rules),
    ("one of 1,000,000 atoms", 100_000, |size, out| writeln!(out, "1 {{ a(1..{size}) }} 1.")),
    ("a sum over 1,000,000 facts", 100_000, sum),
    ("10,000,000 facts", 1_000_000, facts),
];

pub fn run(runner: &mut Runner) -> Result<Table> {
    runner.limit(10);
    let mut table = Table::new(&["anset", "from a tenth", "memory", "from a tenth", "clingo", "memory", "speed-up"]);
    for (name, size, shape) in SHAPES {
        if !runner.takes(name) {
            continue;
        }
        let solve = |system, program: &_| runner.solve(system, program, Question::Any, &[]);
        let small = solve(System::Anset, &runner.write(name, |out| shape(size, out))?)?;
        let program = runner.write(name, |out| shape(10 * size, out))?;
        let (large, clingo) = (solve(System::Anset, &program)?, solve(System::Clingo, &program)?);
        let (slower, larger) = (speedup(&large, &small), factor(large.megabytes / small.megabytes));
        let figures =
            [time(&large), slower, memory(&large), larger, time(&clingo), memory(&clingo), speedup(&clingo, &large)];
        table.row(name, runner.agree(name, [&small, &large, &clingo]), figures);
    }
    Ok(table)
}

/// A random tree. The constraint fails if a vertex is missed.
fn reachability(size: u64, out: &mut dyn Write) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    (1..=size).try_for_each(|vertex| writeln!(out, "edge({},{vertex}).", random.u64(..vertex)))?;
    writeln!(out, "reached(0). reached(V) :- reached(U), edge(U,V). :- edge(_,V), not reached(V). #show.")
}

fn positive_loop(size: u64, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{{ on }}. a(1) :- on. a(X+1) :- a(X), X < {size}. a(1) :- a({size}). :- not a({size}). #show.")
}

fn source_rules(size: u64, out: &mut dyn Write) -> io::Result<()> {
    (1..=size).try_for_each(|rule| writeln!(out, "p{rule} :- p{}, not q.", rule - 1))?;
    writeln!(out, "{{ p0; q }}. :- not p{size}. #show.")
}

fn sum(size: u64, out: &mut dyn Write) -> io::Result<()> {
    (0..size).try_for_each(|item| writeln!(out, "weight({item},{}).", item % 100))?;
    writeln!(out, "total(S) :- S = #sum {{ W,I : weight(I,W) }}. :- not total({}). #show.", size / 100 * 4950)
}

fn facts(size: u64, out: &mut dyn Write) -> io::Result<()> {
    (1..=size).try_for_each(|row| writeln!(out, "row({row},{}).", row % 1000))?;
    writeln!(out, ":- not row({size},0). #show.")
}
