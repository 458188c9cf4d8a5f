//! The programs that the suites share: an encoding from `programs/` with a generated instance.

use std::path::PathBuf;

use anyhow::Result;

use crate::generate::{self, Graph};
use crate::runner::{Question, Runner};

pub const COLOR: &str = include_str!("../programs/color.lp");
pub const HAMILTON: &str = include_str!("../programs/hamilton.lp");
const CLOSURE: &str = include_str!("../programs/closure.lp");
const JOINS: &str = include_str!("../programs/joins.lp");
const SUM_FREE: &str = include_str!("../programs/sum-free.lp");
const QUEENS: &str = include_str!("../programs/queens.lp");
const JOB_SHOP: &str = include_str!("../programs/job-shop.lp");
const QBF: &str = include_str!("../programs/qbf.lp");

#[derive(Clone, Copy)]
pub struct Case {
    pub name: &'static str,
    pub question: Question,
    encoding: &'static str,
    instance: fn() -> String,
}

impl Case {
    const fn new(name: &'static str, question: Question, encoding: &'static str, instance: fn() -> String) -> Self {
        Self { name, question, encoding, instance }
    }

    pub fn write(&self, runner: &Runner) -> Result<PathBuf> {
        runner.write(self.name, |out| write!(out, "{}\n{}", self.encoding, (self.instance)()))
    }
}

fn with_colors(graph: Graph, colors: u32) -> String {
    format!("#const k={colors}.\n{}", graph.facts())
}

pub const TRANSITIVE_CLOSURE: Case =
    Case::new("closure, 1,200 vertices", Question::Atoms, CLOSURE, || Graph::random_directed(1200, 3600, 1).facts());
pub const SMALL_CYCLES: Case =
    Case::new("joins, 25,000 edges", Question::Atoms, JOINS, || Graph::random(2000, 25_000, 1).facts());
pub const EASY_COLORING: Case =
    Case::new("colouring, 40,000 edges", Question::Any, COLOR, || with_colors(Graph::random(2000, 40_000, 1), 30));
pub const LARGE_QUEENS: Case = Case::new("queens, 150", Question::Any, QUEENS, || "#const n=150.".into());
pub const HARD_COLORING: Case =
    Case::new("colouring, too few colours", Question::Any, COLOR, || with_colors(Graph::random(170, 800, 2), 4));
pub const PLANTED_CYCLE: Case =
    Case::new("Hamiltonian cycle, 250 vertices", Question::Any, HAMILTON, || Graph::planted_cycle(250, 1).facts());
pub const NO_CYCLE: Case =
    Case::new("Hamiltonian cycle, none", Question::Any, HAMILTON, || Graph::petersen(41).facts());
pub const ALL_TOURS: Case =
    Case::new("all knight's tours, 6×6", Question::Count, HAMILTON, || Graph::knight(6).facts());
pub const ALL_QUEENS: Case = Case::new("all queens, 11", Question::Count, QUEENS, || "#const n=11.".into());
pub const ALL_COLORINGS: Case =
    Case::new("all colourings", Question::Count, COLOR, || with_colors(Graph::random(32, 92, 1), 4));
pub const SCHEDULE: Case = Case::new("job shop, 13×13", Question::Optimum, JOB_SHOP, || generate::job_shop(13, 13, 1));
pub const TWO_QBF: Case = Case::new("2QBF", Question::Any, QBF, || generate::qbf(22, 90, 480, 1));

// Long enough that grounding outweighs starting a process and its threads.
pub const LARGE_CLOSURE: Case =
    Case::new("closure, 2,400 vertices", Question::Atoms, CLOSURE, || Graph::random_directed(2400, 7200, 1).facts());
pub const LARGE_COLORING: Case =
    Case::new("colouring, 120,000 edges", Question::Any, COLOR, || with_colors(Graph::random(4000, 120_000, 1), 30));
pub const SUM_FREE_PARTS: Case =
    Case::new("sum-free parts of 1,000", Question::Any, SUM_FREE, || "#const n=1000. #const k=14.".into());

// Long enough that a sixty-fourth of the search outweighs starting a process and grounding.
pub const HARDER_COLORING: Case =
    Case::new("colouring, 180 vertices", Question::Any, COLOR, || with_colors(Graph::random(180, 840, 1), 4));
pub const MORE_QUEENS: Case = Case::new("all queens, 12", Question::Count, QUEENS, || "#const n=12.".into());
pub const MORE_TOURS: Case =
    Case::new("all Hamiltonian cycles", Question::Count, HAMILTON, || Graph::random(22, 62, 1).facts());
