//! Whether a list of shown terms is what some answer set shows, and if not, what is wrong with it.
//!
//! The solver only fills in the hidden atoms. A yes always comes from the test against the reduct.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_ir::{Atom, Body, HeadKind, Literal, Program};
use anset_semantics::{Checker, Interpretation, Refusal};
use anset_terms::{Function, Symbol, Symbols};
use rustc_hash::FxHashSet;

use crate::Halt;
use crate::search::{Search, with_rules};

#[derive(Clone, Debug)]
pub enum Flaw {
    /// The candidate holds these terms, which nothing can derive or show.
    Underivable(Vec<Symbol>),
    /// It lacks this term, which every answer set shows.
    MissingFact(Symbol),
    /// It settles the hidden atoms too, and the whole fails the test against the reduct.
    Refused(Refusal, Interpretation),
    /// No values for the hidden atoms make it an answer set. It asks for these literals.
    NotShown(Vec<Literal>),
}

/// Examines candidates against one program.
pub struct Examiner<'a> {
    program: &'a Program,
    pub checker: Checker,
    /// It is made when a candidate first leaves an atom open.
    search: Option<Search>,
    stop: Arc<AtomicBool>,
}

impl<'a> Examiner<'a> {
    pub fn new(program: &'a Program, stop: Arc<AtomicBool>) -> Self {
        Self { program, checker: Checker::new(program), search: None, stop }
    }

    /// `None` if an answer set shows exactly these terms. A hidden atom may be among them, and must then hold.
    pub fn flaw(&mut self, terms: &[Symbol], symbols: &mut Symbols) -> Result<Option<Flaw>, Halt> {
        let literals = match self.literals(terms, symbols) {
            Ok(literals) => literals,
            Err(flaw) => return Ok(Some(flaw)),
        };
        let mut values = vec![None; self.program.atom_slots()];
        let mut fix = |it: &Literal| *values[it.atom().index()].get_or_insert(!it.is_negative()) != it.is_negative();
        if !literals.iter().all(&mut fix) {
            return Ok(Some(Flaw::NotShown(literals)));
        }
        let model = if values[1..].iter().all(Option::is_some) {
            Interpretation::from_fn(self.program.atom_count, |atom| values[atom.index()] == Some(true))
        } else if let Some(model) = self.answer_set_with(&literals)? {
            model
        } else if let Some(model) = self.only_completion(&values)? {
            model
        } else {
            return Ok(Some(Flaw::NotShown(literals)));
        };
        match self.checker.check(&model, &self.stop) {
            Ok(()) => Ok(None),
            Err(Refusal::Stopped) => Err(Halt::Stopped),
            Err(refusal) => Ok(Some(Flaw::Refused(refusal, model))),
        }
    }

    /// What must hold for exactly these terms to be shown.
    fn literals(&self, terms: &[Symbol], symbols: &mut Symbols) -> Result<Vec<Literal>, Flaw> {
        let given: FxHashSet<Symbol> = terms.iter().copied().collect();
        let (mut unmatched, mut literals, mut missing) = (given.clone(), Vec::new(), None);
        let output = &self.program.output;
        let mut intern = |row: Function| symbols.function(row.name, row.negated, row.arguments);
        let mut require = |term: Symbol, literal: Literal, is_shown: bool| match (given.contains(&term), literal) {
            (_, Literal::FALSE) => {}
            // A term that is both shown and a hidden atom is met as shown first, and then says nothing of the atom.
            (true, _) => literals.extend((unmatched.remove(&term) && literal != Literal::TRUE).then_some(literal)),
            (false, _) if !is_shown => {}
            (false, Literal::TRUE) => missing = missing.or(Some(term)),
            (false, _) => literals.push(!literal),
        };
        output.terms.iter().for_each(|&(term, literal)| require(term, literal, true));
        for table in &output.tables {
            table.rows().for_each(|(row, literal)| require(intern(row), literal, table.shown));
        }
        match missing {
            _ if !unmatched.is_empty() => {
                Err(Flaw::Underivable(terms.iter().copied().filter(|term| unmatched.remove(term)).collect()))
            }
            Some(term) => Err(Flaw::MissingFact(term)),
            None => Ok(literals),
        }
    }

    fn answer_set_with(&mut self, literals: &[Literal]) -> Result<Option<Interpretation>, Halt> {
        let search = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(Search::new(with_rules(self.program, self.program.rules.clone()), &self.stop)?),
        };
        Ok(search.is_satisfiable(literals.to_vec())?.then(|| search.model()))
    }

    /// The given values, with those that the rules for the other atoms then give, if there is just one way to do that.
    fn only_completion(&self, values: &[Option<bool>]) -> Result<Option<Interpretation>, Halt> {
        let mut rest = with_rules(self.program, self.program.rules.sets_only());
        (rest.assumptions, rest.edges) = (Vec::new(), Vec::new());
        rest.externals.retain(|(atom, _)| values[atom.index()].is_none());
        let is_given = |atom: &Atom| values[atom.index()] == Some(true);
        self.program
            .atoms()
            .filter(is_given)
            .for_each(|atom| rest.rules.push(HeadKind::Disjunction, &[atom], Body::All(&[])));
        for rule in self.program.rules.iter() {
            let open: Vec<Atom> = rule.head.iter().copied().filter(|atom| values[atom.index()].is_none()).collect();
            if !open.is_empty() && (rule.kind == HeadKind::Choice || !rule.head.iter().any(is_given)) {
                rest.rules.push(rule.kind, &open, rule.body);
            }
        }
        let mut search = Search::new(rest, &self.stop)?;
        let model = search.is_satisfiable(Vec::new())?.then(|| search.model());
        Ok(if model.is_some() && search.has_another()? { None } else { model })
    }
}
