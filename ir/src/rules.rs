//! Ground rules, packed one after another in a single array of words.
//!
//! A rule is a header word, its head atoms and its body. A binary constraint thus takes twelve bytes.

use std::fmt;
use std::ops::Range;

use bytemuck::cast_slice;

use crate::{Atom, Literal, Weighted};

/// How the atoms of a head are read.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum HeadKind {
    /// At least one must hold. No atom makes a constraint, and one a normal rule.
    Disjunction,
    /// Any subset may hold.
    Choice,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Body<'a> {
    /// A conjunction. It may repeat a literal, or hold both literals of an atom.
    All(&'a [Literal]),
    /// Holds when the weights of the set's true members reach `bound`, which may be any number.
    AtLeast { bound: i64, set: SetId },
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Rule<'a> {
    pub kind: HeadKind,
    /// It may repeat an atom.
    pub head: &'a [Atom],
    pub body: Body<'a>,
}

/// Where a rule lies. Later rules have greater ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Debug)]
pub struct RuleId(u32);

impl RuleId {
    /// Where the rule lies once its step has been appended to rules whose next id was `start`.
    #[must_use]
    pub const fn appended_at(self, start: Self) -> Self {
        Self(start.0 + self.0)
    }
}

/// A multiset of weighted literals, which the bounds of one aggregate share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct SetId(u32);

impl SetId {
    /// Sets are numbered densely from zero.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

const CHOICE: u32 = 1;
const SUM: u32 = 2;
/// The two lengths follow the header in a word each, instead of lying in it.
const LONG: u32 = 4;
const HEAD_SHIFT: u32 = 3;
const BODY_SHIFT: u32 = 16;
const SHORT_LIMIT: usize = 1 << (BODY_SHIFT - HEAD_SHIFT);

/// The rules between two seams.
const SEAM_INTERVAL: usize = 1 << 14;

#[derive(Clone, Default)]
pub struct Rules {
    words: Vec<u32>,
    count: usize,
    members: Vec<Weighted>,
    set_ends: Vec<usize>,
    /// Some places at which a rule starts, so that a pass over the rules can be divided.
    seams: Vec<RuleId>,
}

impl fmt::Debug for Rules {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let sets = (0..self.set_count() as u32).map(|set| self.set(SetId(set)));
        formatter.debug_list().entries(self.iter()).entries(sets).finish()
    }
}

impl Rules {
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether the ids are close to running out. Whatever adds rules in a loop must stop with an error then.
    pub fn is_nearly_full(&self) -> bool {
        self.words.len() > 4_000_000_000
    }

    /// The id that the next rule will get.
    pub fn next_id(&self) -> RuleId {
        RuleId(self.words.len() as u32)
    }

    #[inline]
    pub fn push(&mut self, kind: HeadKind, head: &[Atom], body: Body) {
        debug_assert!(!head.contains(&Atom::TRUE));
        let sum;
        let (form, body): (u32, &[u32]) = match body {
            Body::All(literals) => {
                debug_assert!(literals.iter().all(|literal| literal.atom() != Atom::TRUE));
                (0, cast_slice(literals))
            }
            Body::AtLeast { bound, set } => {
                sum = [set.0, bound as u32, (bound >> 32) as u32];
                (SUM, &sum)
            }
        };
        let flags = form | if kind == HeadKind::Choice { CHOICE } else { 0 };
        if head.len() < SHORT_LIMIT && body.len() < SHORT_LIMIT {
            self.words.push(flags | (head.len() as u32) << HEAD_SHIFT | (body.len() as u32) << BODY_SHIFT);
        } else {
            self.words.extend([flags | LONG, head.len() as u32, body.len() as u32]);
        }
        // Most rules are a few words long, for which a loop beats a call to `memcpy`.
        head.iter().for_each(|atom| self.words.push(atom.number()));
        body.iter().for_each(|&word| self.words.push(word));
        self.count += 1;
        if self.count.is_multiple_of(SEAM_INTERVAL) {
            self.seams.push(self.next_id());
        }
    }

    /// `head :- body.`
    #[inline]
    pub fn normal(&mut self, head: Atom, body: &[Literal]) {
        self.push(HeadKind::Disjunction, &[head], Body::All(body));
    }

    /// `:- body.`
    #[inline]
    pub fn constraint(&mut self, body: &[Literal]) {
        self.push(HeadKind::Disjunction, &[], Body::All(body));
    }

    /// Moves the rules of `other`, which has no sets, to the end of these.
    pub fn append(&mut self, other: &mut Self) {
        debug_assert_eq!(other.set_count(), 0);
        self.words.append(&mut other.words);
        self.count += std::mem::take(&mut other.count);
        other.seams.clear();
        self.seams.push(self.next_id());
    }

    /// No rules, but the same sets under the same ids: the start of a rewritten copy.
    #[must_use]
    pub fn sets_only(&self) -> Self {
        Self { members: self.members.clone(), set_ends: self.set_ends.clone(), ..Self::default() }
    }

    /// Stores the members of a sum. Every weight must be positive, and their total must fit an `i64`.
    pub fn add_set(&mut self, members: impl IntoIterator<Item = Weighted>) -> SetId {
        self.members.extend(members);
        self.set_ends.push(self.members.len());
        let set = SetId(self.set_ends.len() as u32 - 1);
        debug_assert!(self.set(set).iter().all(|member| member.weight > 0 && member.literal.atom() != Atom::TRUE));
        set
    }

    pub fn set(&self, set: SetId) -> &[Weighted] {
        let start = set.index().checked_sub(1).map_or(0, |previous| self.set_ends[previous]);
        &self.members[start..self.set_ends[set.index()]]
    }

    pub fn set_count(&self) -> usize {
        self.set_ends.len()
    }

    #[inline]
    pub fn get(&self, id: RuleId) -> Rule<'_> {
        self.decode(id.0 as usize).0
    }

    /// The id of the rule after this one.
    pub fn following(&self, id: RuleId) -> RuleId {
        RuleId(self.decode(id.0 as usize).1 as u32)
    }

    pub fn iter(&self) -> impl Iterator<Item = Rule<'_>> + Clone {
        self.with_ids().map(|(_, rule)| rule)
    }

    pub fn with_ids(&self) -> impl Iterator<Item = (RuleId, Rule<'_>)> + Clone {
        self.within(RuleId(0)..self.next_id())
    }

    /// All rules, as up to `count` stretches of about the same size.
    pub fn stretches(&self, count: usize) -> Vec<Range<RuleId>> {
        let seam_after = |position| self.seams.get(self.seams.partition_point(|seam| (seam.0 as usize) < position));
        let cuts = (1..count).filter_map(|cut| seam_after(self.words.len() / count * cut).copied());
        let mut ends: Vec<_> = [RuleId(0)].into_iter().chain(cuts).chain([self.next_id()]).collect();
        ends.dedup();
        ends.windows(2).map(|ends| ends[0]..ends[1]).collect()
    }

    #[inline]
    pub fn within(&self, stretch: Range<RuleId>) -> impl Iterator<Item = (RuleId, Rule<'_>)> + Clone {
        let mut position = stretch.start.0 as usize;
        std::iter::from_fn(
            #[inline(always)]
            move || {
                (position < stretch.end.0 as usize).then(|| {
                    let id = RuleId(position as u32);
                    let (rule, next) = self.decode(position);
                    position = next;
                    (id, rule)
                })
            },
        )
    }

    /// The rule at `position`, and the position of the next.
    #[inline(always)]
    fn decode(&self, position: usize) -> (Rule<'_>, usize) {
        let header = self.words[position];
        let (start, head_length, body_length) = if header & LONG == 0 {
            (position + 1, (header >> HEAD_SHIFT) as usize % SHORT_LIMIT, (header >> BODY_SHIFT) as usize)
        } else {
            (position + 3, self.words[position + 1] as usize, self.words[position + 2] as usize)
        };
        let end = start + head_length + body_length;
        let (head, body) = self.words[start..end].split_at(head_length);
        let body = if header & SUM == 0 {
            Body::All(cast_slice(body))
        } else {
            Body::AtLeast { set: SetId(body[0]), bound: i64::from(body[1]) | i64::from(body[2] as i32) << 32 }
        };
        let kind = if header & CHOICE == 0 { HeadKind::Disjunction } else { HeadKind::Choice };
        (Rule { kind, head: cast_slice(head), body }, end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_long_and_weighted_rules_come_back_whole() {
        let mut rules = Rules::default();
        let many: Vec<Atom> = (1..70_000).map(Atom::new).collect();
        let body = [many[0].positive(), many[1].negative()];
        let set = rules.add_set([Weighted { literal: body[1], weight: 3 }]);
        let written = [
            Rule { kind: HeadKind::Disjunction, head: &[], body: Body::All(&body) },
            Rule { kind: HeadKind::Choice, head: &many, body: Body::All(&[]) },
            Rule { kind: HeadKind::Disjunction, head: &many[..2], body: Body::AtLeast { bound: -(1 << 40) - 5, set } },
        ];
        for rule in written {
            rules.push(rule.kind, rule.head, rule.body);
        }
        assert!(rules.iter().eq(written));
    }

    #[test]
    fn stretches_hold_every_rule_once() {
        let (mut rules, mut more) = (Rules::default(), Rules::default());
        for number in 1..60_000 {
            rules.normal(Atom::new(number), &[]);
            more.constraint(&[Atom::new(number).positive(), Atom::new(number + 1).negative()]);
            if number % 25_000 == 0 {
                rules.append(&mut more);
            }
        }
        assert_eq!(rules.stretches(2).len(), 2);
        for count in [1, 2, 3, 100] {
            assert!(rules.stretches(count).into_iter().flat_map(|stretch| rules.within(stretch)).eq(rules.with_ids()));
        }
    }
}
