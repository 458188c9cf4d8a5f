//! The public library, used as another crate would use it.

use anset::{AnswerSet, Canceller, Error, Kind, Program, Prolog, Solver, Term};

fn ground(rules: &str) -> Solver {
    Program::new().add_rules(rules).ground().unwrap()
}

fn texts(search: impl Iterator<Item = Result<AnswerSet, Error>>) -> Vec<String> {
    let mut texts: Vec<_> = search.map(|answer_set| answer_set.unwrap().to_string()).collect();
    texts.sort();
    texts
}

#[test]
fn files_and_constants() {
    let mut program = Program::new();
    program.add_file("examples/queens.lp").set_constant("n", 5).set_constant("n", 6);
    assert_eq!(program.ground().unwrap().answer_sets().count(), 4);
    assert_eq!(program.set_threads(2).set_seed(3).ground().unwrap().answer_sets().count(), 4);
}

#[test]
fn values_go_in_and_come_out_unchanged() {
    let members = [Term::from("x\"). :- a. %\n"), Term::from(i128::MAX), Term::from(-7), Term::constant("-c")];
    let fact = Term::function("-p", [Term::tuple(members.clone())]);
    let mut program = Program::new();
    program.add_rules("q(k).").add_fact(fact.clone()).set_constant("k", Term::tuple(members.clone()));
    let answer_set = program.ground().unwrap().answer_sets().next().unwrap().unwrap();
    let [p, q] = ["-p", "q"].map(|name| answer_set.relation(name, 1).next().unwrap());
    assert_eq!((Term::from(p), p.argument(0)), (fact, q.argument(0)));
    let tuple = p.argument(0).unwrap();
    assert_eq!(tuple.kind(), Kind::Tuple);
    assert_eq!(tuple.argument(0).unwrap().as_str(), Some("x\"). :- a. %\n"));
    assert_eq!(tuple.arguments().map(|member| member.as_i64()).collect::<Vec<_>>(), [None, None, Some(-7), None]);
}

#[test]
fn searches_are_lazy_and_can_be_started_again() {
    let mut solver = ground("{ p(1..100) }.");
    assert_eq!(solver.answer_sets().take(3).count(), 3);
    solver.assume((2..=100).map(|number| (Term::function("p", [number]), false))).unwrap();
    assert_eq!(texts(solver.answer_sets()), ["", "p(1)"]);
    solver.assume([(Term::constant("unheard_of"), true)]).unwrap();
    assert_eq!(solver.answer_sets().count(), 0);
    solver.assume([]).unwrap();
    assert_eq!(solver.answer_sets().take(1000).count(), 1000);
}

#[test]
fn the_optimum_follows_the_externals() {
    let mut solver =
        ground("#external dear. 1 { a; b; c } 1. :~ a, dear. [9] :~ b. [2] :~ c. [2] #show a/0. #show b/0. #show c/0.");
    assert_eq!(texts(solver.optimal_answer_sets()), ["a"]);
    solver.set_external(&Term::constant("dear"), Some(true)).unwrap();
    assert_eq!(texts(solver.optimal_answer_sets()), ["b", "c"]);
    assert_eq!(solver.improvements().last().unwrap().unwrap().costs(), [2]);
    solver.set_external(&Term::constant("dear"), None).unwrap();
    assert_eq!(solver.answer_sets().count(), 6);
    assert!(solver.set_external(&Term::constant("a"), None).is_err());
}

#[test]
fn without_costs_every_answer_set_is_optimal() {
    let mut solver = ground("{ a }.");
    assert_eq!((solver.optimal_answer_sets().count(), solver.improvements().count()), (2, 1));
}

#[test]
fn a_cancelled_solver_can_go_on() {
    let canceller = Canceller::new();
    let mut solver = Program::new().add_rules("{ p(1..60) }.").set_canceller(&canceller).ground().unwrap();
    let other = canceller.clone();
    std::thread::spawn(move || other.cancel());
    assert_eq!(solver.answer_sets().last().unwrap().err(), Some(Error::Cancelled));
    canceller.reset();
    assert!(solver.answer_sets().next().unwrap().is_ok());
}

#[test]
fn errors_and_warnings_are_values_with_places() {
    let Err(Error::Invalid(messages)) = Program::new().add_rules("a.\n  p(X).").ground() else { panic!() };
    let place = messages[0].place().unwrap();
    assert_eq!((place.file.as_str(), place.line), ("<rules>", 2));
    assert!(messages[0].text().contains("unsafe"));
    assert_eq!(ground("a :- b.").warnings().len(), 1);
    assert!(Program::new().add_file("no such file").ground().is_err());
    assert!(Program::new().add_fact(Term::constant("a. b")).ground().is_err());
    assert!(Program::new().add_fact(Term::from(1)).ground().is_err());
    assert!(Program::new().set_constant("n", Term::constant("X")).ground().is_err());
}

#[test]
fn an_answer_set_serialises_as_the_command_prints_it() {
    let answer_set =
        ground(r#"p(1,"a"). p(f(x),(2,)). -q. #show 3. :~ -q. [4]"#).answer_sets().next().unwrap().unwrap();
    let expected = serde_json::json!({
        "atoms": ["3", "-q", r#"p(1,"a")"#, "p(f(x),(2,))"],
        "relations": {"-q/0": [[]], "p/2": [[1, "a"], [{"name": "f", "args": ["x"]}, [2]]]},
        "cost": [4],
    });
    assert_eq!(serde_json::to_value(&answer_set).unwrap(), expected);
}

#[test]
fn everything_can_move_between_threads() {
    fn is_send<T: Send>() {}
    is_send::<(Program, Solver, AnswerSet, Error, Term, Canceller)>();
}

#[test]
fn queries_are_lazy_and_see_added_facts() {
    let mut prolog = Prolog::new();
    prolog.consult("nat(z). nat(s(N)) :- nat(N).").unwrap();
    prolog.consult("red(X) :- colour(X, red).").unwrap();
    prolog.add_fact(&Term::function("colour", [Term::from(7), Term::constant("red")])).unwrap();
    assert_eq!(prolog.query("nat(N)").unwrap().nth(2).unwrap().unwrap().to_string(), "nat(s(s(z)))");
    let solution = prolog.query("red(X)").unwrap().next().unwrap().unwrap();
    assert_eq!(serde_json::to_string(&solution).unwrap(), r#"{"bindings":{"X":"7"},"goal":"red(7)"}"#);
}

#[test]
fn a_query_that_goes_wrong_is_an_error_and_the_next_one_runs() {
    let mut prolog = Prolog::new();
    assert!(matches!(prolog.consult("p :- ."), Err(Error::Invalid(_))));
    for goal in ["halt", "X is foo + 1", "unheard_of"] {
        assert!(matches!(prolog.query(goal).unwrap().last(), Some(Err(Error::Invalid(_)))), "{goal}");
    }
    let canceller = prolog.canceller();
    let mut endless = prolog.query("repeat, fail").unwrap();
    std::thread::spawn(move || canceller.cancel());
    assert_eq!(endless.next(), Some(Err(Error::Cancelled)));
    prolog.canceller().reset();
    assert_eq!(prolog.query("member(X, [1,2])").unwrap().count(), 2);
}

#[test]
fn any_string_can_be_a_constant_and_an_assumption() {
    let text: String = ('\0'..='\u{a0}').chain("\r\n\u{feff}“\\n".chars()).collect();
    let mut solver = Program::new().add_rules("{ p(k) }.").set_constant("k", &*text).ground().unwrap();
    solver.assume([(Term::function("p", [&*text]), true)]).unwrap();
    let answer_set = solver.answer_sets().next().unwrap().unwrap();
    assert_eq!(answer_set.atoms().next().unwrap().argument(0).unwrap().as_str(), Some(&*text));
}

/// A test has the small stack of a spawned thread.
#[test]
fn the_deepest_terms_need_no_large_stack() {
    for (before, after) in [("f(", ")"), ("", "+1"), ("-", ""), ("(", ";0)")] {
        let rule = format!("p({}X{}) :- X = 1.", before.repeat(998), after.repeat(998));
        assert_eq!(ground(&rule).answer_sets().count(), 1);
    }
}
