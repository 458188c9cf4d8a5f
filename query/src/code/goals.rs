//! A clause's body as a tree of simple goals, with control constructs reduced to choices and cuts.

use anset_syntax::Span;
use anset_terms::{Cell, Heap};
use rustc_hash::FxHashMap;

use super::Accepted;
use crate::builtins::TypeTest;
use crate::database::{Definition, PredicateId, Space};
use crate::machine::Machine;
use crate::names::{IF, NOT, SOFT_IF};

/// Heights of the choice stack are held by variables like any other value.
pub enum Goal {
    Call {
        predicate: PredicateId,
        arguments: Vec<Cell>,
        is_enclosed: bool,
    },
    Builtin {
        builtin: u16,
        arguments: Vec<Cell>,
    },
    Unify(Cell, Cell),
    Is(Cell, Cell),
    /// `result` is a new variable.
    Argument {
        position: Cell,
        term: Cell,
        result: Cell,
    },
    Test(Test),
    Fail,
    NeckCut,
    GetBarrier(Cell),
    GetHeight {
        variable: Cell,
        below: u8,
    },
    Cut(Cell),
    /// Runs `first` if the tests hold, and `second` if not. Without tests, it leaves a choice point and runs both.
    Branch {
        tests: Vec<Test>,
        first: Vec<Goal>,
        second: Vec<Goal>,
        is_enclosed: bool,
    },
}

/// A goal that binds nothing, and so needs no choice point as a condition.
#[derive(Clone, Copy)]
pub enum Test {
    Type(TypeTest, Cell),
    Order(Accepted, Cell, Cell),
    Compare(Accepted, Cell, Cell),
}

impl Goal {
    /// Visits every occurrence of a variable.
    pub fn for_variables(&self, heap: &Heap, visit: &mut impl FnMut(Cell)) {
        match self {
            Self::Call { arguments, .. } | Self::Builtin { arguments, .. } => for_variables(arguments, heap, visit),
            Self::Unify(left, right)
            | Self::Is(left, right)
            | Self::Test(Test::Order(_, left, right) | Test::Compare(_, left, right)) => {
                for_variables(&[*left, *right], heap, visit);
            }
            Self::Test(Test::Type(_, term))
            | Self::GetBarrier(term)
            | Self::GetHeight { variable: term, .. }
            | Self::Cut(term) => for_variables(&[*term], heap, visit),
            Self::Argument { position, term, result } => for_variables(&[*position, *term, *result], heap, visit),
            Self::Fail | Self::NeckCut => {}
            Self::Branch { tests, first, second, .. } => {
                tests.iter().for_each(|&test| Self::Test(test).for_variables(heap, visit));
                first.iter().chain(second).for_each(|goal| goal.for_variables(heap, visit));
            }
        }
    }
}

pub fn for_variables(terms: &[Cell], heap: &Heap, visit: &mut impl FnMut(Cell)) {
    for &term in terms {
        // A stored clause has no cycles.
        _ = heap.find_variable(term, |variable| {
            visit(variable);
            false
        });
    }
}

/// Where a goal stands.
#[derive(Clone, Copy)]
struct Scope {
    /// The variable for the height that `!` cuts to.
    barrier: Cell,
    is_enclosed: bool,
}

struct Lowering<'a> {
    machine: &'a mut Machine,
    space: Space,
    span: Span,
    negations: FxHashMap<Cell, Span>,
}

/// The goals of a clause, which is a list cell of its head and its body.
pub fn lower(clause: Cell, space: Space, span: Span, machine: &mut Machine) -> Vec<Goal> {
    let negations = machine.locate_negations(clause, span).into_iter().collect();
    let (body, barrier) = (machine.heap.argument(clause, 1), machine.heap.variable());
    let mut lowering = Lowering { machine, space, span, negations };
    let mut goals = lowering.sequence(body, Scope { barrier, is_enclosed: false });
    for goal in &mut goals {
        match goal {
            Goal::Cut(_) => *goal = Goal::NeckCut,
            Goal::Call { .. } | Goal::Branch { .. } => break,
            _ => {}
        }
    }
    if lowering.mentions(&goals, barrier) {
        goals.insert(0, Goal::GetBarrier(barrier));
    }
    goals
}

impl Machine {
    /// Pairs the `not` terms of a clause with the words that they were read from.
    pub fn locate_negations(&self, clause: Cell, span: Span) -> Vec<(Cell, Span)> {
        let first_from = |offset| self.database.negations.partition_point(|not| not.start < offset);
        let places = &self.database.negations[first_from(span.start)..first_from(span.end)];
        let mut terms = Vec::new();
        if !places.is_empty() {
            _ = self.heap.find(clause, |term| {
                terms.extend((self.heap.key(term) == NOT).then_some(term));
                false
            });
        }
        let is_matched = terms.len() == places.len();
        terms.into_iter().zip(places.iter().copied()).filter(|_| is_matched).collect()
    }
}

impl Lowering<'_> {
    fn sequence(&mut self, body: Cell, scope: Scope) -> Vec<Goal> {
        let mut goals = Vec::new();
        self.append(body, scope, &mut goals);
        goals
    }

    fn append(&mut self, goal: Cell, scope: Scope, goals: &mut Vec<Goal>) {
        let heap = &self.machine.heap;
        let goal = heap.resolve(goal);
        let Some(key) = self.machine.predicate_key(goal) else {
            return goals.push(self.library("call", &[goal], scope));
        };
        let arguments: Vec<_> = heap.arguments(goal).iter().map(|&argument| heap.resolve(argument)).collect();
        let is_own = self.space == Space::User && self.machine.database.is_defined_by_user(key);
        let name = if is_own { "" } else { self.machine.symbols.text(key.name()) };
        let (success, failure) = (crate::names::TRUE, crate::names::FAIL);
        match (name, &arguments[..]) {
            ("true", []) => {}
            ("fail" | "false", []) => goals.push(Goal::Fail),
            ("!", []) => goals.push(Goal::Cut(scope.barrier)),
            (":", &[_, inner]) => self.append(inner, scope, goals),
            (",", &[first, second]) => {
                self.append(first, scope, goals);
                self.append(second, scope, goals);
            }
            (";" | "|", &[first, second]) if matches!(heap.key(first), IF | SOFT_IF) => {
                let (condition, then) = (heap.argument(first, 0), heap.argument(first, 1));
                goals.push(self.conditional([condition, then, second], heap.key(first) == SOFT_IF, scope));
            }
            (";" | "|", &[first, second]) => {
                let (first, second) = (self.sequence(first, scope), self.sequence(second, scope));
                goals.push(choice(first, second, scope));
            }
            ("->", &[condition, then]) => goals.push(self.conditional([condition, then, failure], false, scope)),
            ("*->", &[condition, then]) => goals.push(self.conditional([condition, then, failure], true, scope)),
            ("\\+", &[negated]) if self.machine.is_tabled(negated) => {
                goals.push(self.library("$refute_by_table", &[negated], scope));
            }
            ("\\+", &[negated]) => goals.push(self.conditional([negated, failure, success], false, scope)),
            ("once", &[inner]) => goals.push(self.conditional([inner, success, failure], false, scope)),
            ("ignore", &[inner]) => goals.push(self.conditional([inner, success, success], false, scope)),
            ("forall", &[generator, test]) => {
                let violation = self.machine.term("\\+", &[test]);
                let counterexample = self.machine.term(",", &[generator, violation]);
                goals.push(self.conditional([counterexample, failure, success], false, scope));
            }
            ("findall", &[template, generator, list]) => self.findall([template, generator, list], scope, goals),
            ("not" | "tnot", &[negated]) => {
                let place = Machine::place_term(self.negations.get(&goal).copied().unwrap_or(self.span));
                goals.push(self.library("$not", &[negated, negated, place], scope));
            }
            ("=", &[left, right]) => goals.push(Goal::Unify(left, right)),
            ("arg", &[position, term, argument]) => {
                let result = self.machine.heap.variable();
                goals.extend([Goal::Argument { position, term, result }, Goal::Unify(argument, result)]);
            }
            ("is", &[result, expression]) => goals.push(Goal::Is(result, expression)),
            _ => goals.push(match test(name, &arguments) {
                Some(test) => Goal::Test(test),
                None => self.call(key, self.space, arguments, scope),
            }),
        }
    }

    fn conditional(&mut self, [condition, then, otherwise]: [Cell; 3], is_soft: bool, scope: Scope) -> Goal {
        let mut first = self.enclosed(condition);
        let (then, second) = (self.sequence(then, scope), self.sequence(otherwise, scope));
        let tests: Vec<_> =
            first.iter().filter_map(|goal| if let Goal::Test(test) = goal { Some(*test) } else { None }).collect();
        if !tests.is_empty() && tests.len() == first.len() {
            return Goal::Branch { tests, first: then, second, is_enclosed: scope.is_enclosed };
        }
        let variable = self.machine.heap.variable();
        first.insert(0, Goal::GetHeight { variable, below: 1 });
        first.push(if is_soft { self.library("$soft_cut", &[variable], scope) } else { Goal::Cut(variable) });
        first.extend(then);
        choice(first, second, scope)
    }

    fn findall(&mut self, [template, generator, list]: [Cell; 3], scope: Scope, goals: &mut Vec<Goal>) {
        let bag = self.machine.heap.variable();
        goals.push(self.library("$open_bag", &[bag], scope));
        let mut first = vec![self.library("$isolate", &[], scope)];
        first.extend(self.enclosed(generator));
        first.extend([self.library("$add_to_bag", &[bag, template], scope), Goal::Fail]);
        goals.push(choice(first, vec![self.library("$close_bag", &[bag, list], scope)], scope));
    }

    /// The goals of a term whose cuts are local to it.
    fn enclosed(&mut self, body: Cell) -> Vec<Goal> {
        let barrier = self.machine.heap.variable();
        let mut goals = self.sequence(body, Scope { barrier, is_enclosed: true });
        if self.mentions(&goals, barrier) {
            goals.insert(0, Goal::GetHeight { variable: barrier, below: 0 });
        }
        goals
    }

    fn mentions(&self, goals: &[Goal], wanted: Cell) -> bool {
        let mut is_found = false;
        goals.iter().for_each(|goal| goal.for_variables(&self.machine.heap, &mut |found| is_found |= found == wanted));
        is_found
    }

    fn library(&mut self, name: &str, arguments: &[Cell], scope: Scope) -> Goal {
        let key = self.machine.key_of(name, arguments.len());
        self.call(key, Space::Library, arguments.to_vec(), scope)
    }

    fn call(&mut self, key: Cell, space: Space, arguments: Vec<Cell>, scope: Scope) -> Goal {
        let predicate = self.machine.predicate(key, space);
        match self.machine.database[self.machine.database.effective(predicate)].definition {
            Definition::Builtin(builtin) => Goal::Builtin { builtin, arguments },
            _ => Goal::Call { predicate, arguments, is_enclosed: scope.is_enclosed },
        }
    }
}

fn choice(first: Vec<Goal>, second: Vec<Goal>, scope: Scope) -> Goal {
    Goal::Branch { tests: Vec::new(), first, second, is_enclosed: scope.is_enclosed }
}

fn test(name: &str, arguments: &[Cell]) -> Option<Test> {
    const ACCEPTED: [Accepted; 6] =
        [Accepted::LESS, Accepted::AT_MOST, Accepted::EQUAL, Accepted::UNEQUAL, Accepted::AT_LEAST, Accepted::GREATER];
    let among = |names: [&str; 6]| names.iter().position(|&known| known == name).map(|index| ACCEPTED[index]);
    match *arguments {
        [term] => TypeTest::named(name).map(|test| Test::Type(test, term)),
        [left, right] => {
            among(["<", "=<", "=:=", "=\\=", ">=", ">"]).map(|accepted| Test::Compare(accepted, left, right)).or_else(
                || among(["@<", "@=<", "==", "\\==", "@>=", "@>"]).map(|accepted| Test::Order(accepted, left, right)),
            )
        }
        _ => None,
    }
}
