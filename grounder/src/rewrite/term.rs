//! Terms and atoms: variables are numbered, constants replaced, intervals named and ground operations done.

use anset_syntax::ast::{self, TermKind, UnaryOperator};
use anset_syntax::{Severity, Span, Warning};
use anset_terms::{Name, Signature, Symbol};

use super::Rewriter;
use crate::arithmetic::{self, Attempt, Fault};
use crate::report::brief;
use crate::rule::{Atom, Declaration, Goal, Term, Variable};

/// The name that every anonymous variable has.
pub const ANONYMOUS: &str = "_";

impl Rewriter<'_> {
    pub(super) fn declare(&mut self, name: Option<Name>, span: Span) -> Variable {
        self.draft.variables.push(Declaration { name, span });
        Variable(self.draft.variables.len() as u32 - 1)
    }

    pub(super) fn term(&mut self, term: &ast::Term) -> Term {
        let span = term.span;
        match &term.kind {
            TermKind::Symbol(symbol) => self.replace_constants(*symbol, span),
            TermKind::Variable(name) => {
                let known = self.draft.variables.iter().position(|declaration| declaration.name == Some(*name));
                Term::Variable(known.map_or_else(|| self.declare(Some(*name), span), |index| Variable(index as u32)))
            }
            TermKind::Anonymous => {
                let name = self.symbols.name(ANONYMOUS);
                Term::Variable(self.declare(Some(name), span))
            }
            TermKind::Function(name, arguments) if arguments.is_empty() => {
                let constant = self.symbols.function(*name, false, &[]);
                self.replace_constants(constant, span)
            }
            TermKind::Function(name, arguments) => {
                let arguments = self.terms(arguments);
                self.function(*name, arguments)
            }
            TermKind::Unary(operator, operand) => {
                let operand = self.term(operand);
                self.unary(*operator, operand, span)
            }
            TermKind::Binary(operator, operands) => match operands.each_ref().map(|operand| self.term(operand)) {
                [Term::Symbol(left), Term::Symbol(right)] => {
                    let result = arithmetic::binary(*operator, left, right, self.symbols);
                    self.outcome(Attempt::Binary(*operator, left, right), result, span)
                }
                operands => Term::Binary(*operator, operands.into(), span),
            },
            TermKind::Interval(ends) => {
                let [low, high] = ends.each_ref().map(|end| self.term(end));
                let member = Term::Variable(self.declare(None, span));
                self.draft.goals.push(Goal::Range([member.clone(), low, high].into(), span));
                member
            }
            TermKind::Pool(alternatives) => {
                let chosen = self.draft.pools.choose(alternatives);
                self.term(chosen)
            }
        }
    }

    pub(super) fn terms(&mut self, terms: &[ast::Term]) -> Vec<Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub(super) fn atom(&mut self, atom: &ast::Atom) -> Atom {
        let arguments = self.draft.pools.choose(&atom.alternatives);
        let signature = Signature { name: atom.name, arity: arguments.len() as u32, negated: atom.negated };
        Atom { predicate: self.database.predicate(signature), arguments: self.terms(arguments).into() }
    }

    /// An atom that a rule reads, and that something should therefore define.
    pub(super) fn used_atom(&mut self, source: &ast::Atom) -> Atom {
        let atom = self.atom(source);
        let signature = self.database[atom.predicate].signature;
        if self.reporter.wants(Severity::Info(Warning::AtomUndefined), source.span)
            && !self.outline.is_defined(signature, self.symbols)
        {
            let sign = if signature.negated { "-" } else { "" };
            let text = format!("{sign}{}", self.describe_function(signature.name, &atom.arguments));
            self.reporter.report(self.outline.undefined_atom(source.span, text, signature, self.symbols));
        }
        atom
    }

    pub(super) fn atom_as_term(&mut self, atom: &Atom) -> Term {
        let signature = self.database[atom.predicate].signature;
        let term = self.function(signature.name, atom.arguments.to_vec());
        if signature.negated { self.unary(UnaryOperator::Minus, term, Span::NONE) } else { term }
    }

    fn function(&mut self, name: Name, arguments: Vec<Term>) -> Term {
        match arguments.iter().map(Term::as_symbol).collect::<Option<Vec<_>>>() {
            Some(values) => Term::Symbol(self.symbols.function(name, false, &values)),
            None => Term::Function(name, arguments.into()),
        }
    }

    fn unary(&mut self, operator: UnaryOperator, operand: Term, span: Span) -> Term {
        let Term::Symbol(value) = operand else { return Term::Unary(operator, operand.into(), span) };
        let result = arithmetic::unary(operator, value, self.symbols);
        self.outcome(Attempt::Unary(operator, value), result, span)
    }

    fn replace_constants(&mut self, symbol: Symbol, span: Span) -> Term {
        self.constants.replace(symbol, self.symbols).map(Term::Symbol).unwrap_or_else(|| {
            self.reporter.undefined(span, "operation undefined:", |info| info.subject(brief(symbol, self.symbols)));
            self.undefined()
        })
    }

    fn outcome(&mut self, attempt: Attempt, result: Result<Symbol, Fault>, span: Span) -> Term {
        result.map(Term::Symbol).unwrap_or_else(|fault| {
            // The reporter remembers a failure, and rewriting goes on to find the program's other faults.
            attempt.report(fault, span, self.symbols, self.reporter).ok();
            self.undefined()
        })
    }

    /// Drops the draft. The value only keeps the rest of its term from causing more messages.
    fn undefined(&mut self) -> Term {
        self.draft.goals.push(Goal::never());
        Term::Symbol(1.into())
    }

    /// A term as a message shows it.
    pub(super) fn describe(&self, term: &Term) -> String {
        match term {
            Term::Symbol(symbol) => brief(*symbol, self.symbols),
            Term::Variable(variable) => {
                self.draft.variables[variable.index()].name.map_or("..", |name| self.symbols.text(name)).to_owned()
            }
            Term::Function(name, arguments) => self.describe_function(*name, arguments),
            Term::Unary(UnaryOperator::Minus, operand, _) => format!("(-{})", self.describe(operand)),
            Term::Unary(UnaryOperator::Complement, operand, _) => format!("(~{})", self.describe(operand)),
            Term::Unary(UnaryOperator::Absolute, operand, _) => format!("|{}|", self.describe(operand)),
            Term::Binary(operator, operands, _) => {
                let [left, right] = operands.each_ref().map(|operand| self.describe(operand));
                format!("({left}{}{right})", arithmetic::spelling(*operator))
            }
        }
    }

    fn describe_function(&self, name: Name, arguments: &[Term]) -> String {
        let name = self.symbols.text(name);
        let arguments: Vec<_> = arguments.iter().map(|argument| self.describe(argument)).collect();
        if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(",")) }
    }
}
