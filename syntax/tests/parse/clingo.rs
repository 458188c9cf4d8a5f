use anset_syntax::ast::{Head, LiteralKind, StatementKind, Term, TermKind};
use anset_syntax::{Dialect, Input, MAX_DEPTH, MAX_DIGITS, parse_symbol, parse_symbols};
use anset_terms::Symbols;

use crate::print::Printer;
use crate::{Read, reads_as};

/// Programs in the printer's own spelling, which together use the whole grammar.
pub const CANONICAL: [&str; 12] = [
    "a :- b, not c, not not -d(X,_).",
    "p(1,2;3;) :- q((1;2),(a,),(a,b),()), #true, not #false.",
    "a; b : c, d; not e :- f : g, h; i :; 1 < X <= Y != 4.",
    "1 <= { a(X) : b(X); not c } < n :- not 2 > { d } != 0.",
    "#sum { 1,x : a : b;  : c } = 2 :- X = 1..n, #min { X,Y : p(X,Y); : } >= #inf.",
    ":- #count { X : p(X) } > 1, not not #sum+ { 1 } = 1, #max {  } < #sup.",
    ":~ p(X). [X@1,X,\"a\\n\\\"\\\\\"] :~ . [1@0]",
    "#show. #show p/1. #show -p/2. #show f(X) : p(X). #show (p/1).",
    "#const n = 2**3. #const m = a. [override] #defined p/1. #project p/1. #project p(X) : q(X).",
    "#external a. #external b(X) : c(X). [true] #heuristic a : b. [1@2,sign] #edge (1,2) : a.",
    "#include <incmode>. a :- b. #program step(t,u). b(t) :- a. #program base. c :- a.",
    "p(|X-Y|,~X&Y?Z^1,-X\\2,(X+1)*2/Y,X-(Y-1),(1..2)+1,(2**3)**X) :- q(X,Y,Z).",
];

#[test]
fn printing_restores_the_text() {
    for text in CANONICAL {
        reads_as(Dialect::Clingo, text, text);
    }
}

#[test]
fn other_spellings() {
    for (text, expected) in [
        ("a | b, c :- X == 1; X <> 2.", "a; b; c :- X = 1, X != 2."),
        ("1 { a } 2. 1 < { b }.", "1 <= { a } <= 2. { b } > 1."),
        ("#maximise { X@1,a : p(X); 2 }.", ":~ p(X). [-X@1,a] :~ . [-2@0]"),
        ("#edge (1,2;2,3).", "#edge (1,2). #edge (2,3)."),
        ("t() :- . :- .", "t. :- ."),
        ("p(0x1F,0o17,0b101,#infimum,(a),(a,b,),f(),-3).", "p(31,15,5,#inf,a,(a,b),f,-3)."),
        ("p(|1;-2|,(,)).", "p(|(1;-2)|,())."),
        ("p(_x,x',123456789012345678901234567890).", "p(_x,x',123456789012345678901234567890)."),
        ("#! anset\n%* a. %* b. *% % *%\n c. *% d. % e.", "d."),
        ("p(\"%\u{A0}\")\u{A0}.\u{FEFF}", "p(\"%\u{A0}\")."),
        ("#show q/0. p(1).\np(_)?", "#show. #show p(#Any1) : p(#Any1). p(1)."),
    ] {
        reads_as(Dialect::Clingo, text, expected);
    }
}

/// The term with every operation in brackets.
fn grouped(text: &str) -> String {
    fn group(term: &Term, printer: &mut Printer) -> String {
        match &term.kind {
            TermKind::Binary(_, operands) | TermKind::Interval(operands) => {
                format!("({} {})", group(&operands[0], printer), group(&operands[1], printer))
            }
            _ => printer.term(term).finish(),
        }
    }
    let read = Read::text(&format!("p({text})."), None);
    let statement = &read.program.as_ref().unwrap().sections[0].statements[0];
    let StatementKind::Rule { head: Head::Literal(literal), .. } = &statement.kind else { panic!() };
    let LiteralKind::Atom(atom) = &literal.kind else { panic!() };
    group(&atom.alternatives[0][0], &mut Printer::new(&read.symbols))
}

#[test]
fn precedence_and_grouping() {
    assert_eq!(grouped("a..b^c?d&e+f*g**h"), "(a (b (c (d (e (f (g h)))))))");
    assert_eq!(grouped("a**b*c+d&e?f^g..h"), "(((((((a b) c) d) e) f) g) h)");
    assert_eq!(grouped("a-b-c"), "((a b) c)");
    assert_eq!(grouped("-a**b**c"), "(-a (b c))");
}

#[test]
fn plain_facts_make_no_statements() {
    let read = Read::text("p(1,f(\"a\",(b,-2))). q. -p(3,4). p(5,6). p(-n,1). p(1..2,3).", None);
    let section = &read.program.as_ref().unwrap().sections[0];
    assert_eq!(section.facts.iter().map(|facts| facts.offsets.len()).collect::<Vec<_>>(), [2, 1, 1]);
    assert_eq!(section.statements.len(), 2);
    assert_eq!(read.printed(), "p(-n,1). p(1..2,3). p(1,f(\"a\",(b,-2))). p(5,6). q. -p(3,4).");
}

#[test]
fn constants_from_the_command_line() {
    let read = |constant| Read::new(vec![Input::new("test", "")], &[constant], None);
    assert_eq!(read(" n = f(1+2)").printed(), "#const n = f(1+2). [override]");
    for faulty in ["n", "n=", "N=1", "n=X", "n=1..2", "n=1. a"] {
        assert!(read(faulty).program.is_none(), "{faulty}");
    }
}

#[test]
fn depth_is_limited_in_every_dialect() {
    let shapes = [("f(", ")"), ("(", ",X)"), ("-", ""), ("|", "|"), ("", "+X"), ("X**", ""), ("(", "+1+1)")];
    for dialect in [Dialect::Clingo, Dialect::Lparse, Dialect::Dlv] {
        for (before, after) in shapes {
            let read = |depth| {
                Read::text(&format!("a :- p({}a{}).", before.repeat(depth), after.repeat(depth)), Some(dialect))
            };
            assert!(read(MAX_DEPTH / 3 - 1).printed().len() > MAX_DEPTH / 4);
            assert!(read(100 * MAX_DEPTH).diagnostics[0].message.contains("limit of 1000"));
        }
    }
    let fact = |depth| Read::text(&format!("p({}a{}).", "f(".repeat(depth), ")".repeat(depth)), None);
    assert!(fact(MAX_DEPTH - 1).program.is_some() && fact(MAX_DEPTH).program.is_none());
}

#[test]
fn digits_are_limited() {
    let read = |digits| Read::text(&format!("p({}).", "9".repeat(digits)), None);
    assert!(read(MAX_DIGITS).program.is_some());
    assert!(read(MAX_DIGITS + 1).diagnostics[0].message.contains("limit"));
}

#[test]
fn long_runs_of_anything_need_no_stack() {
    let text = format!("{} p(\"{}\").", "% c\n%* b *%\u{A0}".repeat(200_000), "\\\\".repeat(200_000));
    assert!(Read::text(&text, None).program.is_some());
}

#[test]
fn symbols_read_back_as_they_print() {
    let mut symbols = Symbols::new();
    let deep = format!("{}z{}", "s(".repeat(200_000), ")".repeat(200_000));
    for text in ["-p(-a,-1,(1,),(),-(1,2),\"a \\\"b\",#sup)", "99999999999999999999", &deep] {
        let symbol = parse_symbol(text, &mut symbols).unwrap();
        assert_eq!(symbols.display(symbol), text);
    }
    let list = parse_symbols("a (1,2) -1 p(1, 2), q. r.", &mut symbols).unwrap();
    assert_eq!(
        list.iter().map(|&symbol| symbols.display(symbol)).collect::<Vec<_>>(),
        ["a", "(1,2)", "-1", "p(1,2)", "q", "r"]
    );
    for faulty in ["", "p(X)", "p(1", "1+2", "1-2", "1.5", "a b", "p(a,)"] {
        assert!(parse_symbol(faulty, &mut symbols).is_err(), "{faulty}");
    }
}
