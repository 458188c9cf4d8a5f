//! `anset ground`, and ground programs as input.

use crate::run::anset;

const PROGRAM: &str =
    r#"{ p(1..3) }. q("a b") :- 2 #sum { X : p(X) } 3. r ; s :- q(_). :- p(1), p(3). #show t(X) : p(X)."#;

#[test]
fn each_format_reads_back_with_the_same_answer_sets() {
    let expected = anset("0", PROGRAM).answer_sets();
    assert_eq!(expected.len(), 9);
    for command in
        ["ground", "ground --format aspif", "ground --format smodels", "--text", "--mode=gringo", "-o smodels"]
    {
        assert_eq!(anset("0", anset(command, PROGRAM).expect(0).out).answer_sets(), expected, "{command}");
    }
}

#[test]
fn an_incremental_program_is_written_step_by_step() {
    assert!(anset("ground examples/hanoi.lp", "").expect(2).err.contains("imax"));
    let steps = anset("ground examples/hanoi.lp -c imax=8 --format aspif", "").expect(0).out;
    let ran = anset("0", steps).expect(30);
    assert_eq!((ran.field("Calls"), ran.answer_sets()), ("8", anset("examples/hanoi.lp", "").answer_sets()));
}

#[test]
fn the_completion_keeps_loops_and_dimacs_refuses_them() {
    assert!(anset("ground --format completion", "p :- p.").expect(0).out.contains("not tight"));
    assert!(anset("ground --format dimacs", "{a}. b :- a.").expect(0).out.contains("p cnf"));
    anset("ground --format dimacs", "{a}. b :- a. b :- c. c :- b.").expect(2);
}

#[test]
fn damaged_ground_programs_are_errors() {
    assert!(anset("solve", "asp 1 0 0\n1 0 1 1 0 0\n1 0 1").expect(2).err.starts_with("-:3:"));
    assert!(anset("--mode=clasp", "").expect(65).err.contains("is empty"));
    assert!(anset("solve - examples/queens.lp", "asp 1 0 0\n0\n").expect(2).err.contains("only input"));
}

#[test]
fn shown_text_that_is_no_term_stays_text() {
    let document = anset("solve --format json", "asp 1 0 0\n4 5 a\" b( 0\n4 4 p(1) 0\n0\n").json();
    assert_eq!(document["answer_sets"][0]["atoms"].to_string(), r#"["a\" b(","p(1)"]"#);
    assert_eq!(document["answer_sets"][0]["relations"].to_string(), r#"{"p/1":[[1]]}"#);
}
