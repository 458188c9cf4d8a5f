//! Sharing the work between core-guided and model-improving search.
//!
//! Each core-guided turn is twice as long as the one before. Where cores suit a problem, each such turn closes much of
//! the gap between the bounds, and the improving turn that follows is short. The less it closes, the longer that is.

/// In ticks, and at least enough to assign all variables a few times.
const FIRST_TURN: u64 = 200_000;
const TICKS_PER_VARIABLE: u64 = 40;
/// A core-guided turn that closes this much of the gap is followed by an improving turn of the same length.
const FAIR_PROGRESS: f64 = 0.5;
/// An improving turn is at most so many times longer, or shorter.
const MAX_RATIO: f64 = 12.0;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Strategy {
    CoreGuided,
    Improving,
}

#[derive(Clone, Debug)]
pub struct Turns {
    strategy: Strategy,
    first_length: u64,
    /// Of the last core-guided turn: its length, and the lower bound at its start.
    length: u64,
    lower: i64,
    end: u64,
    /// The improving turns are so many times longer than they would be in a single thread.
    bias: f64,
}

impl Turns {
    pub fn new(variables: usize, hurried: bool) -> Self {
        let first_length = if hurried { 10 } else { FIRST_TURN.max(TICKS_PER_VARIABLE * variables as u64) };
        Self { strategy: Strategy::Improving, first_length, length: 0, lower: 0, end: 0, bias: 1.0 }
    }

    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    pub fn is_over(&self, ticks: u64) -> bool {
        ticks >= self.end
    }

    /// Whose turn it is now.
    pub fn current(&mut self, lower: i64, upper: i64, ticks: u64) -> Strategy {
        if !self.is_over(ticks) {
            return self.strategy;
        }
        let length = if self.strategy == Strategy::Improving {
            (self.strategy, self.lower) = (Strategy::CoreGuided, lower);
            self.length = self.length.saturating_mul(2).max(self.first_length);
            self.length
        } else {
            self.strategy = Strategy::Improving;
            let progress = lower.abs_diff(self.lower) as f64 / upper.abs_diff(self.lower).max(1) as f64;
            let ratio = (FAIR_PROGRESS / progress).powi(3).clamp(MAX_RATIO.recip(), MAX_RATIO);
            (self.length as f64 * ratio * self.bias) as u64
        };
        self.end = ticks.saturating_add(length);
        self.strategy
    }

    /// For the next level.
    pub fn start_over(&mut self) {
        (self.strategy, self.length, self.end) = (Strategy::Improving, 0, 0);
    }

    /// A helper begins with the strategy that the caller is not using. The first leans to cores, the second to
    /// improving, and the next two do so all but wholly.
    pub fn specialize(&mut self, number: usize) {
        (self.bias, self.end) = ([100.0, 0.5, 8.0, 0.02][number % 4], 0);
    }
}
