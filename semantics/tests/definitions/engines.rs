//! The reference engine in each of its modes, and supported models.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anset_ir::{Body, HeadKind, Program};
use anset_semantics::{Costs, Event, Goal, Loops, Reference, Task, allow_self_support, write_dimacs};
use anset_terms::Symbols;
use proptest::prelude::*;
use varisat::ExtendFormula;

use crate::brute_force::{Set, answer_sets, costs, holds, set_of, supported_models};
use crate::random;

/// Reads something off each model, in the order in which they are found.
pub fn reference<T>(program: &Program, task: Task, read: impl Fn(&Reference) -> T) -> Vec<T> {
    let mut engine = Reference::new(program, task, Arc::default());
    std::iter::from_fn(|| (engine.next_event() == Event::Model).then(|| read(&engine))).collect()
}

pub fn enumerate() -> Task {
    Task { costs: Costs::Enumerate, ..Task::default() }
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn each_answer_set_within_the_bound_is_found_once(
        random in random::program(),
        bound in prop::collection::vec(-2_i64..4, 0..3),
    ) {
        let program = random.build(&mut Symbols::new());
        let read = |engine: &Reference| (set_of(&program, |it| engine.holds(it)), engine.costs().to_vec());
        let found = reference(&program, Task { bound: bound.clone(), ..enumerate() }, read);
        let all = answer_sets(&program).into_iter().map(|set| (set, costs(&program, set)));
        let within = all.filter(|(_, costs)| costs.iter().take(bound.len()).le(bound.iter().take(costs.len())));
        prop_assert_eq!(sorted(found), sorted(within));
    }

    #[test]
    fn models_improve_and_then_every_optimum_follows(random in random::program()) {
        let program = random.build(&mut Symbols::new());
        let read = |engine: &Reference| (set_of(&program, |it| engine.holds(it)), engine.is_optimal());
        let found = reference(&program, Task { costs: Costs::AllOptima, ..Task::default() }, read);
        let (optima, steps): (Vec<_>, Vec<_>) = found.into_iter().partition(|it| it.1 || program.costs.is_empty());
        prop_assert!(steps.is_sorted_by(|earlier, later| costs(&program, earlier.0) > costs(&program, later.0)));
        let all = answer_sets(&program);
        let best = all.iter().map(|&set| costs(&program, set)).min();
        let expected = all.into_iter().filter(|&set| Some(costs(&program, set)) == best);
        prop_assert_eq!(sorted(optima.into_iter().map(|it| it.0)), sorted(expected));
    }

    #[test]
    fn projections_and_consequences_cover_what_is_shown(random in random::program()) {
        let program = random.build(&mut Symbols::new());
        let shown = |holds: &dyn Fn(_) -> bool| program.output.shown_literals().fold(0, |bits, it| 2 * bits + Set::from(holds(it)));
        let expected: BTreeSet<Set> = answer_sets(&program).iter().map(|&set| shown(&|it| holds(set, it))).collect();
        let run = |goal, project| reference(&program, Task { goal, project, ..enumerate() }, |it| shown(&|literal| it.holds(literal)));
        prop_assert_eq!(sorted(run(Goal::All, true)), sorted(expected.clone()));
        prop_assert_eq!(run(Goal::Brave, false).pop(), expected.iter().copied().reduce(|left, right| left | right));
        prop_assert_eq!(run(Goal::Cautious, false).pop(), expected.iter().copied().reduce(|left, right| left & right));
    }

    #[test]
    fn self_support_gives_the_supported_models(random in random::program()) {
        let program = random.build(&mut Symbols::new());
        let mut loosened = program.clone();
        allow_self_support(&mut loosened);
        prop_assert!(Loops::new(&loosened).all().is_empty());
        let found = reference(&loosened, enumerate(), |engine| set_of(&program, |it| engine.holds(it)));
        prop_assert_eq!(sorted(found), sorted(supported_models(&program)));
    }

    #[test]
    fn dimacs_has_one_model_for_each_answer_set(random in random::program()) {
        let mut symbols = Symbols::new();
        let original = random::Random { costs: vec![], edges: vec![], ..random }.build(&mut symbols);
        let (mut program, mut text, stop) = (original.clone(), Vec::new(), AtomicBool::new(false));
        let is_tight = Loops::new(&program).all().is_empty();
        prop_assert_eq!(write_dimacs(&program, &symbols, std::io::sink(), &stop).is_ok(), is_tight);
        allow_self_support(&mut program);
        write_dimacs(&program, &symbols, &mut text, &stop).unwrap();
        let (mut solver, mut count) = (varisat::Solver::new(), 0);
        solver.add_dimacs_cnf(&text[..]).unwrap();
        // A variable that is in no clause is free, but the solver knows nothing of it.
        for index in 0..program.atom_count as usize {
            solver.add_clause(&[true, false].map(|sign| varisat::Lit::from_index(index, sign)));
        }
        while solver.solve().unwrap() {
            count += 1;
            solver.add_clause(&solver.model().unwrap().iter().map(|&literal| !literal).collect::<Vec<_>>());
        }
        prop_assert_eq!(count, if is_tight { answer_sets(&original) } else { supported_models(&original) }.len());
    }
}

#[test]
fn the_stop_flag_ends_a_hopeless_search() {
    let (holes, mut program) = (20, Program::default());
    let pigeons: Vec<Vec<_>> = (0..=holes).map(|_| (0..holes).map(|_| program.new_atom()).collect()).collect();
    for (index, pigeon) in pigeons.iter().enumerate() {
        program.rules.push(HeadKind::Disjunction, pigeon, Body::All(&[]));
        for (mine, theirs) in pigeons[..index].iter().flat_map(|other| pigeon.iter().zip(other)) {
            program.rules.constraint(&[mine.positive(), theirs.positive()]);
        }
    }
    let stop = Arc::new(AtomicBool::new(false));
    let mut engine = Reference::new(&program, Task::default(), stop.clone());
    std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(100));
        stop.store(true, Ordering::Relaxed);
    });
    assert_eq!([engine.next_event(), engine.next_event()], [Event::Stopped; 2]);
}
