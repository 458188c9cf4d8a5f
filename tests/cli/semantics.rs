//! Supported and well-founded models, the completion and DIMACS.

use serde_json::json;

use crate::run::anset;

#[test]
fn supported_models_keep_loops_with_variables_and_aggregates() {
    let all = |program| anset("solve --semantics supported 0", program).expect(0).answer_sets();
    assert_eq!(all("n(1..2). p(X) :- n(X), p(3-X). #show p/1."), ["", "p(1) p(2)"]);
    assert_eq!(all("a :- #count { 1 : a } >= 1."), ["", "a"]);
    assert_eq!(all("a :- b : c. b :- a. c."), ["a b c", "c"]);
    let refusal = anset("solve --semantics supported", "p(1).\np(X) :- p(X).").expect(2).err;
    assert!(refusal.starts_with("-:2:") && refusal.contains("only a positive loop binds"), "{refusal}");
}

#[test]
fn the_well_founded_model_of_a_game_has_draws() {
    let program = "move(a,b; b,a; b,c; c,d; e,e). win(X) :- move(X,Y), not win(Y).
        path(X,Y) :- move(X,Y). path(X,Z) :- path(X,Y), path(Y,Z). #show win/1.";
    let result = anset("solve --semantics well-founded --format json", program).expect(0).json();
    let model = &result["answer_sets"][0];
    assert_eq!((&model["atoms"], &model["undefined"]), (&json!(["win(c)"]), &json!(["win(a)", "win(b)", "win(e)"])));
    assert!(anset("solve --semantics well-founded", "a; b.").expect(2).err.contains("disjunctions"));
}

#[test]
fn the_well_founded_model_of_a_million_atoms() {
    let program = "move(X,X+1) :- X = 1..1000000. win(X) :- move(X,Y), not win(Y). #show. #show X : win(X), X < 5.";
    let result = anset("solve --semantics well-founded --format json", program).expect(0).json();
    assert_eq!(result["answer_sets"][0]["atoms"], json!(["2", "4"]));
}

#[test]
fn the_completion_is_readable_and_has_the_supported_models() {
    let program = "f. {c}. p :- q, not c. p :- c. q :- p. a; b :- q. :- a, not c.";
    let completion = anset("ground --format completion", program).expect(0).out;
    for line in ["f.", "c | not c.", "q <-> p.", "a <-> q & not b.", "not (a & not c)."] {
        assert!(completion.lines().any(|it| it == line), "{line}\n{completion}");
    }
    // With the excluded middle for every atom, stable models are classical models.
    let classical = completion + "p | not p. q | not q. a | not a. b | not b.";
    let models = anset("solve --dialect formulas 0", classical).expect(0).answer_sets();
    assert_eq!(models, anset("solve --semantics supported 0", program).answer_sets());
    assert!(anset("ground --format completion", "p :- not q.").out.starts_with("% The program is tight"));
}

#[test]
fn dimacs_names_its_variables_and_refuses_what_it_cannot_say() {
    let text = anset("ground --format dimacs", "{a}. :- a.").expect(0).out;
    assert!(text.starts_with("c 1 a\np cnf ") && text.lines().any(|clause| clause == "-1 0"), "{text}");
    for (program, cause) in [("{a}. :~ a. [1]", "optimisation"), ("{a}. #edge (1,2) : a.", "#edge")] {
        assert!(anset("ground --format dimacs", program).expect(2).err.contains(cause));
    }
}
