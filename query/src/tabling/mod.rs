//! SLG resolution (Chen and Warren), with local scheduling.
//!
//! The first call of a goal runs its clauses with a continuation that only records answers. A call of a goal whose
//! table is incomplete becomes a *consumer*: a copy of its continuation, to be resumed for every answer. Tables that
//! depend on each other are completed together, by the oldest, their *leader*, when no consumer has work left.
//!
//! A negation of an incomplete table is *delayed*, and answers carry the delays that they rest on. On completion the
//! well-founded model of those conditional answers settles each as true, false or undefined.

mod residual;
mod table;
mod tables;

use anset_semantics::{Truth, well_founded};
use anset_terms::Cell;
use anset_terms::heap::{Attributes, Tag};

pub use residual::Residual;
pub use table::{Delay, TableId};
pub use tables::Tables;

use crate::builtins::builtins;
use crate::code::{Address, FAIL, Instruction, PROCEED, Routine};
use crate::database::{PredicateId, Space};
use crate::exception::{Exception, Outcome};
use crate::machine::{Machine, Root, cell_index, index_cell};
use crate::names::{NIL, TUPLE};
use table::{Status, Table};
use tables::{Consumer, Leader};

builtins! { machine:
    "abolish_all_tables"() => {
        machine.abolish_tables();
        Ok(true)
    },
    "$is_tabled"(goal) => Ok(machine.is_tabled(goal)),
    "$may_reach_table"(goal) => {
        let names = machine.database.names_reaching_tables();
        let is_among = |term| machine.heap.key(term).as_name().is_some_and(|name| names.contains(&name));
        Ok(machine.heap.find(goal, is_among)?.is_some())
    },
}

impl Machine {
    /// Calls a goal of a tabled predicate, or its negation. The arguments are in the registers.
    pub fn call_tabled(&mut self, predicate: PredicateId, mut goal: Cell, is_negated: bool) -> Outcome<Address> {
        let variables = self.heap.variables(goal)?;
        let mut template = self.tuple(&variables);
        self.copy_to_scratch(goal, Attributes::Drop)?;
        let (id, is_new) = self.tables.find_or_open();
        if !is_new {
            return self.use_table(id, template, is_negated);
        }
        self.push_choice(Routine::Complete, &[index_cell(id as usize), template, index_cell(is_negated.into())]);
        if variables.iter().any(|variable| variable.tag() == Tag::Attributed) {
            // The table serves other callers too, so this one's constraints must not prune it.
            goal = self.heap.copy_in(&self.tables.scratch);
            template = self.tuple(&self.heap.variables(goal)?);
            self.load_arguments(goal);
        }
        self.set_root(Root::Delays, NIL);
        self.set_root(Root::Waiting, NIL);
        self.continuation = NIL;
        self.push_frame(Routine::TableAnswer.address(), &[index_cell(id as usize), template]);
        self.call_clauses(predicate)
    }

    /// `'$refute_by_table'(Goal)`. A goal that is not tabled itself gets a table through `'$tabled'/1`.
    pub fn refute_by_table(&mut self) -> Outcome<Address> {
        let mut goal = self.strip_module(self.registers[0])?;
        if !self.is_tabled(goal) {
            goal = self.term("$tabled", &[goal]);
        }
        let predicate = self.callable_key(goal).map(|key| self.predicate(key, Space::User))?;
        let predicate = self.database.effective(predicate);
        self.load_arguments(goal);
        self.call_tabled(predicate, goal, true)
    }

    fn tuple(&mut self, values: &[Cell]) -> Cell {
        if let [only] = *values { only } else { self.heap.compound(TUPLE.name(), values) }
    }

    fn copy_to_scratch(&mut self, term: Cell, attributes: Attributes) -> Outcome<()> {
        self.tables.scratch.clear();
        Ok(self.heap.copy_out(term, attributes, &mut self.tables.scratch)?)
    }

    /// The latest table of a goal.
    pub fn table_of(&mut self, goal: Cell) -> Outcome<Option<TableId>> {
        self.copy_to_scratch(goal, Attributes::Drop)?;
        Ok(self.tables.goals.find(&self.tables.scratch).map(|goal| self.tables.table_of[goal as usize]))
    }

    pub fn delay(&mut self, delay: Delay) {
        self.push_to_root(Root::Delays, delay.to_term());
    }

    fn use_table(&mut self, id: TableId, template: Cell, is_negated: bool) -> Outcome<Address> {
        let Table { status, truth, .. } = *self.tables.get(id);
        if is_negated && truth == Truth::True {
            return Ok(FAIL);
        }
        if let Status::Incomplete(position) = status {
            while self.tables.leaders.pop_if(|leader| leader.position > position).is_some() {}
        }
        match (is_negated, status) {
            (true, Status::Complete) if truth == Truth::False => Ok(PROCEED),
            (true, _) => {
                self.delay(Delay::Negation(id));
                Ok(PROCEED)
            }
            (false, Status::Incomplete(_)) => self.suspend(id, template),
            (false, _) => {
                let Some(first) = self.tables.get(id).answer_from(0) else { return Ok(FAIL) };
                self.push_choice(Routine::NextAnswer, &[index_cell(id as usize), index_cell(first as usize), template]);
                self.next_table_answer()
            }
        }
    }

    pub fn next_table_answer(&mut self) -> Outcome<Address> {
        let [id, answer, template] = self.choices.first_values();
        let (id, answer) = (cell_index(id) as TableId, cell_index(answer) as u32);
        match self.tables.get(id).answer_from(answer + 1) {
            Some(next) => self.choices.set_value(1, index_cell(next as usize)),
            None => self.pop_choice(),
        }
        self.use_answer(id, answer, template)
    }

    fn use_answer(&mut self, id: TableId, answer: u32, template: Cell) -> Outcome<Address> {
        if self.tables.get(id).truths[answer as usize] != Truth::True {
            self.delay(Delay::Answer(id, answer));
        }
        let values = self.heap.copy_in(self.tables.get(id).answers.get(answer));
        self.proceed_if_unified(template, values)
    }

    pub fn record_answer(&mut self) -> Outcome<Address> {
        let [id, template] = self.pop_frame();
        self.check_stop()?;
        self.check_settled()?;
        self.copy_to_scratch(template, Attributes::Keep)?;
        let mut delays = Vec::new();
        self.walk_list(self.root(Root::Delays), |delay| delays.push(Delay::from_term(delay)))?;
        let Tables { all, agenda, scratch, .. } = &mut self.tables;
        let table = &mut all[cell_index(id)];
        if table.add(scratch, delays) {
            agenda.append(&mut table.idle);
        }
        Ok(FAIL)
    }

    fn suspend(&mut self, id: TableId, template: Cell) -> Outcome<Address> {
        let is_enclosed = |frame| {
            matches!(
                self.code.instructions[self.return_address(frame) as usize],
                Instruction::Resume { is_enclosed: true, .. } | Instruction::Routine(Routine::Then | Routine::SoftThen)
            )
        };
        let Some(last) = self.frames().last().filter(|_| !self.frames().any(is_enclosed)) else {
            let indicator = self.indicator(self.database[self.callee].key);
            return Err(self.permission_error("enclose", "incomplete_table", indicator));
        };
        let owner = cell_index(self.heap.argument(last, 1)) as TableId;
        let state = self.tuple(&[template, self.continuation, self.root(Root::Delays), self.root(Root::Waiting)]);
        let state = self.heap.store(state, Attributes::Keep)?;
        let Tables { all, agenda, consumers, .. } = &mut self.tables;
        let table = &mut all[id as usize];
        if table.truths.is_empty() { &mut table.idle } else { agenda }.push(consumers.len());
        consumers.push(Consumer { table: id, owner, state, next_answer: 0 });
        Ok(FAIL)
    }

    /// Backtracking has reached the first call of a table.
    pub fn complete(&mut self) -> Outcome<Address> {
        let [id, template, is_negated] = self.choices.first_values();
        let id = cell_index(id) as TableId;
        let status = self.tables.get(id).status;
        if let Some(&leader) = self.tables.leaders.last().filter(|leader| status == Status::Incomplete(leader.position))
        {
            if let Some(consumer) =
                (self.tables.agenda.len() > leader.agenda).then(|| self.tables.agenda.pop()).flatten()
            {
                return self.resume_consumer(consumer);
            }
            self.complete_from(leader)?;
        }
        self.pop_choice();
        self.use_table(id, template, cell_index(is_negated) == 1)
    }

    fn resume_consumer(&mut self, index: usize) -> Outcome<Address> {
        let consumer = &self.tables.consumers[index];
        if self.tables.get(consumer.owner).status == Status::Abandoned {
            return Ok(FAIL);
        }
        // The choice points that its cuts were meant for are gone. They now reach back to this answer.
        let (base, height) = (self.heap.top(), Cell::barrier(self.choices.height() + 1));
        let state = self.heap.copy_in(consumer.state.cells());
        for address in base..self.heap.top() {
            if self.heap.at(address).as_barrier().is_some() {
                self.heap.overwrite(address, height);
            }
        }
        self.continuation = self.heap.argument(state, 1);
        self.set_root(Root::Delays, self.heap.argument(state, 2));
        self.set_root(Root::Waiting, self.heap.argument(state, 3));
        self.push_choice(Routine::NextForConsumer, &[index_cell(index), self.heap.argument(state, 0)]);
        self.feed_consumer()
    }

    pub fn feed_consumer(&mut self) -> Outcome<Address> {
        let [index, template] = self.choices.first_values();
        let consumer = &mut self.tables.consumers[cell_index(index)];
        let (id, answer) = (consumer.table, consumer.next_answer);
        let table = &mut self.tables.all[id as usize];
        if answer == table.answers.count() {
            table.idle.push(cell_index(index));
            self.pop_choice();
            return Ok(FAIL);
        }
        consumer.next_answer += 1;
        self.use_answer(id, answer, template)
    }

    fn complete_from(&mut self, leader: Leader) -> Outcome<()> {
        let members = self.tables.incomplete[leader.position..].to_vec();
        let conditional: Vec<_> =
            members.iter().copied().filter(|&id| !self.tables.get(id).conditions.is_empty()).collect();
        if !conditional.is_empty() {
            self.settle(&conditional)?;
        }
        for id in members {
            let table = &mut self.tables.all[id as usize];
            (table.status, table.idle) = (Status::Complete, Vec::new());
        }
        self.tables.incomplete.truncate(leader.position);
        self.tables.consumers.truncate(leader.consumers);
        self.tables.leaders.pop();
        Ok(())
    }

    /// Gives the conditional answers of these tables their values in the well-founded model.
    fn settle(&mut self, ids: &[TableId]) -> Outcome<()> {
        let mut residual = Residual::local(&self.tables.all);
        ids.iter().for_each(|&id| _ = residual.has_answer(id));
        let model = well_founded(&residual.program, self.stop_flag()).map_err(|_| Exception::Stopped)?;
        let truths_of = |&id: &TableId| {
            let value = |(answer, &truth)| {
                residual.find(Delay::Answer(id, answer)).map_or(truth, |atom| model.value(atom.positive()))
            };
            (0..).zip(&self.tables.get(id).truths).map(value).collect::<Vec<_>>()
        };
        let settled: Vec<_> = ids.iter().map(truths_of).collect();
        for (&id, truths) in ids.iter().zip(settled) {
            let table = &mut self.tables.all[id as usize];
            table.conditions.retain(|(answer, _)| truths[*answer as usize] == Truth::Undefined);
            (table.truth, table.truths) = (truths.iter().copied().max().unwrap_or(Truth::False), truths);
        }
        Ok(())
    }

    /// Forgets the complete tables. Their memory is freed unless a running goal may still read it.
    pub fn abolish_tables(&mut self) {
        let is_read = self.choices.waiting_for(Routine::NextAnswer).next().is_some() || self.root(Root::Delays) != NIL;
        if self.tables.incomplete.is_empty() && !is_read {
            self.tables = Tables { hypotheses: std::mem::take(&mut self.tables.hypotheses), ..Tables::default() };
        } else {
            let Tables { all, table_of, .. } = &mut self.tables;
            let gone = all.len() as TableId;
            all.push(Table { status: Status::Abandoned, ..Table::new(0) });
            table_of.iter_mut().filter(|id| all[**id as usize].status == Status::Complete).for_each(|id| *id = gone);
        }
    }
}
