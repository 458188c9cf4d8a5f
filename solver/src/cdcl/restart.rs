//! When to restart, and when to change between the two modes of search.
//!
//! The *focused* mode restarts as soon as learnt clauses get worse than usual, which suits refutations. The *stable*
//! mode restarts on a fixed schedule and steers towards its best assignment, which suits finding models. They get
//! equal shares of the work, in ever longer turns.

use super::Core;

/// All in conflicts.
const LUBY_UNIT: u64 = 100;
const SHORTEST_RUN: u64 = 10;
const FIRST_TURN: u64 = 20_000;
/// After a model, what remains is mostly refutation, and the focused mode should not have to wait long.
const TURN_AFTER_MODEL: u64 = 2000;

#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Mode {
    Focused,
    #[default]
    Stable,
}

/// An exponential moving average that starts as a plain mean.
#[derive(Clone, Debug)]
struct Average {
    value: f64,
    samples: f64,
    window: f64,
}

impl Average {
    fn over(window: f64) -> Self {
        Self { value: 0.0, samples: 0.0, window }
    }

    fn add(&mut self, sample: f64) {
        self.samples = (self.samples + 1.0).min(self.window);
        self.value += (sample - self.value) / self.samples;
    }
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, ..., by Knuth's reluctant doubling.
#[derive(Clone, Debug)]
struct Luby {
    run: u64,
    value: u64,
}

impl Luby {
    const START: Self = Self { run: 1, value: 1 };

    fn advance(&mut self) {
        *self = if self.run & self.run.wrapping_neg() == self.value {
            Self { run: self.run + 1, value: 1 }
        } else {
            Self { run: self.run, value: 2 * self.value }
        };
    }
}

#[derive(Clone, Debug)]
pub struct Restarts {
    mode: Mode,
    conflicts_since: u64,
    recent_glue: Average,
    usual_glue: Average,
    luby: Luby,
    luby_unit: u64,
    turn_unit: u64,
    turns: u64,
    turn_conflicts: u64,
    turn_start: u64,
    /// The ticks that the last turn took.
    turn_ticks: u64,
}

impl Restarts {
    pub fn new(hurried: bool) -> Self {
        Self {
            mode: Mode::default(),
            conflicts_since: 0,
            recent_glue: Average::over(33.0),
            usual_glue: Average::over(10_000.0),
            luby: Luby::START,
            luby_unit: if hurried { 1 } else { LUBY_UNIT },
            turn_unit: if hurried { 2 } else { FIRST_TURN },
            turns: 0,
            turn_conflicts: 0,
            turn_start: 0,
            turn_ticks: 0,
        }
    }

    /// Puts the turns of clones out of step.
    pub fn shift_turns(&mut self, number: usize) {
        self.luby_unit <<= number % 3;
        if number % 2 == 1 {
            (self.turns, self.turn_ticks) = (self.turns | 1, 0);
        }
    }

    #[inline]
    pub fn note_model(&mut self) {
        self.turn_unit = self.turn_unit.min(TURN_AFTER_MODEL);
    }

    pub fn note_conflict(&mut self, glue: u32) {
        self.conflicts_since += 1;
        self.turn_conflicts += 1;
        if self.mode == Mode::Focused {
            self.recent_glue.add(f64::from(glue));
            self.usual_glue.add(f64::from(glue));
        }
    }

    #[inline]
    pub fn due(&self) -> bool {
        match self.mode {
            Mode::Focused => {
                self.conflicts_since >= SHORTEST_RUN && self.recent_glue.value > 1.1 * self.usual_glue.value
                    || self.conflicts_since >= self.turn_unit
            }
            Mode::Stable => self.conflicts_since >= self.luby.value * self.luby_unit,
        }
    }

    /// Starts the next run. Returns the new mode if it changes.
    fn advance(&mut self, ticks: u64) -> Option<Mode> {
        self.conflicts_since = 0;
        self.luby.advance();
        let spent = ticks - self.turn_start;
        // One mode's turn is measured in conflicts, and the other then gets the same work.
        let over = match self.turns % 2 {
            0 => self.turn_conflicts >= self.turn_unit * (self.turns / 2 + 1).pow(2),
            _ => spent >= self.turn_ticks,
        };
        over.then(|| {
            self.turns += 1;
            (self.turn_conflicts, self.turn_start, self.turn_ticks) = (0, ticks, spent);
            self.luby = Luby::START;
            self.mode = if self.mode == Mode::Focused { Mode::Stable } else { Mode::Focused };
            self.mode
        })
    }
}

impl Core {
    pub(super) fn restart(&mut self) {
        self.statistics.restarts += 1;
        let base = self.floor.max(self.assumptions.len() as u32).min(self.trail.level());
        if let Some(mode) = self.restarts.advance(self.ticks) {
            self.backtrack(base);
            self.decider.switch_to(mode);
        } else if self.decider.phases.rephase_due(self.statistics.conflicts) {
            self.backtrack(base);
            self.decider.phases.rephase(self.statistics.conflicts);
        } else {
            let kept = self.decider.reusable_levels(base, &self.trail);
            self.backtrack(kept);
        }
    }
}
