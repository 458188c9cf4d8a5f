//! The brave or cautious consequences of a whole search, from those of its parts.

use std::collections::BTreeMap;

use anset::internal::{Row, Scene};
use anset_data::merge::{Answer, Consequences};
use anset_ir::{Literal, Output};
use anset_terms::Symbols;
use serde_json::value::to_raw_value;

use super::source::{Source, atoms};
use crate::outcome::Failure;
use crate::output::predicate;
use crate::programs::shown_term;

/// The union or the intersection of what the parts found.
pub fn combine(sources: &[&Source], kind: Consequences, cost: &[i64]) -> Result<Answer, Failure> {
    let mut counts = BTreeMap::<String, usize>::new();
    for source in sources {
        let mut last = None;
        source.answers(|answer| {
            last = Some(answer);
            Ok(true)
        })?;
        let atoms = last.as_ref().map(atoms).transpose()?.unwrap_or_default();
        atoms.into_iter().for_each(|atom| *counts.entry(atom).or_default() += 1);
    }
    counts.retain(|_, count| kind == Consequences::Brave || *count >= sources.len());

    let mut symbols = Symbols::new();
    let terms = counts.keys().map(|text| (shown_term(text, &mut symbols), Literal::TRUE)).collect();
    let scene = Scene { symbols: symbols.into(), output: Output { terms, ..Output::default() }.into() };
    let mut items: Vec<_> = scene.shown().collect();
    scene.sort(&mut items);
    let mut relations = BTreeMap::<_, Vec<_>>::new();
    for &item in &items {
        if let Some(signature) = predicate(&scene, item) {
            relations.entry(scene.symbols.display_signature(signature)).or_default().push(Row::of(scene.symbol(item)));
        }
    }
    let atoms: Vec<_> = items.iter().map(|&item| scene.symbol(item).to_string()).collect();
    Ok(Answer { atoms: to_raw_value(&atoms)?, relations: to_raw_value(&relations)?, cost: cost.to_vec() })
}
