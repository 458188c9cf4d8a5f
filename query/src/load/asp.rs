//! The statements of `.lp` files. `library/asp.pl` turns their rules into clauses.

use std::path::Path;

use anset_syntax::prolog::{Flavor, POOL, Reader, Sentence};
use anset_syntax::{Diagnostic, Severity, Span, Warning};
use anset_terms::Cell;
use anset_terms::heap::Stored;
use rustc_hash::FxHashSet;

use super::library::is_control;
use crate::database::{Definition, Space};
use crate::engine::{Engine, Failure};
use crate::machine::Machine;
use crate::names::{FAIL, NECK, NIL, TRUE};

const ONLY_NORMAL_RULES: &str = "queries take facts and normal rules; run this program with `anset solve`";

impl Engine {
    pub(super) fn asp_sentence(&mut self, sentence: &Sentence, file: Option<&Path>) -> Result<(), Failure> {
        let (span, (name, parts)) = (sentence.span, self.machine.parts(sentence.term));
        let rule = match (name, &parts[..]) {
            ("#const", &[definition]) => return self.define_constant(definition, span, false),
            ("#override", &[definition]) => {
                let stored = self.store(definition)?;
                self.loader.overrides.push((stored, span));
                return Ok(());
            }
            ("#include", _) => return self.load_if_asked(sentence.term, file).map(|_| ()),
            ("#program", &[part]) if self.machine.parts(part).0 == "base" => return Ok(()),
            ("#program", _) => return Err(self.refuse(span, "a program part")),
            ("-->" | "?-", _) => return self.prolog_sentence(sentence, file),
            (":-", &[goal]) if self.is_directive(goal) => return self.directive(goal, span, file),
            (":-", &[body]) => self.constraint(body, span),
            (":-", &[head, body]) if matches!(self.machine.parts(head), ("false" | "#false", parts) if parts.is_empty()) => {
                self.constraint(body, span)
            }
            (":-", _) => sentence.term,
            _ => self.machine.heap.compound(NECK.name(), &[sentence.term, TRUE]),
        };
        self.define_heads(self.machine.heap.argument(rule, 0), span)?;
        let [named, _, negations] = self.asp_context(sentence);
        let kept = if self.machine.heap.argument(rule, 1) == TRUE && named == NIL {
            rule
        } else {
            self.machine.heap.list(&[rule, named, negations])
        };
        let stored = self.store(kept)?;
        self.loader.asp_rules.push((stored, span));
        Ok(())
    }

    /// The named variables, the place, and the places of the negations.
    pub(crate) fn asp_context(&mut self, sentence: &Sentence) -> [Cell; 3] {
        let named: Vec<_> = sentence.variables.iter().map(|&(_, variable)| variable).collect();
        let negations = self.machine.locate_negations(sentence.term, sentence.span).into_iter();
        let negations: Vec<_> =
            negations.map(|(term, span)| self.machine.term("-", &[term, Machine::place_term(span)])).collect();
        [self.machine.heap.list(&named), Machine::place_term(sentence.span), self.machine.heap.list(&negations)]
    }

    fn refuse(&mut self, span: Span, construct: &str) -> Failure {
        self.fail(Diagnostic::error(span, format!("{construct} has no meaning in a query")).help(ONLY_NORMAL_RULES))
    }

    /// Whether `:- Goal.` is one of Prolog's directives, and no constraint.
    fn is_directive(&self, goal: Cell) -> bool {
        let (name, parts) = self.machine.parts(goal);
        match (name, &parts[..]) {
            ("table" | "dynamic" | "discontiguous", &[first]) => {
                matches!(self.machine.parts(first).0, "/" | "," | "[|]")
            }
            ("op", &[priority, ..]) => priority.is_number() && parts.len() == 3,
            _ => matches!(name, "initialization" | "set_prolog_flag" | "use_module" | "ensure_loaded"),
        }
    }

    pub(crate) fn define_heads(&mut self, head: Cell, span: Span) -> Result<(), Failure> {
        let (name, parts) = self.machine.parts(head);
        match name {
            ";" | "|" | "," => return Err(self.refuse(span, "a disjunction")),
            "?" => return Err(self.refuse(span, "a statement that ends in `?`")),
            "not" | "!=" | "<=" => return Err(self.refuse(span, "such a head")),
            _ if is_control(name, parts.len()) => return Err(self.refuse(span, "such a head")),
            _ => {}
        }
        let heads = if name == POOL { self.machine.items(parts[0]).unwrap_or_default() } else { vec![head] };
        for head in heads {
            let key = self.machine.callable_key(head).map_err(|error| self.failure_of(error))?;
            self.define_static(key);
        }
        Ok(())
    }

    /// Unlike [`Machine::define`], it replaces what ISO reserves too.
    fn define_static(&mut self, key: Cell) {
        let predicate = self.machine.predicate(key, Space::User);
        let database = &mut self.machine.database;
        if database[predicate].definition == Definition::Missing {
            if database.visible(key).is_some() {
                database.invalidate_all();
            }
            database[predicate].definition = Definition::Static;
        }
    }

    fn define_constant(&mut self, definition: Cell, span: Span, overrides: bool) -> Result<(), Failure> {
        let (name, value) = match self.machine.parts(definition) {
            ("=", parts) if parts.len() == 2 && parts[0].as_atom().is_some() => (parts[0], parts[1]),
            _ => return Err(self.fail(Diagnostic::error(span, "expected a constant as NAME=TERM"))),
        };
        let value = self.store(value)?;
        if self.machine.constants.insert(name, value).is_some() && !overrides {
            return Err(self.fail(Diagnostic::error(span, "this constant is defined twice")));
        }
        let (mut reached, mut seen) = (vec![name], FxHashSet::default());
        while let Some(constant) = reached.pop() {
            let value = self.machine.constants.get(&constant).map_or(&[][..], Stored::cells);
            if value.contains(&name) {
                self.machine.constants.remove(&name);
                return Err(self.fail(Diagnostic::error(span, "this constant is defined by itself")));
            }
            reached.extend(value.iter().filter(|&&cell| seen.insert(cell)));
        }
        Ok(())
    }

    fn override_constant(&mut self, text: String) -> Result<(), Failure> {
        let source = self.sources.add("<constant>", text).map_err(|error| self.fail(*error))?;
        match self.read(&mut Reader::new(source.text(), source.start(), Flavor::Asp).without_full_stop(), Flavor::Asp) {
            Some(Ok(sentence)) => self.define_constant(sentence.term, sentence.span, true),
            Some(Err(error)) => Err(self.fail(*error)),
            None => self.define_constant(NIL, Span::NONE, true),
        }
    }

    /// Gives the predicates that their bodies call although nothing defines them.
    pub(super) fn add_asp_rules(&mut self, is_all_tabled: bool) -> Result<Vec<(Cell, Span)>, Failure> {
        for (definition, span) in std::mem::take(&mut self.loader.overrides) {
            let definition = self.machine.heap.copy_in(definition.cells());
            self.define_constant(definition, span, true)?;
        }
        std::mem::take(&mut self.loader.constants).into_iter().try_for_each(|text| self.override_constant(text))?;
        let mut undefined = Vec::new();
        for (stored, span) in std::mem::take(&mut self.loader.asp_rules) {
            self.machine.reset();
            self.machine.check_stop().map_err(|_| Failure::Stopped)?;
            self.asked_at = span;
            let kept = self.machine.heap.copy_in(stored.cells());
            let context = if self.machine.heap.key(kept) == NECK {
                vec![kept, NIL, NIL]
            } else {
                self.machine.items(kept).unwrap_or_default()
            };
            if context[0] == kept && self.is_plain_fact(self.machine.heap.argument(kept, 0)) {
                self.add_clause(kept, span)?;
                continue;
            }
            let (clauses, flag) = (self.machine.heap.variable(), if is_all_tabled { TRUE } else { FAIL });
            let goal = self
                .machine
                .term("$asp_clauses", &[context[0], context[1], Machine::place_term(span), context[2], flag, clauses]);
            for clause in self.stored_results(goal, clauses)? {
                let clause = self.machine.heap.copy_in(clause.cells());
                self.note_undefined(self.machine.heap.argument(clause, 1), span, &mut undefined);
                self.add_clause(clause, span)?;
            }
        }
        Ok(undefined)
    }

    /// Whether a fact needs no translation. That of `abducible_predicate(p/1)` would be a division.
    fn is_plain_fact(&self, head: Cell) -> bool {
        let (name, arguments) = self.machine.parts(head);
        let is_plain = |argument: &Cell| !argument.is_compound() && !self.machine.constants.contains_key(argument);
        name == "abducible_predicate" || arguments.iter().all(is_plain)
    }

    fn note_undefined(&self, body: Cell, span: Span, undefined: &mut Vec<(Cell, Span)>) {
        let mut goals = vec![body];
        while let Some(goal) = goals.pop() {
            let Some(key) = self.machine.predicate_key(goal) else { continue };
            match self.machine.parts(goal) {
                ("$not" | "\\+", parts) => goals.extend(parts.first()),
                ("," | ";" | "->", parts) => goals.extend(parts),
                _ => undefined.extend(self.machine.database.visible(key).is_none().then_some((key, span))),
            }
        }
    }

    /// In ASP, an atom that no rule defines is false.
    pub(super) fn define_as_empty(&mut self, mut mentions: Vec<(Cell, Span)>) {
        let mut seen = FxHashSet::default();
        mentions.retain(|&(key, _)| seen.insert(key));
        for &(key, span) in &mentions {
            if !self.machine.database.is_abducible(key) {
                let indicator = self.machine.indicator(key);
                let message = format!("no rule defines {}, so it is false", self.machine.brief(indicator));
                let note = Diagnostic::new(Severity::Info(Warning::AtomUndefined), span, message);
                self.diagnostics.push(self.machine.with_suggestion(note, key));
            }
        }
        mentions.into_iter().for_each(|(key, _)| self.define_static(key));
    }
}
