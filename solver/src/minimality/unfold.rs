//! Unfolding: an atom that only normal rules derive is replaced, wherever it is a premise, by the bodies of those.
//!
//! That keeps the answer sets, and leaves the atom no part in any loop. Saturation encodings consist mostly of such
//! atoms. Without them a check is much smaller, and a loop formula no longer depends on their values.

use smallvec::SmallVec;

use super::ReductRule;
use crate::base::Lit;
use crate::propagators::LoopBody;

/// No rule grows beyond this many premises and conditions.
const MAX_BODY: usize = 12;

/// Unfolds the atoms for which that takes no more rules than it saves, and makes their `lits` false.
pub fn unfold(rules: Vec<ReductRule>, lits: &mut [Lit]) -> Vec<ReductRule> {
    let mut program = Unfolding { rules: Vec::new(), atoms: vec![Occurrences::default(); lits.len()] };
    rules.into_iter().for_each(|rule| program.add(rule));
    let mut order: Vec<u32> = (0..lits.len() as u32).collect();
    order.sort_by_key(|&atom| program.atoms[atom as usize].uses.len() * program.atoms[atom as usize].definitions.len());
    for atom in order {
        if program.eliminate(atom) {
            lits[atom as usize] = Lit::FALSE;
        }
    }
    program.rules.into_iter().flatten().collect()
}

/// The lists may name rules that are gone.
#[derive(Clone, Default)]
struct Occurrences {
    definitions: SmallVec<[u32; 4]>,
    uses: SmallVec<[u32; 4]>,
    /// Whether it occurs in a way that cannot be unfolded.
    is_pinned: bool,
}

struct Unfolding {
    rules: Vec<Option<ReductRule>>,
    atoms: Vec<Occurrences>,
}

fn premises(rule: &ReductRule) -> &[u32] {
    match &rule.body {
        LoopBody::All(premises) => premises,
        LoopBody::AtLeast { .. } => &[],
    }
}

fn size(rule: &ReductRule) -> usize {
    premises(rule).len() + rule.conditions.len().max(rule.applies.len())
}

impl Unfolding {
    fn add(&mut self, mut rule: ReductRule) {
        let number = self.rules.len() as u32;
        match &mut rule.body {
            LoopBody::All(premises) => {
                premises.sort_unstable();
                premises.dedup();
                // A rule that needs its only head supports nothing.
                if matches!(rule.heads[..], [head] if premises.contains(&head)) {
                    return;
                }
                premises.iter().for_each(|&premise| self.atoms[premise as usize].uses.push(number));
            }
            LoopBody::AtLeast { members, .. } => {
                members
                    .iter()
                    .filter_map(|member| member.atom)
                    .for_each(|atom| self.atoms[atom as usize].is_pinned = true);
            }
        }
        let is_normal = !rule.choice && rule.heads.len() == 1 && matches!(rule.body, LoopBody::All(_));
        for &head in &rule.heads {
            self.atoms[head as usize].definitions.push(number);
            self.atoms[head as usize].is_pinned |= !is_normal;
        }
        self.rules.push(Some(rule));
    }

    fn eliminate(&mut self, atom: u32) -> bool {
        let Occurrences { definitions, uses, is_pinned } = &self.atoms[atom as usize];
        if *is_pinned {
            return false;
        }
        let live = |numbers: &[u32]| -> Vec<&ReductRule> {
            numbers.iter().filter_map(|&number| self.rules[number as usize].as_ref()).collect()
        };
        let (bodies, users) = (live(definitions), live(uses));
        let largest = |rules: &[&ReductRule]| rules.iter().map(|rule| size(rule)).max().unwrap_or(0);
        if bodies.len() * users.len() > bodies.len() + users.len() || largest(&bodies) + largest(&users) > MAX_BODY {
            return false;
        }
        let resolvents: Vec<ReductRule> =
            users.iter().flat_map(|user| bodies.iter().map(|definition| resolve(user, atom, definition))).collect();
        definitions.iter().chain(uses).for_each(|&number| self.rules[number as usize] = None);
        resolvents.into_iter().for_each(|rule| self.add(rule));
        true
    }
}

fn resolve(user: &ReductRule, atom: u32, definition: &ReductRule) -> ReductRule {
    let join = |first: &[Lit], second: &[Lit]| {
        first.iter().chain(second.iter().filter(|lit| !first.contains(lit))).copied().collect()
    };
    let others = premises(user).iter().filter(|&&premise| premise != atom);
    ReductRule {
        conditions: join(&user.conditions, &definition.conditions),
        applies: join(&user.applies, &definition.applies),
        choice: user.choice,
        heads: user.heads.clone(),
        body: LoopBody::All(others.chain(premises(definition)).copied().collect()),
    }
}
