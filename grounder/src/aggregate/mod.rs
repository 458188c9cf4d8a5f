//! Aggregates and conditional literals, evaluated over the relations that ordinary rules have filled.
//!
//! A *question* is a row of the domain: the values of the global variables, which are the *key*, and then the bounds.
//! The tuples with its key answer it, and the answer is the literal of the same row in the result. An aggregate that
//! is *open* gains tuples through its own result. Its answers are placeholder atoms, defined when the step ends.

mod disjunction;
mod extreme;
mod implication;
mod saturation;
mod sum;
mod tally;

use anset_ir::{Literal, RuleId};
use anset_syntax::Span;
use anset_syntax::ast::{AggregateFunction, Relation, Sign};
use anset_terms::Symbol;
pub use disjunction::Disjunction;
use rustc_hash::FxHashMap;
use saturation::Saturation;
use tally::Tally;

use crate::builder::Negation;
use crate::context::Context;
use crate::database::{Database, Index, Key, PredicateId, RowId};
use crate::rule::{Goal, Providers, Rule, Test};
use crate::{Failure, Instance, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AggregateId(pub usize);

#[derive(Clone)]
pub enum Form {
    Function(AggregateFunction, Question),
    /// Each tuple that holds implies the same row of `consequences`.
    Implication {
        consequences: PredicateId,
    },
}

#[derive(Clone)]
pub enum Question {
    /// How the value must compare with each bound.
    Guards(Sign, smallvec::SmallVec<[Relation; 2]>),
    /// The result has a row for each value that is possible.
    Value,
}

pub struct Aggregate {
    form: Form,
    domain: PredicateId,
    tuples: PredicateId,
    result: PredicateId,
    key_width: usize,
    negation: Negation,
    span: Span,
    has_recursive_tuples: bool,
    is_open: bool,
    tuples_by_key: Index,
    questions_by_key: Index,
    /// How many questions, tuples and consequences have been looked at.
    seen: [RowId; 3],
    /// Kept where one key has several questions, which then share their ground set and their thresholds.
    tallies: FxHashMap<Key, Tally>,
    /// For each question of an open implication: how many of its tuples are known not to stand in its way.
    cleared: FxHashMap<RowId, usize>,
}

impl Aggregate {
    pub fn new(
        form: Form,
        [domain, tuples, result]: [PredicateId; 3],
        key_width: usize,
        derives: bool,
        span: Span,
    ) -> Self {
        Self {
            form,
            domain,
            tuples,
            result,
            key_width,
            negation: if derives { Negation::Default } else { Negation::Classical },
            span,
            has_recursive_tuples: false,
            is_open: false,
            tuples_by_key: Index::on_prefix(key_width),
            questions_by_key: Index::on_prefix(key_width),
            seen: [0; 3],
            tallies: FxHashMap::default(),
            cleared: FxHashMap::default(),
        }
    }

    /// Answers the questions that are new, or that new tuples bear on.
    pub fn evaluate(&mut self, context: &mut Context) -> Result<(), Failure> {
        let database = &*context.database;
        self.tuples_by_key.catch_up(&database[self.tuples].rows, context.symbols);
        self.questions_by_key.catch_up(&database[self.domain].rows, context.symbols);
        let mut questions: Vec<RowId> = (self.seen[0]..database[self.domain].len()).collect();
        self.seen[0] = database[self.domain].len();
        if self.is_open {
            for (seen, predicate) in
                self.seen[1..].iter_mut().zip([Some(self.tuples), self.form.consequences()].into_iter().flatten())
            {
                let rows = std::mem::replace(seen, database[predicate].len())..database[predicate].len();
                let mut keys: Vec<_> = rows.map(|row| &database[predicate].rows.get(row)[..self.key_width]).collect();
                keys.sort_by_cached_key(|key| self.questions_by_key.keys().find(key));
                keys.dedup();
                questions.extend(keys.into_iter().flat_map(|key| self.questions_by_key.rows(key)));
            }
            questions.sort_unstable();
            questions.dedup();
        }
        for row in questions {
            let question = Key::from_slice(context.database[self.domain].rows.get(row));
            if self.is_open {
                self.foresee(row, &question, context)?
            } else {
                self.answer(&question, context)?
            }
            context.check()?;
        }
        // What an open aggregate has tallied is out of date when it is next asked.
        if self.is_open {
            self.tallies.clear();
        }
        Ok(())
    }

    /// Lends the tally of a question's key.
    fn with_tally<T>(
        &mut self,
        function: AggregateFunction,
        question: &[Symbol],
        context: &mut Context,
        work: impl FnOnce(&Self, &mut Tally, &mut Context) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let key = &question[..self.key_width];
        let mut tally = match self.tallies.remove(key) {
            Some(tally) => tally,
            None => {
                let tuples = &context.database[self.tuples];
                let weighted = self
                    .tuples_by_key
                    .rows(key)
                    .iter()
                    .map(|&row| (tuples.rows.get(row).get(self.key_width).copied(), tuples.literal(row)));
                let tally = Tally::new(function, weighted, self.negation, context.symbols);
                tally.ok_or_else(|| {
                    context.error("the weights of this aggregate are too large: their sum must fit 64 bits")
                })?
            }
        };
        let result = work(self, &mut tally, context);
        if self.questions_by_key.rows(key).len() > 1
            || (self.is_open && matches!(self.form, Form::Function(_, Question::Value)))
        {
            self.tallies.insert(key.into(), tally);
        }
        result
    }

    fn answer(&mut self, question: &[Symbol], context: &mut Context) -> Result<(), Failure> {
        let Form::Function(function, Question::Value) = self.form else {
            let first = context.builder.program.rules.next_id();
            let literal = self.translate(question, None, context)?;
            self.add_result(question, literal, first, context);
            return Ok(());
        };
        self.with_tally(function, question, context, |this, tally, context| {
            for value in tally.values(context)? {
                let first = context.builder.program.rules.next_id();
                let literal = tally.translate([(Relation::Equal, value)], None, context);
                this.add_result(&extended(question, value), literal, first, context);
                context.check()?;
            }
            Ok(())
        })
    }

    /// The literal for a row of the result, given all the tuples.
    fn translate(
        &mut self,
        row: &[Symbol],
        saturation: Option<&Saturation>,
        context: &mut Context,
    ) -> Result<Literal, Failure> {
        let (function, sign, relations) = match &self.form {
            Form::Implication { consequences } => {
                return Ok(self.translate_implication(row, *consequences, saturation, context));
            }
            Form::Function(function, Question::Value) => (*function, Sign::Positive, [Relation::Equal][..].into()),
            Form::Function(function, Question::Guards(sign, relations)) => (*function, *sign, relations.clone()),
        };
        self.with_tally(function, row, context, |this, tally, context| {
            let guards = relations.into_iter().zip(row[this.key_width..].iter().copied());
            let holds = tally.translate(guards, saturation.filter(|_| sign == Sign::Positive), context);
            let negations = [Sign::Positive, Sign::Not, Sign::NotNot].iter().take_while(|&&other| other != sign);
            Ok(negations.fold(holds, |literal, _| context.builder.not(literal, this.negation)))
        })
    }

    /// Adds the results that the tuples so far make possible.
    fn foresee(&mut self, row: RowId, question: &[Symbol], context: &mut Context) -> Result<(), Failure> {
        let verdict = match self.form.clone() {
            Form::Function(function, Question::Value) => {
                for value in self.with_tally(function, question, context, |_, tally, context| tally.values(context))? {
                    self.add_placeholder(&extended(question, value), context);
                }
                return Ok(());
            }
            _ if context.database[self.result].rows.find(question).is_some() => return Ok(()),
            Form::Implication { consequences } => {
                self.foresee_implication(row, question, consequences, context.database)
            }
            Form::Function(function, Question::Guards(Sign::Positive, relations)) => {
                let guards = relations.iter().copied().zip(question[self.key_width..].iter().copied());
                let verdict = self.with_tally(function, question, context, |_, tally, context| {
                    Ok(tally.verdict(guards, context.symbols))
                })?;
                verdict.filter(|&holds| !holds || relations.iter().all(|&relation| stays_true(function, relation)))
            }
            Form::Function(..) => None,
        };
        match verdict {
            Some(true) => self.add_result(question, Literal::TRUE, context.builder.program.rules.next_id(), context),
            Some(false) => {}
            None => self.add_placeholder(question, context),
        }
        Ok(())
    }

    fn add_placeholder(&self, row: &[Symbol], context: &mut Context) {
        if context.database[self.result].rows.find(row).is_none() {
            let placeholder = context.builder.program.new_atom().positive();
            self.add_result(row, placeholder, context.builder.program.rules.next_id(), context);
        }
    }

    fn add_result(&self, row: &[Symbol], literal: Literal, first: RuleId, context: &mut Context) {
        if literal != Literal::FALSE {
            let result = &mut context.database[self.result];
            let (number, _) = result.rows.insert(row);
            result.set_literal(number, literal);
            self.record(row, first, context);
        }
    }

    fn record(&self, row: &[Symbol], first: RuleId, context: &mut Context) {
        let Some(trace) = &mut context.trace else { return };
        let mut instance = Instance::new(self.span, Role::Aggregate, first..context.builder.program.rules.next_id());
        instance.head.push(context.database.symbol(self.result, row, context.symbols));
        for &tuple in self.tuples_by_key.rows(&row[..self.key_width]) {
            let arguments = context.database[self.tuples].rows.get(tuple);
            let consequences = self
                .form
                .consequences()
                .filter(|&predicate| context.database[predicate].rows.find(arguments).is_some());
            let predicates = [self.tuples].into_iter().chain(consequences);
            instance
                .positive
                .extend(predicates.map(|predicate| context.database.symbol(predicate, arguments, context.symbols)));
        }
        trace.instances.push(instance);
    }

    /// Frees all but the result, once no question can follow.
    pub fn release(&mut self, database: &mut Database) {
        if !self.is_open {
            [self.domain, self.tuples]
                .into_iter()
                .chain(self.form.consequences())
                .for_each(|predicate| drop(database.take(predicate)));
            (self.tuples_by_key, self.questions_by_key) = (Index::on_prefix(0), Index::on_prefix(0));
            self.tallies = FxHashMap::default();
        }
    }

    /// Defines the placeholders.
    fn close(&mut self, saturation: Option<&Saturation>, context: &mut Context) -> Result<(), Failure> {
        for number in 0..context.database[self.result].len() {
            let result = &context.database[self.result];
            let (row, placeholder) = (Key::from_slice(result.rows.get(number)), result.literal(number));
            if placeholder != Literal::TRUE {
                let first = context.builder.program.rules.next_id();
                let literal = self.translate(&row, saturation, context)?;
                context.builder.rule(&[placeholder.atom()], &[literal]);
                self.record(&row, first, context);
                context.check()?;
            }
        }
        Ok(())
    }

    /// Whether a smaller set of tuples can make it false, and a still smaller one true again.
    fn may_be_non_convex(&self) -> bool {
        match &self.form {
            Form::Implication { .. } | Form::Function(AggregateFunction::Sum, _) => self.has_recursive_tuples,
            Form::Function(_, Question::Guards(_, relations)) => {
                self.is_open && relations.contains(&Relation::NotEqual)
            }
            Form::Function(_, Question::Value) => false,
        }
    }
}

impl Form {
    fn consequences(&self) -> Option<PredicateId> {
        if let Self::Implication { consequences } = self { Some(*consequences) } else { None }
    }
}

/// Finds the aggregates that are open, given rules whose providers are known.
pub fn mark_open(aggregates: &mut [Aggregate], rules: &[Rule]) {
    let is_recursive = |goal: &Goal| {
        goal.as_atom().is_some_and(|goal| goal.test == Test::Positive && goal.providers == Providers::Open)
    };
    let recursive = rules.iter().filter(|rule| rule.role == Role::Auxiliary && rule.goals.iter().any(is_recursive));
    let recursive: rustc_hash::FxHashSet<_> =
        recursive.flat_map(|rule| &rule.head).map(|atom| atom.predicate).collect();
    for aggregate in aggregates {
        aggregate.has_recursive_tuples = recursive.contains(&aggregate.tuples);
        aggregate.is_open = aggregate.has_recursive_tuples
            || aggregate.form.consequences().is_some_and(|predicate| recursive.contains(&predicate));
    }
}

/// Ends the open aggregates. Every other rule of the step must be in the program.
pub fn close_all(aggregates: &mut [Aggregate], context: &mut Context) -> Result<(), Failure> {
    let tuples: Vec<_> =
        aggregates.iter().filter(|aggregate| aggregate.may_be_non_convex()).map(|aggregate| aggregate.tuples).collect();
    let saturation = (!tuples.is_empty()).then(|| Saturation::new(&tuples, context.database, &context.builder.program));
    aggregates.iter_mut().filter(|aggregate| aggregate.is_open).try_for_each(|aggregate| {
        let saturation = saturation.as_ref().filter(|_| aggregate.may_be_non_convex());
        context.within(aggregate.span, |context| aggregate.close(saturation, context))
    })
}

/// Whether further tuples cannot make a comparison false.
fn stays_true(function: AggregateFunction, relation: Relation) -> bool {
    match function {
        AggregateFunction::Sum => false,
        AggregateFunction::Min => matches!(relation, Relation::Less | Relation::LessEqual),
        _ => matches!(relation, Relation::Greater | Relation::GreaterEqual),
    }
}

fn extended(question: &[Symbol], value: Symbol) -> Key {
    question.iter().copied().chain([value]).collect()
}
