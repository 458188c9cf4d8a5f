//! Many programs in one run of clingo, whose start costs more than any of them.
//!
//! Each answer set of the batch chooses one `case(N)`, which wakes program N. This is only a filter: a program
//! that it does not confirm is run on its own.

use std::fmt::Write;

use anyhow::Result;

use crate::generate::{Case, PREDICATES};
use crate::system::{AnswerSet, Outcome, System};

/// Whether all the program's statements have a body that can put them to sleep. That makes facts uncertain, which
/// a large program cannot afford.
pub fn fits(case: &Case) -> bool {
    let text = case.program.text();
    !case.is_large
        && case.options.is_empty()
        && !["#external", "#minimize", "#maximize"].iter().any(|word| text.contains(word))
}

/// For each case, clingo's answer sets, if the batch yields them.
pub fn solve(clingo: &System, cases: &[&Case], most_answers: usize) -> Result<Vec<Option<Vec<AnswerSet>>>> {
    let mut results = vec![Some(Vec::new()); cases.len()];
    loop {
        let awake = cases.iter().enumerate().map(|(number, case)| results[number].as_ref().map(|_| line(case, number)));
        let mut text: String = awake.map(|line| line.unwrap_or_default() + "\n").collect();
        write!(text, "1 {{ case(0..{}) }} 1. #show case/1.", cases.len())?;
        match clingo.run(&text, &[], most_answers * cases.len())? {
            Outcome::Answers(answers) => {
                for (number, answer) in answers.into_iter().filter_map(unwrap) {
                    results.get_mut(number).into_iter().flatten().for_each(|list| list.push(answer.clone()));
                }
                results.iter_mut().flatten().for_each(|answers| answers.sort());
                return Ok(results);
            }
            Outcome::Refused(messages) if drop_blamed(&messages, &mut results) => {}
            _ => return Ok(vec![None; cases.len()]),
        }
    }
}

fn line(case: &Case, number: usize) -> String {
    let mut line = case.program.text_in_batch(number);
    if !case.program.text().lines().any(|line| line.starts_with("#show") && !line.starts_with("#show (")) {
        line.extend(PREDICATES.map(|(name, arity)| format!(" #show {name}_{number}/{arity}.")));
    }
    line
}

/// Leaves out the programs in whose lines clingo found errors. Returns whether there were any.
fn drop_blamed<T>(messages: &str, results: &mut [Option<T>]) -> bool {
    let line_of = |message: &str| message.strip_prefix("-:")?.split(':').next()?.parse::<usize>().ok();
    messages.lines().filter_map(line_of).filter_map(|line| results.get_mut(line - 1)?.take()).count() > 0
}

/// The program that an answer set of the batch belongs to, and the answer set in that program's own names.
fn unwrap(AnswerSet { atoms, costs }: AnswerSet) -> Option<(usize, AnswerSet)> {
    let (selector, atoms): (Vec<_>, Vec<_>) = atoms.into_iter().partition(|atom| atom.starts_with("case("));
    let number: usize = selector.first()?["case(".len()..].trim_end_matches(')').parse().ok()?;
    let mut atoms: Vec<_> = atoms.iter().map(|atom| atom.replace(&format!("_{number}"), "")).collect();
    atoms.sort();
    Some((number, AnswerSet { atoms, costs }))
}
