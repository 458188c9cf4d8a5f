//! The order of a join: greedy on estimated rows, from each possible start.

use anset_syntax::ast::Relation;
use anset_terms::Symbols;

use crate::database::{Database, Shape};
use crate::rule::{Goal, Rule, Term, Test};

/// With more goals than this, only the start that looks best is tried.
const MOST_STARTS: usize = 12;
/// The guess for a range whose ends vary.
const TYPICAL_RANGE: f64 = 30.0;

#[derive(Clone, Default)]
pub struct Order {
    /// The goals that are looped over, outermost first. The others become tests as soon as they can.
    pub generators: Vec<usize>,
    pub matches: f64,
    /// The rows looked at and put into indexes.
    pub steps: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Waiting,
    /// Its value is there, but parts of it cannot be matched yet.
    Joined,
    Done,
}

#[derive(Clone)]
struct Partial<'a> {
    goals: &'a [Goal],
    bound: Vec<bool>,
    status: Vec<Status>,
    order: Order,
}

/// Orders a safe rule. The goal that has the new rows, if any, comes first.
pub fn order(rule: &Rule, delta: Option<usize>, database: &mut Database, symbols: &Symbols) -> Order {
    let mut root = Partial {
        goals: &rule.goals,
        bound: vec![false; rule.variables.len()],
        status: vec![Status::Waiting; rule.goals.len()],
        order: Order { matches: 1.0, ..Order::default() },
    };
    root.settle();
    let mut starts: Vec<_> = root.candidates().collect();
    if let Some(delta) = delta.filter(|delta| starts.contains(delta)) {
        starts = vec![delta];
    } else if starts.is_empty() || starts.len() > MOST_STARTS {
        return root.complete(database, symbols);
    }
    let orders = starts.into_iter().map(|start| root.with(start, database, symbols).complete(database, symbols));
    // Source order wins unless it is clearly worse, so that atoms are numbered as their author would expect.
    orders.reduce(|best, next| if next.steps < 0.8 * best.steps { next } else { best }).unwrap_or_default()
}

impl Partial<'_> {
    fn candidates(&self) -> impl Iterator<Item = usize> {
        (0..self.goals.len())
            .filter(|&goal| self.status[goal] == Status::Waiting && self.goals[goal].bind(&mut self.bound.clone()))
    }

    fn complete(mut self, database: &mut Database, symbols: &Symbols) -> Order {
        loop {
            let extensions = self.candidates().map(|goal| self.with(goal, database, symbols));
            match extensions.min_by(|left, right| left.order.matches.total_cmp(&right.order.matches)) {
                Some(best) => self = best,
                None => return self.order,
            }
        }
    }

    fn with(&self, goal: usize, database: &mut Database, symbols: &Symbols) -> Self {
        let mut next = self.clone();
        let fan_out = match &self.goals[goal] {
            Goal::Atom(goal) => {
                let relation = &mut database[goal.atom.predicate];
                let shapes = shapes(&goal.atom.arguments, &self.bound);
                if shapes.iter().any(|shape| *shape != Shape::Any) {
                    next.order.steps += f64::from(relation.len());
                }
                relation.rows_per_key(&shapes, symbols)
            }
            other => {
                let end =
                    |position: usize| symbols.as_integer(other.terms()[position].as_symbol()?).map(|end| end as f64);
                end(1).zip(end(2)).map_or(TYPICAL_RANGE, |(low, high)| (high - low + 1.0).max(0.0))
            }
        };
        next.order.steps += self.order.matches * (1.0 + fan_out);
        next.order.matches *= fan_out;
        next.order.generators.push(goal);
        next.status[goal] = Status::Joined;
        next.settle();
        next
    }

    /// Takes every goal that needs no loop.
    fn settle(&mut self) {
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for (goal, status) in self.goals.iter().zip(&mut self.status).filter(|(_, status)| **status != Status::Done)
            {
                if goal.is_known(&self.bound) {
                    self.order.matches *= if *status == Status::Waiting { selectivity(goal) } else { 1.0 };
                    *status = Status::Done;
                } else if (*status == Status::Joined || matches!(goal, Goal::Compare(..))) && goal.bind(&mut self.bound)
                {
                    (*status, progress) = (Status::Joined, true);
                }
            }
        }
    }
}

/// The share of matches that a test is taken to pass.
fn selectivity(goal: &Goal) -> f64 {
    match goal {
        Goal::Atom(goal) if goal.test.binds() || goal.test == Test::NotNot => 0.5,
        Goal::Compare(Relation::Equal, _) => 0.1,
        Goal::Atom(_) | Goal::Compare(Relation::NotEqual, _) | Goal::Weight(..) => 0.95,
        Goal::Compare(..) | Goal::Range(..) => 0.5,
    }
}

/// What an index can be asked about these terms.
pub fn shapes(terms: &[Term], bound: &[bool]) -> Box<[Shape]> {
    let shape = |term: &Term| match term {
        _ if term.is_known(bound) => Shape::Key,
        Term::Function(name, arguments) => Shape::Function(*name, shapes(arguments, bound)),
        _ => Shape::Any,
    };
    terms.iter().map(shape).collect()
}
