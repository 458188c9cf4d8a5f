//! Grounds and solves a text.

use anset_grounder::{Grounder, Options};
use anset_ir::Program;
use anset_solver::{Config, Event, Request, Solver};
use anset_syntax::{Diagnostic, Dialect, Input, Sources};
use anset_terms::Symbols;

pub struct Run {
    pub symbols: Symbols,
    pub diagnostics: Vec<Diagnostic>,
    grounder: Option<Grounder>,
}

impl Run {
    pub fn new(text: &str, options: Options) -> Self {
        let (mut symbols, mut diagnostics) = (Symbols::new(), Vec::new());
        let input = vec![Input::new("test", text.as_bytes().to_vec())];
        let source = anset_syntax::load(
            input,
            &[],
            Some(Dialect::Clingo),
            &mut Sources::default(),
            &mut symbols,
            &mut diagnostics,
        );
        let source = source.unwrap_or_else(|| panic!("{text}: {diagnostics:?}"));
        Self { grounder: Grounder::new(source, options, &mut symbols, &mut diagnostics), symbols, diagnostics }
    }

    pub fn step(&mut self, part: &str, values: &[i16]) -> Option<Program> {
        let part = (self.symbols.name(part), values.iter().map(|&value| value.into()).collect());
        self.grounder.as_mut()?.ground(&[part], &mut self.symbols, &mut self.diagnostics).ok()
    }

    pub fn base(&mut self) -> Program {
        self.step("base", &[]).unwrap_or_else(|| panic!("{:?}", self.diagnostics))
    }

    /// Each answer set as its shown terms, sorted, between braces; the answer sets sorted too.
    pub fn solve(&self, mut program: Program) -> String {
        let output = std::mem::take(&mut program.output);
        let mut solver = Solver::new(Config::default());
        solver.add(&mut program).unwrap();
        solver.start(Request::default());
        let mut answers = Vec::new();
        while solver.next() == Event::Model {
            let mut shown = Vec::new();
            for (term, _) in output.shown(&self.symbols).filter(|&(_, literal)| solver.holds(literal)) {
                let mut text = String::new();
                self.symbols.write(term, &mut text);
                shown.push(text);
            }
            shown.sort();
            answers.push(shown.join(" "));
        }
        answers.sort();
        answers.iter().map(|answer| format!("{{{answer}}}")).collect::<Vec<_>>().join(" ")
    }
}

pub fn answers_with(text: &str, options: Options) -> String {
    let mut run = Run::new(text, options);
    let program = run.base();
    run.solve(program)
}

pub fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(answers_with(text, Options::default()), *expected, "{text}");
    }
}

/// The message of the first error.
pub fn error(text: &str) -> String {
    let mut run = Run::new(text, Options::default());
    assert!(run.step("base", &[]).is_none(), "{text} is accepted");
    run.diagnostics.swap_remove(0).message
}
