//! The exact shapes of the output formats, which other programs depend on.

use serde_json::{Value, json};

use crate::run::{anset, sorted};

/// The output with its times and its version blanked.
fn steady(options: &str, program: &str) -> String {
    let out = anset(options, program).out.replace(env!("CARGO_PKG_VERSION"), "V");
    let is_numeric = |character: char| character.is_ascii_digit() || character == '.';
    let words = out.split_inclusive(|character| !is_numeric(character));
    let is_time = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_digit()) && word.trim_end().trim_end_matches('.').contains('.')
    };
    words
        .map(|word| if is_time(word) { format!("T{}", word.trim_start_matches(is_numeric)) } else { word.into() })
        .collect()
}

const PRICED: &str = "{ a }. :- not a. :~ a. [3@2] :~ a. [-1]";

#[test]
fn text_is_clingos_layout() {
    let expected = "\
anset version V
Reading from stdin
Solving...
Answer: 1
a
Optimization: 3 -1
OPTIMUM FOUND

Models       : 1
  Optimum    : yes
Optimization : 3 -1
Calls        : 1
Time         : Ts (Solving: Ts 1st Model: Ts Unsat: Ts)
CPU Time     : Ts
";
    assert_eq!(steady("", PRICED), expected);
    assert!(steady("", "{a}.").contains("SATISFIABLE\n\nModels       : 1+\n"));
    assert!(steady("", "a :-").contains("Reading from stdin\nUNKNOWN\n\nModels       : 0+\n"));
}

#[test]
fn clingos_options_for_the_text() {
    assert_eq!(steady("-V0", PRICED), "a\nOptimization: 3 -1\nOPTIMUM FOUND\n");
    assert_eq!(steady("-V0 --quiet=2,1", PRICED), "Optimization: 3 -1\nOPTIMUM FOUND\n");
    assert_eq!(steady("-V0 --quiet=3", PRICED), "OPTIMUM FOUND\n");
    assert_eq!(steady("-V0 --out-ifs=, --out-atomf=%s.", "p(1..2)."), "p(1).,p(2).\nSATISFIABLE\n");
    assert_eq!(steady("-V0 --outf=1", PRICED), "ANSWER\na.\nCOST 3 -1\nOPTIMUM\n");
    assert_eq!(steady("-V0 --outf=1", ":-."), "INCONSISTENT\n");
    assert_eq!(steady("--outf=3", PRICED), "");
}

#[test]
fn clingos_json() {
    let document: Value = serde_json::from_str(&steady("--outf=2", PRICED).replace(": T", ": 0")).unwrap();
    let expected = json!({
        "Solver": "anset version V", "Input": ["stdin"],
        "Call": [{"Start": 0, "Witnesses": [{"Time": 0, "Value": ["a"], "Costs": [3, -1]}], "Stop": 0}],
        "Result": "OPTIMUM FOUND",
        "Models": {"Number": 1, "More": "no", "Optimum": "yes", "Optimal": 1, "Costs": [3, -1]}, "Calls": 1,
        "Time": {"Total": 0, "Solve": 0, "Model": 0, "Unsat": 0, "CPU": 0},
    });
    assert_eq!(document, expected);
    assert_eq!(anset("--outf=2 -e brave --stats", "{a}.").json()["Models"]["Brave"], "yes");
    assert_eq!(anset("--outf=2", r#"p("\"\\\n")."#).json()["Call"][0]["Witnesses"][0]["Value"][0], r#"p("\"\\\n")"#);
}

#[test]
fn json_has_atoms_in_term_order_and_relations() {
    let program = r#"label(1,"A b"). at(pos(2,3)). at(-f(x)). at((1,a)). -p(#sup). p(2**53+1). p(2). q. #show 1."#;
    let expected = json!({
        "version": 1,
        "answer_sets": [{
            "atoms": ["1", "q", "at((1,a))", "at(pos(2,3))", "at(-f(x))", "p(2)", "p(9007199254740993)",
                      r#"label(1,"A b")"#, "-p(#sup)"],
            "relations": {
                "q/0": [[]],
                "at/1": [[[1, "a"]], [{"name": "pos", "args": [2, 3]}], [{"name": "-f", "args": ["x"]}]],
                "p/1": [[2], ["9007199254740993"]],
                "label/2": [[1, "A b"]],
                "-p/1": [["#sup"]],
            },
        }],
        "result": "satisfiable", "count": 1, "complete": true,
    });
    assert_eq!(anset("solve --format json", program).json(), expected);
    assert_eq!(anset("solve --format json 0", program).json(), expected);
    let none = json!({"version": 1, "answer_sets": [], "result": "unsatisfiable", "count": 0, "complete": true});
    assert_eq!(anset("solve --format json", ":-.").json(), none);
}

const LADDER: &str = "1 { p(1..30) } 1. { q }. #maximize { X : p(X) }.";

#[test]
fn json_lists_only_the_best() {
    let best = anset("solve --format json", LADDER).json();
    assert_eq!(
        (&best["result"], &best["count"], &best["answer_sets"][0]["cost"]),
        (&json!("optimal"), &json!(1), &json!([-30]))
    );
    assert_eq!(best["answer_sets"].as_array().unwrap().len(), 1);
    let all = anset("solve --format json 0", LADDER).json();
    let atoms = sorted(all["answer_sets"].as_array().unwrap().iter().map(|entry| entry["atoms"].to_string()));
    assert_eq!(atoms, [r#"["p(30)"]"#, r#"["q","p(30)"]"#]);
    assert_eq!(anset("solve --format json -e cautious", LADDER).json()["answer_sets"][0]["atoms"], json!(["p(30)"]));
}

#[test]
fn json_lines_show_each_improvement_and_then_the_result() {
    let out = anset("solve --format jsonl", LADDER).out;
    let mut lines: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.pop().unwrap()["result"], "optimal");
    let costs: Vec<_> = lines.iter().map(|line| line["cost"][0].as_i64().unwrap()).collect();
    assert!(costs.is_sorted_by(|first, next| first > next) && costs.ends_with(&[-30]), "{costs:?}");
}

#[test]
fn csv_and_smodels() {
    assert_eq!(steady("--format csv", r#"p(1,"=a,b"). q."#), "answer,predicate,arg1,arg2\n1,q,,\n1,p,1,\"'=a,b\"\n");
    assert_eq!(steady("--format smodels 0", "p."), "anset version V\nAnswer: 1\nStable Model: p\nFalse\nDuration: T\n");
}

#[test]
fn a_message_starts_with_its_place_and_shows_the_line() {
    let expected = "-:2:6-7: info: atom does not occur in any rule head:\n  c\n";
    let err = anset("", "a.\nb :- c.").err;
    assert!(err.starts_with(expected) && err.contains("2 | b :- c."), "{err}");
    assert!(err.lines().skip(1).all(|line| line.is_empty() || line.starts_with("  ")), "{err}");
    assert_eq!(anset("-Wno-atom-undefined", "b :- c.").err, "");
}

#[test]
fn many_warnings_do_not_crowd_out_the_rest() {
    let program: String = (0..500).map(|number| format!("a :- b{number}.\n")).collect();
    assert_eq!(anset("", program).expect(30).err.matches("does not occur").count(), 20);
}
