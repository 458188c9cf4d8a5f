//! The normal form that the grounder works on: a conjunction of goals, and what to do with each match.
//!
//! Aggregates, conditions and directives have all become such rules over auxiliary predicates, so there is one join
//! engine and one fixpoint loop.

mod term;

use anset_syntax::Span;
use anset_syntax::ast::Relation;
use anset_terms::Name;
pub use term::{Term, Variable, bind_all};

use crate::aggregate::AggregateId;
use crate::database::PredicateId;
use crate::trace::Role;

#[derive(Clone, Debug)]
pub struct Rule {
    pub effect: Effect,
    pub head: Vec<Atom>,
    pub goals: Vec<Goal>,
    /// Not every one need occur in the rule.
    pub variables: Vec<Declaration>,
    pub statement: Span,
    pub role: Role,
}

/// What a match of the body does to the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Makes a constraint, a normal rule or a disjunction.
    Derive,
    Choose,
    /// Like `Derive`, for an auxiliary atom whose literal is read only once all its rules are known. An atom with a
    /// single rule of a single literal is then just that literal.
    Collect,
    /// Records that the body is possible: the head becomes a fact.
    Mark,
    /// Makes the first head atom possible, for a disjunction that is put together later, and marks the second.
    Offer,
    /// Makes the first head atom external, and marks the second.
    External,
    /// No join: the rule stands for an aggregate in the dependency graph, and evaluates it.
    Evaluate(AggregateId),
}

impl Effect {
    /// Whether it matters under which conditions the body holds, or only that it can.
    pub fn needs_literals(self) -> bool {
        matches!(self, Self::Derive | Self::Choose | Self::Collect)
    }
}

/// Where a variable first occurs. One that the rewriting made up has no name.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub name: Option<Name>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    pub predicate: PredicateId,
    pub arguments: Box<[Term]>,
}

impl Atom {
    pub fn over(predicate: PredicateId, variables: impl IntoIterator<Item = Variable>) -> Self {
        Self { predicate, arguments: variables.into_iter().map(Term::Variable).collect() }
    }

    /// The arguments, if they hold no variable.
    pub fn ground_arguments(&self) -> Option<smallvec::SmallVec<[anset_terms::Symbol; 8]>> {
        self.arguments.iter().map(Term::as_symbol).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Goal {
    Atom(AtomGoal),
    Compare(Relation, [Term; 2]),
    /// The first term, a variable, is an integer from the second to the third.
    Range(Box<[Term; 3]>, Span),
    /// The term is an integer. If it is not, the user hears that a tuple is ignored.
    Weight(Term, Span),
}

#[derive(Clone, Debug)]
pub struct AtomGoal {
    pub atom: Atom,
    pub test: Test,
    pub providers: Providers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Positive,
    /// Binds like `Positive`, but adds no literal to the ground body.
    Silent,
    /// A positive literal that binds nothing and need not be derivable yet, so that its loop is kept.
    Assumed,
    Not,
    NotNot,
}

impl Test {
    pub fn binds(self) -> bool {
        matches!(self, Self::Positive | Self::Silent)
    }
}

/// The state of the rules that can derive a goal's atom, at the time when its own rule is ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Providers {
    Done,
    /// They are not all done. For a goal that binds, they are in the rule's own component.
    Open,
}

impl Goal {
    pub fn atom(test: Test, atom: Atom) -> Self {
        Self::Atom(AtomGoal { atom, test, providers: Providers::Done })
    }

    pub fn never() -> Self {
        Self::Compare(Relation::NotEqual, [0, 0].map(|value| Term::Symbol(value.into())))
    }

    /// Holds if the term has a value.
    pub fn defined(term: Term) -> Self {
        Self::Compare(Relation::LessEqual, [term.clone(), term])
    }

    pub fn is_never(&self) -> bool {
        matches!(self, Self::Compare(Relation::NotEqual, [Term::Symbol(left), Term::Symbol(right)]) if left == right)
    }

    pub fn as_atom(&self) -> Option<&AtomGoal> {
        if let Self::Atom(goal) = self { Some(goal) } else { None }
    }

    /// The atom, if the goal takes its bindings from that atom's relation.
    pub fn as_binder(&self) -> Option<&Atom> {
        self.as_atom().filter(|goal| goal.test.binds()).map(|goal| &goal.atom)
    }

    /// The atom, if the goal binds from a relation that grows with the rule's own component.
    pub fn as_recursive(&self) -> Option<&Atom> {
        self.as_atom().filter(|goal| goal.test.binds() && goal.providers == Providers::Open).map(|goal| &goal.atom)
    }

    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Atom(goal) => &goal.atom.arguments,
            Self::Compare(_, sides) => sides,
            Self::Range(terms, _) => &terms[..],
            Self::Weight(term, _) => std::slice::from_ref(term),
        }
    }

    pub fn is_known(&self, bound: &[bool]) -> bool {
        self.terms().iter().all(|term| term.is_known(bound))
    }

    /// Marks the variables that the goal can bind, given the bound ones, and says whether any is new.
    pub fn bind(&self, bound: &mut [bool]) -> bool {
        match self {
            Self::Atom(goal) => goal.test.binds() && bind_all(&goal.atom.arguments, bound),
            Self::Compare(Relation::Equal, sides) => {
                (0..2).any(|side| sides[1 - side].is_known(bound) && sides[side].bind(bound))
            }
            Self::Compare(..) | Self::Weight(..) => false,
            Self::Range(terms, _) => terms[1..].iter().all(|term| term.is_known(bound)) && terms[0].bind(bound),
        }
    }
}

/// Extends `bound` by all that the goals can bind together.
pub fn bind_to_fixpoint(goals: &[Goal], bound: &mut [bool]) {
    while goals.iter().fold(false, |progress, goal| goal.bind(bound) | progress) {}
}

/// The distinct variables of some terms, in ascending order.
pub fn variables_of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Variable> {
    let mut variables = Vec::new();
    for term in terms {
        term.for_each_variable(&mut |variable| variables.push(variable));
    }
    variables.sort_unstable();
    variables.dedup();
    variables
}

impl Rule {
    pub fn head_terms(&self) -> impl Iterator<Item = &Term> + Clone {
        self.head.iter().flat_map(|atom| &atom.arguments)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.head_terms().chain(self.goals.iter().flat_map(Goal::terms))
    }

    /// Whether the rule is ground already, so that it needs no join.
    pub fn is_propositional(&self) -> bool {
        self.goals.iter().all(|goal| goal.as_atom().is_some()) && self.terms().all(|term| term.as_symbol().is_some())
    }

    /// A rule for an auxiliary atom, with this rule's variables and origin.
    pub fn auxiliary(&self, effect: Effect, head: Atom, goals: Vec<Goal>) -> Self {
        let variables = self.variables.clone();
        Self { effect, head: vec![head], goals, variables, statement: self.statement, role: Role::Auxiliary }
    }
}
