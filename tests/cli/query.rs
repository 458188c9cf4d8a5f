//! `anset query` and `anset abduce`.

use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::run::{BINARY, Folder, Ran, anset, run, sorted};

fn ask(goal: &str, options: &str, program: &str) -> Ran {
    run(Command::new(BINARY).args(["query", "-", "--goal", goal]).args(options.split_whitespace()), program)
}

#[test]
fn answers_are_listed_as_text_and_as_json() {
    assert_eq!(ask("append(X, Y, [a])", "", "").expect(0).out, "X = [], Y = [a].\nX = [a], Y = [].\n");
    assert_eq!(ask("member(a, [])", "", "").expect(1).out, "false.\n");
    let first = ask("append(X, [a], _)", "-n 1 --format json", "").expect(0).json();
    assert_eq!(first["answers"], json!([{"goal": "append([],[a],[a])", "bindings": {"X": "[]"}}]));
    assert_eq!(first["complete"], false);
    assert_eq!(ask("X = f(X)", "--occurs-check --format json", "").expect(1).json()["answers"], json!([]));
}

#[test]
fn a_programs_output_stays_out_of_the_json() {
    assert_eq!(ask("write(hello)", "", "").expect(0).out, "hello\ntrue.\n");
    let ran = ask("write('\"hello')", "--format json", ":- writeln(loading).").expect(0);
    assert_eq!((ran.json()["count"].as_u64(), ran.err.as_str()), (Some(1), "loading\n\"hello\n"));
}

#[test]
fn answers_outlast_an_error_a_limit_and_a_halt() {
    let program = "p(1).\np(X) :- X is a.\nq(1).\nq(_) :- repeat, fail.\nr(1).\nr(_) :- halt(7).";
    for (goal, status) in [("p(X)", 2), ("q(X)", 0), ("r(X)", 7)] {
        let json = ask(goal, "--format json --time-limit 1", program).expect(status).json();
        assert_eq!((&json["count"], &json["complete"]), (&json!(1), &json!(false)), "{goal}");
    }
    assert_eq!(ask("q(2)", "--format json --time-limit 0.1", program).expect(3).json()["answers"], json!([]));
    assert!(ask("p(2)", "", program).expect(2).err.starts_with("-:2:1"));
}

#[test]
fn goals_may_come_from_standard_input() {
    let ran =
        anset("query examples/prolog/family.pl", "parent(ada,\n X).\nchildless(ada).\nnope.\nX = 1.\nhalt.\nX = 2.\n");
    assert_eq!(ran.out, "X = ben ;\nX = cleo.\nfalse.\nX = 1.\n");
    assert!(ran.err.contains("unknown predicate nope/0"));
}

#[test]
fn files_tables_and_constants_come_together() {
    let folder = Folder::new();
    folder.write("edges.csv", "from,to\n1,2\n2,1\n");
    folder.write("rules.lp", "#const start = 9. #include \"step.lp\". reach(start).");
    folder.write("step.lp", "reach(Y) :- reach(X), edge(X,Y).");
    let command = "query rules.lp --facts edge=edges.csv -c start=1 --goal reach(X) --stack-limit 4M";
    assert!(folder.anset(command).expect(2).err.contains("--table reach/1"));
    assert_eq!(folder.anset(&format!("{command} --table reach/1")).expect(0).out, "X = 1.\nX = 2.\n");

    folder.write("main.pl", ":- ensure_loaded(part).\n:- initialization(main, main).");
    folder.write("part.pl", "main :- writeln(done).");
    assert_eq!(folder.anset("query main.pl").expect(0).out, "done\n");
}

#[test]
fn the_examples_give_their_answers() {
    assert_eq!(
        anset("query examples/prolog/family.pl --goal childless(Who)", "").expect(0).out,
        "Who = cleo.\nWho = dan.\n"
    );
    let game = anset("query examples/prolog/game.pl --goal wins(P)", "").expect(0).out;
    assert_eq!(sorted(game.lines()), ["P = a, undefined.", "P = b, undefined.", "P = c."]);

    let explain = |file: &str, goal: &str| {
        let json =
            anset(&format!("abduce examples/abduction/{file}.pl --goal {goal} --format json"), "").expect(0).json();
        sorted(
            serde_json::from_value::<Vec<Vec<String>>>(json["explanations"].clone())
                .unwrap()
                .iter()
                .map(|atoms| atoms.join(" ")),
        )
    };
    assert_eq!(explain("wet-grass", "wet_grass"), ["sprinkler"]);
    assert_eq!(explain("citizenship", "citizen(nadia)"), ["born_abroad(nadia) registered(nadia)", "born_here(nadia)"]);
    let levels = ["amount(glucose,low) amount(lactose,hi)", "amount(glucose,medium) amount(lactose,medium)"];
    assert_eq!(explain("lactose", "feeds_on(lactose)"), levels);
    assert_eq!(anset("abduce examples/abduction/wet-grass.pl --goal rained", "").expect(1).out, "No explanation.\n");
}

fn atom() -> impl Strategy<Value = String> {
    let term = || prop::sample::select(&["X", "Y", "X", "Y", "1", "2"][..]);
    (0..5, term(), term()).prop_map(|(predicate, x, y)| match predicate {
        0 => format!("p({x})"),
        1 => format!("q({x})"),
        2 => format!("r({x},{y})"),
        3 => "s".into(),
        _ => "t".into(),
    })
}

/// The literals of `d/1` make it safe. They stand first or last, so that negations are met both ground and not.
fn rule() -> impl Strategy<Value = String> {
    let literal = (prop::bool::weighted(0.45), atom())
        .prop_map(|(is_negated, atom)| if is_negated { format!("not {atom}") } else { atom });
    (atom(), prop::collection::vec(literal, 0..4), any::<bool>()).prop_map(|(head, mut body, is_first)| {
        body.insert(if is_first { 0 } else { body.len() }, "d(X), d(Y)".into());
        format!("{head} :- {}.\n", body.join(", "))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn tabled_answers_are_the_well_founded_model(rules in prop::collection::vec(rule(), 1..10)) {
        let folder = Folder::new();
        let shown = "all(p(X)) :- p(X). all(q(X)) :- q(X). all(r(X,Y)) :- r(X,Y). all(s) :- s. all(t) :- t. #show all/1.";
        folder.write("random.lp", format!("d(1..3).\n{}{shown}", rules.concat()));
        let model = folder.anset("solve random.lp --semantics well-founded --format json").json()["answer_sets"][0].take();
        let answers = folder.anset("query random.lp --table all --goal all(X) --format json").json()["answers"].take();
        for (key, undefined) in [("atoms", Value::Null), ("undefined", json!(true))] {
            let goals = answers.as_array().unwrap().iter().filter(|answer| answer["undefined"] == undefined).map(|answer| answer["goal"].as_str());
            prop_assert_eq!(sorted(goals), sorted(model[key].as_array().unwrap().iter().map(Value::as_str)), "{}", key);
        }
    }
}
