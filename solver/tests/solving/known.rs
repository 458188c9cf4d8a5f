//! Programs that are too large for brute force, but whose answers are known.

use std::sync::atomic::Ordering::Relaxed;

use anset_ir::{Atom, Body, HeadKind, Heuristic, Literal, Modifier, Program, Weighted};
use anset_solver::{Config, Error, Event, Request, Solver};

fn choice(count: usize) -> (Program, Vec<Atom>) {
    let mut program = Program::default();
    let atoms: Vec<Atom> = (0..count).map(|_| program.new_atom()).collect();
    program.rules.push(HeadKind::Choice, &atoms, Body::All(&[]));
    (program, atoms)
}

fn at_most(count: i64, atoms: impl Iterator<Item = Atom>, program: &mut Program) {
    let set = program.rules.add_set(atoms.map(|atom| Weighted { literal: atom.positive(), weight: 1 }));
    program.rules.push(HeadKind::Disjunction, &[], Body::AtLeast { bound: count + 1, set });
}

fn at_least_one(atoms: impl Iterator<Item = Atom>, program: &mut Program) {
    program.rules.constraint(&atoms.map(Atom::negative).collect::<Vec<_>>());
}

fn started(mut program: Program, config: Config, request: Request) -> Solver {
    let mut solver = Solver::new(config);
    solver.add(&mut program).unwrap();
    solver.start(request);
    solver
}

/// Counts under the usual schedules and under hurried ones, alone and with helpers.
fn assert_count(program: &Program, expected: usize) {
    for (hurried, threads) in [(false, 1), (true, 1), (false, 2), (true, 4)] {
        let mut solver = started(program.clone(), Config { hurried, threads, ..Config::default() }, Request::default());
        assert_eq!(std::iter::from_fn(|| (solver.next() == Event::Model).then_some(())).count(), expected);
    }
}

fn pigeons(count: usize, holes: usize, capacity: i64) -> Program {
    let (mut program, atoms) = choice(count * holes);
    for pigeon in atoms.chunks(holes) {
        at_least_one(pigeon.iter().copied(), &mut program);
        at_most(1, pigeon.iter().copied(), &mut program);
    }
    (0..holes).for_each(|hole| at_most(capacity, atoms[hole..].iter().copied().step_by(holes), &mut program));
    program
}

fn hamiltonian_cycles(nodes: usize, is_arc: impl Fn(usize, usize) -> bool) -> Program {
    let arcs: Vec<_> = (0..nodes * nodes).map(|at| (at / nodes, at % nodes)).filter(|&(a, b)| is_arc(a, b)).collect();
    let (mut program, chosen) = choice(arcs.len());
    let arcs: Vec<_> = arcs.into_iter().zip(chosen).collect();
    let reached: Vec<Atom> = (0..nodes).map(|_| program.new_atom()).collect();
    for &((from, to), atom) in &arcs {
        program.rules.normal(reached[to], &[atom.positive(), reached[from].positive()][..1 + usize::from(from > 0)]);
    }
    for (node, reached) in reached.iter().enumerate() {
        at_most(1, arcs.iter().filter(|(arc, _)| arc.0 == node).map(|&(_, atom)| atom), &mut program);
        at_most(1, arcs.iter().filter(|(arc, _)| arc.1 == node).map(|&(_, atom)| atom), &mut program);
        program.rules.constraint(&[reached.negative()]);
    }
    program
}

/// Asks for one model, which lets the solver break symmetries and eliminate variables.
fn first_model(program: &Program, config: Config) -> Option<Solver> {
    let request = Request { models: Some(1), conflict_limit: Some(50_000), ..Request::default() };
    let mut solver = started(program.clone(), config, request);
    let event = solver.next();
    assert_ne!(event, Event::Stopped);
    (event == Event::Model).then_some(solver)
}

#[test]
fn symmetry_refutes_what_resolution_cannot() {
    for threads in [1, 2] {
        assert!(first_model(&pigeons(16, 15, 1), Config { threads, ..Config::default() }).is_none());
    }
}

#[test]
fn breaking_symmetries_leaves_a_colouring_if_there_is_one() {
    let mut random = fastrand::Rng::with_seed(1);
    for threads in [1, 2, 4].repeat(400) {
        // Circulant graphs have symmetries besides those of the colours.
        let (nodes, colours, offsets) = (random.usize(3..16), random.usize(2..6), random.u32(..));
        let (mut program, atoms) = choice(nodes * colours);
        for node in atoms.chunks(colours) {
            at_least_one(node.iter().copied(), &mut program);
            at_most(1, node.iter().copied(), &mut program);
        }
        let mut clashes = Vec::new();
        for (at, &atom) in atoms.iter().enumerate() {
            let neighbours = (1..=nodes / 2).filter(|offset| offsets >> offset & 1 == 1);
            clashes.extend(
                neighbours.map(|offset| [atom, atoms[(at + offset * colours) % atoms.len()]].map(Atom::positive)),
            );
        }
        clashes.iter().for_each(|clash| program.rules.constraint(clash));
        let exists = started(program.clone(), Config::default(), Request::default()).next() == Event::Model;
        let found = first_model(&program, Config { threads, hurried: true, ..Config::default() });
        assert_eq!(found.is_some(), exists);
        if let Some(solver) = found {
            assert!(
                atoms.chunks(colours).all(|node| node.iter().filter(|&&atom| solver.in_answer_set(atom)).count() == 1)
            );
            assert!(!clashes.iter().any(|clash| clash.iter().all(|&literal| solver.holds(literal))));
            assert!(!solver.is_exhausted());
        }
    }
}

#[test]
fn eight_queens_have_92_placements() {
    let mut program = pigeons(8, 8, 1);
    for diagonal in 0..15 {
        for line in [|row, column| row + column, |row, column| 7 + row - column] {
            let cells = (0..64).filter(|cell| line(cell / 8, cell % 8) == diagonal);
            at_most(1, cells.map(|cell| Atom::new(cell + 1)), &mut program);
        }
    }
    assert_count(&program, 92);
}

#[test]
fn pigeons_fit_their_holes_in_the_known_numbers_of_ways() {
    assert_count(&pigeons(8, 7, 1), 0);
    assert_count(&pigeons(9, 4, 2), 0);
    assert_count(&pigeons(8, 4, 2), 2520);
    assert_count(&pigeons(2, 40, 1), 40 * 39);
    assert_count(&pigeons(40, 1, 1), 0);
}

#[test]
fn graphs_have_the_known_numbers_of_hamiltonian_cycles() {
    let knight =
        |side: usize| move |a: usize, b: usize| (a / side).abs_diff(b / side) * (a % side).abs_diff(b % side) == 2;
    assert_count(&hamiltonian_cycles(25, knight(5)), 0);
    assert_count(&hamiltonian_cycles(7, |a, b| a != b), 720);
    assert_count(&hamiltonian_cycles(36, |a, b| (a / 6).abs_diff(b / 6) + (a % 6).abs_diff(b % 6) == 1), 2 * 1072);
}

#[test]
fn a_long_loop_needs_no_deep_stack() {
    let mut program = Program { atom_count: 200_000, ..Program::default() };
    for atom in program.atoms() {
        program.rules.normal(atom, &[Atom::new(atom.number() % 200_000 + 1).positive()]);
    }
    assert_count(&program, 1);
}

#[test]
fn many_atoms_behind_one_unfounded_loop_are_falsified_at_once() {
    let (mut program, switch) = choice(1);
    let chain: Vec<Atom> = (0..300).map(|_| program.new_atom()).collect();
    let open: Vec<Atom> = chain.iter().map(|_| program.new_atom()).collect();
    program.rules.push(HeadKind::Choice, &open, Body::All(&[]));
    program.rules.normal(chain[0], &[switch[0].positive()]);
    for (pair, open) in chain.windows(2).zip(open) {
        program.rules.normal(pair[1], &[pair[0].positive(), open.positive()]);
        program.rules.normal(pair[0], &[pair[1].positive(), open.positive()]);
    }
    let request = Request { assumptions: vec![switch[0].negative()], ..Request::default() };
    let mut solver = started(program, Config::default(), request);
    assert_eq!(solver.next(), Event::Model);
    assert!(chain.iter().all(|&atom| !solver.in_answer_set(atom)));
    assert_eq!(solver.statistics().unfounded_sets, 1);
}

#[test]
fn a_stopped_search_can_be_resumed() {
    let config = Config::default();
    let mut solver = started(pigeons(7, 6, 1), config.clone(), Request::default());
    config.stop.store(true, Relaxed);
    assert_eq!(solver.next(), Event::Stopped);
    config.stop.store(false, Relaxed);
    assert_eq!(solver.next(), Event::Exhausted);
}

#[test]
fn the_conflict_limit_stops_the_search() {
    let mut solver =
        started(pigeons(12, 11, 1), Config::default(), Request { conflict_limit: Some(5), ..Request::default() });
    assert_eq!(solver.next(), Event::Stopped);
    assert!(!solver.is_exhausted());
    assert_eq!(solver.next(), Event::Stopped);
    assert!(solver.statistics().conflicts >= 10);
}

#[test]
fn a_later_step_may_not_redefine_an_atom() {
    let (program, atoms) = choice(2);
    let mut solver = Solver::new(Config { reusable: true, ..Config::default() });
    assert_eq!(solver.add(&mut program.clone()), Ok(()));
    assert_eq!(solver.add(&mut program.clone()), Err(Error::Redefined(atoms[0])));
}

#[test]
fn conditional_advice_decides_the_first_model() {
    let (mut program, atoms) = choice(4);
    at_most(2, atoms.iter().copied(), &mut program);
    let advise = |atom, bias, condition| Heuristic { atom, modifier: Modifier::True, bias, priority: 0, condition };
    program.heuristics = vec![
        advise(atoms[0], 1, Literal::TRUE),
        advise(atoms[1], 5, atoms[2].negative()),
        advise(atoms[2], 3, Literal::TRUE),
        advise(atoms[3], 2, atoms[2].positive()),
    ];
    let mut solver = started(program, Config { domain_heuristic: true, ..Config::default() }, Request::default());
    assert_eq!(solver.next(), Event::Model);
    assert!(atoms.iter().map(|atom| solver.holds(atom.positive())).eq([false, false, true, true]));
}

/// So many constraints that threads share their translation. Each forbids a model that no other does.
#[test]
fn no_constraint_of_very_many_is_lost() {
    let (mut pairs, atoms) = choice(1100);
    let [fact, undefined] = [pairs.new_atom(), pairs.new_atom()];
    pairs.rules.normal(fact, &[]);
    for (index, &last) in atoms.iter().enumerate() {
        for &first in &atoms[..index] {
            let body = [first.positive(), last.positive(), fact.positive(), first.positive()];
            pairs.rules.constraint(&body[..2 + index % 3]);
        }
        pairs.rules.constraint(&[last.positive(), undefined.positive(), fact.positive()]);
    }
    pairs.rules.constraint(&[atoms[0].positive(), undefined.negative()]);
    assert_count(&pairs, 1 + 1099);

    let (mut triples, atoms) = choice(120);
    for last in 0..120 {
        for middle in 0..last {
            (0..middle)
                .for_each(|first| triples.rules.constraint(&[first, middle, last].map(|at| atoms[at].positive())));
        }
    }
    assert_count(&triples, 1 + 120 + 120 * 119 / 2);
}
