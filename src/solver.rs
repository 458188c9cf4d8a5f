//! Searching a ground program, as often as wanted.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use anset_ir::{Atom, External, Literal};
use anset_solver::{Config, Event, Optimization, Request};
use anset_terms::{Symbols, View};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::internal::{Scene, Shown};
use crate::{AnswerSet, Error, Message, Term};

/// A ground program. Each search profits from what the earlier ones have learnt.
///
/// ```
/// use anset::{Program, Term};
///
/// let mut solver = Program::new().add_rules("#external rain. { umbrella }. wet :- rain, not umbrella.").ground()?;
/// solver.set_external(&Term::constant("rain"), Some(true))?;
/// assert_eq!(solver.answer_sets().count(), 2);
///
/// solver.assume([(Term::constant("wet"), false)])?;
/// assert_eq!(solver.answer_sets().next().unwrap()?.to_string(), "rain umbrella");
/// # Ok::<(), anset::Error>(())
/// ```
pub struct Solver {
    engine: anset_solver::Solver,
    scene: Scene,
    /// All that can be shown, in term order.
    shown: Vec<Shown>,
    externals: FxHashSet<Atom>,
    /// For each table that has been asked about, its atoms by their text.
    directories: FxHashMap<usize, FxHashMap<String, Literal>>,
    assumptions: Vec<Literal>,
    warnings: Vec<Message>,
}

impl Solver {
    pub(crate) fn new(
        mut program: anset_ir::Program,
        symbols: Symbols,
        config: Config,
        warnings: Vec<Message>,
    ) -> Result<Self, Error> {
        let externals = program.effective_externals().into_iter().map(|(atom, _)| atom).collect();
        let mut engine = anset_solver::Solver::new(Config { reusable: true, ..config });
        engine.add(&mut program).map_err(|error| match error {
            anset_solver::Error::Stopped => Error::Cancelled,
            error => Error::invalid(error),
        })?;
        let scene = Scene { symbols: Arc::new(symbols), output: Arc::new(program.output) };
        let mut shown: Vec<_> = scene.shown().collect();
        scene.sort(&mut shown);
        Ok(Self {
            engine,
            scene,
            shown,
            externals,
            directories: FxHashMap::default(),
            assumptions: Vec::new(),
            warnings,
        })
    }

    /// Every answer set, whatever it costs.
    pub fn answer_sets(&mut self) -> AnswerSets<'_> {
        self.search(Optimization::Enumerate)
    }

    /// Ever cheaper answer sets. If they end without an error, the last is optimal; otherwise it is the best found.
    pub fn improvements(&mut self) -> AnswerSets<'_> {
        self.search(Optimization::Optimum)
    }

    /// Every answer set of the least cost.
    ///
    /// ```
    /// let mut solver = anset::Program::new().add_rules("1 { p(3; 5; 8) }. #minimize { X : p(X) }.").ground()?;
    /// let best = solver.optimal_answer_sets().next().unwrap()?;
    /// assert_eq!((best.to_string().as_str(), best.costs()), ("p(3)", &[3][..]));
    /// # Ok::<(), anset::Error>(())
    /// ```
    pub fn optimal_answer_sets(&mut self) -> AnswerSets<'_> {
        self.search(Optimization::AllOptima)
    }

    fn search(&mut self, optimization: Optimization) -> AnswerSets<'_> {
        self.engine.start(Request { optimization, assumptions: self.assumptions.clone(), ..Request::default() });
        AnswerSets { solver: self, optimization, has_ended: false }
    }

    /// Confines later searches to answer sets in which these atoms are true or false, in place of any earlier
    /// assumptions. The atoms may be hidden ones. One that the program never derives is false in every answer set.
    pub fn assume(&mut self, assumptions: impl IntoIterator<Item = (Term, bool)>) -> Result<(), Error> {
        let literal =
            |(atom, holds): (Term, bool)| Ok(if holds { self.literal(&atom)? } else { !self.literal(&atom)? });
        self.assumptions = assumptions.into_iter().map(literal).collect::<Result<_, _>>()?;
        Ok(())
    }

    /// Gives an `#external` atom a value, or with `None` lets it take either. Any other atom is an error.
    pub fn set_external(&mut self, atom: &Term, value: Option<bool>) -> Result<(), Error> {
        let external = self.literal(atom)?.atom();
        if !self.externals.contains(&external) {
            return Err(Error::invalid(format!(
                "{atom} is not external: it needs an #external statement, and no rule"
            )));
        }
        let value = value.map_or(External::Free, |holds| if holds { External::True } else { External::False });
        self.engine.set_external(external, value);
        Ok(())
    }

    /// What reading and grounding the program found doubtful.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    /// Goes by the atom's text, since answer sets share the store and it can take no new terms.
    fn literal(&mut self, atom: &Term) -> Result<Literal, Error> {
        let mut scratch = Symbols::new();
        let predicate = atom.intern_atom(&mut scratch)?.signature();
        let Scene { symbols, output } = &self.scene;
        let name = symbols.find_name(scratch.text(predicate.name));
        let signature = name.map(|name| anset_terms::Signature { name, ..predicate });
        let Some(table) = output.tables.iter().position(|table| Some(table.signature) == signature) else {
            return Ok(Literal::FALSE);
        };
        let directory = self.directories.entry(table).or_insert_with(|| {
            let text = |row| crate::Symbol::new(View::Function(row), symbols).to_string();
            output.tables[table].rows().map(|(row, literal)| (text(row), literal)).collect()
        });
        Ok(directory.get(&atom.to_string()).copied().unwrap_or(Literal::FALSE))
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Solver").finish_non_exhaustive()
    }
}

/// A search, which runs only as far as its answer sets are asked for. An error is its last item.
#[derive(Debug)]
#[must_use = "nothing is searched until it is iterated"]
pub struct AnswerSets<'a> {
    solver: &'a mut Solver,
    optimization: Optimization,
    has_ended: bool,
}

impl Iterator for AnswerSets<'_> {
    type Item = Result<AnswerSet, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Solver { engine, scene, shown, .. } = self.solver;
        while !self.has_ended {
            let event = engine.next();
            self.has_ended = event != Event::Model;
            let is_improvement = !engine.costs().is_empty() && !engine.is_optimal();
            match event {
                Event::Model if is_improvement && self.optimization == Optimization::AllOptima => {}
                Event::Model => {
                    self.has_ended = engine.costs().is_empty() && self.optimization == Optimization::Optimum;
                    let shown = shown.iter().copied().filter(|&item| engine.holds(scene.literal(item))).collect();
                    return Some(Ok(AnswerSet { scene: scene.clone(), shown, costs: engine.costs().to_vec() }));
                }
                Event::Stopped => return Some(Err(Error::Cancelled)),
                Event::Exhausted => {}
            }
        }
        None
    }
}

impl FusedIterator for AnswerSets<'_> {}
