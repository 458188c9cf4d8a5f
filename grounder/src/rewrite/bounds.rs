//! Finite ranges for variables that only linear comparisons bound, as in `p(X) :- 0 < 2*X < 7.`

use std::collections::BTreeMap;

use anset_syntax::Span;
use anset_syntax::ast::{BinaryOperator, Relation, UnaryOperator};
use anset_terms::Symbol;
use num_integer::Integer;

use crate::rule::{Goal, Term, Variable, variables_of};

/// Comparisons that contradict each other can tighten their bounds for ever.
const MOST_ROUNDS: usize = 200;

/// A constant plus multiples of variables. As an inequality it says that it is not negative.
#[derive(Clone, Default)]
struct Linear {
    constant: i64,
    factors: BTreeMap<Variable, i64>,
}

impl Linear {
    fn of(term: &Term) -> Option<Self> {
        let zero = Self::default();
        match term {
            Term::Symbol(symbol) => Some(Self { constant: symbol.as_inline()?.into(), ..zero }),
            Term::Variable(variable) => Some(Self { constant: 0, factors: [(*variable, 1)].into() }),
            Term::Unary(UnaryOperator::Minus, operand, _) => zero.plus(-1, &Self::of(operand)?),
            Term::Binary(operator, operands, _) => {
                let (left, right) = (Self::of(&operands[0])?, Self::of(&operands[1])?);
                match operator {
                    BinaryOperator::Add => left.plus(1, &right),
                    BinaryOperator::Subtract => left.plus(-1, &right),
                    BinaryOperator::Multiply if left.factors.is_empty() => zero.plus(left.constant, &right),
                    BinaryOperator::Multiply if right.factors.is_empty() => zero.plus(right.constant, &left),
                    _ => None,
                }
            }
            Term::Function(..) | Term::Unary(..) => None,
        }
    }

    fn plus(mut self, scale: i64, other: &Self) -> Option<Self> {
        self.constant = self.constant.checked_add(other.constant.checked_mul(scale)?)?;
        for (&variable, &factor) in &other.factors {
            let sum = self.factors.entry(variable).or_default();
            *sum = sum.checked_add(factor.checked_mul(scale)?)?;
        }
        self.factors.retain(|_, factor| *factor != 0);
        Some(self)
    }

    /// `low + gap <= high`
    fn at_most(low: &Term, gap: i64, high: &Term) -> Option<Self> {
        Self { constant: -gap, ..Self::default() }.plus(1, &Self::of(high)?)?.plus(-1, &Self::of(low)?)
    }
}

fn inequalities(goal: &Goal) -> [Option<Linear>; 2] {
    match goal {
        Goal::Range(terms, _) => [Linear::at_most(&terms[1], 0, &terms[0]), Linear::at_most(&terms[0], 0, &terms[2])],
        Goal::Compare(relation, [left, right]) => match relation {
            Relation::Equal => [Linear::at_most(left, 0, right), Linear::at_most(right, 0, left)],
            Relation::Less => [Linear::at_most(left, 1, right), None],
            Relation::LessEqual => [Linear::at_most(left, 0, right), None],
            Relation::Greater => [Linear::at_most(right, 1, left), None],
            Relation::GreaterEqual => [Linear::at_most(right, 0, left), None],
            Relation::NotEqual => [None, None],
        },
        Goal::Atom(_) | Goal::Weight(..) => [None, None],
    }
}

/// The least and the greatest value of a variable, as far as they are known.
type Interval = [Option<i128>; 2];

/// Narrows the intervals by one inequality, and says whether any has changed.
fn narrow(inequality: &Linear, intervals: &mut [Interval]) -> bool {
    let mut changed = false;
    for (&variable, &factor) in &inequality.factors {
        let mut others = inequality.factors.iter().filter(|&(&other, _)| other != variable);
        let slack = others.try_fold(i128::from(inequality.constant), |sum, (other, &factor)| {
            sum.checked_add(intervals[other.index()][usize::from(factor > 0)]?.checked_mul(factor.into())?)
        });
        let Some(reach) = slack.map(|slack| Integer::div_floor(&slack, &i128::from(factor).abs())) else { continue };
        let [low, high] = &mut intervals[variable.index()];
        if factor > 0 && low.is_none_or(|low| low < reach.saturating_neg()) {
            (*low, changed) = (Some(reach.saturating_neg()), true);
        } else if factor < 0 && high.is_none_or(|high| high > reach) {
            (*high, changed) = (Some(reach), true);
        }
    }
    changed
}

/// Adds a range for each unbound variable that has two ends, and says whether there was any.
pub fn add_ranges(goals: &mut Vec<Goal>, outer: &[Goal], bound: &[bool]) -> bool {
    let system: Vec<_> = goals.iter().chain(outer).flat_map(inequalities).flatten().collect();
    let mut intervals = vec![[None; 2]; bound.len()];
    let is_empty = |interval: &Interval| matches!(interval, [Some(low), Some(high)] if low > high);
    for _ in 0..MOST_ROUNDS {
        let changed = system.iter().fold(false, |changed, inequality| narrow(inequality, &mut intervals) | changed);
        if intervals.iter().any(is_empty) {
            goals.push(Goal::never());
            return true;
        }
        if !changed {
            break;
        }
    }
    let count = goals.len();
    let end = |end: Option<i128>| Symbol::inline(end?.try_into().ok()?).map(Term::Symbol);
    for variable in variables_of(goals.iter().flat_map(Goal::terms)) {
        if let (false, [Some(low), Some(high)]) = (bound[variable.index()], intervals[variable.index()].map(end)) {
            goals.push(Goal::Range([Term::Variable(variable), low, high].into(), Span::NONE));
        }
    }
    goals.len() > count
}
