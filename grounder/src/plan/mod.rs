//! A rule's join, compiled to nested loops over registers.

mod compile;
mod layout;
mod order;
mod outlook;

use anset_syntax::Span;
use anset_syntax::ast::{self, BinaryOperator, UnaryOperator};
use anset_terms::{Name, Symbol};
pub use compile::{Setting, compile, traced_variables};
pub use layout::{Layout, Part, PartForm, Product};
pub use order::{Order, order};
pub use outlook::Outlook;

use crate::database::PredicateId;

/// A register holds a symbol, or the bits of a row number.
pub type Register = u32;

/// Stands for a term that was never interned and for a row that does not exist. No relation holds it.
pub const ABSENT: Symbol = Symbol::from_bits(u32::MAX - 1);

#[derive(Default)]
pub struct Plan {
    /// The values that the registers start with: the rule's constants, and otherwise [`ABSENT`].
    pub registers: Vec<Symbol>,
    /// The outermost loop runs once, for what needs no variable.
    pub levels: Vec<Level>,
    /// Computes the outputs of a match.
    pub finish: Vec<Op>,
    /// The registers that make up the record of a match.
    pub outputs: Vec<Register>,
    pub layout: Layout,
    /// The level at which to go on after a match. The deeper ones could only repeat its record.
    pub resume: usize,
    /// The plan is valid while these hold only facts.
    pub assumed_certain: Vec<PredicateId>,
}

pub struct Level {
    /// Computes what the source needs.
    pub setup: Vec<Op>,
    pub source: Source,
    /// Receives the row's number, or a range's value. The row's arguments go to the registers after it.
    pub target: Register,
    pub tests: Vec<Op>,
    /// So many of the first tests are arithmetic that ends in an equation, and so rejects most rows.
    pub sieved: usize,
    pub outlook: Option<Outlook>,
    /// The deepest outer level whose values this one reads. If nothing passes here, the levels in between cannot help.
    pub culprit: usize,
}

/// A *window* is the stretch of rows that a goal may see in this run. It is named by the goal's position.
pub enum Source {
    Once,
    Scan {
        predicate: PredicateId,
        window: usize,
    },
    Lookup {
        predicate: PredicateId,
        index: usize,
        key: Vec<Register>,
        window: Option<usize>,
        /// How the column by which the index is sorted must compare with these values.
        limits: Vec<(ast::Relation, Register)>,
    },
    Range {
        low: Register,
        high: Register,
    },
}

/// Each either passes or rejects the values at hand.
pub enum Op {
    Equal(Register, Register),
    Compare(ast::Relation, Register, Register),
    /// Compares two functions of one name by their arguments, so that neither has to be made.
    CompareEach(ast::Relation, Box<[[Register; 2]]>),
    /// Without a span it is silent when undefined, as matching is.
    Unary {
        operator: UnaryOperator,
        operand: Register,
        result: Register,
        span: Option<Span>,
    },
    Binary {
        operator: BinaryOperator,
        left: Register,
        right: Register,
        result: Register,
        span: Option<Span>,
    },
    /// Makes a function. If it need not be `interned`, a new one is [`ABSENT`].
    Build {
        name: Name,
        arguments: Box<[Register]>,
        result: Register,
        interned: bool,
    },
    /// Takes a function apart, into the registers from `first`.
    Open {
        name: Name,
        arity: u32,
        function: Register,
        first: Register,
    },
    /// Looks for an atom. If `negated`, only a fact is rejected.
    Probe {
        predicate: PredicateId,
        key: Box<[Register]>,
        window: Option<u32>,
        negated: bool,
        row: Register,
    },
    /// Both ends are integers.
    Interval {
        low: Register,
        high: Register,
        span: Span,
    },
    Weight(Register, Span),
}
