//! Abduction: the subset-minimal sets of abducible atoms under which a goal holds and no constraint is broken.
//!
//! Resolution from the goal and from the constraints (`library/abduction.pl`) finds the atoms that matter and the
//! ground rules that connect them. The solver then lists the minimal choices of those atoms that have an answer set.

use anset_ir::{Atom, Body, HeadKind, Heuristic, Literal, Modifier, Program};
use anset_solver::{Config, Enumeration, Event, Request, Solver};
use anset_syntax::prolog::Style;
use anset_syntax::{Diagnostic, Span};
use anset_terms::Cell;
use anset_terms::heap::Attributes;

use crate::builtins::builtins;
use crate::database::{Definition, Space};
use crate::engine::{Engine, Failure};
use crate::exception::Outcome;
use crate::machine::Machine;
use crate::tabling::{Delay, Residual};

builtins! { machine:
    "$is_abducible"(goal) => Ok(machine.predicate_key(goal).is_some_and(|key| machine.database.is_abducible(key))),
    "$is_hypothesis"(atom) => {
        let stored = machine.heap.store(atom, Attributes::Drop)?;
        Ok(machine.tables.hypotheses.find(stored.cells()).is_some())
    },
    "$hypotheses"(pattern, list) => {
        let (heap, known) = (&mut machine.heap, &machine.tables.hypotheses);
        let wanted = heap.key(pattern);
        let blocks = (0..known.count()).map(|number| known.get(number));
        let atoms: Vec<_> = blocks.filter(|block| anset_terms::heap::key(block, block[0]) == wanted).map(|block| heap.copy_in(block)).collect();
        machine.unify_list(list, &atoms)
    },
    "$assume"(atom) => {
        let stored = machine.heap.store(atom, Attributes::Drop)?;
        let number = machine.tables.hypotheses.insert(stored.cells());
        machine.delay(Delay::Hypothesis(number));
        Ok(true)
    },
    // Rules without cuts mean the same under tabling.
    "$has_plain_rules"(goal) => {
        let predicate = machine.predicate_key(goal).and_then(|key| machine.database.defined(key, Space::User));
        Ok(predicate.is_some_and(|predicate| machine.database[predicate].clauses.has_only_plain_rules()))
    },
}

/// The explanations of one goal, found one by one.
pub struct Explanations {
    solver: Solver,
    /// By name, and then in the standard order of terms.
    hypotheses: Vec<(Atom, String)>,
}

impl Explanations {
    pub fn next_explanation(&mut self) -> Result<Option<Vec<String>>, Failure> {
        match self.solver.next() {
            Event::Model => {
                let assumed = self.hypotheses.iter().filter(|(atom, _)| self.solver.holds(atom.positive()));
                Ok(Some(assumed.map(|(_, text)| text.clone()).collect()))
            }
            Event::Exhausted => Ok(None),
            Event::Stopped => Err(Failure::Stopped),
        }
    }
}

impl Engine {
    /// Nothing else may be asked of the engine afterwards.
    pub fn abduce(&mut self, goal: &str) -> Result<Explanations, Failure> {
        if self.machine.database.abducibles.is_empty() {
            let error = Diagnostic::error(Span::NONE, "the program has no abducible predicate");
            return Err(self.fail(error.help("declare one with a fact such as `abducible_predicate(rained).`")));
        }
        self.machine.database.guards_abducibles = true;
        self.machine.database.invalidate_all();
        self.define_goal(goal)?;
        let constraint = self.machine.key_of("$constraint", 0);
        _ = self.machine.define(constraint, Space::User, Definition::Static);
        // A new hypothesis may match an atom with variables that was met before it.
        loop {
            let known = self.machine.tables.hypotheses.count();
            self.run_library("$explore")?;
            self.machine.abolish_tables();
            if self.machine.tables.hypotheses.count() == known {
                break;
            }
        }
        self.run_library("$conclude")?;
        let (mut program, hypotheses) = self.machine.explanation_program().map_err(|error| self.failure_of(error))?;

        let mut solver = Solver::new(Config { stop: self.stop.clone(), domain_heuristic: true, ..Config::default() });
        solver.add(&mut program).map_err(|error| match error {
            anset_solver::Error::Stopped => Failure::Stopped,
            _ => self.fail(Diagnostic::error(Span::NONE, error.to_string())),
        })?;
        solver.start(Request { enumeration: Enumeration::DomainRecord, ..Request::default() });
        Ok(Explanations { solver, hypotheses })
    }

    fn run_library(&mut self, name: &str) -> Result<(), Failure> {
        self.machine.reset();
        let goal = self.machine.atom(name);
        self.once(goal, goal).map(|_| self.machine.reset())
    }
}

impl Machine {
    /// The program whose answer sets are the explanations, and its hypotheses.
    fn explanation_program(&mut self) -> Outcome<(Program, Vec<(Atom, String)>)> {
        let [goal, constraint] = ["$goal", "$constraint"].map(|name| {
            let arguments = [self.atom("final"), self.atom(name)];
            let call = self.term("$derives", &arguments);
            self.table_of(call)
        });
        let mut residual = Residual::whole(&self.tables.all);
        let [holds, is_violated] =
            [goal?, constraint?].map(|table| table.map_or(Literal::FALSE, |table| residual.has_answer(table)));
        let known = &self.tables.hypotheses;
        let used = (0..known.count())
            .filter_map(|number| Some((residual.find(Delay::Hypothesis(number))?, known.get(number))));
        let mut hypotheses: Vec<(Atom, Cell)> = used.map(|(atom, block)| (atom, self.heap.copy_in(block))).collect();

        let mut program = residual.program;
        program.rules.constraint(&[!holds]);
        program.rules.constraint(&[is_violated]);
        // With one atom more, which nothing needs, there is a preference to record even without any hypothesis.
        let spare = program.new_atom();
        for atom in hypotheses.iter().map(|&(atom, _)| atom).chain([spare]) {
            program.rules.push(HeadKind::Choice, &[atom], Body::All(&[]));
            program.heuristics.push(Heuristic {
                atom,
                modifier: Modifier::False,
                bias: 1,
                priority: 0,
                condition: Literal::TRUE,
            });
        }
        let by_name = |term| self.functor_of(term).map(|key| self.symbols.text(key.name()));
        hypotheses.sort_by(|a, b| {
            by_name(a.1).cmp(&by_name(b.1)).then(self.compare(a.1, b.1).unwrap_or(std::cmp::Ordering::Equal))
        });
        let named = hypotheses.into_iter().map(|(atom, term)| Ok((atom, self.text_of(term, Style::QUOTED)?)));
        Ok((program, named.collect::<Outcome<_>>()?))
    }
}
