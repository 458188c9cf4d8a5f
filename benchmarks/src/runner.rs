//! Running one system on one program: its time, its peak memory and what it found.
//!
//! A child's peak memory starts from that of this process, so large programs go straight to their files.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use serde::de::DeserializeOwned;
use serde_json::Value;
use tempfile::TempDir;
use wait4::Wait4;

use crate::Arguments;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum System {
    Anset,
    Clingo,
}

/// What two runs on a program must have in common.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Question {
    /// Whether there is an answer set.
    Any,
    /// The atoms of the only one.
    Atoms,
    Count,
    Optimum,
}

#[derive(Clone, Debug)]
pub struct Run {
    /// By the wall clock, from the start of the process to its end.
    pub seconds: f64,
    pub megabytes: f64,
    /// `None` if the time ran out.
    pub finding: Option<String>,
}

pub struct Runner<'a> {
    arguments: &'a Arguments,
    scratch: TempDir,
    time_limit: u32,
    pub disagreements: Vec<String>,
}

impl<'a> Runner<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<Self> {
        arguments.keep.iter().try_for_each(fs::create_dir_all)?;
        Ok(Self { arguments, scratch: TempDir::new()?, time_limit: 0, disagreements: Vec::new() })
    }

    /// The versions and the machine.
    pub fn describe(&self) -> Result<String> {
        let version = |system, advice: &'static str| -> Result<String> {
            let output = self.command(system).arg("--version").output().context(advice)?;
            Ok(String::from_utf8_lossy(&output.stdout).lines().next().unwrap_or_default().to_owned())
        };
        let anset = version(System::Anset, "cannot run anset: `cargo build --release` first, or give --anset PATH")?;
        let clingo = version(System::Clingo, "cannot run clingo: give --clingo PATH")?;
        let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
        let (model, cores) = (model.map_or(std::env::consts::ARCH, |it| it.1), std::thread::available_parallelism()?);
        let runs = self.arguments.runs;
        Ok(format!("{anset} beside {clingo}, on {cores} cores ({model}). Wall-clock times, the median of {runs}."))
    }

    /// Sets the seconds for one run, unless the user has.
    pub fn limit(&mut self, seconds: u32) {
        self.time_limit = self.arguments.time_limit.unwrap_or(seconds);
    }

    /// Whether to run a case. If so, it is announced on standard error.
    pub fn takes(&self, name: &str) -> bool {
        let is_wanted = name.contains(&self.arguments.only);
        if is_wanted {
            eprintln!("{name}");
        }
        is_wanted
    }

    pub fn path(&self, name: &str, extension: &str) -> PathBuf {
        let words: Vec<_> = name.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        self.arguments.keep.as_deref().unwrap_or(self.scratch.path()).join(words.join("-")).with_extension(extension)
    }

    pub fn write(&self, name: &str, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<PathBuf> {
        let path = self.path(name, "lp");
        let mut file =
            BufWriter::new(File::create(&path).with_context(|| format!("cannot create {}", path.display()))?);
        content(&mut file)?;
        file.flush()?;
        Ok(path)
    }

    pub fn command(&self, system: System) -> Command {
        Command::new(if system == System::Anset { &self.arguments.anset } else { &self.arguments.clingo })
    }

    /// Gives both systems the very same command line.
    pub fn solve(&self, system: System, program: &Path, question: Question, options: &[&str]) -> Result<Run> {
        let mut command = self.command(system);
        command.arg(program).args(["--outf=2", "-Wnone"]).args(options).args(question.options());
        command.arg(if question == Question::Atoms { "--quiet=1" } else { "--quiet=2" });
        self.measure(command, |output| question.finding(output))
    }

    /// The median run of a command that takes `--time-limit` and prints JSON.
    pub fn measure<T: DeserializeOwned>(
        &self,
        mut command: Command,
        read: impl Fn(&T) -> Option<String>,
    ) -> Result<Run> {
        let (output, messages) = (self.last_output(), self.scratch.path().join("messages"));
        command.arg(format!("--time-limit={}", self.time_limit)).stdin(Stdio::null());
        let mut runs = Vec::new();
        while runs.len() < self.arguments.runs as usize && runs.last().is_none_or(|run: &Run| run.finding.is_some()) {
            command.stdout(File::create(&output)?).stderr(File::create(&messages)?);
            let start = Instant::now();
            let usage = command.spawn()?.wait4()?;
            let seconds = start.elapsed().as_secs_f64();
            let finding = serde_json::from_reader(BufReader::new(File::open(&output)?)).ok().and_then(|it| read(&it));
            if finding.is_none() && seconds < 0.9 * f64::from(self.time_limit) {
                bail!("{command:?} gave no result ({}):\n{}", usage.status, fs::read_to_string(&messages)?);
            }
            runs.push(Run { seconds, megabytes: usage.rusage.maxrss as f64 / 1e6, finding });
        }
        runs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        Ok(runs.swap_remove(runs.len() / 2))
    }

    /// The file with the standard output of the latest run.
    pub fn last_output(&self) -> PathBuf {
        self.scratch.path().join("output")
    }

    /// What the runs that finished have found. If they differ, that is noted, and the whole benchmark fails.
    pub fn agree<'r>(&mut self, name: &str, runs: impl IntoIterator<Item = &'r Run>) -> String {
        let mut findings: Vec<_> = runs.into_iter().filter_map(|run| run.finding.as_deref()).collect();
        findings.dedup();
        if findings.len() > 1 {
            self.disagreements.push(format!("{name}: {}", findings.join(", but ")));
            return "**they differ**".to_owned();
        }
        findings.first().copied().unwrap_or("unknown").to_owned()
    }
}

impl Question {
    pub fn options(self) -> &'static [&'static str] {
        if self == Self::Count { &["-n0"] } else { &[] }
    }

    /// Reads clingo's JSON.
    fn finding(self, output: &Value) -> Option<String> {
        let models = &output["Models"];
        Some(match (self, output["Result"].as_str()?) {
            (_, "UNSATISFIABLE") => "none".to_owned(),
            (Self::Any, "SATISFIABLE") => "found".to_owned(),
            (Self::Count, "SATISFIABLE") if models["More"] == "no" => format!("{} answer sets", models["Number"]),
            (Self::Optimum, "OPTIMUM FOUND") => format!("optimum {}", models["Costs"][0]),
            (Self::Atoms, "SATISFIABLE") => {
                let atoms = output["Call"][0]["Witnesses"][0]["Value"].as_array()?;
                let mut atoms: Vec<_> = atoms.iter().filter_map(Value::as_str).collect();
                atoms.sort_unstable();
                atoms.join(" ")
            }
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_search_that_was_cut_short_has_no_finding() {
        let output = |more| json!({"Result": "SATISFIABLE", "Models": {"Number": 7, "More": more, "Costs": [3]}});
        assert_eq!(Question::Count.finding(&output("no")).unwrap(), "7 answer sets");
        assert_eq!(Question::Count.finding(&output("yes")), None);
        assert_eq!(Question::Optimum.finding(&output("yes")), None);
    }
}
