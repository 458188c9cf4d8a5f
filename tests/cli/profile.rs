//! `anset profile`.

use serde_json::json;

use crate::run::anset;

const ENDLESS: &str = "q(1..3).\np(0).\np(X+1) :- p(X).";

#[test]
fn the_dearest_rule_comes_first() {
    let program = "n(1..100).\nsmall(X) :- n(X), X < 4.\nt(X,Y,Z) :- n(X), n(Y), n(Z).";
    let report = anset("profile --format json", program).expect(0).json();
    let rules = report["rules"].as_array().unwrap();
    assert_eq!((&rules[0]["line"], &rules[0]["instances"]), (&json!(3), &json!(1_000_000)));
    assert!(rules.iter().any(|rule| rule["line"] == 2 && rule["instances"] == 3));
    assert!(rules.is_sorted_by(|left, right| left["seconds"].as_f64() >= right["seconds"].as_f64()));
    let atoms = |name, count| json!({"predicate": name, "atoms": count});
    assert_eq!(report["predicates"], json!([atoms("t/3", 1_000_000), atoms("n/1", 100), atoms("small/1", 3)]));

    let text = anset("profile --top 1", program).expect(0).out;
    let first = text.lines().nth(1).unwrap();
    assert!(
        first.contains("###") && first.contains("1,000,000") && first.ends_with("-:3: t(X,Y,Z) :- n(X), n(Y), n(Z).")
    );
    assert!(text.contains("and 2 more rules"));
}

#[test]
fn it_reports_at_a_limit() {
    for (limit, status) in [("--time-limit 1", 3), ("--memory-limit 20M", 2)] {
        let report = anset(&format!("profile --format json {limit}"), ENDLESS).expect(status).json();
        assert_eq!((&report["rules"][0]["line"], &report["complete"]), (&json!(3), &json!(false)));
    }
}

#[test]
fn it_reports_when_a_join_outgrows_the_memory() {
    let program = "n(1..100000).\nt(X,Y,Z) :- n(X), n(Y), n(Z).";
    for megabytes in [30, 45, 70] {
        let report = anset(&format!("profile --format json --memory-limit {megabytes}M"), program).expect(2).json();
        assert_eq!((&report["rules"][0]["line"], &report["predicates"][0]["predicate"]), (&json!(2), &json!("t/3")));
    }
}

#[cfg(unix)]
#[test]
fn it_reports_on_ctrl_c() {
    use std::process::Command;

    let child = crate::run::start(Command::new(crate::run::BINARY).arg("profile"), ENDLESS);
    std::thread::sleep(std::time::Duration::from_millis(1500));
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    let out = crate::run::finish(child).expect(3).out;
    assert!(out.starts_with("Grounding did not finish") && out.contains("-:3: p(X+1) :- p(X)."), "{out}");
}
