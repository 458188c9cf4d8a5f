//! What a run has come to.

use std::time::Duration;

use anset::internal::Scene;
use anset_ir::Literal;
use anset_solver::Statistics;

use crate::context::Interruption;
use crate::outcome::{Convention, Verdict};

#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Reasoning {
    #[default]
    AnswerSets,
    Brave,
    Cautious,
}

/// What a search does about costs.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Aim {
    /// There are none.
    #[default]
    Any,
    Optimum,
    AllOptima,
    /// It lists answer sets with their costs, whatever they are.
    Priced,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Status {
    Unknown,
    Unsatisfiable,
    Satisfiable,
    Optimal,
}

impl Status {
    pub fn clingo_word(self) -> &'static str {
        match self {
            Self::Unknown => "UNKNOWN",
            Self::Unsatisfiable => "UNSATISFIABLE",
            Self::Satisfiable => "SATISFIABLE",
            Self::Optimal => "OPTIMUM FOUND",
        }
    }
}

/// How many shown atoms are known to be consequences, and how many may be.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Estimate {
    pub certain: usize,
    pub possible: usize,
}

impl Estimate {
    pub fn new(reasoning: Reasoning, scene: &Scene, holds: impl Fn(Literal) -> bool) -> Option<Self> {
        let count = |counts: &dyn Fn(Literal) -> bool| scene.literals().filter(|&literal| counts(literal)).count();
        match reasoning {
            Reasoning::AnswerSets => None,
            Reasoning::Brave => Some(Self { certain: count(&holds), possible: count(&|_| true) }),
            Reasoning::Cautious => {
                Some(Self { certain: count(&|literal| literal == Literal::TRUE), possible: count(&holds) })
            }
        }
    }
}

/// One solve call. An incremental program has many.
#[derive(Clone, Default, Debug)]
pub struct Call {
    pub aim: Aim,
    pub reasoning: Reasoning,
    pub models: u64,
    /// Those of the models that came after the optimum was proved.
    pub optimal: u64,
    pub costs: Vec<i64>,
    pub estimate: Option<Estimate>,
    pub complete: bool,
}

impl Call {
    pub fn finish(&mut self, complete: bool) {
        self.complete = complete;
        if let Some(Estimate { certain, possible }) = self.estimate.as_mut().filter(|_| complete) {
            let exact = if self.reasoning == Reasoning::Brave { *certain } else { *possible };
            (*certain, *possible) = (exact, exact);
        }
    }

    pub fn display_costs(&self) -> String {
        self.costs.iter().map(i64::to_string).collect::<Vec<_>>().join(" ")
    }

    pub fn status(&self) -> Status {
        match (self.models, self.complete) {
            (0, false) => Status::Unknown,
            (0, true) => Status::Unsatisfiable,
            _ if self.aim != Aim::Any && (self.complete || self.optimal > 0) => Status::Optimal,
            _ => Status::Satisfiable,
        }
    }

    /// The number of results, which leaves out the steps towards an optimum or towards the consequences.
    pub fn results(&self) -> u64 {
        match (self.reasoning, self.aim) {
            (Reasoning::AnswerSets, Aim::Any | Aim::Priced) => self.models,
            (Reasoning::AnswerSets, Aim::AllOptima) if self.optimal > 0 => self.optimal,
            _ => self.models.min(1),
        }
    }
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Times {
    pub total: Duration,
    pub processor: Duration,
    pub solving: Duration,
    pub to_first_model: Duration,
    /// Spent in searches that found nothing.
    pub refuting: Duration,
}

#[derive(Clone, Default, Debug)]
pub struct Summary {
    pub last: Call,
    pub calls: u64,
    /// Over all calls.
    pub models: u64,
    pub results: u64,
    pub interruption: Option<Interruption>,
    pub failed: bool,
    pub times: Times,
    pub threads: usize,
    pub statistics: Option<Statistics>,
}

impl Summary {
    pub fn count_model(&mut self) {
        self.models += 1;
        self.last.models += 1;
    }

    pub fn exit_status(&self, convention: Convention) -> u8 {
        let (verdict, clingo) = match self.last.status() {
            Status::Unknown => (Verdict::Stopped, 0),
            Status::Unsatisfiable => (Verdict::No, 20),
            _ => (Verdict::Yes, if self.last.complete { 30 } else { 10 }),
        };
        match convention {
            Convention::Subcommand => verdict.status(),
            Convention::Smodels if verdict == Verdict::Stopped => 1,
            Convention::Smodels => 0,
            Convention::Clingo => clingo + u8::from(self.interruption.is_some()),
        }
    }
}
