//! The options that name a program: its files, its constants, its dialect and its tables of facts.

mod file;
mod tables;

use std::borrow::Cow;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;

use anset::internal::add_facts;
use anset_grounder::Options;
use anset_ir::formats;
use anset_syntax::{Sources, ast};
use anset_terms::{Signature, Symbols};

pub use self::file::{is_standard_input, read_all, read_source};
use self::file::{open, unreadable};
pub use self::tables::{Tables, parse_separator};
use crate::context::Context;
use crate::messages::Switch;
use crate::outcome::Failure;
use crate::programs::Programs;

/// Enough of a file to tell a ground program from source text.
const SAMPLE: u64 = 256;

#[derive(clap::Args, Clone, Default, Debug)]
pub struct Input {
    /// The program; none, or -, is standard input
    pub files: Vec<PathBuf>,
    /// Set a constant
    #[arg(short = 'c', long = "const", value_name = "NAME=TERM")]
    pub constants: Vec<String>,
    #[command(flatten)]
    pub tables: Tables,
    /// auto, clingo, lparse, dlv or formulas [default: auto]
    #[arg(long, value_name = "NAME", value_enum, hide_possible_values = true)]
    pub dialect: Option<Dialect>,
    /// Switch warnings: all, none, or one, as in no-atom-undefined
    #[arg(short = 'W', long = "warn", value_name = "WHICH", value_parser = Switch::parse)]
    pub warnings: Vec<Switch>,
    /// As clasp, so that the empty output of a grounder that failed is not taken for a program.
    #[arg(skip)]
    pub must_be_ground: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, clap::ValueEnum)]
pub enum Dialect {
    Auto,
    Clingo,
    Lparse,
    Dlv,
    Formulas,
}

#[derive(Clone)]
pub struct Loaded {
    pub sources: Arc<Sources>,
    pub symbols: Symbols,
    pub program: ast::Program,
}

pub enum Opened {
    Source(Box<Loaded>),
    Ground(Programs),
}

enum Content {
    Source(Vec<anset_syntax::Input>),
    /// A ground program is streamed, since its text is far larger than what it holds.
    Ground {
        name: String,
        stream: Box<dyn Read>,
    },
}

impl Input {
    /// For the header of the output.
    pub fn names(&self) -> Vec<String> {
        let names = self.files.iter().map(|path| path.display().to_string());
        if self.files.is_empty() { vec!["stdin".into()] } else { names.collect() }
    }

    pub fn uses_standard_input(&self) -> bool {
        self.paths().iter().any(|path| is_standard_input(path)) || self.tables.uses_standard_input()
    }

    fn paths(&self) -> Cow<'_, [PathBuf]> {
        if self.files.is_empty() { vec!["-".into()].into() } else { Cow::from(&self.files) }
    }

    /// The syntax tree. A ground program has none, and is an error.
    pub fn load(&self, context: &Context) -> Result<Loaded, Failure> {
        context.prepare(|| match self.read(context)? {
            Content::Source(inputs) => self.parse(inputs, context),
            Content::Ground { name, .. } => {
                Err(Failure::message(format!("{name} is a ground program, and this command needs its source")))
            }
        })
    }

    /// For a command that takes both kinds of input, and does more with source.
    pub fn open(&self, context: &Context) -> Result<Opened, Failure> {
        context.prepare(|| match self.read(context)? {
            Content::Source(inputs) => Ok(Opened::Source(Box::new(self.parse(inputs, context)?))),
            Content::Ground { name, stream } => Programs::from_file(name, stream, context).map(Opened::Ground),
        })
    }

    /// The ground programs, step by step.
    pub fn programs(&self, context: &Context, options: Options) -> Result<Programs, Failure> {
        context.prepare(|| match self.read(context)? {
            Content::Source(inputs) => Programs::from_source(self.parse(inputs, context)?, options, context),
            Content::Ground { name, stream } => Programs::from_file(name, stream, context),
        })
    }

    fn read(&self, context: &Context) -> Result<Content, Failure> {
        context.switch_warnings(&self.warnings);
        let (paths, mut inputs) = (self.paths(), Vec::new());
        for path in paths.iter() {
            let (name, mut bytes) = (path.display().to_string(), Vec::new());
            let mut stream = open(path)?;
            stream.by_ref().take(SAMPLE).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
            // After a short sample the input has ended, and a terminal would wait for a second end.
            let mut rest = if (bytes.len() as u64) < SAMPLE { Box::new(io::empty()) } else { stream };
            if formats::detect(&bytes).is_some() {
                if paths.len() > 1 || !self.tables.is_empty() {
                    return Err(Failure::message(format!("{name} is a ground program, so it must be the only input")));
                }
                return Ok(Content::Ground { name, stream: Box::new(Cursor::new(bytes).chain(rest)) });
            }
            if self.must_be_ground {
                let content = if bytes.is_empty() { "is empty" } else { "is in neither format" };
                let name = if is_standard_input(path) { "the input" } else { &name };
                return Err(Failure::message(format!("expected aspif or smodels format, but {name} {content}")));
            }
            rest.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
            inputs.push(file::source(path, bytes));
        }
        Ok(Content::Source(inputs))
    }

    pub fn parse(&self, inputs: Vec<anset_syntax::Input>, context: &Context) -> Result<Loaded, Failure> {
        let dialect = match self.dialect.unwrap_or(Dialect::Auto) {
            Dialect::Auto => None,
            Dialect::Clingo => Some(anset_syntax::Dialect::Clingo),
            Dialect::Lparse => Some(anset_syntax::Dialect::Lparse),
            Dialect::Dlv => Some(anset_syntax::Dialect::Dlv),
            Dialect::Formulas => Some(anset_syntax::Dialect::Formulas),
        };
        let (mut sources, mut symbols, mut diagnostics) = (Sources::default(), Symbols::new(), Vec::new());
        let program =
            anset_syntax::load(inputs, &self.constants, dialect, &mut sources, &mut symbols, &mut diagnostics);
        context.report(&sources, &mut diagnostics);
        let (mut program, sources) = (program.ok_or(Failure::Reported)?, Arc::new(sources));
        context.share_sources(sources.clone());
        for (name, table) in self.tables.read(&self.paths(), &mut symbols, context)? {
            if let count @ 1.. = table.rows().count() {
                let (negated, arity) = (name.starts_with('-'), table.arity as u32);
                let signature = Signature { name: symbols.name(name.trim_start_matches('-')), arity, negated };
                add_facts(&mut program, signature, table.cells, count, &mut symbols);
            }
        }
        Ok(Loaded { sources, symbols, program })
    }
}
