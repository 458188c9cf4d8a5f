//! Splits a rule where that clearly saves work, by joining the goals of a variable apart and projecting it away.
//!
//! `h(X,Z) :- q(X,A), q(Z,B).` becomes `a(X) :- q(X,A). b(Z) :- q(Z,B). h(X,Z) :- a(X), b(Z).` An auxiliary atom holds
//! exactly when one of its bodies does, so each answer set has one extension. Estimates only propose a split: trial
//! runs, which make no ground rule and cost a bounded share of the gain, decide.

use super::join::Matches;
use super::task::Task;
use crate::Failure;
use crate::context::Context;
use crate::database::{PredicateId, Rows};
use crate::plan::{self, Order};
use crate::rule::{Atom, Effect, Goal, Rule, Term, Test, Variable, bind_to_fixpoint, variables_of};

/// How many times more work the whole rule must be than the part.
const CLEAR_GAIN: f64 = 4.0;
/// The cost of a ground rule, in rows looked at. Most of it is the solver's.
const RULE_COST: f64 = 20.0;
/// Less work than this is not worth a thought.
const LEAST_WORK: f64 = 20_000.0;
/// Rules with more goals are left alone, since proposing splits takes cubic time.
const MOST_GOALS: usize = 24;

/// The goals of one variable, as a rule of their own.
struct Split {
    moved: Vec<usize>,
    /// The moved goals, and copies of others that bind or narrow their variables.
    goals: Vec<Goal>,
    kept: Vec<Variable>,
    work: f64,
}

impl Context<'_> {
    /// Grounds the parts that are worth splitting off, and leaves the rest in `rule`. Returns the parts' predicates.
    pub(super) fn decompose(&mut self, rule: &mut Rule) -> Result<Vec<PredicateId>, Failure> {
        let mut auxiliaries = Vec::new();
        if self.trace.is_some() || matches!(rule.effect, Effect::Evaluate(_)) || rule.variables.len() < 2 {
            return Ok(auxiliaries);
        }
        while (2..=MOST_GOALS).contains(&rule.goals.len()) {
            let Some(split) = self.worthwhile_split(rule, &mut auxiliaries)? else { break };
            let head = Atom::over(self.database.auxiliary("part", split.kept.len(), self.symbols), split.kept);
            auxiliaries.push(head.predicate);
            let effect = if rule.effect.needs_literals() { Effect::Collect } else { Effect::Mark };
            Task::new(rule.auxiliary(effect, head.clone(), split.goals)).run(&[], self)?;
            split.moved.iter().rev().for_each(|&goal| drop(rule.goals.remove(goal)));
            rule.goals.push(Goal::atom(Test::Positive, head));
        }
        Ok(auxiliaries)
    }

    fn worthwhile_split(&mut self, rule: &Rule, auxiliaries: &mut Vec<PredicateId>) -> Result<Option<Split>, Failure> {
        let in_head = variables_of(rule.head_terms());
        let mut projectable = variables_of(rule.terms());
        projectable.retain(|variable| !in_head.contains(variable));
        let whole = self.estimated_work(rule);
        if whole < LEAST_WORK && !self.options.split_always {
            return Ok(None);
        }
        let mut splits = Vec::new();
        for variable in projectable {
            splits.extend(self.propose(rule, variable, auxiliaries)?);
        }
        splits.sort_by(|left, right| left.work.total_cmp(&right.work));
        splits.dedup_by(|left, right| left.moved == right.moved);
        for split in splits {
            if self.options.split_always {
                return Ok(Some(split));
            }
            let budget = CLEAR_GAIN * split.work;
            if whole < budget || self.ends_within(rule, budget)? {
                break;
            }
            if self.shrinks(rule, &split, budget)? {
                return Ok(Some(split));
            }
        }
        Ok(None)
    }

    fn propose(
        &mut self,
        rule: &Rule,
        variable: Variable,
        auxiliaries: &mut Vec<PredicateId>,
    ) -> Result<Option<Split>, Failure> {
        let variables: Vec<_> = rule.goals.iter().map(|goal| variables_of(goal.terms())).collect();
        let (moved, others): (Vec<_>, Vec<_>) =
            (0..rule.goals.len()).partition(|&goal| variables[goal].contains(&variable));
        let inner = variables_of(moved.iter().flat_map(|&goal| rule.goals[goal].terms()));
        let outer = variables_of(others.iter().flat_map(|&goal| rule.goals[goal].terms()).chain(rule.head_terms()));
        let kept: Vec<_> = inner.iter().copied().filter(|variable| outer.contains(variable)).collect();
        if kept.len() == outer.len() {
            return Ok(None);
        }
        let mut goals: Vec<_> = moved.iter().map(|&goal| rule.goals[goal].clone()).collect();
        let narrowing = others.iter().filter(|&&goal| variables[goal].iter().all(|variable| kept.contains(variable)));
        goals.extend(narrowing.filter_map(|&goal| silenced(&rule.goals[goal])));
        let mut bound = vec![false; rule.variables.len()];
        for &needed in &kept {
            bind_to_fixpoint(&goals, &mut bound);
            if !bound[needed.index()] {
                let Some(domain) = self.domain(rule, needed, &others)? else { return Ok(None) };
                auxiliaries.push(domain.predicate);
                goals.push(Goal::atom(Test::Silent, domain));
            }
        }
        bind_to_fixpoint(&goals, &mut bound);
        if !inner.iter().all(|variable| bound[variable.index()]) {
            return Ok(None);
        }
        let head = Atom::over(PredicateId::NONE, kept.iter().copied());
        let part = rule.auxiliary(rule.effect, head, goals);
        Ok(Some(Split { work: self.estimated_work(&part), moved, goals: part.goals, kept }))
    }

    /// The values that a variable has in the smallest of the `others` that binds it without help.
    fn domain(&mut self, rule: &Rule, variable: Variable, others: &[usize]) -> Result<Option<Atom>, Failure> {
        let atoms = others.iter().filter_map(|&goal| rule.goals[goal].as_binder());
        let binding = atoms.filter(|atom| {
            !atom.arguments.iter().any(Term::computes) && variables_of(&atom.arguments).contains(&variable)
        });
        let Some(source) = binding.min_by_key(|atom| self.database[atom.predicate].len()) else { return Ok(None) };
        let head = Atom::over(self.database.auxiliary("domain", 1, self.symbols), [variable]);
        Task::new(rule.auxiliary(Effect::Mark, head.clone(), vec![Goal::atom(Test::Silent, source.clone())]))
            .run(&[], self)?;
        Ok(Some(head))
    }

    fn match_cost(&self, rule: &Rule) -> f64 {
        let is_uncertain = |goal: &Goal| {
            goal.as_atom()
                .is_some_and(|goal| goal.test != Test::Silent && !self.database[goal.atom.predicate].is_certain())
        };
        if rule.effect.needs_literals() && rule.goals.iter().any(is_uncertain) { RULE_COST } else { 2.0 }
    }

    fn estimated_work(&mut self, rule: &Rule) -> f64 {
        let Order { matches, steps, .. } = plan::order(rule, None, self.database, self.symbols);
        steps + matches * self.match_cost(rule)
    }

    fn ends_within(&mut self, rule: &Rule, budget: f64) -> Result<bool, Failure> {
        let match_cost = self.match_cost(rule);
        self.try_out(rule, budget, match_cost, |_, _| {})
    }

    /// Whether the part stays within the budget, and has clearly fewer atoms than matches.
    fn shrinks(&mut self, rule: &Rule, split: &Split, budget: f64) -> Result<bool, Failure> {
        let head = Atom::over(PredicateId::NONE, split.kept.iter().copied());
        let part = rule.auxiliary(rule.effect, head, split.goals.clone());
        let (mut atoms, mut count) = (Rows::new(split.kept.len()), 0);
        let ends = self.try_out(&part, budget, self.match_cost(&part), |matches, width| {
            count += matches.count;
            for record in matches.records(width) {
                atoms.insert(&record[..split.kept.len()]);
            }
        })?;
        Ok(ends && 2 * atoms.len() <= count)
    }

    /// Runs a join without effect, and says whether it ended within the budget.
    fn try_out(
        &mut self,
        rule: &Rule,
        budget: f64,
        match_cost: f64,
        mut see: impl FnMut(&Matches, usize),
    ) -> Result<bool, Failure> {
        let mut prepared = self.prepare(rule, None, &[]);
        self.start(rule, &mut prepared, |_| None);
        let (mut matches, mut work) = (Matches::default(), 0.0);
        loop {
            matches.clear();
            let has_more = self.next_batch(&prepared.plan, &mut prepared.join, &mut matches)?;
            see(&matches, prepared.plan.outputs.len());
            work += matches.steps as f64 + matches.count as f64 * match_cost;
            self.check()?;
            if work > budget || !has_more {
                return Ok(work <= budget);
            }
        }
    }
}

/// A copy of a goal that narrows a join without adding to its ground bodies.
fn silenced(goal: &Goal) -> Option<Goal> {
    match goal {
        Goal::Atom(goal) => goal.test.binds().then(|| Goal::atom(Test::Silent, goal.atom.clone())),
        Goal::Weight(..) => None,
        Goal::Compare(..) | Goal::Range(..) => Some(goal.clone()),
    }
}
