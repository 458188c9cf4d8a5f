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

/// A rule's heads get a copy of its body each as long as all copies together are this small.
const MAX_COPIED: usize = 16;

/// A rule for one atom.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    pub applies: Lit,
    pub head: u32,
    pub needs: Needs,
}

/// What a rule needs from its component.
#[derive(Clone, Copy, Debug)]
pub enum Needs {
    Nothing,
    Atom(u32),
    /// One of [`LoopGraph::quorums`].
    Quorum(u32),
}

/// Members that must reach a bound. A conjunction needs all of its members.
#[derive(Clone, Debug)]
pub struct Quorum {
    pub bound: i64,
    pub members: Vec<Member>,
}

impl Quorum {
    /// The weight that the members from outside the component leave to be found.
    pub fn shortfall(&self) -> i64 {
        self.bound - self.members.iter().filter(|member| member.atom.is_none()).map(|member| member.weight).sum::<i64>()
    }
}

/// A rule that needs some atom.
#[derive(Clone, Copy, Debug)]
pub struct Dependent {
    pub rule: u32,
    pub head: u32,
    /// What the atom adds to the rule's quorum. Zero if it is all that the rule needs.
    pub weight: i64,
}

#[derive(Clone, Default, Debug)]
pub struct LoopGraph {
    /// By atom. A rule's number is its place among all supports.
    pub lits: Vec<Lit>,
    pub supports: Groups<Support>,
    pub dependents: Groups<Dependent>,
    pub quorums: Vec<Quorum>,
    /// For each literal, the rules that it weakens by becoming true.
    pub weakened: Lists<u32>,
}

impl LoopGraph {
    #[inline]
    pub fn rule(&self, rule: u32) -> Support {
        self.supports.items()[rule as usize]
    }

    /// Adds atoms, numbered on from the present ones, and all rules for them.
    pub fn extend(&mut self, lits: &[Lit], rules: Vec<LoopRule>, variables: usize) {
        self.lits.extend(lits);
        let mut supports = Vec::new();
        for LoopRule { applies, heads, mut body, .. } in rules {
            let size = match &body {
                LoopBody::All(premises) => premises.len(),
                LoopBody::AtLeast { members, .. } => members.len(),
            };
            if heads.len() > 1 && size > 1 && heads.len() * size > MAX_COPIED {
                // The body becomes an atom of its own.
                let head = self.lits.len() as u32;
                self.lits.push(applies);
                supports.push(Support { applies, head, needs: self.needs_of(&body) });
                body = LoopBody::All([head].into_iter().collect());
            }
            supports.extend(heads.iter().map(|&head| Support { applies, head, needs: self.needs_of(&body) }));
        }
        let first = self.supports.items().len();
        self.supports.append_pairs(self.lits.len(), supports.iter().map(|&support| (support.head, support)));
        drop(supports);
        self.link(first, variables);
    }

    fn needs_of(&mut self, body: &LoopBody) -> Needs {
        let (bound, members) = match body {
            LoopBody::All(premises) => match premises[..] {
                [] => return Needs::Nothing,
                [only] => return Needs::Atom(only),
                _ => {
                    // If a premise is false, so is the rule: its literal need not be read.
                    let member = |&atom| Member { lit: Lit::TRUE, weight: 1, atom: Some(atom) };
                    (premises.len() as i64, premises.iter().map(member).collect())
                }
            },
            LoopBody::AtLeast { bound, members } => ((*bound).max(0), members.clone()),
        };
        self.quorums.push(Quorum { bound, members });
        Needs::Quorum(self.quorums.len() as u32 - 1)
    }

    /// Enters the rules from `first` on into the lists of the atoms and literals that they read.
    fn link(&mut self, first: usize, variables: usize) {
        let (mut dependents, mut weakened) = (Vec::new(), Vec::new());
        for (&Support { applies, head, needs }, rule) in self.supports.items().iter().zip(0..).skip(first) {
            weakened.push((!applies, rule));
            match needs {
                Needs::Nothing => {}
                Needs::Atom(atom) => dependents.push((atom, Dependent { rule, head, weight: 0 })),
                Needs::Quorum(quorum) => {
                    for &Member { lit, weight, atom } in &self.quorums[quorum as usize].members {
                        dependents.extend(atom.map(|atom| (atom, Dependent { rule, head, weight })));
                        weakened.extend((lit != Lit::TRUE).then_some((!lit, rule)));
                    }
                }
            }
        }
        self.dependents.append_pairs(self.lits.len(), dependents.iter().copied());
        self.weakened.cover(variables);
        self.weakened.extend(weakened.len(), weakened.iter().copied());
    }

    /// Every literal that the graph reads.
    pub fn all_lits(&self) -> impl Iterator<Item = Lit> {
        let members = self.quorums.iter().flat_map(|quorum| &quorum.members).map(|member| member.lit);
        self.lits.iter().copied().chain(self.supports.items().iter().map(|rule| rule.applies)).chain(members)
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
