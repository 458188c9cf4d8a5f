//! The text of the shown atoms. Each is rendered once, when an answer set first holds it, so that printing an answer
//! set is copying. Neighbouring facts make one entry and are copied at once.

use std::io::{self, Write};
use std::ops::Range;

use anset::internal::{Row, Scene, Shown, is_name};
use anset_data::answers_csv;
use anset_ir::Literal;
use anset_terms::{Signature, View};

/// How an atom is written.
#[derive(Clone, Debug)]
pub enum Notation {
    Plain {
        separator: String,
        before: String,
        after: String,
    },
    /// As a JSON string.
    Quoted,
    /// As a JSON string and as an array of its arguments, in term order.
    Relational,
    /// As a CSV row less its first cell, in term order.
    Row,
}

impl Notation {
    pub fn words() -> Self {
        Self::Plain { separator: " ".into(), before: String::new(), after: String::new() }
    }

    fn separator(&self) -> &str {
        match self {
            Self::Plain { separator, .. } => separator,
            Self::Quoted | Self::Relational => ", ",
            Self::Row => "",
        }
    }
}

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

pub struct Lexicon {
    scene: Scene,
    notation: Notation,
    items: Vec<Shown>,
    literals: Vec<Literal>,
    entries: Vec<Entry>,
    rows: Vec<Rows>,
    text: Vec<u8>,
    /// The entries of the current answer set come first.
    selection: Vec<u32>,
    selected: usize,
    width: usize,
}

impl Lexicon {
    /// A lexicon of all that can be shown, for many answer sets.
    pub fn new(scene: &Scene, notation: Notation) -> Self {
        Self::arrange(scene, notation, scene.shown().collect(), |item| scene.literal(item))
    }

    /// A lexicon of one answer set, selected. It spares sorting the atoms that are false.
    pub fn of_one(scene: &Scene, notation: Notation, holds: impl Fn(Literal) -> bool) -> Self {
        let items = scene.shown().filter(|&item| holds(scene.literal(item))).collect();
        let mut lexicon = Self::arrange(scene, notation, items, |_| Literal::TRUE);
        lexicon.select(|_| true);
        lexicon
    }

    fn arrange(scene: &Scene, notation: Notation, mut items: Vec<Shown>, literal: impl Fn(Shown) -> Literal) -> Self {
        if matches!(notation, Notation::Relational | Notation::Row) {
            scene.sort(&mut items);
        }
        let (mut literals, mut entries, mut start) = (Vec::new(), Vec::new(), 0);
        let is_run = |&first: &Shown, &next: &Shown| {
            literal(first) == literal(next)
                && match notation {
                    Notation::Relational => predicate(scene, first) == predicate(scene, next),
                    Notation::Row => false,
                    Notation::Plain { .. } | Notation::Quoted => true,
                }
        };
        for run in items.chunk_by(is_run) {
            literals.push(literal(run[0]));
            entries.push(Entry { items: start..start + run.len(), text: 0..0 });
            start += run.len();
        }
        let rows = vec![Rows::default(); if matches!(notation, Notation::Relational) { entries.len() } else { 0 }];
        let width = if matches!(notation, Notation::Row) { scene.greatest_arity() } else { 0 };
        let selection = vec![0; entries.len()];
        Self {
            scene: scene.clone(),
            notation,
            items,
            literals,
            entries,
            rows,
            text: Vec::new(),
            selection,
            selected: 0,
            width,
        }
    }

    /// Makes an answer set the current one.
    pub fn select(&mut self, holds: impl Fn(Literal) -> bool) -> &Self {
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
                self.render(index);
            }
        }
        self
    }

    #[cold]
    fn render(&mut self, index: usize) {
        let Self { scene, notation, text, .. } = self;
        let items = &self.items[self.entries[index].items.clone()];
        let start = text.len();
        let mut atom = String::new();
        for &item in items {
            atom.clear();
            text.extend(notation.separator().as_bytes());
            match notation {
                Notation::Plain { before, after, .. } => {
                    atom.push_str(before);
                    scene.write(item, &mut atom);
                    atom.push_str(after);
                    text.extend(atom.as_bytes());
                }
                Notation::Quoted | Notation::Relational => {
                    scene.write(item, &mut atom);
                    append_json(&atom, text);
                }
                Notation::Row => {
                    answers_csv::write_atom(0, scene.view(item), &scene.symbols, self.width, &mut atom);
                    text.extend(atom.trim_start_matches('0').as_bytes());
                }
            }
        }
        self.entries[index].text = start..text.len();
        if let Some((rows, signature)) = self.rows.get_mut(index).zip(predicate(scene, items[0])) {
            let start = text.len();
            for &item in items {
                text.extend(b", ");
                append_json(&Row::of(scene.symbol(item)), text);
            }
            *rows = Rows { signature: Some(signature), text: start..text.len() };
        }
    }

    /// The text of the current answer set's entries, each with a separator in front.
    pub fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        self.selection[..self.selected].iter().map(|&index| &self.text[self.entries[index as usize].text.clone()])
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut pieces = self.pieces();
        let Some(first) = pieces.next() else { return Ok(()) };
        out.write_all(&first[self.notation.separator().len()..])?;
        pieces.try_for_each(|piece| out.write_all(piece))
    }

    /// The members of a JSON object with a key for each predicate. In term order a predicate's atoms are neighbours.
    pub fn write_relations(&self, out: &mut impl Write) -> io::Result<()> {
        let mut open = None;
        for &index in &self.selection[..self.selected] {
            let Rows { signature: Some(signature), text } = &self.rows[index as usize] else { continue };
            let text = &self.text[text.clone()];
            if open == Some(signature) {
                out.write_all(text)?;
                continue;
            }
            out.write_all(if open.replace(signature).is_some() { b"], \"" } else { b"\"" })?;
            let (sign, name) = (if signature.negated { "-" } else { "" }, self.scene.symbols.text(signature.name));
            for part in [sign, name, "/", itoa::Buffer::new().format(signature.arity), "\": ["] {
                out.write_all(part.as_bytes())?;
            }
            out.write_all(&text[", ".len()..])?;
        }
        out.write_all(if open.is_some() { b"]" } else { b"" })
    }
}

/// The predicate of a term that can be read as an atom. Ground programs may show any text, which is no atom.
fn predicate(scene: &Scene, item: Shown) -> Option<Signature> {
    match scene.view(item) {
        View::Function(function) if is_name(scene.symbols.text(function.name)) => Some(function.signature()),
        _ => None,
    }
}

fn append_json(value: &impl serde::Serialize, text: &mut Vec<u8>) {
    serde_json::to_writer(text, value).expect("terms have a JSON form, and a vector takes all bytes");
}
