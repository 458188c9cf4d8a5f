//! Printing messages, and which are shown: `-W`, and the cap on their number.

use anset::internal::{Style, render};
use anset_data::Problem;
use anset_syntax::{Diagnostic, Severity, Sources, Span, Warning};

use crate::console;
use crate::outcome::Failure;

const MOST: usize = 20;

const WARNINGS: [(&str, Warning); 5] = [
    ("atom-undefined", Warning::AtomUndefined),
    ("file-included", Warning::FileIncluded),
    ("operation-undefined", Warning::OperationUndefined),
    ("global-variable", Warning::GlobalVariable),
    ("other", Warning::Other),
];

/// One `-W` option.
#[derive(Clone, Copy, Debug)]
pub struct Switch {
    /// `None` stands for all.
    warning: Option<Warning>,
    enabled: bool,
}

impl Switch {
    pub const NONE: Self = Self { warning: None, enabled: false };

    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.to_ascii_lowercase();
        if text == "all" || text == "none" {
            return Ok(Self { warning: None, enabled: text == "all" });
        }
        let (name, enabled) = text.strip_prefix("no-").map_or((text.as_str(), true), |name| (name, false));
        match WARNINGS.iter().find(|(known, _)| *known == name) {
            Some(&(_, warning)) => Ok(Self { warning: Some(warning), enabled }),
            None => Err(format!("expected all, none, or [no-]{}", WARNINGS.map(|(name, _)| name).join(", [no-]"))),
        }
    }
}

#[derive(Default)]
pub struct Messages {
    pub switches: Vec<Switch>,
    shown: usize,
    has_shown_error: bool,
}

impl Messages {
    /// Prints the wanted diagnostics. Where there are too many, errors come before warnings, and one always gets out.
    pub fn report(&mut self, sources: &Sources, mut diagnostics: Vec<Diagnostic>) {
        diagnostics.retain(|diagnostic| self.is_wanted(diagnostic.severity));
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let mut room_for_warnings = MOST.saturating_sub(self.shown + errors);
        let mut dropped = 0;
        for diagnostic in &diagnostics {
            let fits = match diagnostic.is_error() {
                true => self.shown < MOST || !self.has_shown_error,
                false => room_for_warnings.checked_sub(1).map(|rest| room_for_warnings = rest).is_some(),
            };
            if fits {
                print(diagnostic, sources);
                self.shown += 1;
                self.has_shown_error |= diagnostic.is_error();
            } else {
                dropped += 1;
            }
        }
        if dropped > 0 && dropped < diagnostics.len() {
            console::tell(&format!("anset: info: too many messages; {dropped} more not shown\n"));
        }
    }

    pub fn is_wanted(&self, severity: Severity) -> bool {
        let (Severity::Warning(warning) | Severity::Info(warning)) = severity else { return true };
        let last = self.switches.iter().rfind(|switch| switch.warning.is_none_or(|named| named == warning));
        last.is_none_or(|switch| switch.enabled)
    }
}

pub fn print(diagnostic: &Diagnostic, sources: &Sources) {
    let style = match console::is_attended() {
        true => Style::Terminal { colored: console::is_colored(&std::io::stderr()) },
        false => Style::Plain,
    };
    console::tell(&render(diagnostic, sources, style));
}

/// A warning about the run, which has no place in the source.
pub fn warn(text: &str) {
    print(&Diagnostic::new(Severity::Warning(Warning::Other), Span::NONE, text), &Sources::default());
}

pub fn warn_of(problem: &Problem) {
    print_problem("warning", problem);
}

/// Prints what is wrong with a data file.
pub fn refuse(problem: Problem) -> Failure {
    print_problem("error", &problem);
    Failure::Reported
}

fn print_problem(level: &str, Problem { file, line, message }: &Problem) {
    print_at(file, line.map(|line| line as u64), level, message);
}

/// A message about a file that is no source text, such as a table. Editors and clients expect a column.
pub fn print_at(file: &str, line: Option<u64>, level: &str, text: &str) {
    let place = line.map_or_else(String::new, |line| format!(":{line}:1-1"));
    console::tell(&format!("{file}{place}: {level}: {text}\n"));
}
