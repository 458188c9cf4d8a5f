//! What programs mean in each dialect, however their files were saved.

use crate::run::{Folder, anset, sorted};

#[track_caller]
fn check(arguments: &str, cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        let expected = sorted(expected.split_terminator('}').map(|set| set.trim_start_matches([' ', '{'])));
        let status = i32::from(expected.is_empty());
        assert_eq!(anset(&format!("solve 0 {arguments}"), program).expect(status).answer_sets(), expected, "{program}");
    }
}

#[test]
fn corners_that_random_programs_found() {
    check(
        "",
        &[
            ("a :- not 1 < 0 < 1/0. b :- not 1 < 0 < 1/X, X = 0. c :- not 0 < 1 < 1/0.", "{a b}"),
            ("n(N) :- N = { not 1 = 0 >= 1; 1 < 2 : not 1 = 2 = 1; 1 < (2;3) }.", "{n(4)}"),
            ("#external a. [true] #external a. #external b. #external b. [free]", "{a}"),
            // clingo 5.8 gets these wrong, or does not end.
            ("p(1) : d(Y) :- p(X), #count { } <= X. p(1).", ""),
            ("n(3). :- n(A), n(B), A <= B, 2 < B, A > B.", "{n(3)}"),
        ],
    );
}

#[test]
fn lparse() {
    check(
        "",
        &[
            ("1{p, q, r}2 . s :- not p.", "{p} {p q} {p r} {q r s} {q s} {r s}"),
            ("#odd {a, b, c}. e :- #even {a, b}. o :- not #even {a, b}.", "{a o} {b o} {c e} {a b c e}"),
            ("2 #avg [a=1, b=4, c=1] 3. low :- not 3 #avg [a=1, b=4].", "{} {a b low} {b c} {a b c low}"),
            ("4 [a=2, b=3, c=2] 4.", "{a c}"),
            ("v(1;2,a;b). n(N) :- N = [v(X,_) = X]. m(N) :- N = {v(1..2,a), v(1,a)}. hide v(X,Y).", "{m(2) n(6)}"),
            ("v(1). all :- v(1;2). one :- v(1;1). hide. show all, one.", "{one}"),
            ("d(1..2). #domain d(X). {p(X)}. compute {p(1)}. hide d(_).", "{p(1)} {p(1) p(2)}"),
            ("p(1..3). q(2). #hide p(X) : q(X). #hide q/1.", "{p(1) p(3)}"),
            ("const n = 7. p(n mod 4, abs(-n), X) :- X := n #div 2, lt(X,n).", "{p(3,7,3)}"),
            ("weight p(X) = X. weight p(1) = 5. p(1..3). s(S) :- S = [p(Y)]. hide p(X).", "{s(10)}"),
        ],
    );
    assert_eq!(anset("solve 0", "1{a, b}1. minimize {a}. minimize {b}.").field("Optimization"), "0 1");
}

#[test]
fn dlv() {
    check(
        "",
        &[
            ("a v -b. c :- a.", "{-b} {a c}"),
            ("#maxint = 2. s(X,Y) :- #succ(X,Y). d(Z) :- #int(X), Z = X*2.", "{d(0) d(2) s(0,1) s(1,2)}"),
            (
                "n(1). n(2). d(Z) :- n(X), n(Y), -(X,Y,Z). big(X) :- n(X), not #int(0,1,X).",
                "{big(2) d(0) d(1) n(1) n(2)}",
            ),
        ],
    );
    assert_eq!(anset("solve", "p(1,a). p(1,b). :~ p(X,_). [X:2] :~ p(1,a).").field("Optimization"), "2 1");
}

#[test]
fn formulas() {
    check(
        "--dialect formulas",
        &[
            ("p | not p.", "{} {p}"),
            ("p. p & q -> r. p & not q -> s.", "{p s}"),
            ("(p -> q) -> p.", ""),
            ("(p <-> q) & (r | p).", "{p q} {r}"),
        ],
    );
}

#[test]
fn a_query_shows_consequences() {
    let consequences =
        |options: &str| anset(&format!("solve -q1 {options}"), "p(1). p(2) | p(3). q.\np(X)?").answer_sets();
    assert_eq!(consequences(""), ["p(1)"]);
    assert_eq!(consequences("--enum-mode=brave"), ["p(1) p(2) p(3)"]);
}

#[test]
fn files_as_people_save_them() {
    let clean = "% café\ncity(\"Zürich\").\nvisit(X) :- city(X).\n#show visit/1.\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{clean}").encode_utf16().flat_map(order).collect();
    let variants: [Vec<u8>; 8] = [
        format!("\u{FEFF}{clean}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.chars().map(|character| character as u8).collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace(' ', "\u{A0}").into(),
    ];
    for bytes in variants {
        assert_eq!(anset("solve", bytes).expect(0).answer_sets(), ["visit(\"Zürich\")"]);
    }
}

#[test]
fn pasted_notation_gets_its_spelling() {
    for (program, advice) in
        [("a.\np(“x”).", "straight double quotes"), ("a.\n:- 1 ≠ 2.", "`!=`"), ("a.\nb ← a.", "`:-`")]
    {
        let err = anset("solve", program).expect(2).err;
        assert!(err.starts_with("-:2:") && err.contains("error: syntax error, ") && err.contains(advice), "{err}");
    }
}

#[test]
fn include_cycles_and_binary_files() {
    let folder = Folder::new();
    folder.write("a.lp", "a. #include \"b.lp\".");
    folder.write("b.lp", "b. #include \"a.lp\".");
    folder.write("binary", b"\x7FELF\x02\x01\x01\0\0\0");
    let cycle = folder.anset("solve a.lp").expect(0);
    assert!(cycle.answer_sets() == ["a b"] && cycle.err.contains("already included"));
    assert!(folder.anset("solve binary").expect(2).err.contains("not a text file"));
}

#[test]
fn the_deepest_term_is_ground_and_a_deeper_one_refused() {
    for (before, after) in [("f(", ")"), ("", "+1"), ("-", ""), ("(", ";0)")] {
        let program = |depth| format!("p({}X{}) :- X = 1.", before.repeat(depth), after.repeat(depth));
        assert!(anset("solve", program(998)).expect(0).answer_sets()[0].starts_with("p("));
        let err = anset("solve", program(100_000)).expect(2).err;
        assert!(err.contains("limit of 1000") && err.len() < 1000, "{err}");
    }
}

/// A row of a table that ends with answer sets has their program in its first piece of code.
#[test]
fn the_examples_of_the_manual() {
    let rows = include_str!("../../docs/language.md").lines().filter(|line| line.ends_with("}` |"));
    let mut count = 0;
    for row in rows.map(|row| row.replace("\\|", "|")) {
        let code: Vec<_> = row.split('`').skip(1).step_by(2).collect();
        check("", &[(code[0], code[code.len() - 1])]);
        count += 1;
    }
    assert!(count > 20);
}
