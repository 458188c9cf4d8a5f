use anset_syntax::{Dialect, Input};

use crate::{Read, reads_as};

pub const LPARSE: [(&str, &str); 17] = [
    ("1{p, q : r : s, not t}2 .", "1 <= { p; q : r, s; not t } <= 2."),
    ("p(1;2,3). q(1,2;;3,4).", "p((1;2),3). q(1,2;3,4)."),
    ("a :- p(X;Y), not q(f(1;2)).", "a :- p(X), p(Y), not q(f(1)), not q(f(2))."),
    ("a(X) : b(X) | c :- d(Y) : e(Y), f.", "a(X) : b(X); c :- d(Y) : e(Y); f."),
    ("2 [a=2, b] 3.", "2 <= #sum { 2,1 : a; 1,2 : b } <= 3."),
    (":- d(G), #sum [p(X,G,_) : X < 3 = X] 0.", ":- d(G), #sum { X,2,X,#Any1 : p(X,G,#Any1), X < 3 } <= 0."),
    ("m(M) :- M := #max [p(1..2) = 3 : q].", "m(M) :- #max { 3,2,#Any1 : p(#Any1), q, #Any1 = 1..2 } = M."),
    (":- min { a } max, N = count { b }.", ":- min <= { a } <= max, { b } = N."),
    ("p(X mod 2, X #div 2, #abs(X), abs(X), #pow(X,2)) :- neq(X,1).", "p(X\\2,X/2,|X|,|X|,X**2) :- X != 1."),
    ("a :- eq(1,2). eq(1,2).", "a :- eq(1,2). eq(1,2)."),
    ("{ p(X) }. #domain d(X;Y). const n = 1.", "{ p(X) } :- d(X). #const n = 1."),
    ("compute 1 { a, not b(X) : d(X) }.", ":- not a. :- b(X), d(X)."),
    (
        "maximize [p(X) = X, q = 1@7]. minimize { not r }.",
        ":~ p(X). [-X@1,1,X] :~ q. [-1@7,2] :~ not r. [1@2,3,1,(\"r/0\",)]",
    ),
    (
        "weight p(X) = X. weight p(1) = 9. :- 1 [p(Y)].",
        ":- #sum { 9,1,Y : p(Y), (Y,) = (1,); Y,2,Y : p(Y), (Y,) != (1,) } >= 1.",
    ),
    ("hide. show p(X,Y), q. #show r(1,X) : s(X).", "#show. #show p/2. #show q/0. #show r(1,X) : r(1,X), s(X)."),
    ("hide p(X), q(_). show q(Y). show(1). hide :- show.", "hide :- show. #hide p/1. show(1)."),
    ("#hide p(1).", "#hide p/1. #hidden1(1) :- p(1). #show p(#Argument0) : p(#Argument0), not #hidden1(#Argument0)."),
];

pub const DLV: [(&str, &str); 6] = [
    (
        "a v ~b v v :- <>(X,Y), #count{Z : p(Z)} > 1.",
        "a; -b; v :- X != Y, #count { Z : p(Z) } > 1. #const #maxint = #sup.",
    ),
    (
        ":~ p(X,_). [X:2] :~ a. [:3] :~ a.",
        ":~ p(X,#Any1). [X@2,2,X,#Any1] :~ a. [1@3,3] :~ a. [1@1,4] #const #maxint = #sup.",
    ),
    ("#maxint = 5. :- #int(X), not #int(1,3,X).", ":- X = 0..#maxint, not 1 <= X <= 3. #const #maxint = 5."),
    (":- Z = X-Y, #prec(Y,X).", ":- 0 <= X-Y = Z <= #maxint, 1 <= X+1 = Y <= #maxint. #const #maxint = #sup."),
    (":- *(X,Y,Z).", ":- 0 <= X*Y = Z <= #maxint. #const #maxint = #sup."),
    ("p(X), not q(X), r? r.", "#const #maxint = #sup. #show. #show (p(X),r) : p(X), not q(X), r. r."),
];

#[test]
fn lparse() {
    for (text, expected) in LPARSE {
        reads_as(Dialect::Lparse, text, expected);
    }
}

#[test]
fn dlv() {
    for (text, expected) in DLV {
        reads_as(Dialect::Dlv, text, expected);
    }
}

#[test]
fn maxint_must_be_set_where_it_is_needed() {
    let read = |constants| Read::new(vec![Input::new("test", "p(X) :- #int(X).")], constants, None);
    assert!(read(&[]).diagnostics[0].help[0].contains("#maxint = "));
    assert!(read(&["maxint=7"]).printed().ends_with("#const #maxint = 7."));
}

#[test]
fn detection_prefers_clingo_and_announces_any_other() {
    let clingo = Read::text("p(1;2,3).", None);
    assert_eq!((clingo.printed().as_str(), clingo.diagnostics.len()), ("p(1;2,3).", 0));
    for (text, name) in
        [("p(1;2,3). {a, b}.", "Lparse"), ("#odd {a}.", "Lparse"), ("a v b.", "DLV"), ("p & q -> r.", "formulas")]
    {
        let read = Read::text(text, None);
        assert!(read.program.is_some() && read.diagnostics[0].message.contains(name), "{text}");
    }
}

#[test]
fn the_error_is_that_of_the_dialect_that_got_furthest() {
    let read = Read::text("a v b.\nc v d :- e(1.", None);
    assert_eq!(read.sources.locate(read.diagnostics[0].span).unwrap().line, 2);
    assert!(read.diagnostics[0].help[0].contains("DLV"));
}

#[test]
fn mistakes_in_clingo_programs_do_not_pass_as_another_dialect() {
    for text in ["a. %* b.", "#show p/1, q/2.", "{ a }. :~ a.", "{ a, b }. #show."] {
        assert!(Read::text(text, None).program.is_none(), "{text}");
    }
    reads_as(Dialect::Lparse, "%***** banner\na.", "a.");
}
