//! The text of the shown atoms. Each is rendered once, when an answer set first holds it, so that printing an answer
//! set is copying. Neighbouring facts make one entry and are copied at once.

use std::ops::Range;

use anset::internal::{Scene, Shown};
use anset_ir::Literal;
use anset_terms::Signature;

use super::notation::{Notation, append_arguments, predicate};

/// A run of `Lexicon::items` that one literal decides.
struct Entry {
    items: Range<usize>,
    /// Each atom after a separator. Empty until it is rendered.
    text: Range<usize>,
}

/// The same run as rows of its relation.
#[derive(Clone, Default)]
struct Rows {
    signature: Option<Signature>,
    text: Range<usize>,
}

#[derive(Default)]
pub struct Lexicon {
    items: Vec<Shown>,
    literals: Vec<Literal>,
    entries: Vec<Entry>,
    rows: Vec<Rows>,
    text: Vec<u8>,
    /// The entries of the current answer set come first.
    selection: Vec<u32>,
    selected: usize,
}

impl Lexicon {
    pub fn new(scene: &Scene, notation: &Notation) -> Self {
        let items = notation.arrange(scene, scene.shown());
        let is_run = |&first: &Shown, &next: &Shown| {
            scene.literal(first) == scene.literal(next)
                && match notation {
                    Notation::Relational => predicate(scene, first) == predicate(scene, next),
                    Notation::Row { .. } => false,
                    Notation::Plain { .. } | Notation::Quoted => true,
                }
        };
        let (mut literals, mut entries, mut start) = (Vec::new(), Vec::new(), 0);
        for run in items.chunk_by(is_run) {
            literals.push(scene.literal(run[0]));
            entries.push(Entry { items: start..start + run.len(), text: 0..0 });
            start += run.len();
        }
        let rows = vec![Rows::default(); if matches!(notation, Notation::Relational) { entries.len() } else { 0 }];
        Self { selection: vec![0; entries.len()], items, literals, entries, rows, ..Self::default() }
    }

    /// Makes an answer set the current one.
    pub fn select(&mut self, scene: &Scene, notation: &Notation, holds: impl Fn(Literal) -> bool) -> &Self {
        let mut selected = 0;
        // Without a branch, since truth values are hard to predict.
        for (index, &literal) in self.literals.iter().enumerate() {
            self.selection[selected] = index as u32;
            selected += usize::from(holds(literal));
        }
        self.selected = selected;
        for position in 0..selected {
            let index = self.selection[position] as usize;
            if self.entries[index].text.is_empty() {
                self.render(index, scene, notation);
            }
        }
        self
    }

    #[cold]
    fn render(&mut self, index: usize, scene: &Scene, notation: &Notation) {
        let (items, text) = (&self.items[self.entries[index].items.clone()], &mut self.text);
        let (start, mut scratch) = (text.len(), String::new());
        items.iter().for_each(|&item| notation.append_atom(scene, item, &mut scratch, text));
        self.entries[index].text = start..text.len();
        if let Some((rows, signature)) = self.rows.get_mut(index).zip(predicate(scene, items[0])) {
            let start = text.len();
            items.iter().for_each(|&item| append_arguments(scene, item, text));
            *rows = Rows { signature: Some(signature), text: start..text.len() };
        }
    }

    /// The text of the current answer set's entries.
    pub fn atoms(&self) -> impl Iterator<Item = &[u8]> {
        self.selection[..self.selected].iter().map(|&index| &self.text[self.entries[index as usize].text.clone()])
    }

    /// The same as rows of relations.
    pub fn rows(&self) -> impl Iterator<Item = (Signature, &[u8])> {
        let rows = self.selection[..self.selected].iter().map(|&index| &self.rows[index as usize]);
        rows.filter_map(|Rows { signature, text }| Some(((*signature)?, &self.text[text.clone()])))
    }
}
