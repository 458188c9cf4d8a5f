//! One rule on its way to the fixpoint. Each run finds the matches that use a row which earlier runs have not seen.

use std::cmp::Ordering;
use std::ops::Range;

use super::join::{Join, Matches};
use super::machine::{Interrupt, Store};
use crate::Failure;
use crate::context::Context;
use crate::database::{Database, PredicateId, RowId};
use crate::plan::{self, Layout, Part, PartForm, Plan, Setting, Source};
use crate::rule::{Goal, Rule, Term, Test};

pub struct Task {
    pub rule: Rule,
    progress: Progress,
}

enum Progress {
    /// A ground rule fires once, when the atom of this goal and those after it are there.
    Awaiting(usize),
    Joining(Vec<Recursion>),
    Finished,
}

/// A goal whose relation grows.
struct Recursion {
    goal: usize,
    predicate: PredicateId,
    seen: RowId,
    /// The rows at the start of this run.
    present: RowId,
    /// The join that starts from this goal's new rows.
    prepared: Option<Box<Prepared>>,
}

pub struct Prepared {
    pub plan: Plan,
    pub join: Join,
    /// When the growing relations have this many rows together, the plan is out of date.
    expiry: u64,
}

impl Task {
    pub fn new(rule: Rule) -> Self {
        let progress = if rule.is_propositional() {
            Progress::Awaiting(0)
        } else {
            let recursive = rule
                .goals
                .iter()
                .enumerate()
                .filter_map(|(goal, content)| Some((goal, content.as_recursive()?.predicate)));
            Progress::Joining(
                recursive
                    .map(|(goal, predicate)| Recursion { goal, predicate, seen: 0, present: 0, prepared: None })
                    .collect(),
            )
        };
        Self { rule, progress }
    }

    pub fn run(&mut self, growing: &[PredicateId], context: &mut Context) -> Result<(), Failure> {
        let rule = &self.rule;
        match &mut self.progress {
            Progress::Finished => return Ok(()),
            Progress::Awaiting(first) => {
                if let Some(missing) = rule.goals[*first..].iter().position(|goal| is_missing(goal, context.database)) {
                    *first += missing;
                    return Ok(());
                }
                context.fire_once(rule)?;
            }
            Progress::Joining(recursions) if recursions.is_empty() => {
                let mut prepared = context.prepare(rule, None, growing);
                context.start(rule, &mut prepared, |_| None);
                context.exhaust(rule, &mut prepared)?;
            }
            Progress::Joining(recursions) => return context.join_new_rows(rule, recursions, growing),
        }
        self.progress = Progress::Finished;
        Ok(())
    }
}

fn is_missing(goal: &Goal, database: &Database) -> bool {
    goal.as_binder().is_some_and(|atom| {
        atom.ground_arguments().is_none_or(|key| database[atom.predicate].rows.find(&key).is_none())
    })
}

impl Context<'_> {
    fn fire_once(&mut self, rule: &Rule) -> Result<(), Failure> {
        let mut matches =
            Matches { count: 1, values: rule.head_terms().filter_map(Term::as_symbol).collect(), steps: 1 };
        let mut parts = Vec::new();
        for goal in rule.goals.iter().filter_map(Goal::as_atom).filter(|goal| goal.test != Test::Silent) {
            let (predicate, form) = (goal.atom.predicate, PartForm::Arguments(goal.providers));
            parts.push(Part { predicate, test: goal.test, column: matches.values.len(), form });
            matches.values.extend(goal.atom.arguments.iter().filter_map(Term::as_symbol));
        }
        self.absorb(rule, &Layout { width: matches.values.len(), parts, ..Layout::default() }, &matches)
    }

    /// Semi-naive evaluation: with the new rows of one goal go the old rows of those before it, and all of the others.
    fn join_new_rows(
        &mut self,
        rule: &Rule,
        recursions: &mut [Recursion],
        growing: &[PredicateId],
    ) -> Result<(), Failure> {
        recursions.iter_mut().for_each(|recursion| recursion.present = self.database[recursion.predicate].len());
        if recursions.iter().any(|recursion| recursion.present == 0) {
            return Ok(());
        }
        let size: u64 = recursions.iter().map(|recursion| u64::from(recursion.present)).sum();
        for delta in 0..recursions.len() {
            let Recursion { goal, seen, present, .. } = recursions[delta];
            if seen < present {
                let is_valid = |prepared: &Prepared| {
                    size < prepared.expiry
                        && prepared.plan.assumed_certain.iter().all(|&predicate| self.database[predicate].is_certain())
                };
                let mut prepared =
                    recursions[delta].prepared.take().filter(|prepared| is_valid(prepared)).unwrap_or_else(|| {
                        Box::new(Prepared { expiry: 4 * size + 16, ..self.prepare(rule, Some(goal), growing) })
                    });
                self.start(rule, &mut prepared, |other| {
                    let recursion =
                        &recursions[recursions.binary_search_by_key(&other, |recursion| recursion.goal).ok()?];
                    Some(match other.cmp(&goal) {
                        Ordering::Less => 0..recursion.seen,
                        Ordering::Equal => seen..present,
                        Ordering::Greater => 0..recursion.present,
                    })
                });
                self.exhaust(rule, &mut prepared)?;
                recursions[delta].prepared = Some(prepared);
            }
            if seen == 0 {
                break;
            }
        }
        recursions.iter_mut().for_each(|recursion| recursion.seen = recursion.present);
        Ok(())
    }

    pub(super) fn prepare(&mut self, rule: &Rule, delta: Option<usize>, growing: &[PredicateId]) -> Prepared {
        let order = plan::order(rule, delta, self.database, self.symbols);
        let plan =
            plan::compile(rule, &order, Setting { trace: self.trace.is_some(), growing }, self.database, self.symbols);
        Prepared { join: Join::new(&plan), plan, expiry: 0 }
    }

    /// A goal without a `window` sees all the rows that there are now.
    pub(super) fn start(
        &mut self,
        rule: &Rule,
        prepared: &mut Prepared,
        window: impl Fn(usize) -> Option<Range<RowId>>,
    ) {
        for level in &prepared.plan.levels {
            if let Source::Lookup { predicate, index, .. } = level.source {
                let relation = &mut self.database[predicate];
                relation.indexes[index].catch_up(&relation.rows, self.symbols);
            }
        }
        let everything = |goal: &Goal| 0..goal.as_atom().map_or(0, |goal| self.database[goal.atom.predicate].len());
        prepared.join.restart(
            rule.goals.iter().enumerate().map(|(position, goal)| window(position).unwrap_or_else(|| everything(goal))),
        );
    }

    fn exhaust(&mut self, rule: &Rule, Prepared { plan, join, .. }: &mut Prepared) -> Result<(), Failure> {
        if self.has_threads {
            self.run_shared(rule, plan, join)?;
        } else {
            self.run_alone(rule, plan, join)?;
        }
        debug_assert!(!plan.layout.has_new_heads || self.database[rule.head[0].predicate].rows.are_distinct());
        Ok(())
    }

    pub(super) fn run_alone(&mut self, rule: &Rule, plan: &Plan, join: &mut Join) -> Result<(), Failure> {
        while self.run_batch(rule, plan, join)? {}
        Ok(())
    }

    /// Finds and emits a batch of matches, and says whether more may follow.
    pub(super) fn run_batch(&mut self, rule: &Rule, plan: &Plan, join: &mut Join) -> Result<bool, Failure> {
        let mut matches = std::mem::take(&mut self.matches);
        matches.clear();
        let has_more = self.next_batch(plan, join, &mut matches)?;
        self.absorb(rule, &plan.layout, &matches)?;
        self.matches = matches;
        Ok(has_more)
    }

    pub(super) fn next_batch(&mut self, plan: &Plan, join: &mut Join, matches: &mut Matches) -> Result<bool, Failure> {
        let store = &mut Store::Exclusive(self.symbols, self.reporter);
        join.advance(plan, self.database, store, matches).map_err(|interrupt| match interrupt {
            Interrupt::Failed(failure) => failure,
            Interrupt::NeedsExclusiveStore => unreachable!("the store is exclusive"),
        })
    }

    /// Emits matches, accounts for them, and stops if it is time to.
    pub(super) fn absorb(&mut self, rule: &Rule, layout: &Layout, matches: &Matches) -> Result<(), Failure> {
        let atoms = |database: &Database| rule.head.first().map_or(0, |head| database[head.predicate].len());
        let before = atoms(self.database);
        self.cost.instances += matches.count as u64;
        self.cost.steps += matches.steps;
        self.emit(rule, layout, matches)?;
        self.options.monitor.add_atoms((atoms(self.database) - before) as usize);
        self.check()
    }
}
