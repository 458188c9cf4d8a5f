//! `#min` and `#max`: a chain of atoms, each of which says that one of the most extreme tuples holds.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use anset_ir::{Literal, Weighted};
use anset_terms::{Symbol, Symbols};

use super::saturation::Inequality;
use super::tally::{Scale, Threshold};
use crate::Failure;
use crate::builder::Builder;
use crate::context::Context;

/// A level is a number of leading members, one of which must hold.
pub struct Extreme {
    is_minimum: bool,
    /// The value if no member holds.
    certain: Symbol,
    /// Those that go beyond `certain`, the most extreme first.
    members: Vec<(Symbol, Literal)>,
    chain: BTreeMap<usize, Literal>,
}

impl Extreme {
    pub fn new(is_minimum: bool, tuples: impl Iterator<Item = (Symbol, Literal)>, symbols: &Symbols) -> Self {
        let certain = if is_minimum { Symbol::SUPREMUM } else { Symbol::INFIMUM };
        let mut extreme = Self { is_minimum, certain, members: Vec::new(), chain: BTreeMap::new() };
        let mut members = Vec::new();
        for (value, literal) in tuples {
            if literal != Literal::TRUE {
                members.push((value, literal));
            } else if extreme.compare(value, extreme.certain, symbols).is_gt() {
                extreme.certain = value;
            }
        }
        members.retain(|&(value, _)| extreme.compare(value, extreme.certain, symbols).is_gt());
        members.sort_by(|left, right| extreme.compare(right.0, left.0, symbols));
        Self { members, ..extreme }
    }

    /// The more extreme value is the greater.
    fn compare(&self, left: Symbol, right: Symbol, symbols: &Symbols) -> Ordering {
        if self.is_minimum { symbols.compare(right, left) } else { symbols.compare(left, right) }
    }
}

impl Scale for Extreme {
    fn descends(&self) -> bool {
        self.is_minimum
    }

    fn threshold(&self, bound: Symbol, strictly: bool, symbols: &Symbols) -> Threshold {
        let suffices =
            |value| self.compare(value, bound, symbols) >= if strictly { Ordering::Greater } else { Ordering::Equal };
        match self.members.partition_point(|&(value, _)| suffices(value)) {
            _ if suffices(self.certain) => Threshold::Met,
            0 => Threshold::Missed,
            count => Threshold::Level(count as i64),
        }
    }

    fn literal(&mut self, level: i64, builder: &mut Builder) -> Literal {
        let count = level as usize;
        let (covered, earlier) =
            self.chain.range(..=count).next_back().map_or((0, Literal::FALSE), |(&count, &literal)| (count, literal));
        let literal =
            builder.any(self.members[covered..count].iter().map(|&(_, literal)| literal).chain([earlier]).collect());
        self.chain.insert(count, literal);
        literal
    }

    fn inequality(&self, level: i64) -> Inequality {
        Inequality {
            members: self.members[..level as usize]
                .iter()
                .map(|&(_, literal)| Weighted { literal, weight: 1 })
                .collect(),
            bound: 1,
        }
    }

    fn is_mixed(&self) -> bool {
        false
    }

    fn values(&mut self, _: &mut Context) -> Result<Vec<Symbol>, Failure> {
        let mut values: Vec<_> = self.members.iter().map(|&(value, _)| value).chain([self.certain]).collect();
        values.dedup();
        Ok(values)
    }
}
