//! The ground programs of a run, whether they are ground here or read from a file.

use std::sync::Arc;

use anset::internal::{Finding, Steps};
use anset_grounder::{Grounder, Options};
use anset_ir::Program;
use anset_ir::formats::{ReadError, Reader};
use anset_syntax::Sources;
use anset_terms::{Symbol, Symbols};

use crate::context::Context;
use crate::input::Loaded;
use crate::messages;
use crate::outcome::Failure;

pub struct Programs {
    /// Shared with what prints a step's answer sets. That lets go before the next step, so nothing is copied.
    pub symbols: Arc<Symbols>,
    /// The program asks for consequences by a query such as `p(X)?`.
    pub has_query: bool,
    supply: Supply,
}

enum Supply {
    Grounder { steps: Box<Steps>, sources: Arc<Sources> },
    File { reader: Box<Reader<'static>>, name: String, steps: u64 },
}

impl Programs {
    pub fn from_source(loaded: Loaded, options: Options, context: &Context) -> Result<Self, Failure> {
        let Loaded { sources, mut symbols, program } = loaded;
        let (has_query, mut diagnostics) = (program.query.is_some(), Vec::new());
        let options = Options { monitor: context.monitor.clone(), ..options };
        let steps = Steps::new(program, options, &mut symbols, &mut diagnostics);
        context.report(&sources, &mut diagnostics);
        Ok(Self {
            symbols: Arc::new(symbols),
            has_query,
            supply: Supply::Grounder { steps: Box::new(steps?), sources },
        })
    }

    pub fn from_file(name: String, input: impl std::io::Read + 'static, context: &Context) -> Result<Self, Failure> {
        let mut reader = Box::new(Reader::new(input).map_err(|error| unreadable(&name, error))?);
        reader.stop_on(context.stop.clone());
        Ok(Self { symbols: Arc::default(), has_query: false, supply: Supply::File { reader, name, steps: 0 } })
    }

    /// The grounder of a program that is traced.
    pub fn grounder(&mut self) -> Option<&mut Grounder> {
        let Supply::Grounder { steps, .. } = &mut self.supply else { return None };
        steps.grounder().as_mut()
    }

    pub fn take_grounder(&mut self) -> Option<Grounder> {
        let Supply::Grounder { steps, .. } = &mut self.supply else { return None };
        steps.grounder().take()
    }

    /// Whether a step follows one that came to `last`.
    pub fn has_next(&mut self, last: Finding) -> Result<bool, Failure> {
        match &mut self.supply {
            Supply::Grounder { steps, .. } => Ok(steps.has_next(last)),
            Supply::File { reader, name, .. } => reader.has_more().map_err(|error| unreadable(name, error)),
        }
    }

    /// Whether there may be several steps. Ask after the first.
    pub fn is_incremental(&mut self) -> Result<bool, Failure> {
        match &self.supply {
            Supply::Grounder { steps, .. } => Ok(steps.is_incremental()),
            Supply::File { steps: 2.., .. } => Ok(true),
            Supply::File { .. } => self.has_next(Finding::Unknown),
        }
    }

    pub fn next(&mut self, context: &Context) -> Result<Program, Failure> {
        let symbols = Arc::make_mut(&mut self.symbols);
        match &mut self.supply {
            Supply::Grounder { steps, sources } => {
                let mut diagnostics = Vec::new();
                let program = steps.ground(symbols, &mut diagnostics);
                context.report(sources, &mut diagnostics);
                Ok(program?)
            }
            Supply::File { reader, name, steps } => {
                *steps += 1;
                let step = reader.next_step(&mut |text| shown_term(text, symbols));
                Ok(step.map_err(|error| unreadable(name, error))?.unwrap_or_default())
            }
        }
    }

    /// All steps as one program, for commands that do not solve step by step.
    pub fn into_whole(mut self, context: &Context) -> Result<(Symbols, Program), Failure> {
        self.refuse_open_end()?;
        let mut whole = if self.has_next(Finding::Unknown)? { self.next(context)? } else { Program::default() };
        while self.has_next(Finding::Unknown)? {
            whole.append_step(&self.next(context)?);
        }
        Ok((Arc::unwrap_or_clone(self.symbols), whole))
    }

    pub fn refuse_open_end(&self) -> Result<(), Failure> {
        let is_open_ended = matches!(&self.supply, Supply::Grounder { steps, .. } if steps.is_open_ended());
        let advice = "only solving can tell where this incremental program ends; give the number of steps: -c imax=10";
        if is_open_ended { Err(Failure::message(advice)) } else { Ok(()) }
    }
}

/// A ground program may show any text. What does not print back as itself becomes a constant of that very name.
pub fn shown_term(text: &str, symbols: &mut Symbols) -> Symbol {
    let term = anset_syntax::parse_symbol(text, symbols).ok().filter(|&term| symbols.display(term) == text);
    term.unwrap_or_else(|| symbols.constant(text))
}

fn unreadable(name: &str, error: ReadError) -> Failure {
    match error {
        ReadError::Stopped => Failure::Stopped,
        ReadError::Io(error) => Failure::message(format!("cannot read {name}: {error}")),
        ReadError::Invalid { line, message } => {
            messages::print_at(name, Some(line), "error", &message);
            Failure::Reported
        }
    }
}
