//! Facts from Rust values, optimisation and typed results: exams in as few sittings as possible.
//!
//! Run it with `cargo run --example timetable`.

use std::collections::BTreeMap;

use anset::{Error, Program, Symbol};

const RULES: &str = "
    exam(E) :- takes(_, E).
    1 { sitting(E, 1..sittings) } 1 :- exam(E).
    :- takes(Student, E), takes(Student, F), E < F, sitting(E, S), sitting(F, S).
    #minimize { S : sitting(_, S) }.
    #show sitting/2.";

const ENROLMENTS: [[&str; 2]; 6] = [
    ["s1", "Logic"],
    ["s1", "Algebra I"],
    ["s2", "Algebra I"],
    ["s2", "Compilers"],
    ["s3", "Compilers"],
    ["s3", "Databases"],
];

/// The exams of each sitting. Empty if they do not fit.
fn timetable(sittings: u32) -> Result<BTreeMap<i64, Vec<String>>, Error> {
    let mut program = Program::new();
    program.add_rules(RULES).add_facts("takes", ENROLMENTS).set_constant("sittings", sittings);
    let best = program.ground()?.improvements().last().transpose()?;

    let mut timetable = BTreeMap::<_, Vec<_>>::new();
    for atom in best.iter().flat_map(|answer_set| answer_set.relation("sitting", 2)) {
        let exam = atom.argument(0).and_then(Symbol::as_str).expect("exams are strings");
        let sitting = atom.argument(1).and_then(Symbol::as_i64).expect("sittings are integers");
        timetable.entry(sitting).or_default().push(exam.into());
    }
    Ok(timetable)
}

fn main() -> Result<(), Error> {
    for (sitting, exams) in timetable(4)? {
        println!("sitting {sitting}: {}", exams.join(", "));
    }
    Ok(())
}

#[test]
fn two_sittings_are_needed_and_enough() {
    assert_eq!((timetable(1).unwrap().len(), timetable(4).unwrap().len()), (0, 2));
}
