//! Which rules of a component may have new matches.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::database::{Database, Key, PredicateId, RowId};
use crate::rule::{Effect, Goal, Rule};

pub struct Agenda {
    queue: Queue,
    watchers: FxHashMap<PredicateId, Watchers>,
}

struct Queue {
    /// An aggregate is evaluated only when no join is due, so that it sees all the tuples that there are so far.
    joins_then_aggregates: [VecDeque<usize>; 2],
    is_aggregate: Vec<bool>,
    is_due: Vec<bool>,
}

#[derive(Default)]
struct Watchers {
    announced: RowId,
    of_any_atom: Vec<usize>,
    /// With these a loop through a million ground rules takes linear time.
    of_one_atom: FxHashMap<Key, smallvec::SmallVec<[usize; 2]>>,
}

impl Queue {
    fn add(&mut self, rule: usize) {
        if !std::mem::replace(&mut self.is_due[rule], true) {
            self.joins_then_aggregates[usize::from(self.is_aggregate[rule])].push_back(rule);
        }
    }
}

impl Agenda {
    /// At first every rule is due.
    pub fn new(rules: &[Rule], database: &Database) -> Self {
        let is_aggregate = rules.iter().map(|rule| matches!(rule.effect, Effect::Evaluate(_))).collect();
        let mut queue =
            Queue { joins_then_aggregates: Default::default(), is_aggregate, is_due: vec![false; rules.len()] };
        let mut watchers = FxHashMap::<_, Watchers>::default();
        for (number, rule) in rules.iter().enumerate() {
            queue.add(number);
            for atom in rule.goals.iter().filter_map(Goal::as_recursive) {
                let watchers = watchers.entry(atom.predicate).or_default();
                watchers.announced = database[atom.predicate].len();
                match atom.ground_arguments() {
                    Some(arguments) => watchers.of_one_atom.entry(arguments).or_default().push(number),
                    None => watchers.of_any_atom.push(number),
                }
            }
        }
        Self { queue, watchers }
    }

    pub fn next(&mut self) -> Option<usize> {
        let rule = self.queue.joins_then_aggregates.iter_mut().find_map(VecDeque::pop_front)?;
        self.queue.is_due[rule] = false;
        Some(rule)
    }

    /// Wakes the rules that can use the rows which a predicate has gained.
    pub fn announce(&mut self, predicate: PredicateId, database: &Database) {
        let relation = &database[predicate];
        let Some(watchers) = self.watchers.get_mut(&predicate).filter(|watchers| watchers.announced < relation.len())
        else {
            return;
        };
        watchers.of_any_atom.iter().for_each(|&rule| self.queue.add(rule));
        if !watchers.of_one_atom.is_empty() {
            let waiting =
                (watchers.announced..relation.len()).filter_map(|row| watchers.of_one_atom.get(relation.rows.get(row)));
            waiting.flatten().for_each(|&rule| self.queue.add(rule));
        }
        watchers.announced = relation.len();
    }
}
