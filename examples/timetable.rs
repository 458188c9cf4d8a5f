//! Facts from Rust values, optimisation and typed results: exams in as few sittings as possible.
//!
//! Run it with `cargo run --example timetable`.

use std::collections::BTreeMap;

use anset::{Error, Program};

const RULES: &str = "
    exam(E) :- takes(_, E).
    1 { sitting(E, 1..sittings) } 1 :- exam(E).
    :- takes(Student, E), takes(Student, F), E < F, sitting(E, S), sitting(F, S).
    #minimize { S : sitting(_, S) }.
    #show sitting/2.";

fn main() -> Result<(), Error> {
    let enrolments = [
        ["s1", "Logic"],
        ["s1", "Algebra I"],
        ["s2", "Algebra I"],
        ["s2", "Compilers"],
        ["s3", "Compilers"],
        ["s3", "Databases"],
    ];
    let mut solver =
        Program::new().add_rules(RULES).add_facts("takes", enrolments).set_constant("sittings", 4).ground()?;
    let Some(best) = solver.improvements().last().transpose()? else {
        println!("The exams do not fit.");
        return Ok(());
    };

    let mut sittings = BTreeMap::<i64, Vec<&str>>::new();
    for atom in best.relation("sitting", 2) {
        if let Some((exam, sitting)) = atom.argument(0).zip(atom.argument(1)) {
            sittings.entry(sitting.as_i64().unwrap_or_default()).or_default().extend(exam.as_str());
        }
    }
    for (sitting, exams) in sittings {
        println!("sitting {sitting}: {}", exams.join(", "));
    }
    Ok(())
}
