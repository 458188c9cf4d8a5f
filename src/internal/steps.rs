//! The ground programs that a run solves in turn: one, or the steps of an incremental program.

use anset_grounder::{Failure, Grounder, Options};
use anset_ir::{External, Program};
use anset_syntax::{Diagnostic, Span, ast};
use anset_terms::{Name, Symbol, Symbols, View};

/// What solving a step came to.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Finding {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

pub struct Steps {
    /// `None` after the last step, since its tables take much memory.
    grounder: Option<Grounder>,
    schedule: Option<Schedule>,
    /// The grounder is kept for its trace.
    is_traced: bool,
    has_begun: bool,
}

/// The loop of `#include <incmode>`, which the constants `imin`, `imax` and `istop` steer.
struct Schedule {
    next: i64,
    least: i64,
    most: Option<i64>,
    stop_at: Finding,
    /// The external atom `query(t)` of the step before.
    query: Option<anset_ir::Atom>,
}

impl Steps {
    pub fn new(
        program: ast::Program,
        options: Options,
        symbols: &mut Symbols,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Failure> {
        let (is_incremental, is_traced) = (program.incremental, options.trace);
        let grounder = Grounder::new(program, options, symbols, diagnostics).ok_or(Failure::Error)?;
        let schedule = is_incremental.then(|| Schedule::new(&grounder, symbols)).transpose().map_err(|message| {
            diagnostics.push(Diagnostic::error(Span::NONE, message));
            Failure::Error
        })?;
        Ok(Self { grounder: Some(grounder), schedule, is_traced, has_begun: false })
    }

    /// It is there after the last step only if it was asked to trace.
    pub fn grounder(&mut self) -> &mut Option<Grounder> {
        &mut self.grounder
    }

    pub fn is_incremental(&self) -> bool {
        self.schedule.is_some()
    }

    /// Whether only solving can tell when the steps end.
    pub fn is_open_ended(&self) -> bool {
        self.schedule.as_ref().is_some_and(|schedule| schedule.most.is_none() && schedule.stop_at != Finding::Unknown)
    }

    /// Whether a step follows one that came to `last`.
    pub fn has_next(&self, last: Finding) -> bool {
        let Some(Schedule { next, least, most, stop_at, .. }) = self.schedule else { return !self.has_begun };
        most.is_none_or(|most| next < most) && (next == 0 || next < least || last != stop_at)
    }

    pub fn ground(&mut self, symbols: &mut Symbols, diagnostics: &mut Vec<Diagnostic>) -> Result<Program, Failure> {
        self.has_begun = true;
        match (&mut self.schedule, self.grounder.take()) {
            (Some(schedule), Some(grounder)) => schedule.ground(self.grounder.insert(grounder), symbols, diagnostics),
            (None, Some(grounder)) if self.is_traced => {
                self.grounder.insert(grounder).ground(&[part("base", &[], symbols)], symbols, diagnostics)
            }
            (None, Some(mut grounder)) => grounder.ground_last(&[part("base", &[], symbols)], symbols, diagnostics),
            (_, None) => Ok(Program::default()),
        }
    }
}

impl Schedule {
    fn new(grounder: &Grounder, symbols: &Symbols) -> Result<Self, String> {
        let constant = |name| symbols.find_name(name).and_then(|name| grounder.constant(name));
        let number = |name| {
            let value = constant(name).map(|value| symbols.as_integer(value).ok_or(value)).transpose();
            value.map_err(|value| format!("the constant {name} must be an integer, not {}", symbols.display(value)))
        };
        let word = constant("istop").map(|value| match symbols.view(value) {
            View::String(content) => symbols.text(content).to_owned(),
            _ => symbols.display(value),
        });
        let stop_at = match word.as_deref() {
            None | Some("SAT") => Finding::Satisfiable,
            Some("UNSAT") => Finding::Unsatisfiable,
            Some("UNKNOWN") => Finding::Unknown,
            Some(word) => return Err(format!(r#"the constant istop must be "SAT", "UNSAT" or "UNKNOWN", not {word}"#)),
        };
        Ok(Self { next: 0, least: number("imin")?.unwrap_or(0), most: number("imax")?, stop_at, query: None })
    }

    fn ground(
        &mut self,
        grounder: &mut Grounder,
        symbols: &mut Symbols,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Program, Failure> {
        let time = [symbols.integer(self.next)];
        let growth = if self.next == 0 { part("base", &[], symbols) } else { part("step", &time, symbols) };
        let mut program = grounder.ground(&[part("check", &time, symbols), growth], symbols, diagnostics)?;
        self.next += 1;

        let name = symbols.name("query");
        let query = grounder.literal_of(symbols.function(name, false, &time), symbols);
        let query = query.map(|literal| literal.atom()).filter(|&atom| atom != anset_ir::Atom::TRUE);
        program.externals.extend(std::mem::replace(&mut self.query, query).map(|atom| (atom, External::Released)));
        program.externals.extend(query.map(|atom| (atom, External::True)));
        Ok(program)
    }
}

fn part(name: &str, arguments: &[Symbol], symbols: &mut Symbols) -> (Name, Vec<Symbol>) {
    (symbols.name(name), arguments.to_vec())
}
