//! Minimal conflicts: demands of a program that cannot be met together, although any fewer of them can.
//!
//! A constraint is a demand. So is the half of a rule that insists on its head; the other half, which permits the
//! head, stays. Dropping a demand thus only ever adds answer sets, which is what makes "minimal" meaningful.

mod odd_loops;
mod relaxation;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_grounder::{Instance, Role};
use anset_ir::Literal;
use anset_syntax::Span;
use anset_syntax::ast::StatementKind;
use relaxation::Relaxation;
use rustc_hash::FxHashMap;

use crate::{Halt, Traced};

/// One demand.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Member {
    /// An index into the trace's instances.
    Instance(usize),
    /// An index into the program's edges.
    Edge(usize),
}

impl Member {
    /// The instance that made it. An edge has none if its condition is a fact.
    pub fn instance(self, traced: &Traced) -> Option<&Instance> {
        match self {
            Self::Instance(index) => Some(&traced.trace.instances[index]),
            Self::Edge(index) => {
                let (statements, condition) = (edge_statements(traced), traced.program.edges[index].condition);
                let instances = traced.trace.instances.iter().filter(|it| statements.contains(&it.statement));
                let mut heads = instances.filter(|it| it.head.iter().any(|&head| traced.literal(head) == condition));
                heads.next_back().filter(|_| condition != Literal::TRUE)
            }
        }
    }

    pub fn statement(self, traced: &Traced) -> Span {
        let first_edge = || edge_statements(traced).first().copied().unwrap_or(Span::NONE);
        self.instance(traced).map_or_else(first_edge, |instance| instance.statement)
    }
}

fn edge_statements(traced: &Traced) -> Vec<Span> {
    let statements = traced.source.sections.iter().flat_map(|section| &section.statements);
    statements.filter(|it| matches!(it.kind, StatementKind::Edge { .. })).map(|it| it.span).collect()
}

#[derive(Clone, Debug)]
pub struct Conflict {
    /// It is empty if the assumptions cannot be derived, whatever is dropped.
    pub members: Vec<Member>,
    /// False if the stop flag was raised before that was proved.
    pub is_minimal: bool,
}

pub struct Question<'a> {
    pub assumptions: &'a [Literal],
    pub stop: &'a Arc<AtomicBool>,
    /// Hears of each conflict that is smaller than the one before.
    pub progress: &'a mut dyn FnMut(&[Member]),
}

/// Why no answer set holds the assumptions, or `None` if one does.
///
/// Constraints, bounds and odd loops are suspected first, and other rules only if those alone are not to blame.
pub fn find_conflict(traced: &Traced, mut question: Question) -> Result<Option<Conflict>, Halt> {
    let on_odd_loop = odd_loops::rules_on_odd_loops(&traced.program);
    let lies_on_odd_loop = |instance: &Instance| {
        let first = on_odd_loop.partition_point(|&rule| rule < instance.rules.start);
        on_odd_loop.get(first).is_some_and(|rule| instance.rules.contains(rule))
    };
    for suspects_every_rule in [false, true] {
        let mut suspects = Vec::new();
        for (index, instance) in traced.trace.instances.iter().enumerate().filter(|(_, it)| !it.rules.is_empty()) {
            let is_suspect = match instance.role {
                Role::Constraint | Role::Bounds | Role::Clash => true,
                Role::Rule => suspects_every_rule || lies_on_odd_loop(instance),
                _ => false,
            };
            suspects.extend(is_suspect.then_some(Member::Instance(index)));
        }
        suspects.extend((0..traced.program.edges.len()).map(Member::Edge));
        match Shrinking::run(traced, &suspects, &mut question)? {
            Some(conflict) if conflict.members.is_empty() && !suspects_every_rule => {}
            outcome => return Ok(outcome),
        }
    }
    unreachable!("the last round returns whatever it finds")
}

/// Deletion with core refinement (Marques-Silva and Lynce, 2011): first of whole source rules, so that few are
/// named, and then of their instances.
struct Shrinking<'a, 'q> {
    traced: &'a Traced,
    suspects: &'a [Member],
    question: &'a mut Question<'q>,
    /// The smallest set that is known to conflict.
    best: Option<Vec<Member>>,
}

impl<'a, 'q> Shrinking<'a, 'q> {
    fn run(
        traced: &'a Traced,
        suspects: &'a [Member],
        question: &'a mut Question<'q>,
    ) -> Result<Option<Conflict>, Halt> {
        let mut shrinking = Self { traced, suspects, question, best: None };
        let outcome = shrinking.shrink(by_statement(traced, suspects)).and_then(|()| match &shrinking.best {
            Some(members) => shrinking.shrink(members.iter().map(|&member| vec![member]).collect()),
            None => Ok(()),
        });
        match (outcome, shrinking.best) {
            (Ok(()), best) => Ok(best.map(|members| Conflict { members, is_minimal: true })),
            (Err(Halt::Stopped), Some(members)) if !members.is_empty() => {
                Ok(Some(Conflict { members, is_minimal: false }))
            }
            (Err(halt), _) => Err(halt),
        }
    }

    /// Leaves a minimal conflicting choice of the groups in `best`, if they conflict at all.
    fn shrink(&mut self, mut groups: Vec<Vec<Member>>) -> Result<(), Halt> {
        let mut relaxation = self.relax(&groups)?;
        let Some(mut open) = relaxation.core(&(0..groups.len()).collect::<Vec<_>>())? else { return Ok(()) };
        let (mut needed, mut stride) = (Vec::new(), 1);
        self.record(&groups, &open);
        while !open.is_empty() {
            // The switches of dropped groups only slow the solver down.
            if 4 * (needed.len() + open.len()) < groups.len() {
                groups = needed.iter().chain(&open).map(|&group| std::mem::take(&mut groups[group])).collect();
                (needed, open) = ((0..needed.len()).collect(), (needed.len()..groups.len()).collect());
                relaxation = self.relax(&groups)?;
            }
            let kept = open.len().saturating_sub(stride);
            match relaxation.core(&[&needed, &open[..kept]].concat())? {
                Some(core) => {
                    open.retain(|group| core.binary_search(group).is_ok());
                    self.record(&groups, &core);
                    stride *= 2;
                }
                None if stride == 1 => needed.extend(open.pop()),
                None => stride = 1,
            }
        }
        Ok(())
    }

    fn relax(&self, groups: &[Vec<Member>]) -> Result<Relaxation, Halt> {
        Relaxation::new(self.traced, self.suspects, groups, self.question.assumptions, self.question.stop)
    }

    fn record(&mut self, groups: &[Vec<Member>], core: &[usize]) {
        let members = core.iter().flat_map(|&group| &groups[group]).copied().collect();
        (self.question.progress)(self.best.insert(members));
    }
}

fn by_statement(traced: &Traced, suspects: &[Member]) -> Vec<Vec<Member>> {
    let (mut groups, mut places) = (Vec::<Vec<Member>>::new(), FxHashMap::default());
    for &member in suspects {
        let statement = match member {
            Member::Instance(index) => Some(traced.trace.instances[index].statement),
            Member::Edge(_) => None,
        };
        let place = *places.entry(statement).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(member);
    }
    groups
}
