//! Explanations, checked by editing the source text and solving it with the reference engine.

use std::collections::BTreeSet;
use std::sync::Arc;

use anset_explain::{Basis, Examiner, Flaw, Question, Traced, derive, find_conflict, near_misses};
use anset_grounder::{Grounder, Options, Role};
use anset_ir::Literal;
use anset_semantics::{Event, Reference, Task};
use anset_syntax::{Sources, parse_symbol};
use anset_terms::{Symbol, Symbols};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{config, ground, language, load, naive};

fn trace(text: &str) -> (Traced, Sources) {
    let mut symbols = Symbols::new();
    let (source, sources) = load(text, &mut symbols);
    let options = Options { trace: true, ..Options::default() };
    let mut grounder = Grounder::new(source.clone(), options, &mut symbols, &mut Vec::new()).unwrap();
    let program = grounder.ground(&[(symbols.name("base"), Vec::new())], &mut symbols, &mut Vec::new()).unwrap();
    let steps = vec![(program, grounder.take_trace())];
    (Traced::new(source, symbols, grounder, steps), sources)
}

fn is_satisfiable(text: &str) -> bool {
    Reference::new(&ground(text, Options::default()).0, Task::default(), Arc::default()).next_event() == Event::Model
}

/// The line of each member, from zero, and the values of its variables.
fn conflict(text: &str) -> Option<Vec<(usize, Vec<String>)>> {
    let (traced, sources) = trace(text);
    let question = Question { assumptions: &[], stop: &Arc::default(), progress: &mut |_| {} };
    let members = find_conflict(&traced, question).unwrap()?.members.into_iter().map(|member| {
        let mut bindings = traced.bindings(member.instance(&traced).unwrap());
        bindings.sort();
        (sources.locate(member.statement(&traced)).unwrap().line - 1, bindings.into_iter().map(|it| it.1).collect())
    });
    Some(members.collect())
}

/// Asserts that the members conflict, and that they do not without any one of them.
fn assert_minimal<T: Clone + std::fmt::Debug>(members: &[T], is_satisfiable_with: impl Fn(&[T]) -> bool) {
    assert!(!is_satisfiable_with(members), "{members:?} is no conflict");
    for index in 0..members.len() {
        let fewer = [&members[..index], &members[index + 1..]].concat();
        assert!(is_satisfiable_with(&fewer), "{members:?} does not need member {index}");
    }
}

fn atoms(traced: &mut Traced, source: &language::Source) -> Vec<(String, Symbol)> {
    let texts = naive::ground(source).atoms.into_iter();
    texts.map(|text| (text.clone(), parse_symbol(&text, &mut traced.symbols).unwrap())).collect()
}

proptest! {
    #![proptest_config(config())]

    /// Each demand is guarded by a fact `on(Line,..)`, so that single instances can be switched off in the text.
    #[test]
    fn a_conflict_of_instances_is_minimal(edges in vec((1..7, 1..7), 0..14), given in vec((1..7, 1..3), 0..3)) {
        let rules = "1 { color(V,C) : C = 1..2 } 1 :- node(V), on(0,V).\n\
            :- edge(U,V), color(U,C), color(V,C), on(1,C,U,V).\n\
            :- given(V,C), not color(V,C), on(2,C,V).\n\
            { color(V,1..2) } :- node(V). node(1..6).";
        let edges: String = edges.iter().map(|(from, to)| format!("edge({from},{to}).")).collect();
        let given: String = given.iter().map(|(node, color)| format!("given({node},{color}).")).collect();
        let whole = format!("{rules} {edges} {given} on(0,1..6). on(1,1..2,1..6,1..6). on(2,1..2,1..6).");
        match conflict(&whole) {
            None => prop_assert!(is_satisfiable(&whole)),
            Some(members) => assert_minimal(&members, |members| {
                let on: String = members.iter().map(|(line, values)| format!("on({line},{}).", values.join(","))).collect();
                is_satisfiable(&format!("{rules} {edges} {given} {on}"))
            }),
        }
    }

    /// A rule is dropped by making its head a choice.
    #[test]
    fn a_conflict_with_odd_loops_is_minimal(rules in vec((0..6, vec((any::<bool>(), 1..6), 0..3)), 1..10)) {
        let text = |is_dropped: &dyn Fn(usize, i32) -> bool| -> String {
            let rules = rules.iter().enumerate().map(|(line, (head, body))| {
                let body = body.iter().map(|(is_negated, atom)| format!("{}p{atom}", if *is_negated { "not " } else { "" }));
                let head = match (*head, is_dropped(line, *head)) {
                    (0, true) => "#true".into(),
                    (0, false) => "#false".into(),
                    (_, true) => format!("{{ p{head} }}"),
                    (_, false) => format!("p{head}"),
                };
                format!("{head} :- {}.\n", body.collect::<Vec<_>>().join(", "))
            });
            rules.collect()
        };
        let Some(members) = conflict(&text(&|_, _| false)) else {
            prop_assert!(is_satisfiable(&text(&|_, _| false)));
            return Ok(());
        };
        let lines: Vec<usize> = members.into_iter().map(|(line, _)| line).collect();
        prop_assert!(!lines.is_empty());
        prop_assert!(!is_satisfiable(&text(&|line, head| head == 0 && !lines.contains(&line))));
        for &dropped in &lines {
            prop_assert!(is_satisfiable(&text(&|line, _| line == dropped || !lines.contains(&line))));
        }
    }

    #[test]
    fn every_atom_has_a_derivation_or_a_reason_against_it(
        source in prop_oneof![3 => language::program(true), 1 => language::recursive_aggregates()],
    ) {
        let (mut traced, _) = trace(&source.to_string());
        let (answer_sets, stop) = (naive::ground(&source).answer_sets(), Arc::default());
        let conflict = |assumptions: &[Literal], traced: &Traced| {
            find_conflict(traced, Question { assumptions, stop: &stop, progress: &mut |_| {} }).unwrap()
        };
        let size = conflict(&[], &traced).map(|found| found.members.len());
        prop_assert!(if answer_sets.is_empty() { size > Some(0) } else { size.is_none() }, "\n{}", source);
        for (text, atom) in atoms(&mut traced, &source) {
            let is_brave = answer_sets.iter().any(|set| set.contains(&text));
            let derivation = derive(&traced, atom, &stop).unwrap();
            prop_assert_eq!(derivation.is_some(), is_brave, "{}\n{}", text, source);
            prop_assert_eq!(conflict(&[traced.literal(atom)], &traced).is_none(), is_brave, "{}\n{}", text, source);
            prop_assert!(traced.literal(atom) != Literal::FALSE || near_misses(&traced, atom).is_some());
            let Some(derivation) = derivation else { continue };
            let mut literals = BTreeSet::new();
            for (index, step) in derivation.steps.iter().enumerate() {
                prop_assert!(step.because.iter().all(|&premise| premise < index));
                literals.insert((traced.symbols.display(step.atom), !matches!(step.basis, Basis::Absent)));
                if let Basis::Instance(instance) = step.basis && instance.role != Role::Aggregate {
                    let is_given = |atom: &Symbol| step.because.iter().any(|&it| derivation.steps[it].atom == *atom);
                    let mut body = instance.positive.iter().chain(&instance.negative);
                    prop_assert!(body.all(|atom| traced.is_auxiliary(*atom) || is_given(atom)), "{}\n{}", text, source);
                }
            }
            literals.retain(|(atom, _)| !atom.starts_with(['#', 'd']));
            let agrees = |set: &crate::Atoms| literals.iter().all(|(atom, holds)| set.contains(atom) == *holds);
            prop_assert!(answer_sets.iter().any(agrees), "{}\n{}", text, source);
        }
    }

    #[test]
    fn check_accepts_exactly_what_is_shown(source in language::program(true), hides_q: bool, others in vec(any::<u16>(), 6)) {
        let text = source.to_string().replace(if hides_q { "#show q/1." } else { "%" }, "");
        let (mut traced, _) = trace(&text);
        let is_shown = |atom: &String| !(hides_q && atom.starts_with('q'));
        let atoms: Vec<_> = atoms(&mut traced, &source).into_iter().filter(|(text, _)| is_shown(text)).collect();
        let mask = |set: &crate::Atoms| atoms.iter().rev().fold(0, |mask, it| 2 * mask + u16::from(set.contains(&it.0)));
        let shown: BTreeSet<u16> = naive::ground(&source).answer_sets().iter().map(mask).collect();
        let near = shown.iter().zip(&others).map(|(set, other)| set ^ 1 << (usize::from(*other) % atoms.len()));
        let mut examiner = Examiner::new(&traced.program, Arc::default());
        for set in shown.iter().copied().take(8).chain(near).chain(others.iter().map(|other| other % (1 << atoms.len()))) {
            let terms: Vec<_> = atoms.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1).map(|(_, it)| it.1).collect();
            let flaw: Option<Flaw> = examiner.flaw(&terms, &mut traced.symbols).unwrap();
            prop_assert_eq!(flaw.is_none(), shown.contains(&set), "{:b} {:?}\n{}", set, flaw, text);
        }
    }
}
