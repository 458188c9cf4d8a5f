//! The suite `main`: every kind of work, from the source file to the result.

use anyhow::Result;

use crate::cases::*;
use crate::runner::{Runner, System};
use crate::table::{Table, factor, geometric_mean, memory, speedup, time};

const CASES: [Case; 12] = [
    TRANSITIVE_CLOSURE,
    SMALL_CYCLES,
    EASY_COLORING,
    LARGE_QUEENS,
    HARD_COLORING,
    PLANTED_CYCLE,
    NO_CYCLE,
    ALL_TOURS,
    ALL_QUEENS,
    ALL_COLORINGS,
    SCHEDULE,
    TWO_QBF,
];

pub fn run(runner: &mut Runner) -> Result<Table> {
    runner.limit(15);
    let mut table = Table::new(&["anset", "clingo", "speed-up", "anset's memory", "clingo's", "ratio"]);
    let (mut speedups, mut shares) = (Vec::new(), Vec::new());
    for case in CASES {
        if !runner.takes(case.name) {
            continue;
        }
        let program = case.write(runner)?;
        let anset = runner.solve(System::Anset, &program, case.question, &[])?;
        let clingo = runner.solve(System::Clingo, &program, case.question, &[])?;
        let share = anset.megabytes / clingo.megabytes;
        let figures =
            [time(&anset), time(&clingo), speedup(&clingo, &anset), memory(&anset), memory(&clingo), factor(share)];
        table.row(case.name, runner.agree(case.name, [&anset, &clingo]), figures);
        speedups.push(clingo.seconds / anset.seconds);
        shares.push(share);
    }
    if speedups.len() > 1 {
        let [speedup, share] = [speedups, shares].map(|ratios| factor(geometric_mean(&ratios)));
        table.row("**geometric mean**", String::new(), ["", "", &speedup, "", "", &share].map(String::from));
    }
    Ok(table)
}
