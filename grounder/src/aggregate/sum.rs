//! `#count`, `#sum` and `#sum+`: all bounds of one key share one ground set.

use anset_ir::{Literal, SetId, Weighted};
use anset_terms::{Symbol, Symbols};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::saturation::Inequality;
use super::tally::{Scale, Threshold};
use crate::Failure;
use crate::builder::{Builder, Negation};
use crate::context::Context;

/// If the sum descends, all that is kept here is of its negative. A level is the distance from the least value.
pub struct Sum {
    descends: bool,
    members: Vec<Weighted>,
    least: BigInt,
    /// From the least value to the greatest.
    range: i64,
    /// The levels that some choice of members gives, once they have been asked for.
    attainable: Vec<i64>,
    negation: Negation,
    set: Option<SetId>,
    literals: FxHashMap<i64, Literal>,
}

impl Sum {
    pub fn new(tuples: impl Iterator<Item = (Symbol, Literal)>, negation: Negation, symbols: &Symbols) -> Option<Self> {
        let (mut members, mut small, mut large, mut range) = (Vec::new(), 0_i128, BigInt::ZERO, 0_i64);
        for (weight, literal) in tuples {
            match (symbols.as_integer(weight), literal) {
                (Some(weight), Literal::TRUE) => small += i128::from(weight),
                (None, Literal::TRUE) => large += symbols.as_big(weight)?,
                (Some(0), _) => {}
                (weight, _) => {
                    range = range.checked_add(weight?.checked_abs()?)?;
                    members.push(Weighted { literal, weight: weight? });
                }
            }
        }
        let descends = has_atom(&members, i64::is_negative) && !has_atom(&members, i64::is_positive);
        let mut least = large + small;
        if descends {
            least = -least;
            members.iter_mut().for_each(|member| member.weight = -member.weight);
        }
        least += losses(&members);
        Some(Self {
            descends,
            members,
            least,
            range,
            attainable: Vec::new(),
            negation,
            set: None,
            literals: FxHashMap::default(),
        })
    }

    /// The sums of subsets of the absolute weights, in ascending order.
    fn levels(&self, context: &mut Context) -> Result<Vec<i64>, Failure> {
        let mut weights: Vec<_> = self.members.iter().map(|member| member.weight.abs()).collect();
        weights.sort_unstable();
        let mut levels = vec![0];
        for equal in weights.chunk_by(|left, right| left == right) {
            // Bundles of 1, 2, 4, ... equal weights make up every count of them.
            let (mut left, mut bundle) = (equal.len() as i64, 1);
            while left > 0 {
                let step = bundle.min(left) * equal[0];
                levels.extend_from_within(..);
                let half = levels.len() / 2;
                levels[half..].iter_mut().for_each(|level| *level += step);
                levels.sort();
                levels.dedup();
                (left, bundle) = (left - bundle, 2 * bundle);
                context.check()?;
            }
        }
        Ok(levels)
    }
}

/// Whether an atom, rather than a negation, has such a weight. Only atoms can be part of a positive loop.
fn has_atom(members: &[Weighted], is_such: fn(i64) -> bool) -> bool {
    members.iter().any(|member| !member.literal.is_negative() && is_such(member.weight))
}

fn losses(members: &[Weighted]) -> i64 {
    members.iter().map(|member| member.weight.min(0)).sum()
}

impl Scale for Sum {
    fn descends(&self) -> bool {
        self.descends
    }

    fn threshold(&self, bound: Symbol, strictly: bool, symbols: &Symbols) -> Threshold {
        let Some(bound) = symbols.as_big(bound) else {
            return if (bound == Symbol::INFIMUM) != self.descends { Threshold::Met } else { Threshold::Missed };
        };
        let level = if self.descends { -bound } else { bound } + u8::from(strictly) - &self.least;
        match level.to_i64() {
            _ if !level.is_positive() => Threshold::Met,
            Some(level) if level <= self.range => Threshold::Level(
                self.attainable.get(self.attainable.partition_point(|&other| other < level)).copied().unwrap_or(level),
            ),
            _ => Threshold::Missed,
        }
    }

    fn literal(&mut self, level: i64, builder: &mut Builder) -> Literal {
        let gain = |member: &Weighted, builder: &mut Builder| {
            let literal = if member.weight < 0 { builder.not(member.literal, self.negation) } else { member.literal };
            Weighted { literal, weight: member.weight.abs() }
        };
        if let [only] = &self.members[..] {
            return gain(only, builder).literal;
        }
        let set = *self.set.get_or_insert_with(|| {
            if self.members.iter().all(|member| member.weight > 0) {
                return builder.program.rules.add_set(self.members.iter().copied());
            }
            let gains: Vec<_> = self.members.iter().map(|member| gain(member, builder)).collect();
            builder.program.rules.add_set(gains)
        });
        *self.literals.entry(level).or_insert_with(|| builder.at_least(level, set))
    }

    fn inequality(&self, level: i64) -> Inequality {
        Inequality { members: self.members.clone(), bound: level + losses(&self.members) }
    }

    fn is_mixed(&self) -> bool {
        has_atom(&self.members, i64::is_negative)
    }

    fn values(&mut self, context: &mut Context) -> Result<Vec<Symbol>, Failure> {
        self.attainable = self.levels(context)?;
        let value = |&level: &i64| if self.descends { -(&self.least + level) } else { &self.least + level };
        Ok(self.attainable.iter().map(|level| context.symbols.big(value(level))).collect())
    }
}
