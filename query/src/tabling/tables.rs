//! All tables, and the stacks of those that are being evaluated.

use anset_terms::Cell;
use anset_terms::heap::Stored;

use super::table::{Status, Table, TableId, Variants};

/// A call that waits for the answers of an incomplete table.
pub(super) struct Consumer {
    pub(super) table: TableId,
    /// The table that its continuation ends in.
    pub(super) owner: TableId,
    /// The answer's template, the continuation, the delays and the waiting goals.
    pub(super) state: Stored,
    pub(super) next_answer: u32,
}

/// The start of a set of tables that may depend on each other, on each of the stacks.
#[derive(Clone, Copy)]
pub(super) struct Leader {
    pub(super) position: usize,
    pub(super) consumers: usize,
    pub(super) agenda: usize,
}

#[derive(Default)]
pub struct Tables {
    pub all: Vec<Table>,
    pub(super) goals: Variants,
    /// For each of the goals, its latest table.
    pub(super) table_of: Vec<TableId>,
    pub(super) incomplete: Vec<TableId>,
    pub(super) leaders: Vec<Leader>,
    pub(super) consumers: Vec<Consumer>,
    /// The consumers that have answers to see.
    pub(super) agenda: Vec<usize>,
    /// The abducible atoms that may be assumed.
    pub hypotheses: Variants,
    pub(super) scratch: Vec<Cell>,
}

impl Tables {
    pub(super) fn get(&self, id: TableId) -> &Table {
        &self.all[id as usize]
    }

    /// The table of the goal in `scratch`, and whether it is new.
    pub(super) fn find_or_open(&mut self) -> (TableId, bool) {
        let (goal, id) = (self.goals.insert(&self.scratch) as usize, self.all.len() as TableId);
        match self.table_of.get_mut(goal) {
            Some(known) if self.all[*known as usize].status != Status::Abandoned => return (*known, false),
            Some(known) => *known = id,
            None => self.table_of.push(id),
        }
        let position = self.incomplete.len();
        self.all.push(Table::new(position));
        self.incomplete.push(id);
        self.leaders.push(Leader { position, consumers: self.consumers.len(), agenda: self.agenda.len() });
        (id, true)
    }

    /// Gives up an incomplete table and all newer ones.
    pub fn abandon(&mut self, id: usize) {
        if let Status::Incomplete(position) = self.all[id].status {
            self.abandon_from(position);
        }
    }

    pub fn abandon_from(&mut self, position: usize) {
        self.incomplete.drain(position..).for_each(|id| self.all[id as usize].status = Status::Abandoned);
        while let Some(leader) = self.leaders.pop_if(|leader| leader.position >= position) {
            self.consumers.truncate(leader.consumers);
            self.agenda.truncate(leader.agenda);
        }
    }
}
