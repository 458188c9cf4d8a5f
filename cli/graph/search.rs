//! A built-in encoding on its way through the ordinary pipeline, and its answer sets read back as vertices.

use anset_data::graph::{Program, Vertex};
use anset_ir::Literal;
use anset_solver::{Config, Event, Request, Solver};
use anset_terms::{Symbol, Symbols};

use super::{Options, wrong_solution};
use crate::context::Context;
use crate::input::Input;
use crate::outcome::Failure;
use crate::programs::Programs;

pub struct Search {
    solver: Solver,
    /// The shown atoms: `color/2` or `in/2`.
    pairs: Vec<(Literal, Pair)>,
}

/// A vertex with its colour, or with the vertex at the other end of an edge.
type Pair = (Vertex, usize);

pub enum Step {
    Found(Vec<Pair>),
    Exhausted,
    /// The conflicts of one turn are used up.
    Paused,
}

impl Search {
    /// A search for one solution that pauses after every so many conflicts.
    pub fn in_turns(program: &Program, conflicts: u64, options: &Options, context: &Context) -> Result<Self, Failure> {
        Self::new(
            program,
            Request { models: Some(1), conflict_limit: Some(conflicts), ..Request::default() },
            options,
            context,
        )
    }

    fn new(program: &Program, request: Request, options: &Options, context: &Context) -> Result<Self, Failure> {
        let source = anset_syntax::Input::new("<encoding>", program.text().as_bytes().to_vec());
        let (symbols, mut ground) = ground(source, options.threads, context)?;
        let pairs = pairs(program, &ground, &symbols).ok_or_else(wrong_solution)?;
        let config =
            Config { seed: options.seed, threads: options.threads, stop: context.stop.clone(), ..Config::default() };
        let mut solver = Solver::new(config);
        solver.add(&mut ground)?;
        solver.start(request);
        Ok(Self { solver, pairs })
    }

    pub fn next(&mut self, context: &Context) -> Result<Step, Failure> {
        Ok(match self.solver.next() {
            Event::Model => {
                let true_pairs = self.pairs.iter().filter(|&&(literal, _)| self.solver.holds(literal));
                Step::Found(true_pairs.map(|&(_, pair)| pair).collect())
            }
            Event::Exhausted => Step::Exhausted,
            Event::Stopped if context.interruption().is_some() => return Err(Failure::Stopped),
            Event::Stopped => Step::Paused,
        })
    }

    /// Hands on as many solutions as `-n` asks for, and says whether those are all.
    pub fn enumerate(
        program: &Program,
        options: &Options,
        context: &Context,
        mut take: impl FnMut(Vec<Pair>) -> Result<(), Failure>,
    ) -> Result<bool, Failure> {
        let models = (options.models > 0).then_some(options.models);
        let mut search = Self::new(program, Request { models, ..Request::default() }, options, context)?;
        for _ in 0..models.unwrap_or(u64::MAX) {
            match search.next(context)? {
                Step::Found(pairs) => take(pairs)?,
                Step::Exhausted => return Ok(true),
                Step::Paused => return Ok(false),
            }
        }
        Ok(search.solver.is_exhausted())
    }
}

pub(super) fn ground(
    source: anset_syntax::Input,
    threads: usize,
    context: &Context,
) -> Result<(Symbols, anset_ir::Program), Failure> {
    let options = anset_grounder::Options { threads, ..anset_grounder::Options::default() };
    Programs::from_source(Input::default().parse(vec![source], context)?, options, context)?.into_whole(context)
}

fn pairs(program: &Program, ground: &anset_ir::Program, symbols: &Symbols) -> Option<Vec<(Literal, Pair)>> {
    let vertex = program.vertices(symbols);
    let color = |term: Symbol| usize::try_from(term.as_inline()?).ok();
    let rows = ground.output.tables.iter().filter(|table| table.shown).flat_map(|table| table.rows());
    rows.map(|(atom, literal)| {
        let &[first, second] = atom.arguments else { return None };
        let second = if symbols.text(atom.name) == "color" { color(second) } else { vertex(second) };
        Some((literal, (vertex(first)?, second?)))
    })
    .collect()
}
