//! All that a grounding step reads and writes.

use anset_ir::Atom;
use anset_syntax::{Diagnostic, Span};
use anset_terms::Symbols;

use crate::builder::Builder;
use crate::database::Database;
use crate::instantiate::{Harvest, Matches};
use crate::profile::Accounts;
use crate::report::Reporter;
use crate::{Cost, Failure, Options, Trace};

pub struct Context<'a> {
    pub options: &'a Options,
    pub symbols: &'a mut Symbols,
    pub database: &'a mut Database,
    pub builder: &'a mut Builder,
    pub reporter: &'a mut Reporter,
    pub trace: Option<&'a mut Trace>,
    pub(crate) accounts: &'a mut Accounts,
    /// The work on the statement at hand.
    pub cost: Cost,
    /// Room for a batch of matches.
    pub matches: Matches,
    /// Whether instantiation runs in a pool of threads.
    pub has_threads: bool,
    /// Room for what threads find.
    pub harvests: Vec<Harvest>,
}

impl Context<'_> {
    /// Does some work, and charges it to a statement.
    pub fn within(
        &mut self,
        statement: Span,
        work: impl FnOnce(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.options.monitor.enter(statement);
        if self.options.profile { self.profiled(statement, work) } else { work(self) }
    }

    /// Fails if the caller wants to stop, or if numbers for atoms, rules, rows or terms are about to run out.
    #[inline]
    pub fn check(&mut self) -> Result<(), Failure> {
        if self.options.profile {
            self.report_profile_if_due();
        }
        let program = &self.builder.program;
        if program.atom_count > Atom::MAX / 8 * 7
            || self.options.monitor.atoms() > 3_000_000_000
            || program.rules.is_nearly_full()
            || self.symbols.is_nearly_full()
        {
            return Err(self.error("the ground program is too large: it has billions of atoms, rules or terms"));
        }
        self.options.monitor.check()
    }

    /// Reports an error in the statement at hand.
    #[cold]
    pub fn error(&mut self, message: &str) -> Failure {
        self.reporter.fail(Diagnostic::error(self.options.monitor.statement(), message))
    }
}
