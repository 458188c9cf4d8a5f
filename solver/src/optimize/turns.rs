//! Sharing the work between core-guided and model-improving search, in ever longer turns.

/// In ticks.
const FIRST_TURN: u64 = 300_000;
const CORE_SHARE: f64 = 1.0;
const IMPROVE_SHARE: f64 = 1.0;
const GROWTH: f64 = 1.5;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Strategy {
    CoreGuided,
    Improving,
}

#[derive(Clone, Debug)]
pub struct Turns {
    strategy: Strategy,
    first: u64,
    length: f64,
    end: u64,
    only: Option<Strategy>,
}

impl Turns {
    pub fn new(hurried: bool) -> Self {
        let first = if hurried { 10 } else { FIRST_TURN };
        Self { strategy: Strategy::Improving, first, length: first as f64, end: 0, only: None }
    }

    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    pub fn is_over(&self, ticks: u64) -> bool {
        ticks >= self.end
    }

    /// Whose turn it is now.
    pub fn current(&mut self, ticks: u64) -> Strategy {
        if self.is_over(ticks) {
            let is_core = self.strategy == Strategy::Improving && CORE_SHARE > 0.0 || IMPROVE_SHARE == 0.0;
            self.strategy = self.only.unwrap_or(if is_core { Strategy::CoreGuided } else { Strategy::Improving });
            self.end = ticks + (self.length * if is_core { CORE_SHARE } else { IMPROVE_SHARE }) as u64;
            if !is_core {
                self.length *= GROWTH;
            }
        }
        self.strategy
    }

    /// For the next level.
    pub fn start_over(&mut self) {
        (self.strategy, self.length, self.end) = (Strategy::Improving, self.first as f64, 0);
    }

    pub fn specialize(&mut self, number: usize) {
        self.only = [Some(Strategy::CoreGuided), Some(Strategy::Improving), None][number % 3];
    }
}
