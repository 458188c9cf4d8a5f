//! Random programs with variables, through the grounder and the explanations. Set `PROPTEST_CASES` for a longer run.

mod explanations;
mod grounding;
mod language;
mod naive;

use std::collections::BTreeSet;
use std::sync::Arc;

use anset_grounder::{Grounder, Options};
use anset_ir::{Literal, Program};
use anset_semantics::{Event, Reference, Task};
use anset_syntax::{Dialect, Input, Sources, ast};
use anset_terms::Symbols;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Atoms = BTreeSet<String>;

fn config() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = 1000;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

fn load(text: &str, symbols: &mut Symbols) -> (ast::Program, Sources) {
    let (mut sources, mut messages) = (Sources::default(), Vec::new());
    let inputs = vec![Input::new("random", text)];
    let source = anset_syntax::load(inputs, &[], Some(Dialect::Clingo), &mut sources, symbols, &mut messages);
    (source.unwrap_or_else(|| panic!("{text}\n{messages:?}")), sources)
}

fn ground(text: &str, options: Options) -> (Program, Symbols) {
    let (mut symbols, mut messages) = (Symbols::new(), Vec::new());
    let grounder = Grounder::new(load(text, &mut symbols).0, options, &mut symbols, &mut messages);
    let base = [(symbols.name("base"), Vec::new())];
    let program = grounder.and_then(|mut grounder| grounder.ground_last(&base, &mut symbols, &mut messages).ok());
    (program.unwrap_or_else(|| panic!("{text}\n{messages:?}")), symbols)
}

fn shown(program: &Program, symbols: &Symbols, holds: impl Fn(Literal) -> bool) -> Atoms {
    let terms = program.output.shown(symbols).filter(|&(_, literal)| holds(literal));
    let texts = terms.map(|(term, _)| {
        let mut text = String::new();
        symbols.write(term, &mut text);
        text
    });
    texts.collect()
}

/// Sorted, and with any repetitions.
fn answer_sets(program: &Program, symbols: &Symbols) -> Vec<Atoms> {
    let mut engine = Reference::new(program, Task::default(), Arc::default());
    let next = || (engine.next_event() == Event::Model).then(|| shown(program, symbols, |it| engine.holds(it)));
    let mut found: Vec<Atoms> = std::iter::from_fn(next).collect();
    found.sort();
    found
}
