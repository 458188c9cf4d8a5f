//! The two engines against each other, on programs too large for brute force too.

use std::sync::Arc;

use anset_ir::{Literal, Program};
use anset_semantics::{Checker, Costs, Goal, Interpretation, Reference, Task};
use anset_solver::{Config, Enumeration, Event, Optimization, Request, Solver};
use anset_terms::Symbols;
use proptest::prelude::*;

use crate::brute_force::{answer_sets, set_of};
use crate::engines::{enumerate, reference, sorted};
use crate::random;

/// Reads something off each model of the main engine, which must pass the test against the reduct.
fn solve<T>(program: &Program, request: Request, seed: u64, read: impl Fn(&Solver) -> T) -> Vec<T> {
    let checker = Checker::new(program);
    let mut solver = Solver::new(Config { seed, hurried: seed.is_multiple_of(2), ..Config::default() });
    solver.add(&mut program.clone()).unwrap();
    solver.start(request);
    let mut found = Vec::new();
    while solver.next() == Event::Model {
        let model = Interpretation::from_fn(program.atom_count, |atom| solver.in_answer_set(atom));
        assert_eq!(checker.check(&model, &Arc::default()), Ok(()));
        found.push(read(&solver));
    }
    found
}

fn every_model() -> Request {
    Request { optimization: Optimization::Enumerate, ..Request::default() }
}

fn programs() -> impl Strategy<Value = random::Random> {
    prop_oneof![random::program(), random::program_over(13)]
}

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn the_main_engine_agrees_with_brute_force(random in random::program(), seed in 0_u64..4) {
        let program = random.build(&mut Symbols::new());
        let found = solve(&program, every_model(), seed, |solver| set_of(&program, |it| solver.holds(it)));
        prop_assert_eq!(sorted(found), sorted(answer_sets(&program)));
    }

    #[test]
    fn the_engines_find_the_same_answer_sets_and_optima(random in programs(), seed in 0_u64..4, only_optima: bool) {
        let program = random.build(&mut Symbols::new());
        let (optimization, costs) = match only_optima && !program.costs.is_empty() {
            true => (Optimization::AllOptima, Costs::AllOptima),
            false => (Optimization::Enumerate, Costs::Enumerate),
        };
        let read = |is_optimal: bool, holds: &dyn Fn(Literal) -> bool, found: &[i64]| {
            (is_optimal || costs == Costs::Enumerate).then(|| (set_of(&program, holds), found.to_vec()))
        };
        let ours = solve(&program, Request { optimization, ..Request::default() }, seed, |engine| {
            read(engine.is_optimal(), &|it| engine.holds(it), engine.costs())
        });
        let theirs = reference(&program, Task { costs, ..Task::default() }, |engine| {
            read(engine.is_optimal(), &|it| engine.holds(it), engine.costs())
        });
        prop_assert_eq!(sorted(ours.into_iter().flatten()), sorted(theirs.into_iter().flatten()));
    }

    #[test]
    fn the_engines_find_the_same_projections_and_consequences(random in programs(), seed in 0_u64..4) {
        let program = random.build(&mut Symbols::new());
        let shown = |holds: &dyn Fn(Literal) -> bool| program.output.shown_literals().map(holds).collect::<Vec<_>>();
        let ours = |request| solve(&program, request, seed, |engine| shown(&|it| engine.holds(it)));
        let theirs = |task| reference(&program, task, |engine: &Reference| shown(&|it| engine.holds(it)));
        prop_assert_eq!(
            sorted(ours(Request { project: true, ..every_model() })),
            sorted(theirs(Task { project: true, ..enumerate() }))
        );
        for (enumeration, goal) in [(Enumeration::Brave, Goal::Brave), (Enumeration::Cautious, Goal::Cautious)] {
            prop_assert_eq!(ours(Request { enumeration, ..every_model() }).pop(), theirs(Task { goal, ..enumerate() }).pop());
        }
    }
}
