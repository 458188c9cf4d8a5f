//! Every reasoning mode must report what the definition says.

use std::collections::BTreeSet;

use anset_ir::{Atom, External, Literal, Program};
use anset_solver::{
    Config, DomainDefault, DomainModifier, DomainScope, Enumeration, Event, Optimization, Request, Solver,
};
use proptest::prelude::*;

use crate::definition::{Set, answer_sets, costs, holds};
use crate::generate::Generator;

struct Found {
    set: Set,
    shown: Vec<bool>,
    costs: Vec<i64>,
    is_optimal: bool,
}

fn config(generator: &mut Generator, reusable: bool) -> Config {
    let seed = generator.random.u64(..3);
    let threads = generator.pick(&[1, 1, 1, 1, 2, 4]);
    Config {
        seed,
        threads,
        reusable,
        hurried: !generator.one_in(8),
        domain_heuristic: generator.one_in(5),
        ..Config::default()
    }
}

fn request(generator: &mut Generator) -> Request {
    use {Enumeration::*, Optimization::*};
    Request {
        enumeration: generator.pick(&[All, All, All, Brave, Cautious]),
        project: generator.one_in(3),
        optimization: generator.pick(&[Optimum, AllOptima, Enumerate, Ignore, Ignore]),
        bound: if generator.one_in(3) { generator.several(3, |this| this.random.i64(-2..9)) } else { Vec::new() },
        assumptions: if generator.one_in(3) { generator.several(4, Generator::literal) } else { Vec::new() },
        models: generator.one_in(3).then_some(1),
        ..Request::default()
    }
}

fn search(solver: &mut Solver, program: &Program, request: &Request) -> Vec<Found> {
    solver.start(request.clone());
    let mut found = Vec::new();
    while request.models != Some(found.len() as u64) {
        let was_exhausted = solver.is_exhausted();
        match solver.next() {
            Event::Model => assert!(!was_exhausted),
            Event::Exhausted => break,
            Event::Stopped => panic!("nothing stops the search"),
        }
        found.push(Found {
            set: program
                .atoms()
                .filter(|atom| solver.holds(atom.positive()))
                .fold(1, |set, atom| set | 1 << atom.number()),
            shown: program.output.shown_literals().map(|literal| solver.holds(literal)).collect(),
            costs: solver.costs().to_vec(),
            is_optimal: solver.is_optimal(),
        });
    }
    found
}

/// Runs one search on a solver that has been given `steps`, and compares all that it reports with the definition.
fn check(solver: &mut Solver, steps: &[Program], externals: &[(Atom, External)], request: &Request) {
    let last = &steps[steps.len() - 1];
    let mut expected = answer_sets(steps, externals.iter().fold(0, |set, (atom, _)| set | 1 << atom.number()));
    let fits = |set, &(atom, value): &(Atom, External)| {
        value == External::Free || holds(set, atom.positive()) == (value == External::True)
    };
    expected.retain(|&set| externals.iter().all(|external| fits(set, external)));
    let has_costs = request.optimization != Optimization::Ignore && !costs(steps, 1).is_empty();
    expected.retain(|&set| !has_costs || costs(steps, set).iter().take(request.bound.len()).le(&request.bound));
    let unassumed = expected.clone();
    let assumptions = [&last.assumptions[..], &request.assumptions].concat();
    expected.retain(|&set| assumptions.iter().all(|&literal| holds(set, literal)));

    let mut found = search(solver, last, request);
    assert_eq!(found.is_empty(), expected.is_empty());
    if found.is_empty() {
        assert!(solver.core().iter().all(|literal| assumptions.contains(literal)));
        return assert!(!unassumed.iter().any(|&set| solver.core().iter().all(|&literal| holds(set, literal))));
    }
    let wants_models = request.enumeration == Enumeration::All;
    for model in found.iter().filter(|_| wants_models) {
        assert!(expected.contains(&model.set), "{:b} is no answer set", model.set);
        assert_eq!(model.costs, if has_costs { costs(steps, model.set) } else { Vec::new() });
    }
    if !solver.is_exhausted() {
        return;
    }
    if has_costs && request.optimization != Optimization::Enumerate {
        let optimum = expected.iter().map(|&set| costs(steps, set)).min().unwrap();
        assert!(solver.is_optimal());
        assert_eq!(solver.costs(), optimum);
        let improving: Vec<_> = found.extract_if(.., |model| !model.is_optimal).collect();
        assert!(improving.is_sorted_by(|earlier, later| earlier.costs > later.costs));
        if wants_models && request.optimization == Optimization::Optimum {
            return;
        }
        expected.retain(|&set| costs(steps, set) == optimum);
    }
    if wants_models {
        let projection = projection(steps, request);
        let view = |set: Set| projection.iter().map(|&literal| holds(set, literal)).collect::<Vec<_>>();
        let mut views: Vec<_> = found.iter().map(|model| view(model.set)).collect();
        views.sort();
        assert_eq!(views, Vec::from_iter(expected.iter().map(|&set| view(set)).collect::<BTreeSet<_>>()));
    } else {
        let brave = request.enumeration == Enumeration::Brave;
        let follows = |literal| expected.iter().any(|&set| holds(set, literal) == brave) == brave;
        assert_eq!(found[found.len() - 1].shown, last.output.shown_literals().map(follows).collect::<Vec<_>>());
    }
}

fn projection(steps: &[Program], request: &Request) -> Vec<Literal> {
    let last = &steps[steps.len() - 1];
    if !request.project {
        last.atoms().map(Atom::positive).collect()
    } else if steps.iter().any(|step| step.projection.is_some()) {
        steps.iter().flat_map(|step| step.projection.iter().flatten()).map(|atom| atom.positive()).collect()
    } else {
        last.output.shown_literals().collect()
    }
}

proptest! {
    #![proptest_config(crate::cases(6000))]

    #[test]
    fn one_search_agrees_with_the_definition(seed: u64, atoms in 1..12u32) {
        let mut generator = Generator::new(seed);
        let program = generator.step(atoms);
        let mut solver = Solver::new(config(&mut generator, false));
        solver.add(&mut program.clone()).unwrap();
        let request = request(&mut generator);
        check(&mut solver, &[program], &generator.externals, &request);
    }

    #[test]
    fn saturation_agrees_with_the_definition(seed: u64, reusable: bool) {
        let mut generator = Generator::new(seed);
        let steps = [generator.saturation()];
        let mut solver = Solver::new(config(&mut generator, reusable));
        solver.add(&mut steps[0].clone()).unwrap();
        for _ in 0..=u32::from(reusable) {
            check(&mut solver, &steps, &[], &request(&mut generator));
        }
    }

    #[test]
    fn searches_between_steps_agree_with_the_definition(seed: u64, sizes in prop::collection::vec(1..5u32, 1..4)) {
        let mut generator = Generator::new(seed);
        let mut solver = Solver::new(config(&mut generator, true));
        let mut steps = Vec::new();
        for size in sizes {
            steps.push(generator.step(size));
            solver.add(&mut steps[steps.len() - 1].clone()).unwrap();
            for _ in 0..generator.random.u32(..3) {
                if let Some((atom, _)) = generator.externals.pop() {
                    let value = generator.external_value();
                    solver.set_external(atom, value);
                    generator.externals.extend((value != External::Released).then_some((atom, value)));
                }
                let request = request(&mut generator);
                check(&mut solver, &steps, &generator.externals, &request);
            }
        }
    }

    #[test]
    fn domain_recording_gives_the_extreme_shown_sets(seed: u64, atoms in 1..10u32, maximal: bool) {
        let mut generator = Generator::new(seed);
        let mut program = generator.step(atoms);
        (program.heuristics, program.externals, program.assumptions) = Default::default();
        let shown: Vec<Literal> = program.output.shown_literals().collect();
        let modifier = if maximal { DomainModifier::True } else { DomainModifier::False };
        let domain_default = Some(DomainDefault { modifier, scope: DomainScope { shown: true, ..Default::default() } });
        let mut solver = Solver::new(Config { domain_heuristic: true, domain_default, ..config(&mut generator, false) });
        solver.add(&mut program.clone()).unwrap();
        let (enumeration, optimization) = (Enumeration::DomainRecord, Optimization::Ignore);
        let found = search(&mut solver, &program, &Request { enumeration, optimization, project: true, ..Request::default() });

        let satisfied = |set| (0..shown.len()).filter(|&at| holds(set, shown[at]) == maximal).collect::<BTreeSet<_>>();
        let all: BTreeSet<_> = answer_sets(&[program], 0).into_iter().map(satisfied).collect();
        let best = all.iter().filter(|&one| all.iter().all(|other| other == one || !one.is_subset(other)));
        let found: BTreeSet<_> = found.iter().map(|model| satisfied(model.set)).collect();
        prop_assert!(found.iter().eq(best));
    }
}
