//! `anset explain`. The manual's page on debugging holds further snapshots of its text.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::run::{Folder, anset};

const COLORING: &str = "1 { color(V,1..3) } 1 :- node(V).\n:- edge(U,V), color(U,C), color(V,C).\n";

fn explain(options: &str, program: &str) -> Value {
    anset(&format!("explain -Wnone --format json {options}"), program).expect(0).json()
}

/// The line and the kind of each member.
fn members(options: &str, program: &str) -> String {
    let conflict = explain(options, program)["conflict"].as_array().unwrap().clone();
    conflict.iter().map(|it| format!("{} {}", it["line"], it["kind"].as_str().unwrap())).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_clique_is_found_among_three_thousand_vertices() {
    // Apart from the clique, no edge joins two vertices that are equal modulo 3.
    let sparse = (0..3000).flat_map(|vertex| [7 * vertex + 1, 31 * vertex + 101].map(|other| (vertex, other % 3000)));
    let clique = [(12, 700), (12, 1501), (12, 2999), (700, 1501), (700, 2999), (1501, 2999)];
    let edges: String = sparse.chain(clique).map(|(from, to)| format!("edge({from},{to}).")).collect();
    let result = explain("", &format!("{COLORING}node(0..2999). {edges}"));
    let vertex = |member: &Value, name| member["bindings"][name].as_str().unwrap().parse::<i32>().unwrap();
    let on_edges = result["conflict"].as_array().unwrap().iter().filter(|member| member["line"] == 2);
    let named: BTreeSet<_> = on_edges.map(|member| (vertex(member, "U"), vertex(member, "V"))).collect();
    assert_eq!((named, &result["minimal"]), (clique.into(), &json!(true)));
}

#[test]
fn a_constraint_that_facts_violate_has_its_bindings() {
    let result = explain("", "age(bo,12). age(al,40). drinks(bo;al).\n:- drinks(P), age(P,A), A < 18.");
    let member = json!({
        "file": "-", "line": 2, "rule": ":- drinks(P), age(P,A), A < 18.", "kind": "constraint",
        "bindings": {"P": "bo", "A": "12"}, "body": ["drinks(bo)", "age(bo,12)"],
    });
    assert_eq!(result["conflict"], json!([member]));
}

#[test]
fn every_kind_of_demand_can_be_a_member() {
    assert_eq!(members("", "{a}.\np :- not p."), "2 odd loop");
    assert_eq!(
        members("", "p :- not q.\nq :- r.\nr :- p.\nx :- not y.\ny :- not x."),
        "1 odd loop, 2 odd loop, 3 odd loop"
    );
    assert_eq!(members("", "{a}.\n:- not a.\np :- a, #count { 1 : p } = 0."), "2 constraint, 3 odd loop");
    assert_eq!(members("", "p(1).\n-p(1..2)."), "2 clash");
    assert_eq!(members("", "a.\n3 { b; c }."), "2 bounds");
    assert_eq!(
        members("", "{a;b}.\n#edge (1,2) : a.\n#edge (2,1) : b.\n:- not 2 {a;b}."),
        "2 edge, 3 edge, 4 constraint"
    );
    assert_eq!(members("", "a; b.\n:- a.\n:- b.\n:- c."), "2 constraint, 3 constraint");
    assert_eq!(members("", "a.\nb : c."), "2 rule");
}

#[test]
fn the_givens_that_a_bound_counts_are_named() {
    let out = anset("explain", "x(1,5).\nx(3,5).\n1 { x(1..4,N) } 1 :- N = 5..6.").expect(0).out;
    assert!(out.ends_with("These facts play a part:\n    -:1: x(1,5).\n    -:2: x(3,5).\n"), "{out}");
}

#[test]
fn the_last_step_of_an_incremental_program_is_explained() {
    let program = "#include <incmode>. at(0).\n#program step(t). { at(t) } :- at(t-1).\n:- at(t), t = 2.\n\
        #program check(t). :- query(t), not at(t).";
    assert_eq!(members("-c imax=4", program), "3 constraint, 4 constraint");
    assert!(anset("explain", program).expect(2).err.contains("imax"));
}

#[test]
fn a_program_with_an_answer_set_has_no_conflict() {
    let result = anset("explain --format json", "{a}. :- a.").expect(1).json();
    assert_eq!(result, json!({"conflict": [], "satisfiable": true}));
}

#[test]
fn the_time_limit_gives_the_smallest_conflict_so_far() {
    // Every link of the chain is needed, and to prove that takes a search for each.
    let chain = "{ a(1..20000) }. :- not a(1). :- a(X), not a(X+1), X < 20000. :- a(20000).";
    let result = anset("explain --time-limit 3 --format json", chain).expect(3).json();
    assert_eq!((result["conflict"].as_array().unwrap().len(), &result["minimal"]), (20_001, &json!(false)));
    assert!(anset("explain --time-limit 3", chain).expect(3).out.ends_with("this conflict may not be minimal.\n"));
}

#[test]
fn why_not_names_what_stands_against_the_atom() {
    assert_eq!(members("--why-not a", "{a;b;c}.\n:- a, b.\n:- not b.\n:- c."), "2 constraint, 3 constraint");
    assert_eq!(members("--why-not c", "{a}.\nc :- a, not b.\nb :- a."), "3 rule");
    assert_eq!(members("--why-not -a", "{-a}.\n:- -a."), "2 constraint");
    assert!(anset("explain --why-not a", "{a}. a :- b.").expect(1).out.contains("does hold"));
    assert!(
        anset("explain --why-not a", "{a;b}. :- b. :- not b.").expect(0).out.starts_with("There is no answer set.")
    );
    assert!(anset("explain --why-not c", "{a}. c :- a, not a.").expect(0).out.contains("c :- a, not a."));
}

#[test]
fn why_not_says_what_the_closest_rule_lacks() {
    for (program, atom, lack) in [
        ("q(1..3). p(X+1) :- q(X), X < 3.", "p(4)", "it needs 3 < 3"),
        ("q(1). r(1). p(X) :- q(X), not r(X).", "p(1)", "it needs not r(1), but that is a fact"),
        ("#const n = 2. q(1..n). { p(X,n) : q(X) }.", "p(3,2)", "it lacks q(3)"),
        ("q(1). p(X) :- q(X), #count { Y : q(Y) } > 1.", "p(1)", "it needs #count { Y : q(Y) } > 1"),
        ("q(2). p(X*X) :- q(X).", "p(5)", "it gives p(4) instead"),
        ("q(2). p(f(X)) :- q(X).", "p(2)", "its head does not match"),
        ("q(2). p(X) :- q(X), p(X).", "p(2)", "it needs p(2) itself"),
    ] {
        let result = explain(&format!("--why-not {atom}"), program);
        assert_eq!(result["underivable"]["closest"][0]["lacks"][0]["reason"], lack, "{program}");
    }
    let reason = |atom| explain(&format!("--why-not {atom}"), "drink(tea;milk).")["underivable"]["reason"].clone();
    assert_eq!(reason("drink(mlik)"), "it is not among the 2 atoms of drink/1; the nearest is drink(milk)");
    assert_eq!(reason("drinks(tea)"), "no rule or fact defines drinks/1, though there is drink/1");
}

fn outline(node: &Value) -> String {
    let because: Vec<_> = node["because"].as_array().unwrap().iter().map(outline).collect();
    format!("{} {}[{}]", node["atom"].as_str().unwrap(), node["kind"].as_str().unwrap(), because.join(", "))
}

#[test]
fn why_goes_round_no_loop_and_ends_at_facts_choices_and_absent_atoms() {
    let why = |atom, program| outline(&explain(&format!("--why {atom}"), program));
    assert_eq!(
        why("p", "p :- q. q :- p. q :- r, f, not s(1,_). {r}. f."),
        "p rule[q rule[r choice[], f fact[], not s(1,_) absent[]]]"
    );
    assert_eq!(why("b", "{a}. b :- 1 { a; c }. c :- b."), "b rule[1 { a; c } aggregate[a choice[]]]");
    assert_eq!(why("b", "a; b. a :- b. b :- a."), "b choice[]");
    assert_eq!(why("b", "#external a. [true] b :- a."), "b rule[a external[]]");
    assert_eq!(anset("explain --why a --format json", "{a}. :- a.").expect(1).json()["holds"], false);
}

#[test]
fn deep_and_shared_derivations_stay_in_proportion() {
    let program = "p(0). q(0). p(X+1) :- p(X), q(X), X < 20000. q(X+1) :- p(X), q(X), X < 20000.";
    for format in ["text", "json"] {
        let out = anset(&format!("explain --why p(20000) --format {format}"), program).expect(0).out;
        assert!(out.contains("q(0)") && out.len() < 20_000_000);
    }
}

#[test]
fn bad_questions_are_errors() {
    for options in ["--why p(X)", "--why-not 3", "--why p(", "--why a --why-not b"] {
        anset(&format!("explain {options}"), "a.").expect(2);
    }
    let folder = Folder::new();
    folder.write("ground.aspif", "asp 1 0 0\n0\n");
    assert!(folder.anset("explain ground.aspif").expect(2).err.contains("needs its source"));
}
