//! What the steps so far say besides their rules, over the solver's literals.

use anset_ir::{Literal, Modifier, Program};

use crate::base::Lit;
use crate::cdcl::Core;
use crate::decide::{Advice, Domain};
use crate::optimize::Objective;
use crate::propagators::{Acyclicity, Arc};
use crate::translate::{Atoms, Classes};
use crate::{Config, DomainDefault, DomainModifier, DomainScope, Error};

#[derive(Clone, Default, Debug)]
pub struct Directives {
    pub objective: Objective,
    /// Those of the shown literals that are not constant.
    pub shown: Vec<Lit>,
    pub projection: Option<Vec<Lit>>,
    /// Empty unless the domain heuristic is on.
    pub advice: Vec<Advice>,
    /// Of the last step.
    pub assumptions: Vec<Literal>,
    arcs: Vec<Arc>,
}

impl Directives {
    pub fn add(
        &mut self,
        program: &Program,
        classes: Classes,
        atoms: &Atoms,
        core: &mut Core,
        config: &Config,
    ) -> Result<(), Error> {
        for cost in &program.costs {
            self.objective.add(cost.priority, atoms.lit(cost.literal), cost.weight)?;
        }
        let shown = program.output.shown_literals().map(|literal| atoms.lit(literal));
        self.shown = shown.filter(|lit| lit.var() != Lit::TRUE.var()).collect();
        if let Some(projection) = &program.projection {
            self.projection.get_or_insert_default().extend(projection.iter().map(|atom| atoms.lit(atom.positive())));
        }
        self.assumptions.clone_from(&program.assumptions);
        if !program.edges.is_empty() {
            self.add_edges(program, atoms, core);
        }
        if config.domain_heuristic {
            if let Some(default) = config.domain_default {
                self.add_default_advice(default, program, classes, atoms);
            }
            self.advice.extend(program.heuristics.iter().map(|entry| Advice {
                lit: atoms.lit(entry.atom.positive()),
                modifier: entry.modifier,
                bias: entry.bias,
                priority: entry.priority,
                condition: atoms.lit(entry.condition),
            }));
            if !self.advice.is_empty() {
                core.settle();
                core.decider.domain = Some(Box::new(Domain::new(self.advice.clone(), &core.trail)));
            }
        }
        Ok(())
    }

    fn add_edges(&mut self, program: &Program, atoms: &Atoms, core: &mut Core) {
        for edge in &program.edges {
            let lit = atoms.lit(edge.condition);
            if edge.from == edge.to {
                core.add_unit(!lit);
            } else {
                self.arcs.push(Arc { from: edge.from, to: edge.to, lit });
            }
        }
        core.acyclicity = Acyclicity::new(&self.arcs, core.trail.variable_count());
    }

    fn add_default_advice(&mut self, default: DomainDefault, program: &Program, classes: Classes, atoms: &Atoms) {
        let (modifier, bias) = match default.modifier {
            DomainModifier::Level => (Modifier::Level, 1),
            DomainModifier::Positive => (Modifier::Sign, 1),
            DomainModifier::True => (Modifier::True, 1),
            DomainModifier::Negative => (Modifier::Sign, -1),
            DomainModifier::False => (Modifier::False, 1),
            DomainModifier::Init => (Modifier::Init, 100),
            DomainModifier::Factor => (Modifier::Factor, 2),
        };
        let scope = default.scope;
        let mut lits = Vec::new();
        if scope == DomainScope::default() {
            lits.extend(program.atoms().map(|atom| atoms.lit(atom.positive())));
        }
        lits.extend(classes.loops.iter().filter(|_| scope.loops));
        lits.extend(classes.head_cycles.iter().filter(|_| scope.head_cycles));
        lits.extend(classes.disjunctions.iter().filter(|_| scope.disjunctions));
        lits.extend(self.objective.lits().filter(|_| scope.costs));
        lits.extend(self.shown.iter().filter(|_| scope.shown));
        self.advice.extend(lits.into_iter().map(|lit| Advice {
            lit,
            modifier,
            bias,
            priority: 0,
            condition: Lit::TRUE,
        }));
    }
}
