//! `anset check`.

use serde_json::{Value, json};

use crate::run::{BINARY, Folder, anset, run};

const FORMATS: [&str; 5] = ["--format json", "--format jsonl", "--outf=2", "--format text", r"--out-ifs=\n"];

fn check(program: &str, atoms: &str) -> Value {
    let ran = run(std::process::Command::new(BINARY).args(["check", "--format=json", "--atoms", atoms]), program);
    let verdict = ran.json();
    assert_eq!(ran.status, i32::from(verdict["stable"] == false));
    verdict
}

#[test]
fn answer_sets_pass() {
    for (program, atoms) in [
        ("p. r :- p, q. s :- p, not q.", "p s"),
        ("p :- p.", ""),
        ("a; b. a :- b. b :- a.", "{a, b}"),
        ("-p(\"x y\"). q(1).", "-p(\"x y\"). q(1)."),
        ("{a;h}. :- a, not h. #show a/0.", "a"),
        ("{a;h}. :- a, not h. #show a/0.", "a h"),
        ("{a}. #show. #show (1,x) : a.", "(1,x)"),
    ] {
        assert_eq!(check(program, atoms)["stable"], true, "{program}");
    }
}

#[test]
fn a_refusal_names_the_violated_rule() {
    let verdict = check("n(1..2). {a(X)} :- n(X).\nb(X) :- a(X).", "n(1) n(2) a(2)");
    assert_eq!(verdict["reason"], "it violates -:2: b(X) :- a(X). with X=2");
    assert_eq!(verdict["violated"]["bindings"], json!({"X": "2"}));
    assert_eq!(check("1 {a;b} 1.", "a b")["reason"], "it violates the bounds of -:1: 1 {a;b} 1.");
    assert_eq!(check("a.\nb :- a.", "a")["reason"], "it lacks the fact b, so it violates -:2: b :- a.");
    assert_eq!(check("{a;b}. h :- a.\n:- h, b. #show a/0. #show b/0.", "a b")["violated"]["line"], 2);
}

#[test]
fn a_refusal_names_the_unfounded_atoms() {
    assert_eq!(check("{r}. p :- r. p :- q. q :- p. s :- p.", "p q s")["unfounded"], json!(["p", "q"]));
    assert_eq!(check("p :- p.", "p")["unfounded"], json!(["p"]));
    assert_eq!(check("a; b.", "a b")["unfounded"].as_array().unwrap().len(), 1);
    assert_eq!(check("{c}. a :- 1 { a; c }.", "a")["unfounded"], json!(["a"]));
}

#[test]
fn with_hidden_choices_a_refusal_names_a_conflict() {
    let verdict = check("{a;b;h}.\n:- a, h.\n:- b, not h.\n#show a/0. #show b/0.", "a b");
    let lines: Vec<_> = verdict["conflict"].as_array().unwrap().iter().map(|member| &member["line"]).collect();
    assert_eq!(lines, [2, 3]);
}

#[test]
fn saved_results_are_read_in_every_format() {
    let folder = Folder::new();
    folder.write("p.lp", "1 { p(\"a b\"); q(1,-x) }. r :- q(1,-x).");
    folder.write("other.lp", "1 { p(\"a b\"); q(1,-x) } 1. r :- q(1,-x).");
    folder.write("p.aspif", folder.anset("ground p.lp --format aspif").out);
    for format in FORMATS.into_iter().chain(["--format smodels"]) {
        folder.write("result", folder.anset(&format!("solve p.lp 0 {format}")).out);
        for program in ["p.lp", "p.aspif"] {
            assert_eq!(
                folder.anset(&format!("check {program} --answer result")).expect(0).out,
                "All 3 are answer sets.\n"
            );
        }
        assert!(folder.anset("check other.lp --answer result").expect(1).out.contains(" of 3 is not an answer set"));
    }
    assert!(folder.anset("check p.aspif --atoms q(1,-x)").expect(1).out.contains("r :- q(1,-x)."));
}

#[test]
fn of_each_incremental_run_the_last_step_is_checked() {
    let folder = Folder::new();
    folder.write("p.lp", "#include <incmode>. #const imin = 3. #const imax = 3. #program step(t). p(t). { q(t) }.");
    for format in FORMATS {
        folder.write("results", folder.anset(&format!("solve p.lp 0 {format}")).out.repeat(2));
        assert_eq!(folder.anset("check p.lp --answer results").expect(0).out, "All 8 are answer sets.\n", "{format}");
    }
}

#[test]
fn bad_results_are_errors() {
    let folder = Folder::new();
    folder.write("p.lp", "a.");
    for (content, cause) in [
        (r#"{"answer_sets": []}"#, "lists no answer set"),
        (r#"{"answer_sets": [{"atoms": ["a"]"#, "not valid JSON"),
        (r#"{"answer_sets": [{"atoms": [1]}]}"#, "not a string"),
        (r#"{"answer_sets": [{"atoms": ["p("]}]}"#, "`p(`"),
        (r#"{"answer_sets": [{"cost": [1]}]}"#, "no list of atoms"),
        (r#"{"version": 2}"#, "later anset"),
        ("\0\u{1}\0\0\0", "result"),
    ] {
        folder.write("result", content);
        assert!(folder.anset("check p.lp --answer result").expect(2).err.contains(cause), "{content}");
    }
    assert!(folder.anset("check p.lp --answer missing").expect(2).err.contains("missing"));
    anset("check --answer -", "a.").expect(2);
    anset("check --atoms p(X)", "a.").expect(2);
    anset("check", "a.").expect(2);
}
