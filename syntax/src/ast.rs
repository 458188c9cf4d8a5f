//! The one syntax tree that every dialect is read into. Its meaning is that of clingo's language.
//!
//! A predicate or variable whose name starts with `#` was made up by a translation: it is never shown or warned about.
//! The parsers limit the depth of terms, so that code may recurse over them.

use anset_terms::{Name, Signature, Symbol};

use crate::Span;

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The statements outside any `#program` directive, and those of each directive, in source order.
    pub sections: Vec<Section>,
    /// `#include <incmode>.` was read.
    pub incremental: bool,
    /// A query such as `p(X)?` was read. It has become `#show` statements, and asks for consequences.
    pub query: Option<Span>,
}

/// A stretch of one program part. Several sections may have the same name.
#[derive(Clone, Debug)]
pub struct Section {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub statements: Vec<Statement>,
    /// Facts made of plain ground terms. They have no statement, so that millions of them cost little.
    pub facts: Vec<Facts>,
}

/// Facts of one predicate. Constants in them are not replaced yet, and rows may repeat.
#[derive(Clone, Debug)]
pub struct Facts {
    pub signature: Signature,
    /// The rows, one after another.
    pub arguments: Vec<Symbol>,
    /// For each row, the offset at which it starts in the source, or 0 if it has none.
    pub offsets: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    Rule {
        head: Head,
        body: Vec<BodyLiteral>,
    },
    /// A weak constraint, or one element of `#minimize`; for `#maximize` the weight is negated.
    Minimize {
        weight: Term,
        priority: Term,
        tuple: Vec<Term>,
        body: Vec<BodyLiteral>,
    },
    /// `#show.`
    ShowNothing,
    /// `#show p/1.`, which hides the predicates that no such statement names.
    ShowSignature(Signature),
    /// Lparse's `hide p(X).`, which leaves other predicates as they are.
    HideSignature(Signature),
    ShowTerm {
        term: Term,
        body: Vec<BodyLiteral>,
    },
    /// `#const`. One marked `[override]`, or given with `-c`, is not a default.
    Constant {
        name: Name,
        value: Term,
        is_default: bool,
    },
    Defined(Signature),
    /// `value` is `None` for the default, `false`.
    External {
        atom: Atom,
        body: Vec<BodyLiteral>,
        value: Option<Term>,
    },
    ProjectSignature(Signature),
    ProjectAtom {
        atom: Atom,
        body: Vec<BodyLiteral>,
    },
    Heuristic {
        atom: Atom,
        body: Vec<BodyLiteral>,
        // Boxed, or this rare statement would set the size of all.
        bias: Box<Term>,
        priority: Box<Term>,
        modifier: Box<Term>,
    },
    Edge {
        from: Term,
        to: Term,
        body: Vec<BodyLiteral>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    /// One literal without a condition. A constraint has `#false` here.
    Literal(Literal),
    Disjunction(Vec<Conditional>),
    /// `1 { a : b } 2`
    Choice(Aggregate<Conditional>),
    /// `#sum { 1,x : a : b } = 2`
    Aggregate(AggregateFunction, Aggregate<HeadElement>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum BodyLiteral {
    Literal(Literal),
    /// `a : b, c`, also with an empty condition.
    Conditional(Conditional),
    /// `1 { a : b } 2`, which counts distinct literals.
    Cardinality(Sign, Aggregate<Conditional>),
    Aggregate(Sign, AggregateFunction, Aggregate<BodyElement>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Aggregate<Element> {
    pub elements: Vec<Element>,
    /// At most two.
    pub guards: Vec<Guard>,
    pub span: Span,
}

/// What stands to the right of a value, as in `#count {..} <= 3`. A guard written on the left is turned round.
#[derive(Clone, Debug, PartialEq)]
pub struct Guard {
    pub relation: Relation,
    pub term: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateFunction {
    Count,
    Sum,
    SumPlus,
    Min,
    Max,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Conditional {
    pub literal: Literal,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct BodyElement {
    pub tuple: Vec<Term>,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct HeadElement {
    pub tuple: Vec<Term>,
    pub literal: Literal,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    pub sign: Sign,
    pub kind: LiteralKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Positive,
    Not,
    NotNot,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LiteralKind {
    Boolean(bool),
    Atom(Atom),
    /// A chain such as `1 < X <= 4`, with at least one guard. The sign covers all of it.
    Comparison(Term, Vec<Guard>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    pub name: Name,
    /// Classical negation.
    pub negated: bool,
    /// The argument lists of a pool such as `p(1,2;3)`. There is at least one, which may be empty.
    pub alternatives: Vec<Vec<Term>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Relation {
    /// The relation with its sides swapped.
    #[must_use]
    pub fn flipped(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Greater => Self::Less,
            Self::GreaterEqual => Self::LessEqual,
            Self::Equal | Self::NotEqual => self,
        }
    }

    /// The relation that holds exactly when this one does not.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::GreaterEqual => Self::Less,
        }
    }

    /// Whether the relation holds between two values that compare as `ordering`.
    #[inline]
    pub fn accepts(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::LessEqual => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::GreaterEqual => ordering.is_ge(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TermKind {
    /// A number, a string, a constant, `#inf`, `#sup`, or a whole ground term.
    Symbol(Symbol),
    Variable(Name),
    /// `_`
    Anonymous,
    /// A compound term, or with `Name::TUPLE` a tuple. `f(a;b)` is a pool of two functions.
    Function(Name, Vec<Term>),
    Unary(UnaryOperator, Box<Term>),
    Binary(BinaryOperator, Box<[Term; 2]>),
    Interval(Box<[Term; 2]>),
    Pool(Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Minus,
    Complement,
    Absolute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    And,
    Or,
    Xor,
}
