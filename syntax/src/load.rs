//! From the files of a program to its syntax tree: follows `#include`, and finds the dialect.

use anset_terms::Symbols;
use rustc_hash::FxHashSet;

use crate::ast::{Program, StatementKind};
use crate::builder::Builder;
use crate::files::{File, Files};
use crate::lexer::Token;
use crate::parser::{Parser, Pause};
use crate::{Diagnostic, Dialect, Input, Severity, Sources, Span, Warning, dlv, lparse};

/// Later errors are mostly echoes of the first.
const MAX_ERRORS: usize = 20;

/// Reads the inputs as one program. `constants` are definitions such as `n=3`; without a dialect, it is detected.
pub fn load(
    inputs: Vec<Input>,
    constants: &[String],
    dialect: Option<Dialect>,
    sources: &mut Sources,
    symbols: &mut Symbols,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let mut files = Files::new(sources);
    let mut errors = Vec::new();
    let open = |input| files.open(input, Span::NONE).map_err(|error| errors.push(*error)).ok();
    let roots: Vec<File> = inputs.into_iter().filter_map(open).collect();
    let define = |text: &String| define(text, files.sources, symbols).map_err(|error| errors.push(*error)).ok();
    let definitions: Vec<_> = constants.iter().filter_map(define).collect();
    if !errors.is_empty() {
        diagnostics.append(&mut errors);
        return None;
    }
    let mut read = |attempt, max_errors| {
        let mut reading = Reading::new(attempt, dialect.is_none(), max_errors, symbols);
        for (definition, span) in &definitions {
            reading.builder.push(definition.clone(), *span);
        }
        reading.read(&roots, &mut files, symbols);
        reading.translate(symbols);
        reading
    };
    let mut reading = match dialect {
        Some(dialect) => read(dialect, MAX_ERRORS),
        None => detect(read),
    };
    diagnostics.append(&mut files.warnings);
    diagnostics.append(&mut reading.builder.warnings);
    diagnostics.append(&mut reading.errors);
    reading.progress.is_none().then(|| reading.builder.finish())
}

/// The first dialect that reads the whole program, or else the one that gets furthest.
fn detect(mut read: impl FnMut(Dialect, usize) -> Reading) -> Reading {
    let clingo = read(Dialect::Clingo, MAX_ERRORS);
    let Some(obstacle) = clingo.errors.first().filter(|error| error.message.starts_with("syntax error")) else {
        return clingo;
    };
    let mut furthest = (Dialect::Clingo, clingo.progress);
    for dialect in [Dialect::Lparse, Dialect::Dlv, Dialect::Formulas] {
        let mut reading = read(dialect, 1);
        if reading.errors.is_empty() {
            let message = format!("this is not clingo's language, so the program is read as {}", dialect.description());
            let help =
                format!("`--dialect {}` says that this is meant; `--dialect clingo` shows the error", dialect.option());
            let info = Diagnostic::new(Severity::Info(Warning::Other), obstacle.span, message).help(help);
            reading.builder.warnings.insert(0, info);
            return reading;
        }
        if reading.progress > furthest.1 {
            furthest = (dialect, reading.progress);
        }
    }
    if furthest.0 == Dialect::Clingo {
        return clingo;
    }
    let mut reading = read(furthest.0, MAX_ERRORS);
    if let Some(first) = reading.errors.first_mut() {
        if first.span != obstacle.span {
            first.labels.push((obstacle.span, "clingo's language does not allow this".into()));
        }
        let description = furthest.0.description();
        first.help.push(format!("the program is read as {description}; `--dialect clingo` reads it as clingo does"));
    }
    reading
}

/// Reads a definition from the command line.
fn define(text: &str, sources: &mut Sources, symbols: &mut Symbols) -> Result<(StatementKind, Span), Box<Diagnostic>> {
    let source = sources.add(format!("<{}>", crate::parser::shortened(text.trim())), text.into())?;
    let mut builder = Builder::new(symbols);
    let mut parser = Parser::new(&source, source.start(), (Dialect::Clingo, true), symbols, &mut builder);
    let definition = parser.definition().and_then(|definition| {
        parser.expect(Token::End, "the end of the definition")?;
        Ok(definition)
    });
    let mut definition = definition.map_err(|error| error.help("define a constant as in `-c n=3`"))?;
    if let StatementKind::Constant { is_default, .. } = &mut definition {
        *is_default = false;
    }
    Ok((definition, Span { start: source.start(), end: source.end() }))
}

/// One attempt to read the whole program in one dialect.
struct Reading {
    dialect: Dialect,
    /// A dialect that nobody asked for must not make a broken comment of clingo's language pass.
    is_strict: bool,
    max_errors: usize,
    builder: Builder,
    errors: Vec<Diagnostic>,
    /// How many bytes had been read at the first error.
    progress: Option<u64>,
}

impl Reading {
    fn new(dialect: Dialect, is_detected: bool, max_errors: usize, symbols: &mut Symbols) -> Self {
        let is_strict = is_detected || dialect == Dialect::Clingo;
        Self { dialect, is_strict, max_errors, builder: Builder::new(symbols), errors: Vec::new(), progress: None }
    }

    /// Does what a dialect leaves until the whole program is known.
    fn translate(&mut self, symbols: &mut Symbols) {
        match self.dialect {
            _ if !self.errors.is_empty() => {}
            Dialect::Lparse => lparse::finish(&mut self.builder, symbols),
            Dialect::Dlv => {
                if let Err(error) = dlv::finish(&mut self.builder, symbols) {
                    self.progress = Some(u64::MAX);
                    self.errors.push(*error);
                }
            }
            Dialect::Clingo | Dialect::Formulas => {}
        }
    }

    fn read(&mut self, roots: &[File], files: &mut Files, symbols: &mut Symbols) {
        let mut seen = FxHashSet::default();
        let mut is_new = |file: &File, origin, builder: &mut Builder| {
            let is_new = file.identity.as_ref().is_none_or(|identity| seen.insert(identity.clone()));
            if !is_new {
                let warning =
                    Diagnostic::new(Severity::Warning(Warning::FileIncluded), origin, "already included file:");
                builder.warnings.push(warning.subject(file.source.name()));
            }
            is_new
        };
        // The files that wait, the next one last, each with the offset at which it goes on.
        let roots = roots.iter().filter(|file| is_new(file, Span::NONE, &mut self.builder));
        let mut waiting: Vec<(File, u32)> = roots.map(|file| (file.clone(), file.source.start())).collect();
        waiting.reverse();
        let mut bytes_read = 0;
        while self.errors.len() < self.max_errors
            && let Some((file, from)) = waiting.pop()
        {
            let mut parser =
                Parser::new(&file.source, from, (self.dialect, self.is_strict), symbols, &mut self.builder);
            let pause = parser.run();
            let (stopped, next) = (parser.stopped, parser.cursor.span.start);
            let included = match pause {
                Pause::End => {
                    self.builder.enter_base();
                    bytes_read += u64::from(file.source.end() - from);
                    continue;
                }
                Pause::Include(name, span) => files.include(&name, span, &file).map(|included| (included, span)),
                Pause::Error(error) => Err(error),
            };
            bytes_read += u64::from(stopped - from);
            waiting.push((file, next));
            match included {
                Ok((file, span)) if is_new(&file, span, &mut self.builder) => {
                    let start = file.source.start();
                    waiting.push((file, start));
                }
                Ok(_) => {}
                Err(error) => {
                    self.progress.get_or_insert(bytes_read);
                    self.errors.push(*error);
                }
            }
        }
    }
}
