//! The engine, through its interface.

mod abduction;
mod asp;
mod compiler;
mod resolution;
mod tabling;

use anset_query::{Answer, Engine, Options};
use anset_syntax::Input;

/// The engine with a program, or the first message.
fn load_as(name: &str, program: &str, options: Options) -> Result<Engine, String> {
    let mut engine = Engine::new(options, Box::new(std::io::stdout()));
    engine.consult(vec![Input::new(name, program)]).map_err(|_| message(&engine))?;
    Ok(engine)
}

#[track_caller]
fn load(program: &str) -> Engine {
    load_as("test.pl", program, Options::default()).unwrap()
}

/// The first error with its line and column, and its advice.
fn message(engine: &Engine) -> String {
    let error = engine.diagnostics.iter().find(|diagnostic| diagnostic.is_error()).expect("an error is reported");
    let place = engine.sources.locate(error.span).map(|at| format!("{}:{}: ", at.line, at.column));
    format!("{}{} {}", place.unwrap_or_default(), error.message, error.help.join(" "))
}

fn try_ask(engine: &mut Engine, goal: &str) -> Result<Vec<Answer>, String> {
    engine.diagnostics.clear();
    let answers = engine.ask(goal).and_then(|()| std::iter::from_fn(|| engine.next_answer().transpose()).collect());
    answers.map_err(|_| message(engine))
}

/// The solved goals, with `?` after those that are undefined.
#[track_caller]
fn ask(engine: &mut Engine, goal: &str) -> Vec<String> {
    let show = |answer: Answer| answer.goal + if answer.is_undefined { "?" } else { "" };
    try_ask(engine, goal).unwrap().into_iter().map(show).collect()
}

#[track_caller]
fn ask_sorted(engine: &mut Engine, goal: &str) -> Vec<String> {
    let mut answers = ask(engine, goal);
    answers.sort();
    answers
}

#[track_caller]
fn assert_error(engine: &mut Engine, goal: &str, parts: &[&str]) {
    let message = try_ask(engine, goal).unwrap_err();
    assert!(parts.iter().all(|part| message.contains(part)), "{goal}: {message}");
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
