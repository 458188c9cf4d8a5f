//! The domain heuristic: `#heuristic` entries give variables a level, a sign and a weight in conflicts.
//!
//! Variables are ordered by level, then by activity. An entry takes force when its condition comes true, unless one
//! of higher priority is in force, and loses it on backtracking.

use anset_ir::Modifier;

use super::heap::Heap;
use crate::base::{Lists, Lit, Table, Var};
use crate::cdcl::Trail;

const DECAY: f64 = 0.95;
const CEILING: f64 = 1e100;

/// A `#heuristic` entry over the solver's literals.
#[derive(Clone, Copy, Debug)]
pub struct Advice {
    pub lit: Lit,
    pub modifier: Modifier,
    pub bias: i32,
    pub priority: u32,
    pub condition: Lit,
}

#[derive(Clone, Copy, Default, Debug)]
struct Setting {
    priority: u32,
    value: i32,
}

impl Setting {
    fn offer(&mut self, priority: u32, value: i32) {
        if priority >= self.priority {
            *self = Self { priority, value };
        }
    }
}

#[derive(Clone, Copy, Default, Debug)]
struct Settings {
    level: Setting,
    sign: Setting,
    factor: Setting,
}

impl Settings {
    fn obey(&mut self, Advice { lit, modifier, bias, priority, .. }: Advice) {
        let towards_lit = if lit.is_positive() { 1 } else { -1 };
        match modifier {
            Modifier::Level => self.level.offer(priority, bias),
            Modifier::Sign => self.sign.offer(priority, bias.signum() * towards_lit),
            Modifier::Factor => self.factor.offer(priority, bias),
            Modifier::Init => {}
            Modifier::True | Modifier::False => {
                self.level.offer(priority, bias);
                self.sign.offer(priority, if modifier == Modifier::True { towards_lit } else { -towards_lit });
            }
        }
    }
}

#[derive(Clone, Default, Debug)]
pub struct Domain {
    advice: Vec<Advice>,
    by_condition: Lists<u32>,
    settings: Table<Var, Settings>,
    scores: Table<Var, f64>,
    heap: Heap<(i32, f64)>,
    increment: f64,
    /// How much of the trail has been read.
    seen: usize,
    /// The position of a condition on the trail, and a variable's settings before it.
    undo: Vec<(usize, Var, Settings)>,
}

impl Domain {
    pub fn new(advice: Vec<Advice>, trail: &Trail) -> Self {
        let mut domain = Self { increment: 1.0, ..Self::default() };
        domain.admit(trail);
        domain.by_condition.cover(trail.variable_count());
        domain.by_condition.extend(advice.len(), advice.iter().zip(0..).map(|(entry, at)| (entry.condition, at)));
        let mut initial: Vec<_> = advice.iter().filter(|entry| entry.modifier == Modifier::Init).collect();
        initial.sort_by_key(|entry| entry.priority);
        for entry in initial.into_iter().filter(|entry| trail.is_true(entry.condition)) {
            domain.scores[entry.lit.var()] = f64::from(entry.bias);
            domain.reorder(entry.lit.var());
        }
        Self { advice, ..domain }
    }

    /// The literals that are decided before all others, whatever else is assigned.
    pub fn preferences(advice: &[Advice], trail: &Trail) -> Vec<Lit> {
        let mut fixed: Vec<_> = advice.iter().filter(|entry| trail.is_true(entry.condition)).collect();
        fixed.sort_by_key(|entry| entry.lit);
        let preference = |entries: &[&Advice]| {
            let mut settings = Settings::default();
            entries.iter().for_each(|&&entry| settings.obey(entry));
            let Settings { level, sign, .. } = settings;
            (level.value > 0 && sign.value != 0).then(|| entries[0].lit.var().with_sign(sign.value > 0))
        };
        fixed.chunk_by(|a, b| a.lit == b.lit).filter_map(preference).collect()
    }

    pub fn admit(&mut self, trail: &Trail) {
        let known = self.scores.len();
        let neutral = Settings { factor: Setting { priority: 0, value: 1 }, ..Settings::default() };
        self.settings.resize(trail.variable_count(), neutral);
        self.scores.resize(trail.variable_count(), 0.0);
        self.heap.cover(trail.variable_count());
        trail.variables().skip(known).for_each(|var| self.reopen(var));
    }

    pub fn bump(&mut self, vars: &[Var]) {
        for &var in vars {
            self.scores[var] += self.increment * f64::from(self.settings[var].factor.value);
            self.reorder(var);
        }
        self.increment /= DECAY;
        if self.increment > CEILING {
            self.scores.values_mut().iter_mut().for_each(|score| *score /= CEILING);
            self.heap.rescale(|(_, score)| *score /= CEILING);
            self.increment /= CEILING;
        }
    }

    pub fn reopen(&mut self, var: Var) {
        if !self.heap.contains(var) {
            self.heap.insert(var, self.key(var));
        }
    }

    pub fn note_backtrack(&mut self, assigned: usize) {
        self.seen = self.seen.min(assigned);
        while let Some((_, var, before)) = self.undo.pop_if(|(position, ..)| *position >= assigned) {
            self.settings[var] = before;
            self.reorder(var);
        }
    }

    /// The first open variable, and its value if an entry names one.
    pub fn best(&mut self, trail: &Trail) -> (Var, Option<bool>) {
        for (position, &lit) in trail.lits().iter().enumerate().skip(self.seen) {
            for index in 0..self.by_condition.get(lit).len() {
                let entry = self.advice[self.by_condition[lit][index] as usize];
                let var = entry.lit.var();
                self.undo.push((position, var, self.settings[var]));
                self.settings[var].obey(entry);
                self.reorder(var);
            }
        }
        self.seen = trail.lits().len();
        let var = self.heap.first(|var| trail.is_open(var.positive())).expect("some variable is open");
        let sign = self.settings[var].sign.value;
        (var, (sign != 0).then_some(sign > 0))
    }

    fn key(&self, var: Var) -> (i32, f64) {
        (self.settings[var].level.value, self.scores[var])
    }

    fn reorder(&mut self, var: Var) {
        self.heap.update(var, self.key(var));
    }
}
