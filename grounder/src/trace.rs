//! Where each ground rule came from, recorded when [`Options::trace`](crate::Options) asks for it.
//!
//! Atoms are symbols here, so facts and absent atoms are named as well. An atom whose name starts with `#` is
//! auxiliary: it stands for an aggregate, one of its tuples, or a projection, and has instances of its own.

use std::ops::Range;

use anset_ir::RuleId;
use anset_syntax::Span;
use anset_terms::{Name, Symbol, Symbols};

/// The name of a projection is this, and then its pattern with a [`GAP`] for each argument.
pub(crate) const PROJECTION: &str = "some ";
/// No term prints as a text with a line break.
pub(crate) const GAP: char = '\n';

/// If this is the auxiliary atom that a literal such as `not p(1,_)` negates: that pattern.
pub fn projected_pattern(atom: Symbol, symbols: &Symbols) -> Option<String> {
    let function = symbols.as_function(atom)?;
    let (template, _) = symbols.text(function.name).strip_prefix('#')?.strip_prefix(PROJECTION)?.rsplit_once('#')?;
    let arguments = function.arguments.iter().map(|&argument| symbols.display(argument)).chain([String::new()]);
    Some(template.split(GAP).zip(arguments).map(|(text, argument)| text.to_owned() + &argument).collect())
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// In the order of grounding: the positive body of an instance was derived by earlier ones, or is among `facts`.
    /// Only an aggregate that is recursive can mention later tuples.
    pub instances: Vec<Instance>,
    /// The plain facts, each with the offset at which it starts in the source, or 0.
    pub facts: Vec<(Symbol, u32)>,
}

/// Which part of a statement an instance stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A normal or disjunctive rule. One that needs its own head to be false is a `Constraint`.
    Rule,
    /// One element of a choice or of a head aggregate.
    Choice,
    Constraint,
    /// The constraint that keeps the bounds of a choice or of a head aggregate.
    Bounds,
    /// An atom of a disjunction with conditions. Its rule is made from the `Aggregate` instance that follows.
    Disjunct,
    External,
    /// The constraint that `p` and `-p`, which are its positive body, do not both hold. It has no statement.
    Clash,
    /// An aggregate or a conditional literal. Its span is its own, and its positive body lists its tuples.
    Aggregate,
    /// A rule for an auxiliary atom.
    Auxiliary,
}

/// One ground instance of a source rule. An instance whose body is false by the facts alone is not recorded.
#[derive(Clone, Debug)]
pub struct Instance {
    pub statement: Span,
    pub role: Role,
    pub bindings: Vec<(Name, Symbol)>,
    pub head: Vec<Symbol>,
    pub positive: Vec<Symbol>,
    /// The atoms under one `not`.
    pub negative: Vec<Symbol>,
    /// The atoms under `not not`.
    pub doubly_negative: Vec<Symbol>,
    /// The ground rule that it became; empty if the head was or became a fact. A constraint that the facts alone
    /// violate becomes a rule with neither head nor body.
    pub rules: Range<RuleId>,
}

impl Instance {
    pub(crate) fn new(statement: Span, role: Role, rules: Range<RuleId>) -> Self {
        Self {
            statement,
            role,
            bindings: Vec::new(),
            head: Vec::new(),
            positive: Vec::new(),
            negative: Vec::new(),
            doubly_negative: Vec::new(),
            rules,
        }
    }
}
