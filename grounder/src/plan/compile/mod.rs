//! From a rule and an order to a [`Plan`].

mod outputs;
mod terms;

use std::mem::take;

use anset_syntax::ast::Relation;
use anset_terms::Symbols;
pub use outputs::traced_variables;

use super::order::shapes;
use super::{Level, Op, Order, Outlook, Plan, Register, Source};
use crate::database::{Database, PredicateId, Shape};
use crate::rule::{Atom, AtomGoal, Goal, Providers, Rule, Term, Test};

/// Below this many rows for each key, a sorted index does not pay.
const WORTH_SORTING: f64 = 16.0;

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    /// Every atom of the body and every named variable go into the record.
    pub trace: bool,
    /// The predicates that gain rows while the plan is in use, in ascending order.
    pub growing: &'a [PredicateId],
}

struct Compiler<'a> {
    rule: &'a Rule,
    plan: Plan,
    /// For each register, the level that writes it.
    written_at: Vec<usize>,
    bound: Vec<bool>,
    homes: Vec<Register>,
    computed: Vec<(&'a Term, Register)>,
    /// Terms that must match a value, and cannot be told to yet.
    pending: Vec<(&'a Term, Register)>,
    waiting: Vec<usize>,
    /// For each goal, the register with its row.
    rows: Vec<Option<Register>>,
    ops: Vec<Op>,
    culprit: usize,
}

pub fn compile(rule: &Rule, order: &Order, setting: Setting, database: &mut Database, symbols: &Symbols) -> Plan {
    let mut compiler = Compiler {
        rule,
        plan: Plan::default(),
        written_at: Vec::new(),
        bound: vec![false; rule.variables.len()],
        homes: vec![0; rule.variables.len()],
        computed: Vec::new(),
        pending: Vec::new(),
        waiting: (0..rule.goals.len()).filter(|&goal| !is_left_for_last(&rule.goals[goal])).collect(),
        rows: vec![None; rule.goals.len()],
        ops: Vec::new(),
        culprit: 0,
    };
    let unused = compiler.allocate(1);
    compiler.end_level(Vec::new(), Source::Once, unused);
    for &goal in &order.generators {
        compiler.waiting.retain(|&other| other != goal);
        match &rule.goals[goal] {
            Goal::Atom(atom) => compiler.loop_over_atom(goal, atom, setting, database, symbols),
            Goal::Range(terms, _) => compiler.loop_over_range(goal, &terms[0]),
            Goal::Compare(..) | Goal::Weight(..) => unreachable!("tests generate nothing"),
        }
    }
    debug_assert!(compiler.waiting.is_empty() && compiler.pending.is_empty());
    let mut plan = compiler.finish(order, setting, database);
    for depth in 0..plan.levels.len() {
        plan.levels[depth].outlook = Outlook::of(&plan.levels[depth], plan.levels.get(depth + 1), database);
    }
    plan
}

/// Whether a goal is dealt with only once the rest has matched.
fn is_left_for_last(goal: &Goal) -> bool {
    match goal {
        Goal::Atom(goal) => !goal.test.binds() && goal.providers == Providers::Open,
        other => matches!(other, Goal::Weight(..)),
    }
}

/// The order of tests. Arithmetic comes after plain atoms, which may be there to keep it defined.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    Comparison,
    Probe,
    Arithmetic,
    Functions,
    ComputedProbe,
}

impl Effort {
    fn of(goal: &Goal) -> Self {
        match (goal.as_atom(), goal.terms().iter().any(Term::computes)) {
            (Some(_), false) => Self::Probe,
            (Some(_), true) => Self::ComputedProbe,
            _ if goal.terms().iter().any(|term| matches!(term, Term::Function(..))) => Self::Functions,
            (None, false) => Self::Comparison,
            (None, true) => Self::Arithmetic,
        }
    }
}

impl<'a> Compiler<'a> {
    fn loop_over_atom(
        &mut self,
        position: usize,
        goal: &'a AtomGoal,
        setting: Setting,
        database: &mut Database,
        symbols: &Symbols,
    ) {
        let Atom { predicate, ref arguments } = goal.atom;
        let relation = &mut database[predicate];
        let shapes = shapes(arguments, &self.bound);
        let sorted_by = (0..arguments.len()).find(|&column| {
            shapes[column] == Shape::Any
                && self.waiting.iter().any(|&other| self.as_limit(other, &arguments[column]).is_some())
                && setting.growing.binary_search(&predicate).is_err()
                && !self.bound.iter().all(|bound| !bound)
                && relation.rows_per_key(&shapes, symbols) >= WORTH_SORTING
        });
        let source = if sorted_by.is_none() && shapes.iter().all(|shape| *shape == Shape::Any) {
            Source::Scan { predicate, window: position }
        } else {
            let mut key = Vec::new();
            self.index_key(arguments, &shapes, &mut key);
            let limits = sorted_by.map(|column| self.take_limits(&arguments[column])).unwrap_or_default();
            let window = (goal.providers == Providers::Open).then_some(position);
            Source::Lookup { predicate, index: relation.index(shapes.clone(), sorted_by), key, window, limits }
        };
        let (setup, target) = (take(&mut self.ops), self.allocate(1 + arguments.len()));
        self.rows[position] = Some(target);
        self.match_rest(arguments, &shapes, target + 1);
        self.end_level(setup, source, target);
    }

    /// The goal as `variable relation bound`, if it is an inequality with a known bound.
    fn as_limit(&self, goal: usize, variable: &Term) -> Option<(Relation, &'a Term)> {
        match &self.rule.goals[goal] {
            _ if !matches!(variable, Term::Variable(_)) => None,
            Goal::Compare(Relation::Equal | Relation::NotEqual, _) => None,
            Goal::Compare(relation, [left, right]) if left == variable && right.is_known(&self.bound) => {
                Some((*relation, right))
            }
            Goal::Compare(relation, [left, right]) if right == variable && left.is_known(&self.bound) => {
                Some((relation.flipped(), left))
            }
            _ => None,
        }
    }

    fn take_limits(&mut self, variable: &Term) -> Vec<(Relation, Register)> {
        let mut limits = Vec::new();
        for goal in take(&mut self.waiting) {
            match self.as_limit(goal, variable) {
                Some((relation, bound)) => limits.push((relation, self.value(bound))),
                None => self.waiting.push(goal),
            }
        }
        limits
    }

    fn loop_over_range(&mut self, goal: usize, member: &'a Term) {
        let [low, high] = self.interval(goal);
        let (setup, target) = (take(&mut self.ops), self.allocate(1));
        self.match_term(member, target);
        self.end_level(setup, Source::Range { low, high }, target);
    }

    fn interval(&mut self, goal: usize) -> [Register; 2] {
        let Goal::Range(terms, span) = &self.rule.goals[goal] else { unreachable!("only a range has ends") };
        let [low, high] = [1, 2].map(|end| self.value(&terms[end]));
        self.ops.push(Op::Interval { low, high, span: *span });
        [low, high]
    }

    fn end_level(&mut self, setup: Vec<Op>, source: Source, target: Register) {
        while self.add_test() {}
        let is_arithmetic =
            |op: &&Op| matches!(op, Op::Equal(..) | Op::Compare(..) | Op::Unary { .. } | Op::Binary { .. });
        let arithmetic = &self.ops[..self.ops.iter().take_while(is_arithmetic).count()];
        let sieved = arithmetic.iter().rposition(|op| matches!(op, Op::Equal(..))).map_or(0, |last| last + 1);
        self.plan.levels.push(Level {
            sieved,
            outlook: None,
            setup,
            source,
            target,
            tests: take(&mut self.ops),
            culprit: take(&mut self.culprit),
        });
    }

    /// Compiles the cheapest goal or match that needs no loop, if there is one.
    fn add_test(&mut self) -> bool {
        let goals = &self.rule.goals;
        let is_ready = |goal: &Goal| match goal {
            Goal::Compare(Relation::Equal, sides) => sides.iter().any(|side| side.is_known(&self.bound)),
            _ => goal.is_known(&self.bound),
        };
        let ready = self.waiting.iter().enumerate().filter(|&(_, &goal)| is_ready(&goals[goal]));
        let cheapest = ready.map(|(position, &goal)| (Effort::of(&goals[goal]), position)).min();
        let matchable = self.pending.iter().position(|(term, _)| self.can_match(term));
        if let Some((_, position)) = cheapest.filter(|&(effort, _)| matchable.is_none() || effort < Effort::Arithmetic)
        {
            let goal = self.waiting.remove(position);
            self.test(goal);
        } else if let Some(position) = matchable {
            let (term, value) = self.pending.remove(position);
            self.match_term(term, value);
        } else {
            return false;
        }
        true
    }

    fn test(&mut self, position: usize) {
        match &self.rule.goals[position] {
            Goal::Atom(goal) => {
                let key = goal.atom.arguments.iter().map(|argument| self.key(argument)).collect();
                let window = (goal.providers == Providers::Open).then_some(position as u32);
                let (predicate, negated) = (goal.atom.predicate, goal.test == Test::Not);
                self.rows[position] = Some(self.compute(|row| Op::Probe { predicate, key, window, negated, row }));
            }
            Goal::Compare(Relation::Equal, sides) => {
                let known = usize::from(!sides[0].is_known(&self.bound));
                let value = self.value(&sides[known]);
                self.match_term(&sides[1 - known], value);
            }
            Goal::Compare(relation, [Term::Function(f, left), Term::Function(g, right)])
                if f == g && left.len() == right.len() =>
            {
                let pairs = left.iter().zip(right).map(|(left, right)| [self.value(left), self.value(right)]).collect();
                self.ops.push(Op::CompareEach(*relation, pairs));
            }
            Goal::Compare(relation, sides) => {
                let [left, right] = sides.each_ref().map(|side| self.value(side));
                self.ops.push(Op::Compare(*relation, left, right));
            }
            Goal::Range(terms, _) => {
                // Nothing but integers lies between two integers.
                let ([low, high], member) = (self.interval(position), self.value(&terms[0]));
                self.ops.extend([
                    Op::Compare(Relation::LessEqual, low, member),
                    Op::Compare(Relation::LessEqual, member, high),
                ]);
            }
            Goal::Weight(term, span) => {
                let weight = self.value(term);
                self.ops.push(Op::Weight(weight, *span));
            }
        }
    }
}
