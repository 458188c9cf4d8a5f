//! From ground rules to clauses and propagators, one step of the program at a time.
//!
//! A constraint goes straight to a clause, a fact to a constant, and only cyclic components get loop machinery.

mod atoms;
mod completion;
mod constraints;
mod dependencies;
mod gates;
mod loops;
mod survey;

use anset_ir::{Atom, Program, RuleId, Rules};
pub use atoms::Atoms;
use gates::Gates;
use rustc_hash::FxHashMap;
use survey::Survey;

use crate::base::{Groups, Lit, Term};
use crate::cdcl::Core;
use crate::{Config, Error};

/// Beyond this, variables or the places of clauses might not fit 32 bits.
const MAX_RULES: usize = 500_000_000;

/// The literals of a step's atoms of certain kinds, for the domain heuristic.
#[derive(Default)]
pub struct Classes {
    pub loops: Vec<Lit>,
    pub head_cycles: Vec<Lit>,
    pub disjunctions: Vec<Lit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// The step defines the atom, and has not looked at it yet.
    Waiting,
    /// It has a literal, but no clauses.
    Named,
    Complete,
}

struct Step<'a> {
    core: &'a mut Core,
    atoms: &'a mut Atoms,
    rules: &'a Rules,
    /// For each atom, the rules that have it in the head.
    definitions: &'a Groups<RuleId>,
    status: Vec<Status>,
    gates: Gates,
    /// For rules that support all their head atoms by one literal.
    shared_supports: FxHashMap<RuleId, Lit>,
    /// Beside each of the `definitions`: the literal of its support, if one has been made.
    known_supports: Vec<Lit>,
    inputs: Vec<Lit>,
    supports: Vec<Lit>,
}

impl Step<'_> {
    fn check_stop(&self) -> Result<(), Error> {
        if self.core.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }
}

/// Adds the rules and externals of a step to the core. The rules are taken, and freed before the core is laid out.
pub fn translate(program: &mut Program, atoms: &mut Atoms, core: &mut Core, config: &Config) -> Result<Classes, Error> {
    let rules = std::mem::take(&mut program.rules);
    if rules.len() > MAX_RULES {
        return Err(Error::TooLarge);
    }
    core.return_to_root();
    let first_new = atoms.lits.len();
    let slots = program.atom_slots().max(first_new);
    let mut classes = Classes::default();
    let survey = Survey::of(&rules, slots, config);
    let defined: Vec<Atom> =
        (1..slots as u32).filter(|&atom| !survey.definitions[atom].is_empty()).map(Atom::new).collect();
    let old = defined.iter().take_while(|atom| atom.index() < first_new);
    if let Some(&atom) = old.clone().find(|atom| !atoms.externals.contains_key(atom)) {
        return Err(Error::Redefined(atom));
    }
    old.for_each(|atom| _ = atoms.externals.remove(atom));
    let status = survey.prepare(&defined, program, atoms, core);

    let mut step = Step {
        core,
        atoms,
        rules: &rules,
        definitions: &survey.definitions,
        status,
        gates: Gates::default(),
        shared_supports: FxHashMap::default(),
        known_supports: vec![Lit::NONE; survey.definitions.items().len()],
        inputs: Vec::new(),
        supports: Vec::new(),
    };
    step.complete(&defined)?;
    step.add_constraints(&survey.findings, config)?;
    step.add_loops(&defined, &mut classes, config);
    let Step { gates, .. } = step;
    let thresholds = gates.into_thresholds(|set| {
        rules.set(set).iter().map(|member| Term { lit: atoms.lit(member.literal), weight: member.weight }).collect()
    });
    let disjuncts = survey.findings.iter().flat_map(|found| &found.disjuncts);
    classes.disjunctions = disjuncts.map(|atom| atoms.lit(atom.positive())).collect();
    drop((rules, survey, defined));

    if core.settle() {
        thresholds.into_iter().for_each(|sum| sum.constrain(core));
    }
    Ok(classes)
}
