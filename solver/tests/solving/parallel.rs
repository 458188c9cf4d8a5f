//! Threads and parts must give what one thread gives, on programs that are large enough to keep them all busy.

use std::sync::atomic::Ordering::Relaxed;

use anset_ir::{Atom, Body, Cost, HeadKind, Program};
use anset_solver::{Config, Enumeration, Event, Optimization, Part, Request, Solver};
use anset_terms::Symbol;
use proptest::prelude::*;

use crate::generate::Generator;

/// Free atoms under random constraints, with loops, a head cycle and costs. A third of the atoms are shown.
fn puzzle(generator: &mut Generator) -> Program {
    let free = generator.random.u32(12..40);
    generator.atom_count = free;
    let mut program = Program { atom_count: free + 4, ..Program::default() };
    program.rules.push(HeadKind::Choice, &(1..=free).map(Atom::new).collect::<Vec<_>>(), Body::All(&[]));
    for _ in 0..free * 5 - generator.random.u32(40..60) {
        let first = generator.random.u32(..free);
        let atoms = [0, generator.random.u32(1..free / 2), generator.random.u32(free / 2..free)];
        let atoms = atoms.map(|step| Atom::new((first + step) % free + 1));
        program.rules.constraint(&atoms.map(|atom| generator.pick(&[atom.positive(), atom.negative()])));
    }
    let derived = [1, 2, 3, 4].map(|number| Atom::new(free + number));
    program.rules.push(HeadKind::Disjunction, &derived[..2], Body::All(&[generator.literal()]));
    for _ in 0..6 {
        program.rules.normal(generator.pick(&derived), &[generator.pick(&derived).positive(), generator.literal()]);
    }
    generator.atom_count += 4;
    let shown = program.atoms().filter(|atom| atom.number() % 3 == 0);
    program.output.terms = shown.map(|atom| (Symbol::inline(atom.number().into()).unwrap(), atom.positive())).collect();
    let (priorities, heaviest) = (generator.pick(&[1, 1, 3]), generator.pick(&[1, 4, 100]));
    program.costs = generator.several(60, |this| Cost {
        priority: this.random.i64(0..priorities),
        literal: this.literal(),
        weight: this.random.i64(1..=heaviest),
    });
    program
}

fn request(generator: &mut Generator) -> Request {
    use {Enumeration::*, Optimization::*};
    Request {
        enumeration: generator.pick(&[All, All, All, Brave, Cautious]),
        project: generator.one_in(3),
        optimization: generator.pick(&[Optimum, AllOptima, Enumerate, Ignore]),
        conflict_limit: generator.one_in(4).then_some(3),
        ..Request::default()
    }
}

/// What a search comes to, whatever the order in which it finds things.
#[derive(Clone, PartialEq, Eq, Default, Debug)]
struct Outcome {
    optimum: Option<Vec<i64>>,
    /// Sorted. Consequences are one entry, and a bare optimum is an empty one.
    models: Vec<Vec<bool>>,
}

fn run(solver: &mut Solver, program: &Program, request: &Request) -> Outcome {
    let is_listing = request.enumeration == Enumeration::All;
    let optimizes =
        !program.costs.is_empty() && matches!(request.optimization, Optimization::Optimum | Optimization::AllOptima);
    let seen: Vec<_> = match request.optimization {
        Optimization::Optimum if is_listing && optimizes => Vec::new(),
        _ if is_listing && !request.project => program.atoms().map(Atom::positive).collect(),
        _ if is_listing && program.projection.is_some() => {
            program.projection.iter().flatten().map(|atom| atom.positive()).collect()
        }
        _ => program.output.shown_literals().collect(),
    };
    let mut outcome = Outcome::default();
    solver.start(request.clone());
    loop {
        match solver.next() {
            Event::Model => {}
            Event::Exhausted => break,
            Event::Stopped => continue,
        }
        if optimizes {
            let best = outcome.optimum.replace(solver.costs().to_vec());
            assert!(
                best.is_none_or(|best| solver.costs() < &best[..] || solver.is_optimal() && solver.costs() == best)
            );
        }
        if !is_listing || seen.is_empty() {
            outcome.models.clear();
        } else if optimizes && !solver.is_optimal() {
            continue;
        }
        outcome.models.push(seen.iter().map(|&literal| solver.holds(literal)).collect());
    }
    assert_eq!(solver.is_optimal(), outcome.optimum.is_some());
    outcome.models.sort();
    outcome
}

fn solver_for(program: &Program, config: Config) -> Solver {
    let mut solver = Solver::new(config);
    solver.add(&mut program.clone()).unwrap();
    solver
}

fn solve(program: &Program, request: &Request, config: Config) -> Outcome {
    run(&mut solver_for(program, config), program, request)
}

/// What `anset merge` does.
fn merge(mut parts: Vec<Outcome>, request: &Request) -> Outcome {
    let optimum = parts.iter().filter_map(|part| part.optimum.clone()).min();
    parts.retain(|part| part.optimum == optimum);
    let mut models: Vec<Vec<bool>> = parts.into_iter().flat_map(|part| part.models).collect();
    if request.enumeration != Enumeration::All || models.first().is_some_and(Vec::is_empty) {
        let brave = request.enumeration == Enumeration::Brave;
        let join =
            |a: Vec<bool>, b: Vec<bool>| a.iter().zip(b).map(|(a, b)| if brave { a | b } else { a & b }).collect();
        models = models.into_iter().reduce(join).into_iter().collect();
    }
    models.sort();
    Outcome { optimum, models }
}

proptest! {
    #![proptest_config(crate::cases(300))]

    #[test]
    fn threads_find_what_one_thread_finds(seed: u64, reusable: bool) {
        let mut generator = Generator::new(seed);
        let program = puzzle(&mut generator);
        let requests: Vec<_> = (0..if reusable { 3 } else { 1 }).map(|_| request(&mut generator)).collect();
        let expected: Vec<_> = requests.iter().map(|request| solve(&program, request, Config::default())).collect();
        for threads in [1, 2, 4] {
            let config = Config { seed, threads, reusable, hurried: !generator.one_in(4), ..Config::default() };
            let mut solver = solver_for(&program, config);
            for (request, expected) in requests.iter().zip(&expected) {
                prop_assert_eq!(&run(&mut solver, &program, request), expected, "{} threads, {:?}", threads, request);
            }
        }
    }

    #[test]
    fn threads_find_the_consequences_of_all_answer_sets(seed: u64, brave: bool) {
        let program = puzzle(&mut Generator::new(seed));
        let all = Request { optimization: Optimization::Ignore, project: true, ..Request::default() };
        let enumeration = if brave { Enumeration::Brave } else { Enumeration::Cautious };
        let request = Request { enumeration, ..all.clone() };
        let expected = merge(vec![solve(&program, &all, Config::default())], &request);
        for threads in [1, 2, 4] {
            let found = solve(&program, &request, Config { seed, threads, hurried: true, ..Config::default() });
            prop_assert_eq!(&found, &expected, "{} threads", threads);
        }
    }

    #[test]
    fn the_optimum_is_the_least_of_all_costs(seed: u64, hurried: bool) {
        let program = puzzle(&mut Generator::new(seed));
        let mut solver = solver_for(&program, Config::default());
        solver.start(Request { optimization: Optimization::Enumerate, ..Request::default() });
        let all: Vec<_> = std::iter::from_fn(|| (solver.next() == Event::Model).then(|| solver.costs().to_vec())).collect();
        let least = all.iter().min().filter(|costs| !costs.is_empty());
        for optimization in [Optimization::Optimum, Optimization::AllOptima] {
            let request = Request { optimization, ..Request::default() };
            let found = solve(&program, &request, Config { hurried, ..Config::default() });
            prop_assert_eq!(found.optimum.as_ref(), least);
            if optimization == Optimization::AllOptima && least.is_some() {
                prop_assert_eq!(found.models.len(), all.iter().filter(|&costs| Some(costs) == least).count());
            }
        }
    }

    #[test]
    fn parts_add_up_to_the_whole_whatever_their_seeds_and_threads(seed: u64, count in 1..10u32, is_tiny: bool) {
        let mut generator = Generator::new(seed);
        let program = if is_tiny { generator.step(8) } else { puzzle(&mut generator) };
        let whole = request(&mut generator);
        let parts = (0..count).map(|index| {
            let (seed, threads) = (generator.random.u64(..), generator.pick(&[1, 1, 2]));
            let config = Config { seed, threads, hurried: generator.random.bool(), ..Config::default() };
            solve(&program, &Request { part: Some(Part { index, count }), ..whole.clone() }, config)
        });
        prop_assert_eq!(merge(parts.collect(), &whole), solve(&program, &whole, Config::default()), "{:?}", whole);
    }
}

fn free_atoms(count: u32) -> Program {
    let mut program = Program { atom_count: count, ..Program::default() };
    program.rules.push(HeadKind::Choice, &(1..=count).map(Atom::new).collect::<Vec<_>>(), Body::All(&[]));
    program
}

#[test]
fn parts_are_of_similar_size() {
    let program = free_atoms(12);
    for index in 0..7 {
        let request = Request { part: Some(Part { index, count: 7 }), ..Request::default() };
        let models = solve(&program, &request, Config::default()).models.len();
        assert!((500..700).contains(&models), "part {index} has {models} of 4096 models");
    }
}

#[test]
fn a_stop_loses_no_model_of_any_thread_or_part() {
    let config = Config { threads: 4, ..Config::default() };
    let stop = config.stop.clone();
    let mut solver = solver_for(&free_atoms(16), config);
    stop.store(true, Relaxed);
    solver.start(Request { part: Some(Part { index: 1, count: 2 }), ..Request::default() });
    assert!(!solver.is_exhausted());
    let (mut models, mut stops) = (0, 0);
    loop {
        match solver.next() {
            Event::Model => models += 1,
            Event::Stopped => stops += u32::from(stop.swap(false, Relaxed)),
            Event::Exhausted => break,
        }
        if models % 1000 == 1 && stops <= models / 1000 + 1 {
            stop.store(true, Relaxed);
        }
    }
    assert_eq!(models, 1 << 15);
    assert!(stops > 1);
}
