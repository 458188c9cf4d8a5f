//! The reference engine, after ASSAT and Cmodels.
//!
//! It solves the completion, tests the model against its reduct, and adds a loop formula whenever the test fails.
//! Enumeration, consequences and optimisation are clauses that exclude what has been found.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_ir::{Atom, Literal, Program};
use rustc_hash::FxHashMap;
use varisat::Lit;

use crate::completion::Completion;
use crate::sat::{Oracle, Stopped, Sum};
use crate::{Checker, Interpretation, Refusal};

#[derive(Clone, Default, Debug)]
pub struct Task {
    pub goal: Goal,
    /// Report one answer set for each assignment to the program's projection atoms, or else to what it shows.
    pub project: bool,
    pub costs: Costs,
    /// Only answer sets that cost at most this much count. The highest priority comes first; missing ones are free.
    pub bound: Vec<i64>,
    pub assumptions: Vec<Literal>,
}

#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Goal {
    /// Each answer set once.
    #[default]
    All,
    /// Each model is the union of the shown parts of the answer sets so far.
    Brave,
    /// Each model is their intersection.
    Cautious,
}

/// What to do about the costs, if the program has any.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Costs {
    /// Ever better models. Consequences are those of the optimal answer sets, as under `AllOptima`.
    #[default]
    Optimum,
    /// Ever better models, and then every optimal one.
    AllOptima,
    /// Every model within the bound.
    Enumerate,
    Ignore,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Event {
    Model,
    Exhausted,
    /// The stop flag was raised. The search cannot be taken up again.
    Stopped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Improving,
    Listing,
    Exhausted,
}

pub struct Reference {
    checker: Checker,
    /// `None` if the flag was raised while it was being built.
    completion: Option<Completion>,
    oracle: Oracle,
    stop: Arc<AtomicBool>,
    task: Task,
    phase: Phase,
    /// From the highest priority down.
    priorities: Vec<i64>,
    levels: Vec<Level>,
    /// Two answer sets count as different if they differ on one of these.
    distinguishing: Vec<Literal>,
    /// Under a brave or cautious goal: whether each of those literals is a consequence so far.
    consequences: FxHashMap<Literal, bool>,
    model: Option<Interpretation>,
    costs: Vec<i64>,
    is_optimal: bool,
    loop_formulas: u64,
}

/// The costs of one priority.
struct Level {
    members: Vec<(Literal, i64)>,
    sum: Option<Sum>,
}

impl Reference {
    pub fn new(program: &Program, task: Task, stop: Arc<AtomicBool>) -> Self {
        let mut by_priority = BTreeMap::<i64, Vec<_>>::new();
        for cost in program.costs.iter().filter(|_| task.costs != Costs::Ignore) {
            by_priority.entry(cost.priority).or_default().push((cost.literal, cost.weight));
        }
        let distinguishing = match (task.goal, task.project, &program.projection) {
            (Goal::All, false, _) => program.atoms().map(Atom::positive).collect(),
            (Goal::All, true, Some(atoms)) => atoms.iter().map(|atom| atom.positive()).collect(),
            _ => program.output.shown_literals().collect(),
        };
        let checker = Checker::new(program);
        let mut engine = Self {
            completion: Completion::new(&checker.theory, &stop).ok(),
            checker,
            oracle: Oracle::new(stop.clone()),
            stop,
            phase: if by_priority.is_empty() || task.costs == Costs::Enumerate {
                Phase::Listing
            } else {
                Phase::Improving
            },
            task,
            priorities: by_priority.keys().rev().copied().collect(),
            levels: by_priority.into_values().rev().map(|members| Level { members, sum: None }).collect(),
            distinguishing,
            consequences: FxHashMap::default(),
            model: None,
            costs: Vec::new(),
            is_optimal: false,
            loop_formulas: 0,
        };
        if let Some(completion) = &mut engine.completion {
            for &literal in &engine.task.assumptions {
                completion.circuit.require([completion.literal(literal)]);
            }
            let within_bound = cheaper(completion, &mut engine.levels, &engine.task.bound, true);
            completion.circuit.require([within_bound]);
        }
        engine
    }

    pub fn next_event(&mut self) -> Event {
        let Some(mut completion) = self.completion.take() else { return Event::Stopped };
        let event = self.advance(&mut completion).unwrap_or(Event::Stopped);
        self.completion = Some(completion);
        event
    }

    /// In the last model. Under a brave or cautious goal, a shown literal holds if it is a consequence so far.
    pub fn holds(&self, literal: Literal) -> bool {
        let in_model = || self.model.as_ref().is_some_and(|model| model.holds(literal));
        self.consequences.get(&literal).copied().unwrap_or_else(in_model)
    }

    /// The last answer set itself, whatever the goal.
    pub fn model(&self) -> Option<&Interpretation> {
        self.model.as_ref()
    }

    /// Of the last model, highest priority first.
    pub fn costs(&self) -> &[i64] {
        &self.costs
    }

    pub fn priorities(&self) -> &[i64] {
        &self.priorities
    }

    /// Whether the last model is proved optimal.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    pub fn loop_formulas(&self) -> u64 {
        self.loop_formulas
    }

    fn advance(&mut self, completion: &mut Completion) -> Result<Event, Stopped> {
        if self.phase == Phase::Improving {
            let better = self.model.is_some().then(|| cheaper(completion, &mut self.levels, &self.costs, false));
            if self.find_answer_set(completion, better.as_slice())? {
                return Ok(Event::Model);
            }
            self.is_optimal = self.model.is_some();
            let lists_optima = self.task.costs == Costs::AllOptima || self.task.goal != Goal::All;
            self.phase = if self.is_optimal && lists_optima { Phase::Listing } else { Phase::Exhausted };
            let optimal = cheaper(completion, &mut self.levels, &self.costs, true);
            completion.circuit.require([optimal]);
        }
        if self.phase == Phase::Listing && self.find_answer_set(completion, &[])? {
            self.demand_news(completion);
            return Ok(Event::Model);
        }
        self.phase = Phase::Exhausted;
        Ok(Event::Exhausted)
    }

    fn find_answer_set(&mut self, completion: &mut Completion, assumptions: &[Lit]) -> Result<bool, Stopped> {
        let theory = &self.checker.theory;
        while let Some(values) = self.oracle.solve(&mut completion.circuit, assumptions)? {
            let model = Interpretation::from_fn(theory.atom_count, |atom| values[atom.index() - 1]);
            match self.checker.check(&model, &self.stop) {
                Ok(()) => {
                    let cost = |level: &Level| level.members.iter().filter(|it| model.holds(it.0)).map(|it| it.1).sum();
                    self.costs = self.levels.iter().map(cost).collect();
                    self.model = Some(model);
                    return Ok(true);
                }
                Err(Refusal::Unfounded(loops)) => {
                    loops.iter().for_each(|atoms| completion.add_loop_formula(theory, atoms));
                    self.loop_formulas += loops.len() as u64;
                }
                Err(Refusal::Cycle(edges)) => {
                    let absent: Vec<Lit> = edges.iter().map(|edge| completion.literal(!edge.condition)).collect();
                    completion.circuit.require(absent);
                }
                Err(Refusal::Violated(_)) => unreachable!("the completion implies every rule"),
                Err(Refusal::Stopped) => return Err(Stopped),
            }
        }
        Ok(false)
    }

    /// Requires of every further answer set that it changes what has been reported.
    fn demand_news(&mut self, completion: &mut Completion) {
        let Some(model) = &self.model else { return };
        let mut news = Vec::new();
        for &literal in &self.distinguishing {
            let holds = model.holds(literal);
            if self.task.goal == Goal::All {
                news.push(completion.literal(literal) ^ holds);
                continue;
            }
            // A brave consequence is final once it is true, and a cautious one once it is false.
            let final_value = self.task.goal == Goal::Brave;
            let consequence = self.consequences.entry(literal).or_insert(holds);
            if holds == final_value {
                *consequence = final_value;
            } else if *consequence != final_value {
                news.push(completion.literal(literal) ^ holds);
            }
        }
        completion.circuit.require(news);
    }
}

/// Says that the costs come before `bound` in lexicographic order, or else equal it if that is allowed.
fn cheaper(completion: &mut Completion, levels: &mut [Level], bound: &[i64], or_equal: bool) -> Lit {
    let mut rest_is_cheaper = completion.circuit.constant(or_equal);
    for (level, &bound) in levels.iter_mut().zip(bound).rev() {
        let members = level.members.iter().map(|&(literal, weight)| (completion.literal(literal), weight));
        let sum = level.sum.get_or_insert_with(|| Sum::new(&completion.circuit, members));
        let circuit = &mut completion.circuit;
        let [below, at_most] = [0, 1].map(|slack| !sum.at_least(circuit, i128::from(bound) + slack));
        let decided_later = circuit.and([at_most, rest_is_cheaper]);
        rest_is_cheaper = circuit.or([below, decided_later]);
    }
    rest_is_cheaper
}
