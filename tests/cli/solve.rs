//! `anset solve`: the answer sets of known programs, in each reasoning mode.

use crate::run::{Folder, anset};

fn all(options: &str, program: &str) -> Vec<String> {
    anset(&format!("solve 0 -Wnone {options}"), program).answer_sets()
}

fn count(arguments: &str) -> String {
    anset(&format!("solve -q 0 {arguments}"), "").field("Models").into()
}

#[test]
fn the_textbook_programs() {
    for engine in ["", "--verify", "-t2", "--engine reference"] {
        assert_eq!(all(engine, "p. r :- p, q. s :- p, not q."), ["p s"]);
        assert_eq!(all(engine, "p :- not q. q :- not p."), ["p", "q"]);
        assert_eq!(all(engine, "p :- not p."), [""; 0]);
        assert_eq!(all(engine, "p :- p."), [""]);
        assert_eq!(all(engine, "{p, q, r}.").len(), 8);
        assert_eq!(all(engine, "1{p, q, r}2. s :- not p."), ["p", "p q", "p r", "q r s", "q s", "r s"]);
        assert_eq!(all(engine, "a ; b. a :- b. b :- a."), ["a b"]);
    }
}

#[test]
fn the_examples_have_their_known_numbers_of_solutions() {
    assert_eq!(count("examples/queens.lp"), "92");
    assert_eq!(count("examples/queens.lp -c n=6"), "4");
    assert_eq!(count("examples/coloring.lp examples/graphs/petersen.lp"), "120");
    assert_eq!(count("examples/hamilton.lp examples/graphs/petersen.lp"), "0");
    assert_eq!(count("examples/hamilton.lp examples/graphs/knight.lp"), "19724");
}

#[test]
fn every_command_in_an_example_runs_without_a_warning() {
    let files = std::fs::read_dir(format!("{}/examples", crate::run::ROOT)).unwrap().map(|entry| entry.unwrap().path());
    for path in files.filter(|path| path.extension().is_some_and(|extension| extension == "lp")) {
        let text = std::fs::read_to_string(&path).unwrap();
        let commands: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("%   anset ")).collect();
        assert!(!commands.is_empty(), "{} does not say how to run it", path.display());
        for ran in commands.into_iter().map(|command| anset(command, "")) {
            assert!(ran.status <= 1 && ran.err.is_empty(), "{ran:?}");
        }
    }
}

#[test]
fn the_two_ways_in_differ_in_exit_status() {
    let cases = [("", "{a}.", 0, 10), ("0", "{a}.", 0, 30), ("", "a.", 0, 30), ("", ":-.", 1, 20), ("", "a(", 2, 65)];
    for (options, program, own, clingos) in cases {
        anset(&format!("solve {options}"), program).expect(own);
        anset(options, program).expect(clingos);
    }
}

const TWO_OPTIMA: &str = "1 { p(1..3) } 1. { q }. :~ p(3). [5@1] :~ q. [1@0] :~ p(X). [2@0]";

#[test]
fn optimisation_runs_to_the_optimum() {
    let ran = anset("-q1", TWO_OPTIMA).expect(30);
    assert_eq!((ran.field("Optimization"), ran.field("Optimum"), ran.answer_sets().len()), ("0 2", "yes", 1));
    assert_eq!(all("--opt-mode=optN -q1", TWO_OPTIMA), ["p(1)", "p(2)"]);
    assert_eq!(anset("--opt-mode=optN -q1 1", TWO_OPTIMA).answer_sets().len(), 1);
    assert_eq!(all("--opt-mode=enum,0,3", TWO_OPTIMA), ["p(1)", "p(1) q", "p(2)", "p(2) q"]);
    assert_eq!(all("--opt-mode=ignore", TWO_OPTIMA).len(), 6);
    anset("--opt-mode=opt,0,1", TWO_OPTIMA).expect(20);
    assert_eq!(anset("--opt-stop=5,3", TWO_OPTIMA).answer_sets().len(), 1);
}

#[test]
fn consequences_and_projection() {
    let program =
        "a. 1 { b; c } 1. d :- b. d :- c. { e }. :- e. { hidden }. #show a/0. #show b/0. #show c/0. #show d/0.";
    for engine in ["", "--engine reference"] {
        assert_eq!(all(&format!("{engine} -e brave -q1"), program), ["a b c d"]);
        assert_eq!(all(&format!("{engine} -e cautious -q1"), program), ["a d"]);
        assert_eq!(all(&format!("{engine} --project"), program), ["a b d", "a c d"]);
    }
    assert_eq!(anset("-e brave -q", program).field("Consequences"), "4");
    assert_eq!(all("--project", "{a; b}. #project a.").len(), 2);
    assert_eq!(all("--project=show", "{a; b}. #project a.").len(), 4);
    assert_eq!(all("--project=project", "{a; b}.").len(), 1);
}

#[test]
fn names_that_start_with_an_underscore_are_auxiliary() {
    for engine in ["", "--engine reference"] {
        let count = |options, program| all(&format!("{engine} {options}"), program).len();
        assert_eq!(count("--project", "{ _a; b; -_c }."), 4);
        assert_eq!(count("--project=show", "{ a; b }. #project b. #show. #show _x : b. #show y : not a."), 2);
        assert_eq!(count("--project", "{ _a; b; c }. #project _a."), 2);
        assert_eq!(count("--project", "{ _a }."), 1);
        assert_eq!(count("", "{ _a; b }."), 4);
    }
    let steps = "#include <incmode>. { a }. #project a. #program step(t). { _b(t); c(t) }.";
    assert_eq!(all("--project -c imin=2", steps).len(), 2 + 2);
    assert_eq!(all("--out-hide-aux", "_a. b. { _c }. #show _d : b."), ["b", "b"]);
}

#[test]
fn the_other_semantics() {
    let reach = "r(1). r(X+1) :- r(X), X < 2. p :- p. #show r/1. #show p/0.";
    assert_eq!(all("--supp-models", reach), ["r(1) r(2)"]);
    assert_eq!(all("--supp-models", "{ a }. p :- a. p :- q. q :- p."), ["", "a p q", "p q"]);
    assert_eq!(all("--semantics supported", "p :- p."), ["", "p"]);
    assert_eq!(all("--semantics supported --engine reference", "p :- p."), ["", "p"]);
    let ran = anset("solve --semantics well-founded --format json", "a. b :- not c. c :- not b. d :- d. e :- not e.");
    let model = &ran.expect(0).json()["answer_sets"][0];
    assert_eq!(
        (model["atoms"].to_string(), model["undefined"].to_string()),
        (r#"["a"]"#.into(), r#"["b","c","e"]"#.into())
    );
}

#[test]
fn incremental_programs_grow_until_they_are_solved() {
    for engine in ["", "--verify", "--engine reference"] {
        let ran = anset(&format!("examples/hanoi.lp 0 {engine}"), "").expect(30);
        assert_eq!((ran.field("Calls"), ran.field("Models")), ("8", "1"));
        assert_eq!(ran.answer_sets()[0].split(' ').count(), 7);
    }
    assert_eq!(anset("examples/hanoi.lp -c imax=5", "").expect(20).field("Calls"), "5");
    assert_eq!(anset("examples/hanoi.lp -c imin=10", "").field("Calls"), "10");
    assert_eq!(anset(r#"examples/hanoi.lp -c istop="UNSAT""#, "").expect(20).field("Calls"), "1");
    assert!(anset("examples/hanoi.lp -c imax=many", "").expect(65).err.contains("imax must be an integer"));
}

#[test]
fn parts_share_out_the_answer_sets() {
    let parts =
        [1, 2, 3].map(|part| anset(&format!("solve examples/queens.lp 0 --part {part}/3 --format json"), "").json());
    assert_eq!(parts.iter().map(|part| part["count"].as_u64().unwrap()).sum::<u64>(), 92);
    assert_eq!(parts[0]["part"]["fingerprint"], parts[2]["part"]["fingerprint"]);
    let other = anset("solve examples/queens.lp -c n=7 0 --part 1/3 --format json", "").json();
    assert_ne!(parts[0]["part"]["fingerprint"], other["part"]["fingerprint"]);
}

#[test]
fn tables_go_in_and_pictures_come_out() {
    let folder = Folder::new();
    folder.write("edges.csv", "from,to\na,b\nb,\"x). :- a\"\n");
    folder.write(
        "two.lp",
        "node(U;V) :- edge(U,V). 1 { color(V,1..2) } 1 :- node(V). :- edge(U,V), color(U,C), color(V,C).",
    );
    assert_eq!(folder.anset("solve two.lp --facts edge=edges.csv 0 --draw out.svg").expect(0).field("Models"), "2");
    assert!(folder.read("out.svg").contains(">x). :- a</text>"));
    assert!(folder.anset("solve two.lp --draw out.png").expect(2).err.contains(".svg"));
}

#[test]
fn one_seed_gives_one_output() {
    let run = |seed| anset(&format!("solve examples/queens.lp 20 --seed {seed} --format json"), "").expect(0).out;
    assert_eq!(run("17"), run("17"));
    assert_eq!(run("17"), run("0x11"));
}

#[test]
fn random_signs_give_each_seed_its_own_answer_set() {
    let first = |seed| anset(&format!("--sign-def=rnd --seed={seed}"), "{ p(1..40) }.").answer_sets();
    assert_eq!((1..=4).map(first).collect::<std::collections::HashSet<_>>().len(), 4);
    assert_eq!(count("examples/queens.lp --rand-freq=0.5"), "92");
}
