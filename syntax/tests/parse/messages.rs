use crate::Read;

/// A faulty program, the text that is blamed, and words of the message or its advice.
pub const FAULTS: [(&str, &str, &str); 30] = [
    ("p(1)\n\n% next\nq(2).", ")", "missing `.`"),
    ("a :- b\n:- c.", "b", "missing `.`"),
    ("a :- b,\nc :- d.", ",", "missing `.`"),
    ("#show p/1", "1", "missing `.`"),
    ("a :- b, .", ".", "remove this separator"),
    ("a :- b c.", "c", "is a `,` or a `.` missing"),
    ("p(1.25).", "1.25", "numbers are integers"),
    ("a :- X = 1.5.", "1.5", "numbers are integers"),
    ("p(007).", "007", "cannot start with 0"),
    ("p(1, f(2) :- q.", "(", "never closed"),
    ("a :- #count { X : p(X) > 2.", "{", "never closed"),
    ("p(1)).", ")", "closes nothing"),
    ("p(\"a).", "\"a).", "never closed"),
    ("p(\"a\\tb\").", "\\t", "unknown escape"),
    ("a. %* b.", "%*", "never closed"),
    ("p(“a”).", "“", "straight double quotes"),
    ("p('a b').", "'a", "straight double quotes"),
    ("a ← b.", "←", "write `:-`"),
    (":- X ≠ Y.", "≠", "write `!=`"),
    (":- X =< Y.", "=<", "write `<=`"),
    ("a :- \\+ b.", "\\+", "write `not`"),
    ("a :- X is 1.", "is", "write `=`"),
    ("p(é).", "é", "in a string"),
    ("// note\na.", "//", "starts with `%`"),
    ("Edge(1,2).", "Edge", "`edge`"),
    ("a :- not not not b.", "not", "at most two"),
    ("#shwo p/1.", "#shwo", "did you mean `#show`"),
    ("#const n = 1..2.", "1..2", "an interval"),
    ("{ a }. :~ a.", ".", "missing weight"),
    ("p([1,2]).", "[", "no lists"),
];

#[test]
fn each_fault_has_its_place_and_cause() {
    for (text, blamed, words) in FAULTS {
        let read = Read::text(text, None);
        let [error] = &read.diagnostics[..] else { panic!("{text}: {:#?}", read.diagnostics) };
        assert_eq!(read.sources.text(error.span), blamed, "{text}");
        assert!(error.message.starts_with("syntax error, "), "{error:?}");
        let labels = error.labels.iter().map(|(_, label)| label);
        assert!(labels.chain(&error.help).chain([&error.message]).any(|part| part.contains(words)), "{error:?}");
    }
}

#[test]
fn what_is_not_supported_says_so_once() {
    for text in [
        "#script (python)\nx = 1.\n'\n#end.\na.",
        "p(@f(1)).",
        "&sum { x } = 1.",
        "#theory t {\n term { } \n}.",
        "#cumulative t.",
    ] {
        let read = Read::text(text, None);
        assert!(matches!(&read.diagnostics[..], [error] if error.message.contains("not supported")), "{text}");
    }
}

#[test]
fn one_run_finds_several_faults() {
    let read = Read::text("a(1)\nb(2.5).\nc :- d e.\n:~ f(. [1]\ng.\nh(\"i).\nj k.", None);
    let lines: Vec<_> = read.diagnostics.iter().map(|error| read.sources.locate(error.span).unwrap().line).collect();
    assert_eq!(lines, [1, 2, 3, 4, 6, 7]);
    assert_eq!(Read::text(&"a b.\n".repeat(100), None).diagnostics.len(), 20);
}

#[test]
fn valid_programs_that_are_hardly_meant_get_a_warning() {
    for (text, blamed) in [("{ a }\np(1).", "p(1)"), ("a <- b.", "<-")] {
        let read = Read::text(text, None);
        assert!(read.program.is_some());
        assert_eq!(read.sources.text(read.diagnostics[0].span), blamed);
    }
}
