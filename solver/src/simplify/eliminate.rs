//! Bounded variable elimination: a variable gives way to the resolvents of its clauses, if they are no more.
//!
//! Most variables of a completion are *gates*, defined as the conjunction of some literals. Then only the resolvents
//! of the definition with the other clauses are needed. A variable that is equivalent to another is the simplest case.

use super::formula::Formula;
use crate::base::{Groups, Lit, Table, Var};
use crate::cdcl::Core;

const MAX_RESOLVENT: usize = 20;
const MAX_PAIRS: usize = 2000;
const MAX_PASSES: usize = 4;

impl Core {
    /// Needs a swept fixpoint at the root, and leaves the clauses staged for [`Core::settle`].
    pub(super) fn eliminate_variables(&mut self, budget: u64) {
        let mut frozen = self.frozen_variables();
        let counted = self.sums.live_lits(&self.trail).chain(self.clauses.exclusions.items().iter().copied());
        counted.chain(self.trail.lits().iter().copied()).for_each(|lit| frozen[lit.var()] = true);
        if frozen.values().iter().all(|&is_frozen| is_frozen) {
            return;
        }
        let arena = &self.clauses.arena;
        let long = arena.iter().filter(|&clause| !arena.flags(clause).learnt).map(|clause| arena.lits(clause));
        let mut formula = Formula::new(self.trail.variable_count(), self.clauses.binaries(&self.trail));
        long.for_each(|lits| formula.add(lits));
        formula.subsume(budget / 4);
        let mut gone: Table<Var, bool> = Table::filled(frozen.len(), false);
        for _ in 0..MAX_PASSES {
            let is_due = |var: &Var| std::mem::take(&mut formula.touched[*var]) && !frozen[*var] && !gone[*var];
            let mut candidates: Vec<Var> = self.trail.variables().filter(is_due).collect();
            candidates.sort_by_key(|var| formula.count(var.positive()) * formula.count(!var.positive()));
            for var in candidates {
                if formula.steps > budget || self.is_stopped() {
                    break;
                }
                gone[var] = self.try_to_eliminate(var, &mut formula);
                formula.subsume(budget);
            }
        }
        self.ticks += formula.steps;
        self.replace_clauses(&formula, &gone);
    }

    fn try_to_eliminate(&mut self, var: Var, formula: &mut Formula) -> bool {
        let Some(resolvents) = resolvents(var, formula) else { return false };
        let rarer = var.with_sign(formula.count(var.positive()) <= formula.count(!var.positive()));
        self.simplification.extension.record(rarer, formula.clauses_with(rarer).map(|id| formula.lits(id)));
        let old: Vec<u32> = formula.clauses_with(rarer).chain(formula.clauses_with(!rarer)).collect();
        old.into_iter().for_each(|id| formula.remove(id));
        resolvents.iter().for_each(|resolvent| formula.add(resolvent));
        true
    }

    fn replace_clauses(&mut self, formula: &Formula, gone: &Table<Var, bool>) {
        let old = self.clauses.take_long();
        self.clauses.implied.retain(|_, _| false);
        for var in gone.keys().filter(|&var| gone[var]) {
            self.add_unit(var.positive());
            self.statistics.eliminated_variables += 1;
            self.simplification.has_lost_models = true;
        }
        self.simplification.swept_units = self.trail.lits().len();
        formula.clauses().for_each(|lits| self.add_clause(lits.iter().copied()));
        for clause in old.iter().filter(|&clause| old.flags(clause).learnt) {
            if old.lits(clause).iter().all(|lit| !gone[lit.var()]) {
                self.add_clause_as(old.lits(clause).iter().copied(), old.flags(clause));
            }
        }
    }
}

/// The clauses that can replace those of `var`, unless they are too many or too long.
fn resolvents(var: Var, formula: &mut Formula) -> Option<Groups<Lit>> {
    let pivot = var.positive();
    if formula.count(pivot) * formula.count(!pivot) > MAX_PAIRS {
        return None;
    }
    let [positive, negative] = [pivot, !pivot].map(|lit| formula.clauses_with(lit).collect::<Vec<_>>());
    let limit = positive.len() + negative.len();
    formula.steps += limit as u64;
    let gate =
        definition(pivot, &positive, &negative, formula).or_else(|| definition(!pivot, &negative, &positive, formula));
    let is_needed = |a: &u32, b: &u32| gate.as_ref().is_none_or(|gate| gate.contains(a) != gate.contains(b));
    let mut resolvents = Groups::default();
    let mut resolvent = Vec::new();
    for first in &positive {
        formula.mark(*first, true);
        let fits = negative.iter().filter(|second| is_needed(first, second)).all(|&second| {
            let others = formula.lits(second).iter().filter(|&&lit| lit != !pivot);
            if others.clone().any(|&lit| formula.marks[!lit]) {
                return true;
            }
            resolvent.clear();
            resolvent.extend(formula.lits(*first).iter().filter(|&&lit| lit != pivot));
            resolvent.extend(others.filter(|&&lit| !formula.marks[lit]));
            resolvents.push(resolvent.iter().copied());
            let longest = MAX_RESOLVENT.max(formula.lits(*first).len()).max(formula.lits(second).len());
            resolvents.len() <= limit && (1..=longest).contains(&resolvent.len())
        });
        formula.mark(*first, false);
        formula.steps += negative.len() as u64;
        if !fits {
            return None;
        }
    }
    Some(resolvents)
}

/// Clauses that make `output` the conjunction of some literals. It occurs in `with`, and its complement in `against`.
fn definition(output: Lit, with: &[u32], against: &[u32], formula: &mut Formula) -> Option<Vec<u32>> {
    let input_of = |&id: &u32| match *formula.lits(id) {
        [first, second] => Some(((!output).other_of(first, second), id)),
        _ => None,
    };
    let inputs: Vec<(Lit, u32)> = against.iter().filter_map(input_of).collect();
    inputs.iter().for_each(|&(input, _)| formula.marks[input] = true);
    let closing = with.iter().find(|&&id| formula.lits(id).iter().all(|&lit| lit == output || formula.marks[!lit]));
    inputs.iter().for_each(|&(input, _)| formula.marks[input] = false);
    let &closing = closing?;
    let used = inputs.into_iter().filter(|&(input, _)| formula.lits(closing).contains(&!input));
    Some(used.map(|(_, id)| id).chain([closing]).collect())
}
