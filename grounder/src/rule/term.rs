//! Terms with numbered variables, free of pools, intervals and constants.

use anset_syntax::Span;
use anset_syntax::ast::{BinaryOperator, UnaryOperator};
use anset_terms::{Name, Symbol};

/// A variable, by its position in its rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Variable(pub u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A term without variables is always a `Symbol`.
#[derive(Clone, Debug)]
pub enum Term {
    Symbol(Symbol),
    Variable(Variable),
    Function(Name, Box<[Term]>),
    Unary(UnaryOperator, Box<Term>, Span),
    Binary(BinaryOperator, Box<[Term; 2]>, Span),
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Symbol(left), Self::Symbol(right)) => left == right,
            (Self::Variable(left), Self::Variable(right)) => left == right,
            (Self::Function(f, left), Self::Function(g, right)) => f == g && left == right,
            (Self::Unary(f, left, _), Self::Unary(g, right, _)) => f == g && left == right,
            (Self::Binary(f, left, _), Self::Binary(g, right, _)) => f == g && left == right,
            _ => false,
        }
    }
}

impl Term {
    pub fn as_symbol(&self) -> Option<Symbol> {
        if let Self::Symbol(symbol) = self { Some(*symbol) } else { None }
    }

    pub fn children(&self) -> &[Term] {
        match self {
            Self::Symbol(_) | Self::Variable(_) => &[],
            Self::Function(_, arguments) => arguments,
            Self::Unary(_, operand, _) => std::slice::from_ref(operand),
            Self::Binary(_, operands, _) => &operands[..],
        }
    }

    pub fn for_each_variable(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Self::Variable(variable) => visit(*variable),
            _ => self.children().iter().for_each(|child| child.for_each_variable(visit)),
        }
    }

    /// Whether it holds an operation, which may be undefined.
    pub fn computes(&self) -> bool {
        matches!(self, Self::Unary(..) | Self::Binary(..)) || self.children().iter().any(Self::computes)
    }

    /// Whether every variable in it is bound.
    pub fn is_known(&self, bound: &[bool]) -> bool {
        match self {
            Self::Variable(variable) => bound[variable.index()],
            _ => self.children().iter().all(|child| child.is_known(bound)),
        }
    }

    /// For an operation that is not known: which operand its result would determine, if any.
    pub fn solvable_operand(&self, bound: &[bool]) -> Option<usize> {
        let is_factor = |term: &Term| term.as_symbol().and_then(Symbol::as_inline).is_some_and(|value| value != 0);
        match self {
            Self::Unary(UnaryOperator::Minus, ..) => Some(0),
            Self::Binary(BinaryOperator::Add | BinaryOperator::Subtract, operands, _) => {
                (0..2).find(|&side| operands[1 - side].is_known(bound))
            }
            Self::Binary(BinaryOperator::Multiply, operands, _) => (0..2).find(|&side| is_factor(&operands[1 - side])),
            _ => None,
        }
    }

    /// Marks the variables that matching this term with a value binds, and says whether any is new.
    pub fn bind(&self, bound: &mut [bool]) -> bool {
        match self {
            Self::Symbol(_) => false,
            Self::Variable(variable) => !std::mem::replace(&mut bound[variable.index()], true),
            Self::Function(_, arguments) => bind_all(arguments, bound),
            _ => self.solvable_operand(bound).is_some_and(|side| self.children()[side].bind(bound)),
        }
    }
}

pub fn bind_all(terms: &[Term], bound: &mut [bool]) -> bool {
    terms.iter().fold(false, |progress, term| term.bind(bound) | progress)
}
