//! The values of `#const` names and of the parameters of a program part.

use anset_syntax::ast::{self, StatementKind, TermKind, UnaryOperator};
use anset_syntax::{Diagnostic, Span};
use anset_terms::{Name, Symbol, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::arithmetic::{self, Attempt};
use crate::report::Reporter;

#[derive(Clone, Default)]
pub struct Constants {
    /// `None` for a definition whose arithmetic is undefined: each use of it is undefined in turn.
    values: FxHashMap<Name, Option<Symbol>>,
    /// What the compound terms met so far have become.
    replaced: FxHashMap<Symbol, Option<Symbol>>,
}

struct Definition<'a> {
    value: &'a ast::Term,
    is_default: bool,
    span: Span,
}

impl Constants {
    pub fn of(program: &ast::Program, symbols: &mut Symbols, reporter: &mut Reporter) -> Self {
        let (names, definitions) = definitions(program, symbols, reporter);
        let mut constants = Self::default();
        let mut begun = FxHashSet::default();
        // Each name is met twice: to stack the names that it needs, and to be evaluated after them.
        let mut stack: Vec<(Name, bool)> = names.into_iter().rev().map(|name| (name, false)).collect();
        while let Some((name, is_ready)) = stack.pop() {
            let definition = &definitions[&name];
            if is_ready {
                let value = constants.evaluate(definition.value, symbols, reporter);
                constants.values.insert(name, value);
            } else if begun.insert(name) {
                stack.push((name, true));
                let needed = names_in(definition.value, symbols).into_iter();
                stack.extend(needed.filter(|name| definitions.contains_key(name)).map(|name| (name, false)));
            } else if !constants.values.contains_key(&name) {
                let message = format!("cyclic constant definition: `{}` needs its own value", symbols.text(name));
                reporter.report(Diagnostic::error(definition.span, message));
            }
        }
        constants
    }

    /// These constants, overridden by the parameters of a part.
    pub fn with(&self, parameters: impl IntoIterator<Item = (Name, Symbol)>) -> Self {
        let mut values = self.values.clone();
        values.extend(parameters.into_iter().map(|(name, value)| (name, Some(value))));
        Self { values, replaced: FxHashMap::default() }
    }

    pub fn get(&self, name: Name) -> Option<Symbol> {
        *self.values.get(&name)?
    }

    /// The term with its constants replaced, or `None` if that is undefined.
    #[inline]
    pub fn replace(&mut self, term: Symbol, symbols: &mut Symbols) -> Option<Symbol> {
        self.known(term, symbols).unwrap_or_else(|| self.replace_within(term, symbols))
    }

    /// The replacement, if it needs no look at the arguments.
    #[inline]
    fn known(&self, term: Symbol, symbols: &mut Symbols) -> Option<Option<Symbol>> {
        let function = if self.values.is_empty() { None } else { symbols.as_function(term) };
        let Some(function) = function else { return Some(Some(term)) };
        if !function.arguments.is_empty() {
            return self.replaced.get(&term).copied();
        }
        Some(match self.values.get(&function.name) {
            None => Some(term),
            Some(&value) if function.negated => {
                value.and_then(|value| arithmetic::unary(UnaryOperator::Minus, value, symbols).ok())
            }
            Some(&value) => value,
        })
    }

    /// Works without recursion, since a term made by a caller can have any depth.
    fn replace_within(&mut self, root: Symbol, symbols: &mut Symbols) -> Option<Symbol> {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            let function = symbols.as_function(term)?;
            let (name, negated, arguments) = (function.name, function.negated, function.arguments.to_vec());
            let height = stack.len();
            stack.extend(arguments.iter().filter(|&&argument| self.known(argument, symbols).is_none()));
            if stack.len() == height {
                let arguments: Option<Vec<_>> = arguments.iter().map(|&old| self.known(old, symbols)?).collect();
                self.replaced.insert(term, arguments.map(|arguments| symbols.function(name, negated, &arguments)));
                stack.pop();
            }
        }
        self.replaced[&root]
    }

    fn evaluate(&mut self, term: &ast::Term, symbols: &mut Symbols, reporter: &mut Reporter) -> Option<Symbol> {
        let (attempt, result) = match &term.kind {
            TermKind::Symbol(symbol) => return self.replace(*symbol, symbols),
            TermKind::Function(name, arguments) => {
                let arguments: Option<Vec<_>> =
                    arguments.iter().map(|argument| self.evaluate(argument, symbols, reporter)).collect();
                let value = symbols.function(*name, false, arguments.as_ref()?);
                return if arguments?.is_empty() { self.replace(value, symbols) } else { Some(value) };
            }
            TermKind::Unary(operator, operand) => {
                let operand = self.evaluate(operand, symbols, reporter)?;
                (Attempt::Unary(*operator, operand), arithmetic::unary(*operator, operand, symbols))
            }
            TermKind::Binary(operator, operands) => {
                let left = self.evaluate(&operands[0], symbols, reporter)?;
                let right = self.evaluate(&operands[1], symbols, reporter)?;
                (Attempt::Binary(*operator, left, right), arithmetic::binary(*operator, left, right, symbols))
            }
            TermKind::Variable(_) | TermKind::Anonymous | TermKind::Interval(_) | TermKind::Pool(_) => {
                let error = Diagnostic::error(term.span, "a constant stands for one ground term");
                reporter.report(error.label(term.span, "a variable, an interval or a pool is not allowed here"));
                return None;
            }
        };
        result.map_err(|fault| attempt.report(fault, term.span, symbols, reporter)).ok()
    }
}

/// The defined names in source order, and the definition that counts for each.
fn definitions<'a>(
    program: &'a ast::Program,
    symbols: &Symbols,
    reporter: &mut Reporter,
) -> (Vec<Name>, FxHashMap<Name, Definition<'a>>) {
    let (mut names, mut definitions) = (Vec::new(), FxHashMap::<Name, Definition>::default());
    for statement in program.sections.iter().flat_map(|section| &section.statements) {
        let StatementKind::Constant { name, ref value, is_default } = statement.kind else { continue };
        match definitions.get(&name) {
            None => names.push(name),
            Some(first) if first.is_default == is_default => reporter.report(
                Diagnostic::error(statement.span, format!("redefinition of constant `{}`", symbols.text(name)))
                    .label(first.span, "it is also defined here")
                    .help("keep one definition; `-c` and `[override]` each beat a plain `#const`"),
            ),
            Some(_) if is_default => continue,
            Some(_) => {}
        }
        definitions.insert(name, Definition { value, is_default, span: statement.span });
    }
    (names, definitions)
}

/// The bare names in a term.
fn names_in(term: &ast::Term, symbols: &Symbols) -> Vec<Name> {
    let (mut terms, mut values, mut names) = (vec![term], Vec::new(), Vec::new());
    while let Some(term) = terms.pop() {
        match &term.kind {
            TermKind::Symbol(symbol) => values.push(*symbol),
            TermKind::Function(name, arguments) if arguments.is_empty() => names.push(*name),
            TermKind::Function(_, parts) | TermKind::Pool(parts) => terms.extend(parts),
            TermKind::Unary(_, operand) => terms.push(operand),
            TermKind::Binary(_, operands) | TermKind::Interval(operands) => terms.extend(operands.iter()),
            TermKind::Variable(_) | TermKind::Anonymous => {}
        }
    }
    let mut seen = FxHashSet::default();
    while let Some(value) = values.pop() {
        if let Some(function) = symbols.as_function(value).filter(|_| seen.insert(value)) {
            names.extend(function.arguments.is_empty().then_some(function.name));
            values.extend(function.arguments);
        }
    }
    names
}
