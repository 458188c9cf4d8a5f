//! The rules that derive atoms on positive loops, as a graph.
//!
//! Atoms are nodes of their own even where several share a literal: being equivalent is not being founded.

use smallvec::SmallVec;

use crate::base::{Groups, Lists, Lit};

/// The part of a rule that concerns one component. Atoms are numbered by whoever takes the rule.
#[derive(Clone, Debug)]
pub struct LoopRule {
    /// True if the body holds and no head atom outside the component does.
    pub applies: Lit,
    pub choice: bool,
    pub heads: SmallVec<[u32; 2]>,
    pub body: LoopBody,
}

impl LoopRule {
    /// Adds `offset` to the number of each atom.
    pub fn renumber(&mut self, offset: u32) {
        self.heads.iter_mut().for_each(|head| *head += offset);
        match &mut self.body {
            LoopBody::All(premises) => premises.iter_mut().for_each(|premise| *premise += offset),
            LoopBody::AtLeast { members, .. } => {
                members.iter_mut().filter_map(|member| member.atom.as_mut()).for_each(|atom| *atom += offset);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub enum LoopBody {
    /// The positive body atoms in the component.
    All(SmallVec<[u32; 2]>),
    AtLeast {
        bound: i64,
        members: Vec<Member>,
    },
}

impl LoopBody {
    /// Whether some assignment satisfies the body without the atoms that `is_excluded` names.
    pub fn can_hold_without(&self, is_excluded: impl Fn(u32) -> bool) -> bool {
        match self {
            Self::All(premises) => !premises.iter().any(|&premise| is_excluded(premise)),
            Self::AtLeast { bound, members } => {
                reaches(*bound, members, |member| !member.atom.is_some_and(&is_excluded))
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub lit: Lit,
    pub weight: i64,
    /// Set if the member is a positive atom of the component.
    pub atom: Option<u32>,
}

#[derive(Clone, Default, Debug)]
pub struct LoopGraph {
    /// By atom: its literal, the rules that derive it, and the rules that need it.
    pub lits: Vec<Lit>,
    pub supports: Groups<u32>,
    pub dependents: Groups<u32>,
    /// By rule.
    pub rules: Vec<RuleNode>,
    pub heads: Groups<u32>,
    /// Empty for a weight rule.
    pub premises: Groups<u32>,
    /// The bounds and members of the weight rules.
    pub sums: Vec<(i64, Vec<Member>)>,
    /// For each literal, the rules that it weakens by becoming true.
    pub weakened: Lists<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct RuleNode {
    pub applies: Lit,
    sum: u32,
}

const NO_SUM: u32 = u32::MAX;

impl LoopGraph {
    #[inline]
    pub fn sum_of(&self, rule: u32) -> Option<&(i64, Vec<Member>)> {
        self.sums.get(self.rules[rule as usize].sum as usize)
    }

    /// Every literal that the graph reads.
    pub fn all_lits(&self) -> impl Iterator<Item = Lit> {
        let members = self.sums.iter().flat_map(|(_, members)| members).map(|member| member.lit);
        self.lits.iter().copied().chain(self.rules.iter().map(|rule| rule.applies)).chain(members)
    }

    /// Adds atoms, numbered on from the present ones, and all rules for them.
    pub fn extend(&mut self, lits: &[Lit], rules: Vec<LoopRule>, variables: usize) {
        self.lits.extend(lits);
        let (mut supports, mut dependents, mut weakened) = (Vec::new(), Vec::new(), Vec::new());
        for LoopRule { applies, heads, body, .. } in rules {
            let rule = self.heads.push(heads.iter().copied());
            supports.extend(heads.iter().map(|&head| (head, rule)));
            weakened.push((!applies, rule));
            match body {
                LoopBody::All(premises) => {
                    dependents.extend(premises.iter().map(|&premise| (premise, rule)));
                    self.premises.push(premises);
                    self.rules.push(RuleNode { applies, sum: NO_SUM });
                }
                LoopBody::AtLeast { bound, members } => {
                    dependents.extend(members.iter().filter_map(|member| Some((member.atom?, rule))));
                    weakened.extend(members.iter().map(|member| (!member.lit, rule)));
                    self.premises.push([]);
                    self.rules.push(RuleNode { applies, sum: self.sums.len() as u32 });
                    self.sums.push((bound, members));
                }
            }
        }
        self.supports.append_pairs(self.lits.len(), supports.iter().copied());
        self.dependents.append_pairs(self.lits.len(), dependents.iter().copied());
        self.weakened.cover(variables);
        self.weakened.extend(weakened.len(), weakened.iter().copied());
    }
}

/// Whether the members that count weigh at least `bound`.
pub fn reaches(bound: i64, members: &[Member], counts: impl Fn(&Member) -> bool) -> bool {
    let mut total = 0;
    bound <= 0
        || members.iter().filter(|member| counts(member)).any(|member| {
            total += member.weight;
            total >= bound
        })
}
