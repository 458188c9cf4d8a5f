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
    /// Whether every member that is a rule lies on an odd loop.
    pub rules_are_odd_loops: bool,
    /// Whether the members are known to conflict even without the assumptions.
    pub is_unconditional: bool,
}

pub struct Question<'a> {
    pub assumptions: &'a [Literal],
    pub stop: &'a Arc<AtomicBool>,
    /// Hears of each conflict that is smaller than the one before.
    pub progress: &'a mut dyn FnMut(&Conflict),
}

/// Why no answer set holds the assumptions, or `None` if one does.
///
/// Constraints, bounds and odd loops are suspected first, and other rules only if those alone are not to blame.
pub fn find_conflict(traced: &Traced, mut question: Question) -> Result<Option<Conflict>, Halt> {
    match Shrinking::new(traced, true, &mut question).run()? {
        Some(conflict) if conflict.members.is_empty() => Shrinking::new(traced, false, &mut question).run(),
        outcome => Ok(outcome),
    }
}

fn suspects(traced: &Traced, only_odd_loops: bool) -> Vec<Member> {
    let on_odd_loops = only_odd_loops.then(|| odd_loops::rules_on_odd_loops(&traced.program));
    let is_suspect = |instance: &Instance| match instance.role {
        _ if instance.rules.is_empty() => false,
        Role::Constraint | Role::Bounds | Role::Clash => true,
        Role::Rule => on_odd_loops.as_ref().is_none_or(|rules| {
            let first = rules.partition_point(|&rule| rule < instance.rules.start);
            rules.get(first).is_some_and(|rule| instance.rules.contains(rule))
        }),
        _ => false,
    };
    let instances = traced.trace.instances.iter().enumerate().filter(|(_, instance)| is_suspect(instance));
    let edges = (0..traced.program.edges.len()).map(Member::Edge);
    instances.map(|(index, _)| Member::Instance(index)).chain(edges).collect()
}

/// Deletion with core refinement: first of whole source rules, so that few are named, and then of their instances.
struct Shrinking<'a, 'q> {
    traced: &'a Traced,
    suspects: Vec<Member>,
    only_odd_loops: bool,
    question: &'a mut Question<'q>,
    /// The smallest so far.
    best: Option<Conflict>,
}

impl<'a, 'q> Shrinking<'a, 'q> {
    fn new(traced: &'a Traced, only_odd_loops: bool, question: &'a mut Question<'q>) -> Self {
        Self { traced, suspects: suspects(traced, only_odd_loops), only_odd_loops, question, best: None }
    }

    fn run(mut self) -> Result<Option<Conflict>, Halt> {
        match self.minimise() {
            Err(Halt::Stopped) if self.best.as_ref().is_some_and(|best| !best.members.is_empty()) => Ok(self.best),
            outcome => outcome.map(|()| self.best),
        }
    }

    fn minimise(&mut self) -> Result<(), Halt> {
        self.shrink(by_statement(self.traced, &self.suspects))?;
        let Some(Conflict { members, .. }) = &self.best else { return Ok(()) };
        self.shrink(members.iter().map(|&member| vec![member]).collect())?;
        let Some(best) = &mut self.best else { return Ok(()) };
        best.is_minimal = true;
        if !best.is_unconditional {
            let whole = std::slice::from_ref(&best.members);
            let mut relaxation = Relaxation::new(self.traced, &self.suspects, whole, &[], self.question.stop)?;
            best.is_unconditional = relaxation.core(&[0])?.is_some();
        }
        Ok(())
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
        Relaxation::new(self.traced, &self.suspects, groups, self.question.assumptions, self.question.stop)
    }

    fn record(&mut self, groups: &[Vec<Member>], core: &[usize]) {
        let members = core.iter().flat_map(|&group| &groups[group]).copied().collect();
        let (rules_are_odd_loops, is_unconditional) = (self.only_odd_loops, self.question.assumptions.is_empty());
        let conflict = Conflict { members, is_minimal: false, rules_are_odd_loops, is_unconditional };
        (self.question.progress)(self.best.insert(conflict));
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
