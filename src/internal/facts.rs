//! Joining data to a program that has been read.

use anset_syntax::ast::{Facts, Program, Section};
use anset_terms::{Signature, Symbol, Symbols};

/// Adds `count` facts of one predicate to the base part. `arguments` holds them row after row.
pub fn add_facts(
    program: &mut Program,
    signature: Signature,
    arguments: Vec<Symbol>,
    count: usize,
    symbols: &mut Symbols,
) {
    let facts = vec![Facts { signature, arguments, offsets: vec![0; count] }];
    program.sections.push(Section {
        name: symbols.name("base"),
        parameters: Vec::new(),
        statements: Vec::new(),
        facts,
    });
}
