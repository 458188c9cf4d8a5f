//! Follows a run as it goes, and prints the answer sets that are wanted. It always knows enough to finish the output,
//! so the supervisor can close it while the search is stuck.

use std::io::{self, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use anset::internal::Scene;
use anset_ir::Literal;
use anset_solver::{Progress, Statistics};

use super::atoms::Atoms;
use super::layout::{Answer, Layout, Out, Standing};
use super::lexicon::Lexicon;
use super::notation::Notation;
use super::snapshot::Snapshot;
use super::summary::{Aim, Call, Estimate, Reasoning, Status, Summary};
use crate::clingo::values::{Printed, Quiet};
use crate::console::{self, lock};
use crate::context::Context;
use crate::memory;
use crate::supervisor::Job;

/// What one solve call looks for, and how much of it is printed.
#[derive(Clone, Copy, Default)]
pub struct Plan {
    pub aim: Aim,
    pub reasoning: Reasoning,
    pub quiet: Quiet,
    /// Print the last improvement once more, when it is known how good it is.
    pub repeats_best: bool,
    /// No more than one answer set will be found.
    pub is_single: bool,
}

pub struct Report {
    printer: Mutex<Printer>,
    pub progress: Arc<Progress>,
}

struct Printer {
    layout: Box<dyn Layout>,
    out: Out,
    summary: Summary,
    running: Option<Running>,
    closed: bool,
}

/// The solve call that is under way.
struct Running {
    scene: Scene,
    plan: Plan,
    notation: Notation,
    started: Instant,
    lexicon: Option<Lexicon>,
    withheld: Option<Snapshot>,
}

impl Report {
    pub fn open(mut layout: Box<dyn Layout>, threads: usize, statistics: bool) -> io::Result<Self> {
        let mut out = console::stdout();
        layout.open(&mut out)?;
        let summary = Summary { threads, statistics: statistics.then(Statistics::default), ..Summary::default() };
        let printer = Printer { layout, out, summary, running: None, closed: false };
        Ok(Self { printer: Mutex::new(printer), progress: Arc::default() })
    }

    /// What has been found is printed even if that takes more memory than the budget allows.
    fn print<T: Default>(&self, action: impl FnOnce(&mut Printer) -> io::Result<T>) -> io::Result<T> {
        let mut printer = lock(&self.printer);
        if printer.closed { Ok(T::default()) } else { memory::unbudgeted(|| action(&mut printer)) }
    }

    pub fn begin_call(&self, scene: Scene, plan: Plan) -> io::Result<()> {
        self.print(|printer| {
            printer.layout.begin_call(&mut printer.out, &scene)?;
            printer.summary.calls += 1;
            printer.summary.last = Call { aim: plan.aim, reasoning: plan.reasoning, ..Call::default() };
            let (notation, started) = (printer.layout.notation(), Instant::now());
            printer.running = Some(Running { scene, plan, notation, started, lexicon: None, withheld: None });
            Ok(())
        })
    }

    /// `is_optimal` marks the answer sets that are listed after the optimum has been proved.
    pub fn answer_set(&self, costs: &[i64], is_optimal: bool, holds: impl Fn(Literal) -> bool) -> io::Result<()> {
        self.print(|printer| printer.answer_set(costs, is_optimal, holds))
    }

    /// `value` is `None` for a literal that is undefined.
    pub fn well_founded_model(&self, value: impl Fn(Literal) -> Option<bool>) -> io::Result<()> {
        self.print(|Printer { layout, out, summary, running, .. }| {
            summary.count_model();
            let Some(Running { scene, notation, .. }) =
                running.as_ref().filter(|call| call.plan.quiet.atoms != Printed::None)
            else {
                return Ok(());
            };
            let select = |wanted| Atoms::streamed(scene, notation, |literal| value(literal) == wanted);
            let (atoms, undefined) = (select(Some(true)), select(None));
            let (atoms, undefined, standing) = (Some(&atoms), Some(&undefined), Standing::Unranked);
            layout.answer(out, &Answer { number: 1, atoms, undefined, costs: &[], estimate: None, standing })
        })
    }

    /// The `statistics` take a pass over the clauses, so they are asked for only if they will be printed.
    pub fn end_call(&self, complete: bool, statistics: impl Fn() -> Statistics) -> io::Result<()> {
        self.print(|printer| {
            printer.summary.statistics.iter_mut().for_each(|counters| *counters = statistics());
            printer.end_call(complete)
        })
    }

    /// Says that the result of the last call is not the run's, since a further step is on its way.
    pub fn await_step(&self) {
        lock(&self.printer).summary.last = Call::default();
    }

    pub fn close(&self, context: &Context, failed: bool) -> io::Result<Summary> {
        let mut printer = lock(&self.printer);
        if !std::mem::replace(&mut printer.closed, true) {
            memory::unbudgeted(|| printer.close(context, failed, &self.progress))?;
        }
        Ok(printer.summary.clone())
    }
}

impl Printer {
    fn answer_set(&mut self, costs: &[i64], is_optimal: bool, holds: impl Fn(Literal) -> bool) -> io::Result<()> {
        let Self { layout, out, summary, running: Some(running), .. } = self else { return Ok(()) };
        let Running { scene, plan, notation, .. } = running;
        if summary.last.models == 0 {
            summary.times.to_first_model = running.started.elapsed();
        }
        summary.count_model();
        let call = &mut summary.last;
        call.optimal += u64::from(is_optimal);
        costs.clone_into(&mut call.costs);
        call.estimate = Estimate::new(plan.reasoning, scene, &holds);

        let is_final = is_optimal && plan.reasoning == Reasoning::AnswerSets;
        let is_due = |printed| printed == Printed::All || (printed == Printed::Best && is_final);
        let number = if is_optimal { call.optimal } else { call.models };
        if !is_final && (plan.repeats_best || [plan.quiet.atoms, plan.quiet.costs].contains(&Printed::Best)) {
            running.withheld.get_or_insert_with(|| Snapshot::new(scene.literals())).take(number, &holds);
        } else {
            running.withheld = None;
        }

        let atoms = is_due(plan.quiet.atoms).then(|| match plan.is_single {
            true => Atoms::streamed(scene, notation, &holds),
            false => {
                let lexicon = running.lexicon.get_or_insert_with(|| Lexicon::new(scene, notation));
                Atoms::cached(scene, notation, lexicon, &holds)
            }
        });
        let (costs, estimate) = if is_due(plan.quiet.costs) { (costs, call.estimate) } else { (&[][..], None) };
        let standing = match plan.aim {
            Aim::Any | Aim::Priced => Standing::Unranked,
            _ if is_optimal => Standing::Optimal,
            _ => Standing::Improvement,
        };
        Answer { number, atoms: atoms.as_ref(), undefined: None, costs, estimate, standing }.print(layout.as_mut(), out)
    }

    fn end_call(&mut self, complete: bool) -> io::Result<()> {
        let Self { layout, out, summary, .. } = self;
        let Some(Running { scene, plan, notation, started, withheld, .. }) = self.running.take() else { return Ok(()) };
        summary.last.finish(complete);
        let call = &summary.last;
        summary.results += call.results();
        summary.times.solving += started.elapsed();
        if call.status() == Status::Unsatisfiable {
            summary.times.refuting += started.elapsed();
        }
        if let Some(snapshot) = withheld {
            let atoms = (plan.quiet.atoms == Printed::Best || plan.repeats_best)
                .then(|| Atoms::streamed(&scene, &notation, |literal| snapshot.holds(literal)));
            let (costs, estimate) = match plan.quiet.costs {
                Printed::None => (&[][..], None),
                _ => (&call.costs[..], call.estimate),
            };
            let standing = match (plan.aim, call.status()) {
                (Aim::Any | Aim::Priced, _) => Standing::Unranked,
                (_, Status::Optimal) => Standing::Optimal,
                _ => Standing::BestFound,
            };
            Answer { number: snapshot.number, atoms: atoms.as_ref(), undefined: None, costs, estimate, standing }
                .print(layout.as_mut(), out)?;
        }
        layout.end_call(out)
    }

    fn close(&mut self, context: &Context, failed: bool, progress: &Progress) -> io::Result<()> {
        if let Some(counters) = self.summary.statistics.as_mut().filter(|_| self.running.is_some()) {
            counters.choices = progress.choices.load(Relaxed);
            counters.conflicts = progress.conflicts.load(Relaxed);
            counters.restarts = progress.restarts.load(Relaxed);
        }
        self.end_call(false)?;
        let summary = &mut self.summary;
        summary.failed = failed;
        summary.interruption = context.interruption().filter(|_| !summary.last.complete);
        summary.times.total = context.started.elapsed();
        summary.times.processor =
            cpu_time::ProcessTime::try_now().map(|time| time.as_duration()).unwrap_or(summary.times.total);
        self.layout.close(&mut self.out, summary)?;
        self.out.flush()
    }
}

impl Job for Report {
    fn flush(&self) -> io::Result<()> {
        self.printer.try_lock().map_or(Ok(()), |mut printer| printer.out.flush())
    }

    fn progress(&self) -> Option<String> {
        let printer = self.printer.try_lock().ok()?;
        printer.running.as_ref()?;
        let Summary { models, last, .. } = &printer.summary;
        let mut line = format!("solving: {} conflicts, {models} answer sets", self.progress.conflicts.load(Relaxed));
        if matches!(last.aim, Aim::Optimum | Aim::AllOptima) && !last.costs.is_empty() {
            line += &format!(", best cost {}", last.display_costs());
        }
        Some(line)
    }

    fn abandon(&self, context: &Context) -> io::Result<u8> {
        // A thread that waits for memory may be the one that prints.
        let mut waited = 0;
        while self.printer.try_lock().is_err() {
            waited += u32::from(memory::is_stuck());
            if waited > 500 {
                return Ok(context.convention.out_of_memory());
            }
            thread::sleep(Duration::from_millis(1));
        }
        Ok(self.close(context, false)?.exit_status(context.convention))
    }
}
