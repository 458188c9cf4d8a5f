//! Finds the look-up in each loop that is likely to miss the cache, so that a join can fetch its memory ahead of time.

use super::{Level, Op, Register, Source};
use crate::database::{Database, PredicateId};

/// Up to this many rows, a relation stays in the cache.
const CACHED_ROWS: u32 = 1 << 14;

/// The first look-up in a large relation that follows from a loop's row.
pub struct Outlook {
    /// So many of the loop's tests come before it.
    pub tests: usize,
    pub predicate: PredicateId,
    /// With an index it is the next loop's source, and otherwise a test.
    pub index: Option<usize>,
    pub key: Box<[Register]>,
}

impl Outlook {
    pub fn of(level: &Level, next: Option<&Level>, database: &Database) -> Option<Self> {
        if level.sieved > 0 || matches!(level.source, Source::Once | Source::Range { .. }) {
            return None;
        }
        let probe = level.tests.iter().enumerate().find_map(|(tests, op)| match *op {
            Op::Probe { predicate, ref key, .. } if database[predicate].len() > CACHED_ROWS => {
                Some(Self { tests, predicate, index: None, key: key.clone() })
            }
            _ => None,
        });
        probe.or_else(|| match next?.source {
            Source::Lookup { predicate, index, ref key, .. }
                if !key.is_empty() && database[predicate].len() > CACHED_ROWS =>
            {
                Some(Self { tests: level.tests.len(), predicate, index: Some(index), key: key[..].into() })
            }
            _ => None,
        })
    }
}
