//! `anset solve`, which is also what runs without a subcommand: ground, search and print, step by step.

mod arguments;
mod drawing;
mod engine;
mod fingerprint;
mod task;
mod visibility;

use std::sync::{Arc, OnceLock};

use anset::internal::{Finding, Scene};
use anset_grounder::Options;
use anset_semantics::{Truth, WellFounded, well_founded};
use anset_solver::{Enumeration, Event, Statistics};
use anset_syntax::Warning;
use serde_json::Value;

use self::arguments::Semantics;
pub use self::arguments::{Arguments, full_help};
use self::engine::{Engine, Search, Verifier};
use self::task::Task;
use super::ground;
use crate::context::Context;
use crate::outcome::Failure;
use crate::output::{Aim, Report, Status};
use crate::{console, messages};

/// Gives the exit status.
pub fn run(arguments: Arguments, context: &Context) -> Result<u8, Failure> {
    context.limit(&arguments.limits);
    let options = Options {
        // clingo's --supp-models concerns the search alone, so it grounds as usual.
        keep_loops: arguments.semantics == Some(Semantics::Supported),
        three_valued: arguments.semantics() == Semantics::WellFounded,
        threads: arguments.threads(),
        ..Options::default()
    };
    if let Some(format) = arguments.output {
        if arguments.drawing.is_wanted() {
            messages::warn("--draw shows an answer set, and this run only grounds");
        }
        return ground::write(&arguments.input, format, options, context).map(|()| 0);
    }
    arguments.drawing.check()?;
    if arguments.enum_mode == Some(Enumeration::DomainRecord) && arguments.heuristic != Some(true) {
        messages::warn("without --heuristic=Domain, --enum-mode=domRec lists all answer sets");
    }
    let part = Arc::default();
    let layout = task::layout(&arguments, context, Arc::clone(&part));
    let report = Arc::new(Report::open(layout, arguments.threads(), arguments.stats.is_some_and(|level| level > 0))?);
    context.watch(Some(report.clone()));

    let run = Run { arguments: &arguments, context, report: &report, part: &part };
    let ending = match run.solve_steps(options) {
        Err(Failure::Stopped) => Ok(()),
        ending => ending,
    };
    let summary = report.close(context, ending.is_err());
    context.watch(None);
    let summary = ending.and(summary.map_err(Failure::from))?;
    if summary.last.status() == Status::Unsatisfiable && arguments.is_explainable() && console::is_attended() {
        console::tell("hint: `anset explain` with the same files names the rules that conflict\n");
    }
    Ok(summary.exit_status(context.convention))
}

struct Run<'a> {
    arguments: &'a Arguments,
    context: &'a Context,
    report: &'a Report,
    part: &'a OnceLock<Value>,
}

impl Run<'_> {
    fn solve_steps(&self, options: Options) -> Result<(), Failure> {
        let Self { arguments, context, report, .. } = *self;
        let mut programs = arguments.input.programs(context, options)?;
        let mut engine = Engine::new(arguments, context, report.progress.clone());
        let (mut finding, mut has_costs, mut declares_projection) = (Finding::Unknown, false, false);
        while context.interruption().is_none() && programs.has_next(finding)? {
            report.await_step();
            let mut program = programs.next(context)?;
            let is_incremental = programs.is_incremental()?;
            has_costs |= !program.costs.is_empty();
            declares_projection |= program.projection.is_some();
            visibility::choose_projection(arguments.project, declares_projection, &mut program, &programs.symbols);
            if arguments.out_hide_aux {
                visibility::hide_auxiliaries(&mut program.output, &programs.symbols);
            }
            let task = Task::new(arguments, has_costs, programs.has_query);
            if let Some(part) = arguments.part {
                if is_incremental {
                    return Err(Failure::message(
                        "--part cannot split an incremental program: its parts would stop at different steps",
                    ));
                }
                self.part.get_or_init(|| fingerprint::describe(part, &task, &program, &programs.symbols));
            }
            let symbols = programs.symbols.clone();
            finding = if arguments.semantics() == Semantics::WellFounded {
                let model = well_founded(engine.whole(&program, is_incremental), &context.stop)?;
                self.report_well_founded(&model, &task, Scene { symbols, output: Arc::new(program.output) })?
            } else {
                let (search, verifier) = engine.start(&mut program, is_incremental, &task.request)?;
                self.search(search, verifier, &task, &Scene { symbols, output: Arc::new(program.output) })?
            };
        }
        // The process is about to end, and freeing a large program would only delay that.
        std::mem::forget((programs, engine));
        Ok(())
    }

    fn report_well_founded(&self, model: &WellFounded, task: &Task, scene: Scene) -> Result<Finding, Failure> {
        if model.violated_constraint().is_some() {
            messages::warn("the well-founded model violates a constraint, so the program has no answer set");
        }
        self.report.begin_call(scene.clone(), task.plan)?;
        self.report.well_founded_model(|literal| match model.value(literal) {
            Truth::True => Some(true),
            Truth::False => Some(false),
            Truth::Undefined => None,
        })?;
        self.report.end_call(true, Statistics::default)?;
        self.arguments.drawing.save(&scene, |literal| model.value(literal) == Truth::True)?;
        Ok(Finding::Satisfiable)
    }

    fn search(
        &self,
        search: &mut Search,
        verifier: Option<Verifier>,
        task: &Task,
        scene: &Scene,
    ) -> Result<Finding, Failure> {
        let Self { arguments, context, report, .. } = *self;
        report.begin_call(scene.clone(), task.plan)?;
        let (mut found, mut counted) = (false, 0);
        let complete = loop {
            match search.next_event() {
                Event::Model => {}
                Event::Exhausted => break true,
                Event::Stopped => break false,
            }
            if let Some(verifier) = &verifier {
                verifier.check(search, scene, context)?;
            }
            let is_optimal = task.plan.aim == Aim::AllOptima && search.is_optimal();
            search.report(report, is_optimal)?;
            found = true;
            counted += u64::from(is_optimal || task.plan.aim != Aim::AllOptima);
            if counted >= task.limit || (!is_optimal && arguments.is_good_enough(search.costs())) {
                break search.is_exhausted();
            }
        };
        report.end_call(complete, || search.statistics())?;
        if task.plan.aim == Aim::Optimum && counted >= task.limit && !complete && context.wants(Warning::Other) {
            messages::warn("the last answer set may not be optimal; to go on to the optimum, leave out the number");
        }
        if found {
            arguments.drawing.save(scene, |literal| search.holds(literal))?;
        }
        Ok(match (found, complete) {
            (true, _) => Finding::Satisfiable,
            (false, true) => Finding::Unsatisfiable,
            (false, false) => Finding::Unknown,
        })
    }
}
