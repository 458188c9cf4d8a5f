//! `--facts`: the rows of tables as facts.

use std::path::PathBuf;

use anset::internal::is_name;
use anset_data::table::{self, Table};
use anset_syntax::Warning;
use anset_terms::Symbols;

use super::file::{is_standard_input, read_all};
use crate::context::Context;
use crate::messages;
use crate::outcome::Failure;

#[derive(clap::Args, Clone, Default, Debug)]
pub struct Tables {
    /// Read the rows of a CSV, TSV or JSON file as facts
    #[arg(long, value_name = "NAME=FILE", value_parser = parse_facts)]
    facts: Vec<(String, PathBuf)>,
    /// The first row of a table is data too
    #[arg(long, hide = true, requires = "facts")]
    no_header: bool,
    /// What separates a table's cells [default: detected]
    #[arg(long, hide = true, value_name = "CHARACTER", value_parser = parse_separator, requires = "facts")]
    separator: Option<u8>,
}

impl Tables {
    pub fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }

    pub fn uses_standard_input(&self) -> bool {
        self.facts.iter().any(|(_, path)| is_standard_input(path))
    }

    /// Each table after its predicate's name. What is wrong with one gets printed. `program` are the run's other files.
    pub fn read(
        &self,
        program: &[PathBuf],
        symbols: &mut Symbols,
        context: &Context,
    ) -> Result<Vec<(&str, Table)>, Failure> {
        if self.uses_standard_input() && program.iter().any(|path| is_standard_input(path)) {
            return Err(Failure::message("standard input cannot hold both the program and a table"));
        }
        let options = table::Options { header: !self.no_header, separator: self.separator };
        let mut tables = Vec::new();
        for (name, path) in &self.facts {
            let table = table::read(&path.display().to_string(), &read_all(path)?, &options, symbols)
                .map_err(messages::refuse)?;
            if context.wants(Warning::Other) {
                table.warnings.iter().for_each(messages::warn_of);
            }
            tables.push((name.as_str(), table));
        }
        Ok(tables)
    }
}

fn parse_facts(text: &str) -> Result<(String, PathBuf), String> {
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
