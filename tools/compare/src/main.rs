//! Compares anset with clingo on random programs, and shrinks each difference.

mod batch;
mod generate;
mod system;
mod tree;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::generate::Case;
use crate::system::{AnswerSet, Outcome, System};

const BATCH: usize = 25;
/// A program with more answer sets is left out.
const MOST_ANSWERS: usize = 300;

/// Compare anset with clingo on random programs. Prints each difference, shrunk, and then fails
#[derive(Parser)]
struct Arguments {
    /// How many programs to try
    #[arg(default_value_t = 1000)]
    count: u64,
    /// The seed of the first program; the others count on from it
    #[arg(long, value_name = "SEED", default_value_t = 0)]
    from: u64,
    #[arg(long, value_name = "PATH", default_value = "target/release/anset")]
    anset: PathBuf,
    #[arg(long, value_name = "PATH", default_value = "clingo")]
    clingo: PathBuf,
    /// Stop after this many differences
    #[arg(long, value_name = "N", default_value_t = 10)]
    differences: usize,
    /// Print the programs instead of running them
    #[arg(long)]
    print: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    SameAnswers,
    BothUnsatisfiable,
    BothRefuse,
    /// anset may accept a program that clingo calls unsafe.
    OnlyClingoRefuses,
    ClingoFails,
    TooManyAnswers,
    DifferentAnswers,
    OnlyAnsetRefuses,
    AnsetFails,
}

impl Verdict {
    fn of(ours: &Outcome, theirs: &Outcome) -> Self {
        use Outcome::*;
        match (ours, theirs) {
            (Answers(ours), Answers(theirs)) if ours != theirs => Self::DifferentAnswers,
            (Answers(ours), Answers(_)) if ours.is_empty() => Self::BothUnsatisfiable,
            (Answers(_), Answers(_)) => Self::SameAnswers,
            (Refused(_), Refused(_)) => Self::BothRefuse,
            (_, Failed(_)) => Self::ClingoFails,
            (Failed(_), _) => Self::AnsetFails,
            (_, Refused(_)) => Self::OnlyClingoRefuses,
            (Refused(_), _) => Self::OnlyAnsetRefuses,
            (TooManyAnswers, _) => Self::TooManyAnswers,
            (_, TooManyAnswers) => Self::DifferentAnswers,
        }
    }

    fn is_difference(self) -> bool {
        self >= Self::DifferentAnswers
    }
}

struct Comparison {
    anset: System,
    clingo: System,
    tally: BTreeMap<Verdict, usize>,
}

impl Comparison {
    fn run(&mut self, seeds: &[u64]) -> Result<()> {
        let mut waiting = Vec::new();
        for &seed in seeds {
            let case = generate::case(seed);
            match self.anset.run(&case.program.text(), case.options, MOST_ANSWERS)? {
                Outcome::TooManyAnswers => self.count(Verdict::TooManyAnswers),
                ours @ Outcome::Answers(_) if batch::fits(&case) => waiting.push((seed, case, ours)),
                ours => self.judge_alone(seed, &case, &ours)?,
            }
        }
        let cases: Vec<_> = waiting.iter().map(|(_, case, _)| case).collect();
        for ((seed, case, ours), theirs) in waiting.iter().zip(batch::solve(&self.clingo, &cases, MOST_ANSWERS)?) {
            match theirs.map(Outcome::Answers) {
                Some(theirs) if theirs == *ours => self.count(Verdict::of(ours, &theirs)),
                _ => self.judge_alone(*seed, case, ours)?,
            }
        }
        Ok(())
    }

    fn count(&mut self, verdict: Verdict) {
        *self.tally.entry(verdict).or_default() += 1;
    }

    fn differences(&self) -> usize {
        self.tally.iter().filter(|(verdict, _)| verdict.is_difference()).map(|(_, count)| count).sum()
    }

    fn judge_alone(&mut self, seed: u64, case: &Case, ours: &Outcome) -> Result<()> {
        let verdict = Verdict::of(ours, &self.clingo.run(&case.program.text(), case.options, MOST_ANSWERS)?);
        self.count(verdict);
        if verdict.is_difference() {
            let both = |text: &str| -> Result<_> {
                Ok((
                    self.anset.run(text, case.options, MOST_ANSWERS)?,
                    self.clingo.run(text, case.options, MOST_ANSWERS)?,
                ))
            };
            let differs = |text: &str| both(text).is_ok_and(|(ours, theirs)| Verdict::of(&ours, &theirs) == verdict);
            let text = case.program.clone().shrink(|program| differs(&program.text())).text();
            let (ours, theirs) = both(&text)?;
            println!("% seed {seed}: {verdict:?} {}\n{text}", case.options.join(" "));
            println!("% anset:  {}\n% clingo: {}\n", describe(&ours), describe(&theirs));
        }
        Ok(())
    }
}

fn describe(outcome: &Outcome) -> String {
    let describe_answer = |AnswerSet { atoms, costs }: &AnswerSet| match costs[..] {
        [] => format!("{{{}}}", atoms.join(" ")),
        _ => format!("{{{}}} {costs:?}", atoms.join(" ")),
    };
    match outcome {
        Outcome::Answers(answers) if answers.is_empty() => "no answer set".into(),
        Outcome::Answers(answers) => answers.iter().map(describe_answer).collect::<Vec<_>>().join(" "),
        Outcome::Refused(messages) | Outcome::Failed(messages) => {
            messages.lines().take(3).collect::<Vec<_>>().join(" ")
        }
        Outcome::TooManyAnswers => "too many answer sets".into(),
    }
}

fn main() -> Result<ExitCode> {
    let arguments = Arguments::parse();
    let seeds: Vec<u64> = (arguments.from..arguments.from + arguments.count).collect();
    if arguments.print {
        seeds.iter().for_each(|&seed| println!("% seed {seed}\n{}\n", generate::case(seed).program.text()));
        return Ok(ExitCode::SUCCESS);
    }
    let mut comparison =
        Comparison { anset: System(arguments.anset), clingo: System(arguments.clingo), tally: BTreeMap::new() };
    for seeds in seeds.chunks(BATCH) {
        if comparison.differences() < arguments.differences {
            comparison.run(seeds)?;
        }
    }
    for (verdict, count) in &comparison.tally {
        println!("% {count:>7} {verdict:?}");
    }
    Ok(if comparison.differences() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
