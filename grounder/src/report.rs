//! Messages about the program, each given once for its place however often that place is ground.

use anset_syntax::{Diagnostic, Severity, Span, Warning};
use anset_terms::{Symbol, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Failure;

/// Nobody reads more messages of one kind, and a generated program can deserve millions.
const MOST_OF_A_KIND: usize = 1000;

#[derive(Default)]
pub struct Reporter {
    diagnostics: Vec<Diagnostic>,
    seen: FxHashMap<Severity, FxHashSet<Span>>,
    failed: bool,
}

impl Reporter {
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.failed |= diagnostic.is_error();
        if self.wants(diagnostic.severity, diagnostic.span) {
            self.seen.entry(diagnostic.severity).or_default().insert(diagnostic.span);
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn wants(&self, severity: Severity, span: Span) -> bool {
        self.seen.get(&severity).is_none_or(|places| places.len() < MOST_OF_A_KIND && !places.contains(&span))
    }

    pub fn fail(&mut self, error: Diagnostic) -> Failure {
        self.report(error);
        Failure::Error
    }

    /// Reports something undefined. The text is made only the first time, since this can happen in an inner loop.
    pub fn undefined(&mut self, span: Span, message: &str, describe: impl FnOnce(Diagnostic) -> Diagnostic) {
        let severity = Severity::Info(Warning::OperationUndefined);
        if self.wants(severity, span) {
            self.report(describe(Diagnostic::new(severity, span, message)));
        }
    }

    pub fn verdict(&self) -> Result<(), Failure> {
        if self.failed { Err(Failure::Error) } else { Ok(()) }
    }

    pub fn drain_into(&mut self, out: &mut Vec<Diagnostic>) {
        self.diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span));
        out.append(&mut self.diagnostics);
    }
}

/// A value for a message, cut short if it is long.
pub fn brief(symbol: Symbol, symbols: &Symbols) -> String {
    const LONGEST: usize = 60;
    let mut text = symbols.display_start(symbol, (LONGEST + 1) * size_of::<char>());
    if let Some((cut, _)) = text.char_indices().nth(LONGEST) {
        text.replace_range(cut.., "...");
    }
    text
}

/// Adds the advice to set a constant, if one of the values that should have been numbers is a bare name.
pub fn suggest_constant(diagnostic: Diagnostic, values: &[Symbol], symbols: &Symbols) -> Diagnostic {
    let mut names = values.iter().filter_map(|&value| symbols.as_function(value));
    match names.find(|function| function.arguments.is_empty()).map(|function| symbols.text(function.name)) {
        Some(name) if !name.is_empty() => diagnostic
            .help(format!("if `{name}` stands for a number, set it with `-c {name}=...` or `#const {name} = ...`")),
        _ => diagnostic,
    }
}
