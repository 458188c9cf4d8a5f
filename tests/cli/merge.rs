//! `anset merge`, and the recipe that runs parts with GNU parallel.

use std::path::Path;
use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::run::{BINARY, Folder, ROOT, run};

const CHOICES: &str = "{ p(1..6) }. :- p(X), p(X+1).";

/// Runs all parts of `p.lp`, and returns the names of their results.
fn solve_parts(folder: &Folder, options: &str, parts: u32) -> String {
    let solve = |part| {
        let name = format!("{part}.json");
        folder.write(&name, folder.anset(&format!("solve p.lp {options} --format json --part {part}/{parts}")).out);
        name
    };
    (1..=parts).map(solve).collect::<Vec<_>>().join(" ")
}

/// What a merged result must share with that of one run.
fn essence(result: Value) -> Value {
    let mut answers = result["answer_sets"].as_array().unwrap().clone();
    answers.sort_by_key(Value::to_string);
    json!([answers, result["result"], result["count"], result["complete"], result["cost"]])
}

#[test]
fn faulty_parts_are_named_and_running_them_again_mends_the_result() {
    let folder = Folder::new();
    folder.write("p.lp", CHOICES);
    let files = solve_parts(&folder, "0", 4);
    folder.write("cut.json", &folder.read("2.json")[..folder.read("2.json").len() - 10]);
    folder.write("other.lp", "{ p(1..6) }.");
    folder.write("other.json", folder.anset("solve other.lp 0 --format json --part 4/4").out);

    let faulty = folder.anset("merge 1.json 1.json cut.json other.json --format json").expect(3);
    let parts = json!({"of": 4, "missing": [3, 4], "unfinished": ["cut.json"], "repeated": ["1.json"], "foreign": ["other.json"]});
    assert_eq!((&faulty.json()["parts"], &faulty.json()["complete"]), (&parts, &json!(false)));
    assert!(faulty.err.contains("parts missing, of 4: 3-4") && faulty.err.contains("cut short"), "{}", faulty.err);
    assert_eq!(folder.anset(&format!("merge -q {files}")).expect(0).out, "SATISFIABLE\n\nModels       : 21\n");
    assert!(folder.anset("merge p.lp").expect(2).err.contains("p.lp is no result"));
}

#[test]
fn quiet_parts_give_the_count_and_plain_ones_an_optimum() {
    let folder = Folder::new();
    folder.write("p.lp", CHOICES);
    let counted = folder.anset(&format!("merge --format jsonl {}", solve_parts(&folder, "0 -q", 5))).expect(0);
    assert!(counted.json()["count"] == 21 && counted.err.contains("does not list"), "{counted:?}");
    folder.write("p.lp", format!("{CHOICES} #maximize {{ X : p(X) }}."));
    let best = folder.anset(&format!("merge {}", solve_parts(&folder, "", 5))).expect(0).out;
    assert!(best.starts_with("Answer: 1\np(2) p(4) p(6)\nOptimization: -12\nOPTIMUM FOUND\n"), "{best}");
}

#[test]
fn shown_text_that_is_no_atom_joins_no_relation() {
    let folder = Folder::new();
    folder.write("p.lp", "asp 1 0 0\n4 3 a b 0\n4 1 c 0\n0\n");
    let merged = folder.anset(&format!("merge --format json {}", solve_parts(&folder, "-e brave", 2))).expect(0);
    assert_eq!(merged.json()["answer_sets"], json!([{"atoms": ["a b", "c"], "relations": {"c/0": [[]]}}]));
}

#[test]
fn the_recipe_for_gnu_parallel_works() {
    if std::env::var_os("ANSET_TEST_PARALLEL").is_none_or(|value| value != "1") {
        return eprintln!("skipped: set ANSET_TEST_PARALLEL=1 where GNU parallel is installed");
    }
    let folder = Folder::new();
    std::fs::copy(Path::new(ROOT).join("examples/queens.lp"), folder.path().join("eight queens.lp")).unwrap();
    let path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let recipe = |only| {
        let mut command = Command::new(Path::new(ROOT).join("examples/cluster/parallel.sh"));
        command.current_dir(folder.path()).env("PATH", &path).env("HOME", folder.path()).env("ONLY", only);
        run(command.env_remove("PARALLEL").args(["8", "results", "eight queens.lp", "-c", "n=8", "0"]), "")
    };
    let whole = essence(folder.anset(&format!("solve {ROOT}/examples/queens.lp -c n=8 0 --format json")).json());
    assert_eq!((essence(recipe("").expect(0).json()), &whole[2]), (whole.clone(), &json!(92)));
    std::fs::remove_file(folder.path().join("results/3.part")).unwrap();
    assert_eq!(recipe("5").expect(3).json()["parts"]["missing"], json!([3]));
    assert_eq!(essence(recipe("3").expect(0).json()), whole);
}

fn program() -> impl Strategy<Value = String> {
    let literal =
        || (any::<bool>(), 1..9).prop_map(|(holds, atom)| format!("{}p({atom})", if holds { "" } else { "not " }));
    let head = prop::sample::select(vec!["", "p(6)", "p(7)", "p(8)", "p(7); p(8)"]);
    let rule = (head, literal(), literal()).prop_map(|(head, first, second)| format!("{head} :- {first}, {second}.\n"));
    prop::collection::vec(rule, 0..10).prop_map(|rules| format!("{{ p(1..5) }}.\n{}", rules.concat()))
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn merged_parts_equal_one_run(
        rules in program(),
        (directives, options) in prop::sample::select(vec![
            ("", "0"),
            ("", "--enum-mode=brave"),
            ("", "--enum-mode=cautious"),
            ("#show (1,2) : p(1). #show -f(X) : p(X).", "--enum-mode=brave"),
            ("#show. #show q(X/3) : p(X).", "0 --project"),
            ("#minimize { X\\3-1,X : p(X) }.", "0"),
            ("#minimize { X\\3-1,X : p(X) }.", "0 --opt-mode=enum,0"),
        ]),
        parts in 1..7u32,
    ) {
        let folder = Folder::new();
        folder.write("p.lp", format!("{rules}{directives}"));
        let whole = folder.anset(&format!("solve p.lp {options} --format json"));
        let merged = folder.anset(&format!("merge --format json {}", solve_parts(&folder, options, parts)));
        prop_assert_eq!((merged.status, essence(merged.json())), (whole.status, essence(whole.json())));
    }
}
