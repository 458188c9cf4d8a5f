//! `anset query` beside SWI-Prolog, in CPU time. Each program defines `top/0`, which both repeat equally often.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::runner::{Runner, System};
use crate::table::{Table, factor, geometric_mean, seconds};

const OWN_PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/prolog");
/// The repetitions take SWI-Prolog about so long.
const TARGET_SECONDS: f64 = 1.0;
/// A trial that takes so long tells how many repetitions that is.
const TRIAL_SECONDS: f64 = 0.08;

/// The CPU seconds and the peak megabytes of a command that must succeed.
fn usage(mut command: Command) -> Result<(f64, f64)> {
    let child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let used = child.wait4()?;
    ensure!(used.status.success(), "{command:?} failed");
    Ok(((used.rusage.utime + used.rusage.stime).as_secs_f64(), used.rusage.maxrss as f64 / 1e6))
}

/// The seconds for `count` repetitions, without those for starting and loading.
fn repeating(command: impl Fn(&str) -> Command) -> Result<impl Fn(u64) -> Result<f64>> {
    let run = move |count| Ok(usage(command(&format!("forall(between(1, {count}, _), top)")))?.0);
    let loading: f64 = run(0)?;
    Ok(move |count| run(count).map(|total: f64| total - loading))
}

fn programs(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    paths.sort();
    Ok(paths)
}

pub fn run(runner: &Runner, swipl: &Path, further: Option<&Path>) -> Result<Table> {
    let anset = |program: &Path, goal: &str| {
        let mut command = runner.command(System::Anset);
        command.arg("query").arg(program).args(["-n1", "--goal", goal]);
        command
    };
    // `-O` compiles arithmetic, which is SWI-Prolog's fastest setting.
    let peer = |program: &Path, goal: &str| {
        let mut command = Command::new(swipl);
        command.args(["-O", "-g", goal, "-t", "halt"]).arg(program);
        command
    };
    let version = Command::new(swipl).arg("--version").output().context("cannot run SWI-Prolog: give --swipl PATH")?;
    println!("\nCPU times without loading, beside {} with -O.", String::from_utf8_lossy(&version.stdout).trim());

    let mut table = Table::new(&["SWI-Prolog", "anset", "speed-up"]);
    for (group, folder) in [("further programs", further), ("own programs", Some(Path::new(OWN_PROGRAMS)))] {
        let mut ratios = Vec::new();
        for program in folder.map(programs).transpose()?.unwrap_or_default() {
            let name = program.file_stem().unwrap_or_default().to_string_lossy();
            if !runner.takes(&name) {
                continue;
            }
            let (theirs, ours) = (repeating(|goal| peer(&program, goal))?, repeating(|goal| anset(&program, goal))?);
            let mut count = 2;
            let count = loop {
                match theirs(count)? {
                    taken if taken < TRIAL_SECONDS => count *= if taken < TRIAL_SECONDS / 8.0 { 16 } else { 3 },
                    taken => break (count as f64 * TARGET_SECONDS / taken).ceil() as u64,
                }
            };
            let (theirs, ours) = (theirs(count)?, ours(count)?);
            ratios.push(theirs / ours);
            table.row(&name, format!("{count} times"), [seconds(theirs), seconds(ours), factor(theirs / ours)]);
        }
        if !ratios.is_empty() {
            let mean = [String::new(), String::new(), factor(geometric_mean(&ratios))];
            table.row(&format!("**{group}**"), "geometric mean".into(), mean);
        }
    }
    if runner.takes("loop") {
        let program = runner.path("loop", "pl");
        fs::write(&program, "count(0) :- !.\ncount(N) :- step(N, s(M)), count(M).\nstep(N, s(M)) :- M is N - 1.\n")?;
        let [theirs, ours] = [peer(&program, "count(30000000)"), anset(&program, "count(30000000)")].map(usage);
        let [theirs, ours] = [theirs?, ours?];
        let [their_cell, our_cell] =
            [theirs, ours].map(|(time, megabytes)| format!("{}, {megabytes:.0} MB", seconds(time)));
        table.row("loop", "30 million steps".into(), [their_cell, our_cell, factor(theirs.0 / ours.0)]);
    }
    Ok(table)
}
