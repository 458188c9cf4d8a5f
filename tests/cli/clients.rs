//! The command lines that clingo's clients use, and the links to the other tools' names.

use crate::run::{Folder, Ran, shell};

fn with(program: &str, script: &str) -> Ran {
    let folder = Folder::new();
    folder.write("test", program);
    shell(&folder, script)
}

#[test]
fn lparse_pipes_into_smodels() {
    let ran = with("1 {p, q} 1. r :- p. hide r.", "lparse test | smodels 0").expect(0);
    assert_eq!(
        crate::run::sorted(ran.out.lines().filter(|line| line.starts_with("Stable"))),
        ["Stable Model: p", "Stable Model: q"]
    );
    assert_eq!(with("const n=1. p(n).", "lparse -c n=3 -t test").expect(0).out, "p(3).\n");
    with("p(", "lparse test | smodels").expect(1);
}

#[test]
fn clyngor_passes_options_with_spaces_and_reads_the_version() {
    let ran = with("{ p(k) }.", "clingo '-c k=v' --time-limit=0 '-n 0' --stats test").expect(30);
    assert_eq!((ran.answer_sets(), ran.field("Tight")), (vec!["".into(), "p(v)".into()], "Yes"));
    assert!(with("p(.", "clingo test").expect(65).err.starts_with("test:1:3-4: error: syntax error, "));
    let version = with("", "clingo --version --outf=2").expect(0).out;
    assert!(version.starts_with("clingo version 5.8.0\n") && version.contains("without Python"), "{version}");
}

#[test]
fn pyasp_counts_the_optimal_witnesses() {
    let document = with("1 {a; b; c} 1. :~ c. [1]", "gringo test | clasp --outf=2 --opt-mode=optN 0").expect(30).json();
    assert_eq!((document["Result"].as_str(), document["Models"]["Optimal"].as_u64()), (Some("OPTIMUM FOUND"), Some(2)));
}

#[test]
fn aspcud_names_its_files_with_an_option() {
    let program = r#"1 { in("pkg",1..3) } 1. #maximize { V : in(_,V) }."#;
    let ran = with(program, "gringo -f test > ground && clasp --opt-strategy=5 -q1,2 --stats=2 -f ground").expect(30);
    assert_eq!(ran.answer_sets(), [r#"in("pkg",3)"#]);
}

#[test]
fn pyboolnet_asks_for_minimal_and_maximal_sets() {
    let script = "gringo test | clasp --models=0 --project --enum-mode=domRec --heuristic=Domain --dom-mod=";
    let program = "{a; b; c}. :- not a, not b. :- a, c.";
    assert_eq!(with(program, &format!("{script}5,16")).answer_sets(), ["a", "b"]);
    assert_eq!(with(program, &format!("{script}3,16")).answer_sets(), ["a b", "b c"]);
    assert!(with("p(", "gringo test 2>/dev/null | clasp").err.contains("ERROR"));
}

#[test]
fn options_that_only_tune_clingo_are_accepted() {
    let options = "--configuration=tweety --opt-strategy=usc,one,1 --heuristic=Domain --quiet=2,0,0 --sat-p=2 -r L,60";
    assert_eq!(with("{a}. :~ not a. [1]", &format!("clingo test {options}")).expect(30).field("Optimization"), "0");
}

#[test]
fn clingos_words_for_none_and_for_no_limit_are_read() {
    let options = "--seed=-1 --time-limit=umax --verbose=-1 --stats=off --opt-stop=no --no-project --no-sat-prepro";
    let ran = with("1 { p(1..9) } 1. #maximize { X : p(X) }.", &format!("clingo test {options}")).expect(30);
    assert_eq!(ran.field("Optimization"), "-9");
}

#[test]
fn a_configuration_file_can_say_what_to_search_for() {
    let folder = Folder::new();
    folder.write("test", "{ a; b }. #project a.");
    folder.write(
        "all",
        "# A comment: -n1\r\n\r\n[one](trendy): --restarts=L,60 \\\r\n --models 0\r\n[two]: --project\r\n",
    );
    folder.write("projected", "one: -n0 \"--project=auto\"");
    folder.write("stray", "[one]: --eq=0 test");
    for (options, count) in [("all", 4), ("all 3", 3), ("all -n2", 2), ("projected", 2), ("projected --no-project", 4)]
    {
        assert_eq!(folder.anset(&format!("test --configuration={options}")).answer_sets().len(), count, "{options}");
    }
    for name in ["missing", "test", "stray"] {
        assert!(folder.anset(&format!("test --configuration={name}")).expect(1).err.contains(name));
    }
}
