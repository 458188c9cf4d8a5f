//! Collects statements and facts into the sections of a program.

use anset_terms::{Name, Signature, Symbol, Symbols};
use rustc_hash::FxHashMap;

use crate::ast::{BodyLiteral, Facts, Program, Section, Statement, StatementKind, Term};
use crate::{Diagnostic, Span, dlv, lparse};

/// A query, as the term to show and the condition under which it is shown.
pub(crate) struct Query {
    pub term: Term,
    pub body: Vec<BodyLiteral>,
    pub span: Span,
}

pub(crate) struct Builder {
    pub program: Program,
    pub query: Option<Query>,
    pub warnings: Vec<Diagnostic>,
    pub lparse: lparse::Declarations,
    pub dlv: dlv::Declarations,
    base: Name,
    numbers: i64,
    /// Where the last section keeps the facts of each predicate.
    tables: FxHashMap<Signature, usize>,
    /// The table of the last fact, which most often is that of the next.
    last_table: usize,
}

impl Builder {
    pub fn new(symbols: &mut Symbols) -> Self {
        let base = symbols.name("base");
        let mut builder = Self {
            program: Program::default(),
            query: None,
            warnings: Vec::new(),
            lparse: lparse::Declarations::default(),
            dlv: dlv::Declarations::default(),
            base,
            numbers: 0,
            tables: FxHashMap::default(),
            last_table: 0,
        };
        builder.enter_base();
        builder
    }

    /// What follows belongs to this program part.
    pub fn enter(&mut self, name: Name, parameters: Vec<Name>) {
        if !self.program.sections.last().is_some_and(|last| last.name == name && last.parameters == parameters) {
            self.program.sections.push(Section { name, parameters, statements: Vec::new(), facts: Vec::new() });
            self.tables.clear();
        }
    }

    pub fn enter_base(&mut self) {
        self.enter(self.base, Vec::new());
    }

    pub fn push(&mut self, kind: StatementKind, span: Span) {
        self.section().statements.push(Statement { kind, span });
    }

    /// A query takes the place of all that the program shows.
    pub fn finish(mut self) -> Program {
        if let Some(Query { term, body, span }) = self.query.take() {
            for section in &mut self.program.sections {
                section.statements.retain(|statement| {
                    !matches!(statement.kind, StatementKind::ShowSignature(_) | StatementKind::ShowTerm { .. })
                });
            }
            self.enter_base();
            self.push(StatementKind::ShowNothing, span);
            self.push(StatementKind::ShowTerm { term, body }, span);
            self.program.query = Some(span);
        }
        self.program
    }

    /// A number that no other call returns.
    pub fn fresh_number(&mut self) -> i64 {
        self.numbers += 1;
        self.numbers
    }

    pub fn section(&mut self) -> &mut Section {
        self.program.sections.last_mut().expect("the base part is entered first")
    }

    #[inline]
    pub fn push_fact(&mut self, signature: Signature, arguments: &[Symbol], offset: u32) {
        let facts = &mut self.program.sections.last_mut().expect("the base part is entered first").facts;
        if facts.get(self.last_table).is_none_or(|table| table.signature != signature) {
            self.last_table = *self.tables.entry(signature).or_insert_with(|| {
                facts.push(Facts { signature, arguments: Vec::new(), offsets: Vec::new() });
                facts.len() - 1
            });
        }
        facts[self.last_table].arguments.extend_from_slice(arguments);
        facts[self.last_table].offsets.push(offset);
    }
}
