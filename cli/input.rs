//! The options that name a program: its files, its constants, its dialect and its tables of facts.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anset::internal::{add_facts, is_name};
use anset_data::table;
use anset_grounder::Options;
use anset_ir::formats;
use anset_syntax::{Sources, Warning, ast};
use anset_terms::{Signature, Symbols};
use clap::CommandFactory;

use crate::console;
use crate::context::Context;
use crate::invocation::Cli;
use crate::messages::{self, Switch};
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
    /// Read the rows of a CSV, TSV or JSON file as facts
    #[arg(long, value_name = "NAME=FILE", value_parser = parse_facts)]
    pub facts: Vec<(String, PathBuf)>,
    /// The first row of a table is data too
    #[arg(long, hide = true, requires = "facts")]
    pub no_header: bool,
    /// What separates a table's cells [default: detected]
    #[arg(long, hide = true, value_name = "CHARACTER", value_parser = parse_separator, requires = "facts")]
    pub separator: Option<u8>,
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
        let standard_input = [PathBuf::from("-")];
        let paths = if self.files.is_empty() { &standard_input[..] } else { &self.files };
        let mut inputs = Vec::new();
        for path in paths {
            let (name, mut bytes) = (path.display().to_string(), Vec::new());
            let mut stream = open(path)?;
            stream.by_ref().take(SAMPLE).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
            // After a short sample the input has ended, and a terminal would wait for a second end.
            let mut rest = if (bytes.len() as u64) < SAMPLE { Box::new(io::empty()) } else { stream };
            if formats::detect(&bytes).is_some() {
                if paths.len() > 1 || !self.facts.is_empty() {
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
            inputs.push(anset_syntax::Input { name, path: (!is_standard_input(path)).then(|| path.clone()), bytes });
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
        let mut loaded = Loaded { program: program.ok_or(Failure::Reported)?, sources: Arc::new(sources), symbols };
        context.share_sources(loaded.sources.clone());
        self.facts.iter().try_for_each(|(name, path)| self.add_table(name, path, &mut loaded, context))?;
        Ok(loaded)
    }

    fn add_table(&self, name: &str, path: &Path, loaded: &mut Loaded, context: &Context) -> Result<(), Failure> {
        let Loaded { symbols, program, .. } = loaded;
        if is_standard_input(path) && (self.files.is_empty() || self.files.iter().any(|path| is_standard_input(path))) {
            return Err(Failure::message("standard input cannot hold both the program and a table"));
        }
        let options = table::Options { header: !self.no_header, separator: self.separator };
        let table = read_table(path, &options, symbols, context)?;
        let count = table.rows().count();
        if count > 0 {
            let (negated, arity) = (name.starts_with('-'), table.arity as u32);
            let signature = Signature { name: symbols.name(name.trim_start_matches('-')), arity, negated };
            add_facts(program, signature, table.cells, count, symbols);
        }
        Ok(())
    }
}

/// Reads a table of facts, and prints what is wrong with it.
pub fn read_table(
    path: &Path,
    options: &table::Options,
    symbols: &mut Symbols,
    context: &Context,
) -> Result<table::Table, Failure> {
    let table = table::read(&path.display().to_string(), &read_all(path)?, options, symbols).map_err(|problem| {
        messages::print_problem("error", &problem);
        Failure::Reported
    })?;
    if context.wants(Warning::Other) {
        table.warnings.iter().for_each(|warning| messages::print_problem("warning", warning));
    }
    Ok(table)
}

/// The content of a file, or of standard input.
pub fn read_all(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    Ok(bytes)
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if !is_standard_input(path) {
        return Ok(Box::new(File::open(path).map_err(|error| unreadable(path, &error))?));
    }
    if io::stdin().is_terminal() {
        console::tell("Reading from the terminal; Ctrl-D ends the input.\n");
    }
    Ok(Box::new(io::stdin()))
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    let name = path.display().to_string();
    let is_near = |command: &&clap::Command| strsim::damerau_levenshtein(command.get_name(), &name) <= 2;
    let advice = match Cli::command().get_subcommands().find(is_near).filter(|_| !name.contains('.')) {
        Some(command) => format!("; if you meant the command `anset {}`, it comes first", command.get_name()),
        None => String::new(),
    };
    Failure::message(format!("file could not be opened: {name}: {error}{advice}"))
}

pub fn parse_facts(text: &str) -> Result<(String, PathBuf), String> {
    match text.split_once('=') {
        Some((name, path)) if is_name(name.strip_prefix('-').unwrap_or(name)) => Ok((name.into(), path.into())),
        Some((name, _)) => Err(format!("{name:?} is no predicate's name, which starts with a lower-case letter")),
        None => Err("expected a predicate and a file, such as edge=edges.csv".into()),
    }
}

pub fn parse_separator(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"\\t" | b"tab" => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("expected one ASCII character, or \\t".into()),
    }
}
