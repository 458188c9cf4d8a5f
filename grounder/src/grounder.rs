//! The steps of grounding, in order.

use std::mem::take;

use anset_ir::{Literal, Program};
use anset_syntax::ast::{self, Section, Statement, StatementKind};
use anset_syntax::{Diagnostic, Span};
use anset_terms::{Name, Symbol, Symbols};
use rayon_core::ThreadPool;

use crate::builder::Builder;
use crate::constants::Constants;
use crate::context::Context;
use crate::database::Database;
use crate::directives::Ledger;
use crate::instantiate::thread_pool;
use crate::outline::Outline;
use crate::profile::Accounts;
use crate::report::Reporter;
use crate::rewrite::{Lowered, Rewriter};
use crate::{Cost, Failure, Options, Trace, aggregate};

/// A program part to ground: its name, and the values of its parameters.
pub type Part = (Name, Vec<Symbol>);

/// Grounds a program, at once or part by part. After a failure it is of no further use.
pub struct Grounder {
    sections: Vec<Section>,
    options: Options,
    constants: Constants,
    outline: Outline,
    database: Database,
    builder: Builder,
    ledger: Ledger,
    reporter: Reporter,
    trace: Trace,
    accounts: Accounts,
    pool: Option<ThreadPool>,
}

impl Grounder {
    /// `None` if the program has errors. Some that lie in `base` show only when it is ground.
    pub fn new(
        mut program: ast::Program,
        options: Options,
        symbols: &mut Symbols,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        if program.incremental {
            program.sections.push(query_section(symbols));
        }
        let mut reporter = Reporter::default();
        let mut grounder = Self {
            constants: Constants::of(&program, symbols, &mut reporter),
            outline: Outline::of(&program, symbols, &mut reporter),
            sections: program.sections,
            database: Database::new(options.trace),
            pool: thread_pool(&options),
            options,
            builder: Builder::default(),
            ledger: Ledger::default(),
            reporter,
            trace: Trace::default(),
            accounts: Accounts::default(),
        };
        grounder.check_later_parts(symbols);
        grounder.reporter.drain_into(diagnostics);
        grounder.reporter.verdict().ok().map(|()| grounder)
    }

    /// An unsafe rule is an error even in a part that is never ground.
    fn check_later_parts(&mut self, symbols: &mut Symbols) {
        let base = symbols.name("base");
        let mut reporter = Reporter::default();
        for section in self.sections.iter().filter(|section| section.name != base || !section.parameters.is_empty()) {
            let mut rewriter = Rewriter {
                symbols,
                database: &mut Database::default(),
                reporter: &mut reporter,
                constants: &mut self.constants.with(section.parameters.iter().map(|&name| (name, 1.into()))),
                outline: &self.outline,
                options: &self.options,
                lowered: &mut Lowered::default(),
                draft: Default::default(),
            };
            // A request to stop is seen again when grounding starts.
            rewriter.rewrite(&section.statements).ok();
        }
        self.options.monitor.enter(Span::NONE);
        let mut found = Vec::new();
        reporter.drain_into(&mut found);
        found.into_iter().filter(Diagnostic::is_error).for_each(|error| self.reporter.report(error));
    }

    /// Grounds one step.
    pub fn ground(
        &mut self,
        parts: &[Part],
        symbols: &mut Symbols,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Program, Failure> {
        let result = self.step(parts, false, symbols);
        self.reporter.drain_into(diagnostics);
        result
    }

    /// Like [`ground`](Self::ground), but frees the source as it goes and copies no atom. No step can follow.
    pub fn ground_last(
        &mut self,
        parts: &[Part],
        symbols: &mut Symbols,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Program, Failure> {
        let result = self.step(parts, true, symbols);
        self.reporter.drain_into(diagnostics);
        result
    }

    pub fn constant(&self, name: Name) -> Option<Symbol> {
        self.constants.get(name)
    }

    /// The literal of an atom that earlier steps have derived or declared.
    pub fn literal_of(&self, atom: Symbol, symbols: &Symbols) -> Option<Literal> {
        self.database.literal_of(atom, symbols)
    }

    pub fn take_trace(&mut self) -> Trace {
        take(&mut self.trace)
    }

    fn step(&mut self, parts: &[Part], is_last: bool, symbols: &mut Symbols) -> Result<Program, Failure> {
        let mut context = Context {
            options: &self.options,
            symbols,
            database: &mut self.database,
            builder: &mut self.builder,
            reporter: &mut self.reporter,
            trace: self.options.trace.then_some(&mut self.trace),
            accounts: &mut self.accounts,
            cost: Cost::default(),
            matches: Default::default(),
            has_threads: self.pool.is_some(),
            harvests: Vec::new(),
        };
        let mut lowered = Lowered::default();
        for (position, (name, values)) in parts.iter().enumerate() {
            let is_needed_later = !is_last || parts[position + 1..].iter().any(|(later, _)| later == name);
            for section in self
                .sections
                .iter_mut()
                .filter(|section| section.name == *name && section.parameters.len() == values.len())
            {
                let constants =
                    &mut self.constants.with(section.parameters.iter().copied().zip(values.iter().copied()));
                context.lower(section, is_needed_later, constants, &self.outline, &mut lowered)?;
            }
        }
        context.reporter.verdict()?;
        let Lowered { rules, mut aggregates, disjunctions, directives } = lowered;
        match &self.pool {
            Some(pool) => pool.install(|| context.instantiate(rules, &mut aggregates))?,
            None => context.instantiate(rules, &mut aggregates)?,
        }
        disjunctions
            .iter()
            .try_for_each(|disjunction| context.within(disjunction.statement, |context| disjunction.close(context)))?;
        aggregate::close_all(&mut aggregates, &mut context)?;
        drop(aggregates);
        self.ledger.harvest(directives, &mut context)?;
        context.forbid_clashes();
        if self.options.profile {
            context.report_profile();
        }
        let output = context.output(&self.outline, self.ledger.shown_terms(), is_last);
        if is_last {
            (self.database, self.ledger) = Default::default();
        }
        self.database.end_step();
        self.options.monitor.enter(Span::NONE);
        Ok(Program { output, ..self.builder.end_step() })
    }
}

impl Context<'_> {
    fn lower(
        &mut self,
        section: &mut Section,
        keep: bool,
        constants: &mut Constants,
        outline: &Outline,
        lowered: &mut Lowered,
    ) -> Result<(), Failure> {
        /// The syntax tree is freed in pieces of this many statements, so that rules can take its place.
        const PIECE: usize = 4096;
        for facts in &mut section.facts {
            self.load_facts(facts, constants)?;
            if !keep {
                (facts.arguments, facts.offsets) = Default::default();
            }
        }
        let mut rewriter = Rewriter {
            symbols: self.symbols,
            database: self.database,
            reporter: self.reporter,
            constants,
            outline,
            options: self.options,
            lowered,
            draft: Default::default(),
        };
        if keep {
            return rewriter.rewrite(&section.statements);
        }
        let mut waiting = take(&mut section.statements);
        waiting.reverse();
        while !waiting.is_empty() {
            let piece: Vec<_> = waiting.drain(waiting.len().saturating_sub(PIECE)..).rev().collect();
            rewriter.rewrite(&piece)?;
            if waiting.len() < waiting.capacity() / 8 * 7 {
                waiting.shrink_to_fit();
            }
        }
        Ok(())
    }
}

/// `#program check(t). #external query(t).`
fn query_section(symbols: &mut Symbols) -> Section {
    let step = ast::Term { kind: ast::TermKind::Symbol(symbols.constant("t")), span: Span::NONE };
    let atom =
        ast::Atom { name: symbols.name("query"), negated: false, alternatives: vec![vec![step]], span: Span::NONE };
    let external =
        Statement { kind: StatementKind::External { atom, body: Vec::new(), value: None }, span: Span::NONE };
    Section {
        name: symbols.name("check"),
        parameters: vec![symbols.name("t")],
        statements: vec![external],
        facts: Vec::new(),
    }
}
