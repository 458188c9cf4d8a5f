//! A program whose demands can be switched off, group by group.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_ir::{Atom, Body, HeadKind, Literal, Program, Rule};
use rustc_hash::FxHashMap;

use super::Member;
use crate::search::{Search, with_rules};
use crate::{Halt, Traced};

pub(super) struct Relaxation {
    search: Search,
    /// The switch of group `n` is the atom with this number plus `n`.
    first_switch: u32,
    assumptions: Vec<Literal>,
}

impl Relaxation {
    /// A suspect that is in none of the groups is switched off for good.
    pub fn new(
        traced: &Traced,
        suspects: &[Member],
        groups: &[Vec<Member>],
        assumptions: &[Literal],
        stop: &Arc<AtomicBool>,
    ) -> Result<Self, Halt> {
        let original = &traced.program;
        let mut program = Program { edges: Vec::new(), ..with_rules(original, original.rules.sets_only()) };
        let first_switch = program.atom_count + 1;
        let mut switches = FxHashMap::default();
        for group in groups {
            let switch = program.new_atom();
            program.rules.push(HeadKind::Choice, &[switch], Body::All(&[]));
            switches.extend(group.iter().map(|&member| (member, switch.positive())));
        }

        let mut demands = Vec::new();
        for member in suspects {
            match (*member, switches.get(member).copied()) {
                (Member::Instance(index), switch) => {
                    demands.push((traced.trace.instances[index].rules.clone(), switch))
                }
                (Member::Edge(index), Some(switch)) => add_edge(&mut program, original.edges[index], switch),
                (Member::Edge(_), None) => {}
            }
        }
        demands.sort_by_key(|(rules, _)| rules.start);
        let mut demands = demands.into_iter().peekable();
        for (id, rule) in original.rules.with_ids() {
            while demands.next_if(|(rules, _)| rules.end <= id).is_some() {}
            // An instance's own rule comes last, after those that define its auxiliary atoms.
            let is_last = |end| original.rules.following(id) == end;
            match demands.peek() {
                Some((rules, switch)) if is_last(rules.end) && rule.kind == HeadKind::Disjunction => {
                    add_switched(&mut program, rule, *switch);
                }
                _ => program.rules.push(rule.kind, rule.head, rule.body),
            }
        }
        Ok(Self { search: Search::new(program, stop)?, first_switch, assumptions: assumptions.to_vec() })
    }

    /// Some of these groups that conflict, in rising order, or `None` if there is an answer set with all of them.
    pub fn core(&mut self, groups: &[usize]) -> Result<Option<Vec<usize>>, Halt> {
        let switches = groups.iter().map(|&group| Atom::new(self.first_switch + group as u32).positive());
        if self.search.is_satisfiable(self.assumptions.iter().copied().chain(switches).collect())? {
            return Ok(None);
        }
        let groups = self.search.core().iter().filter_map(|it| it.atom().number().checked_sub(self.first_switch));
        let mut core: Vec<usize> = groups.map(|group| group as usize).collect();
        core.sort_unstable();
        core.dedup();
        Ok(Some(core))
    }
}

/// Adds a rule that insists on its head under the switch, and otherwise only permits it.
fn add_switched(program: &mut Program, rule: Rule, switch: Option<Literal>) {
    let Some(switch) = switch else {
        if !rule.head.is_empty() {
            program.rules.push(HeadKind::Choice, rule.head, rule.body);
        }
        return;
    };
    let body = match rule.body {
        Body::All(literals) => literals.to_vec(),
        Body::AtLeast { .. } => {
            let reached = program.new_atom();
            program.rules.push(HeadKind::Disjunction, &[reached], rule.body);
            vec![reached.positive()]
        }
    };
    program.rules.push(HeadKind::Disjunction, rule.head, Body::All(&[&body[..], &[switch]].concat()));
    if !rule.head.is_empty() {
        program.rules.push(HeadKind::Choice, rule.head, Body::All(&[&body[..], &[!switch]].concat()));
    }
}

fn add_edge(program: &mut Program, edge: anset_ir::Edge, switch: Literal) {
    let condition = match edge.condition {
        Literal::TRUE => switch,
        Literal::FALSE => Literal::FALSE,
        condition => {
            let both = program.new_atom();
            program.rules.normal(both, &[condition, switch]);
            both.positive()
        }
    };
    program.edges.push(anset_ir::Edge { condition, ..edge });
}
