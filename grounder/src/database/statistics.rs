//! How many rows an index look-up will yield, estimated from a sample.
//!
//! Two rows share a key as often as two sampled rows do. A sample of a few times the square root of the rows sees
//! enough such pairs, whatever the skew of a column or the correlation between columns.

use anset_terms::Symbols;

use super::index::{Key, Shape, extract_key};
use super::table::hash;
use super::{RowId, Rows};

#[derive(Default)]
pub struct Statistics {
    /// Each with the number of rows at which it was taken.
    samples: Vec<(Box<[Shape]>, usize, f64)>,
}

impl Statistics {
    pub fn estimate(&mut self, shapes: &[Shape], rows: &Rows, symbols: &Symbols) -> f64 {
        let known = self.samples.iter().position(|(sampled, ..)| **sampled == *shapes);
        match known.map(|position| &self.samples[position]) {
            Some(&(_, count, estimate)) if rows.len() <= count + count / 2 => estimate,
            _ => {
                let estimate = sample(shapes, rows, symbols);
                if let Some(position) = known {
                    self.samples.swap_remove(position);
                }
                self.samples.push((shapes.into(), rows.len(), estimate));
                estimate
            }
        }
    }
}

fn sample(shapes: &[Shape], rows: &Rows, symbols: &Symbols) -> f64 {
    let count = rows.len();
    let wanted = (8 * count.isqrt()).max(256);
    let mut picked: Vec<RowId> = if count <= 2 * wanted {
        (0..count as RowId).collect()
    } else {
        let mut random = fastrand::Rng::with_seed(0);
        (0..wanted).map(|_| random.u32(..count as RowId)).collect()
    };
    picked.sort_unstable();
    picked.dedup();
    let key_hash = |&row: &RowId| {
        let mut key = Key::new();
        extract_key(shapes, rows.get(row), symbols, &mut key).then(|| hash(&key))
    };
    let mut hashes: Vec<u64> = picked.iter().filter_map(key_hash).collect();
    if hashes.is_empty() {
        let unseen = if picked.len() == count { 0.0 } else { 0.5 * count as f64 / picked.len() as f64 };
        return unseen;
    }
    hashes.sort_unstable();
    let pairs: usize = hashes.chunk_by(|left, right| left == right).map(|run| run.len() * (run.len() - 1)).sum();
    let scale = count as f64 / picked.len() as f64;
    let rows = hashes.len() as f64 * scale;
    (1.0 + pairs as f64 / hashes.len() as f64 * scale).min(rows)
}
