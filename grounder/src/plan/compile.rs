//! From a rule and an order to a [`Plan`].

use std::mem::take;

use anset_syntax::ast::{BinaryOperator, Relation, UnaryOperator};
use anset_terms::{Name, Symbol, Symbols};

use super::order::shapes;
use super::{ABSENT, Level, Op, Order, Part, PartForm, Plan, Register, Source};
use crate::database::{Database, PredicateId, Shape};
use crate::rule::{Atom, AtomGoal, Goal, Providers, Rule, Term, Test, Variable, variables_of};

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
        plan: Plan {
            registers: Vec::new(),
            levels: Vec::new(),
            finish: Vec::new(),
            outputs: Vec::new(),
            parts: Vec::new(),
            resume: 0,
            assumed_certain: Vec::new(),
        },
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
    compiler.finish(setting, database)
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
    fn allocate(&mut self, count: usize) -> Register {
        let first = self.plan.registers.len();
        self.plan.registers.resize(first + count, ABSENT);
        self.written_at.resize(first + count, self.plan.levels.len());
        first as Register
    }

    fn constant(&mut self, value: Symbol) -> Register {
        self.plan.registers.push(value);
        self.written_at.push(0);
        self.plan.registers.len() as Register - 1
    }

    fn read(&mut self, register: Register) -> Register {
        let level = self.written_at[register as usize];
        if level < self.plan.levels.len() {
            self.culprit = self.culprit.max(level);
        }
        register
    }

    /// Adds an operation that writes a new register.
    fn compute(&mut self, op: impl FnOnce(Register) -> Op) -> Register {
        let result = self.allocate(1);
        self.ops.push(op(result));
        result
    }

    /// The register with the value of a known term.
    fn value(&mut self, term: &'a Term) -> Register {
        if let Some(&(_, register)) = self.computed.iter().find(|(computed, _)| *computed == term) {
            return self.read(register);
        }
        let register = match term {
            Term::Symbol(symbol) => return self.constant(*symbol),
            Term::Variable(variable) => return self.read(self.homes[variable.index()]),
            Term::Function(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.value(argument)).collect();
                self.compute(|result| Op::Build { name: *name, arguments, result, interned: true })
            }
            &Term::Unary(operator, ref operand, span) => {
                let operand = self.value(operand);
                self.compute(|result| Op::Unary { operator, operand, result, span: Some(span) })
            }
            &Term::Binary(operator, ref operands, span) => {
                let [left, right] = operands.each_ref().map(|operand| self.value(operand));
                self.compute(|result| Op::Binary { operator, left, right, result, span: Some(span) })
            }
        };
        self.computed.push((term, register));
        register
    }

    /// Like `value`, for a term that is only looked for, and so need not be interned.
    fn key(&mut self, term: &'a Term) -> Register {
        match term {
            Term::Function(name, arguments) if self.computed.iter().all(|(computed, _)| *computed != term) => {
                let arguments = arguments.iter().map(|argument| self.key(argument)).collect();
                self.compute(|result| Op::Build { name: *name, arguments, result, interned: false })
            }
            _ => self.value(term),
        }
    }

    fn index_key(&mut self, terms: &'a [Term], shapes: &[Shape], key: &mut Vec<Register>) {
        for (term, shape) in terms.iter().zip(shapes) {
            match shape {
                Shape::Any => {}
                Shape::Key => key.push(self.key(term)),
                Shape::Function(_, shapes) => self.index_key(term.children(), shapes, key),
            }
        }
    }

    /// Matches what an index has not, of terms whose values lie in the registers from `first`.
    fn match_rest(&mut self, terms: &'a [Term], shapes: &[Shape], first: Register) {
        for ((term, shape), register) in terms.iter().zip(shapes).zip(first..) {
            match shape {
                Shape::Any => self.match_term(term, register),
                Shape::Key => {}
                Shape::Function(name, shapes) => {
                    let first = self.open(term, *name, register);
                    self.match_rest(term.children(), shapes, first);
                }
            }
        }
    }

    fn open(&mut self, term: &'a Term, name: Name, function: Register) -> Register {
        let first = self.allocate(term.children().len());
        self.ops.push(Op::Open { name, arity: term.children().len() as u32, function, first });
        first
    }

    fn can_match(&self, term: &Term) -> bool {
        !matches!(term, Term::Unary(..) | Term::Binary(..))
            || term.is_known(&self.bound)
            || term.solvable_operand(&self.bound).is_some()
    }

    fn match_term(&mut self, term: &'a Term, value: Register) {
        if !self.can_match(term) {
            return self.pending.push((term, value));
        }
        self.read(value);
        match term {
            Term::Function(name, arguments) => {
                let first = self.open(term, *name, value);
                arguments.iter().zip(first..).for_each(|(argument, register)| self.match_term(argument, register));
            }
            _ if term.is_known(&self.bound) => {
                let known = self.value(term);
                self.ops.push(Op::Equal(known, value));
            }
            Term::Variable(variable) => (self.bound[variable.index()], self.homes[variable.index()]) = (true, value),
            _ => {
                let side = term.solvable_operand(&self.bound).unwrap_or_default();
                let operand = self.solve(term, side, value);
                self.match_term(&term.children()[side], operand);
            }
        }
    }

    /// The value that one operand must have for an operation to give `value`.
    fn solve(&mut self, operation: &'a Term, side: usize, value: Register) -> Register {
        let Term::Binary(operator, operands, _) = operation else {
            return self.compute(|result| Op::Unary {
                operator: UnaryOperator::Minus,
                operand: value,
                result,
                span: None,
            });
        };
        let other = self.value(&operands[1 - side]);
        let binary = |operator, left, right| move |result| Op::Binary { operator, left, right, result, span: None };
        match (operator, side) {
            (BinaryOperator::Add, _) => self.compute(binary(BinaryOperator::Subtract, value, other)),
            (BinaryOperator::Subtract, 0) => self.compute(binary(BinaryOperator::Add, value, other)),
            (BinaryOperator::Subtract, _) => self.compute(binary(BinaryOperator::Subtract, other, value)),
            _ => {
                let (remainder, zero) =
                    (self.compute(binary(BinaryOperator::Modulo, value, other)), self.constant(0.into()));
                self.ops.push(Op::Equal(remainder, zero));
                self.compute(binary(BinaryOperator::Divide, value, other))
            }
        }
    }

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

    fn output(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        for term in terms {
            let register = self.value(term);
            self.plan.outputs.push(register);
        }
    }

    fn finish(mut self, setting: Setting, database: &Database) -> Plan {
        let rule = self.rule;
        self.output(rule.head_terms());
        for (position, goal) in rule.goals.iter().enumerate() {
            match goal {
                Goal::Weight(..) => self.test(position),
                Goal::Atom(goal) if goal.test != Test::Silent && rule.effect.needs_literals() => {
                    self.add_part(goal, self.rows[position].filter(|_| !setting.trace), database);
                }
                // It can still be undefined.
                Goal::Atom(goal) if self.rows[position].is_none() => {
                    for argument in goal.atom.arguments.iter().filter(|argument| argument.computes()) {
                        self.value(argument);
                    }
                }
                _ => {}
            }
        }
        for variable in if setting.trace { traced_variables(rule) } else { Vec::new() } {
            let register = self.read(self.homes[variable.index()]);
            self.plan.outputs.push(register);
        }
        Plan { finish: self.ops, resume: self.culprit, ..self.plan }
    }

    fn add_part(&mut self, goal: &'a AtomGoal, row: Option<Register>, database: &Database) {
        let predicate = goal.atom.predicate;
        let part = Part { predicate, test: goal.test, column: self.plan.outputs.len(), form: PartForm::Row };
        match row {
            Some(_) if database[predicate].is_certain() => self.plan.assumed_certain.push(predicate),
            Some(row) => {
                self.read(row);
                self.plan.outputs.push(row);
                self.plan.parts.push(part);
            }
            None => {
                self.output(&goal.atom.arguments);
                self.plan.parts.push(Part { form: PartForm::Arguments(goal.providers), ..part });
            }
        }
    }
}

/// The variables whose values end a traced record.
pub fn traced_variables(rule: &Rule) -> Vec<Variable> {
    let mut variables = variables_of(rule.terms());
    variables.retain(|variable| rule.variables[variable.index()].name.is_some());
    variables
}
