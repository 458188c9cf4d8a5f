//! The suite `threads`: what a second thread gains, and what threads cost in memory.

use anyhow::Result;

use crate::cases::*;
use crate::runner::{Runner, System};
use crate::table::{Table, speedup, time};

const CASES: [Case; 8] =
    [LARGE_CLOSURE, SMALL_CYCLES, LARGE_COLORING, SUM_FREE_PARTS, HARD_COLORING, ALL_QUEENS, ALL_COLORINGS, SCHEDULE];

pub fn run(runner: &mut Runner) -> Result<Table> {
    runner.limit(15);
    let mut table = Table::new(&["anset -t1", "-t2", "gain", "clingo -t2", "speed-up", "memory at -t1, -t2, -t8"]);
    for case in CASES {
        if !runner.takes(case.name) {
            continue;
        }
        let program = case.write(runner)?;
        let solve = |system, threads| runner.solve(system, &program, case.question, &[threads]);
        let (one, two, eight) =
            (solve(System::Anset, "-t1")?, solve(System::Anset, "-t2")?, solve(System::Anset, "-t8")?);
        let clingo = solve(System::Clingo, "-t2")?;
        let memory = format!("{:.0}, {:.0}, {:.0} MB", one.megabytes, two.megabytes, eight.megabytes);
        let figures = [time(&one), time(&two), speedup(&one, &two), time(&clingo), speedup(&clingo, &two), memory];
        table.row(case.name, runner.agree(case.name, [&one, &two, &eight, &clingo]), figures);
    }
    Ok(table)
}
