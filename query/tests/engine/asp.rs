//! `.lp` files keep their meaning.

use anset_query::{Engine, Options};

use crate::{ask, ask_sorted, assert_error, load_as};

fn load(program: &str) -> Engine {
    load_as("test.lp", program, Options::default()).unwrap()
}

#[test]
fn terms_are_evaluated_and_bodies_have_no_order() {
    let mut engine = load(
        "%* a %* nested *% comment *% #const k = 2. #show p/1. n(1..k+1).c(a;b,1;b,2).
         p(X*2) :- X!=k; n(X). q(X) :- n(X+1), not n(X). r(X,Y) :- Y=X-1, X<=Y+1, n(Y), |X|\\2 == 0.
         -s(X) :- n(X), not c(_,X). u(7/0;-7/2;2**3). number(x). less(X) :- v(X), X < \"a\". v(f(1);z;\"b\").",
    );
    assert_eq!(ask_sorted(&mut engine, "p(X)"), ["p(2)", "p(6)"]);
    assert_eq!(ask(&mut engine, "p(6)"), ["p(6)"]);
    assert_eq!(ask(&mut engine, "q(X)"), ["q(0)"]);
    assert_eq!(ask(&mut engine, "r(X,Y)"), ["r(2,1)", "r(4,3)"]);
    assert_eq!(ask(&mut engine, "-s(X)"), ["-s(3)"]);
    assert_eq!(ask(&mut engine, "u(X)"), ["u(-3)", "u(8)"]);
    assert_eq!(ask(&mut engine, "number(X), less(Y)"), ["number(x),less(z)"]);
}

#[test]
fn what_follows_a_full_stop_in_square_brackets_belongs_to_its_statement() {
    let mut engine = load(
        "#heuristic p(X,Y) : q(X,Y). [1@2,true] #const a = 1. [override] #const a = 2. #const b = 3. [default] p(a,b).",
    );
    assert_eq!(ask(&mut engine, "p(X,Y)"), ["p(1,3)"]);
}

#[test]
fn prologs_special_words_and_spellings_are_ordinary() {
    let mut engine = load("end_of_file. table :- end_of_file. public :- table. p(-(1,2)). %* % *%\n p(0). *%");
    assert_eq!(ask(&mut engine, "public, p(X)"), ["(public),p(- (1,2))"]);
}

#[test]
fn lists_tables_and_the_library_are_there_too() {
    let mut engine = load(
        ":- table p/2.\np(X,Z) :- p(X,Y), e(Y,Z). p(X,X) :- e(X,_). e(1,2). e(2,1). size([],0). size([_|T],N+1) :- size(T,N).",
    );
    assert_eq!(ask(&mut engine, "findall(Y, p(1,Y), L), size(L, N)"), ["findall(A,p(1,A),[1,2]),size([1,2],2)"]);
}

#[test]
fn an_undefined_atom_is_false_with_a_note() {
    let mut engine = load("bird(tweety). flies(X) :- bird(X), not brid(X).");
    assert_eq!(engine.diagnostics[0].help, ["did you mean bird/1?"]);
    assert_eq!(ask(&mut engine, "flies(X)"), ["flies(tweety)"]);
    assert_error(&mut engine, "fleis(X)", &["unknown predicate", "flies/1"]);
    assert_error(&mut load("p(X) :- X < 1."), "p(X)", &["1:1: floundering"]);
}

#[test]
fn what_needs_search_is_refused() {
    for rule in [
        "{a}.",
        "1 {a;b} 1 :- c.",
        "a | b.",
        "a ; b :- c.",
        "a :- #count{X:p(X)} > 1.",
        "a :- b : c.",
        ":~ a. [1]",
        "#external a.",
        "a?\nb.",
    ] {
        let message = load_as("test.lp", &format!("c.\n{rule}"), Options::default()).err().unwrap();
        assert!(message.starts_with("2:") && message.contains("anset solve"), "{rule}: {message}");
    }
}
