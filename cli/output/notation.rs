//! How a single atom is written.

use anset::internal::{Row, Scene, Shown, is_name};
use anset_data::answers_csv;
use anset_terms::{Signature, View};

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
    /// As a CSV row of so many arguments, less its first cell, in term order.
    Row {
        width: usize,
    },
}

impl Notation {
    pub fn words() -> Self {
        Self::Plain { separator: " ".into(), before: String::new(), after: String::new() }
    }

    pub fn separator(&self) -> &str {
        match self {
            Self::Plain { separator, .. } => separator,
            Self::Quoted | Self::Relational => ", ",
            Self::Row { .. } => "",
        }
    }

    pub fn arrange(&self, scene: &Scene, items: impl Iterator<Item = Shown>) -> Vec<Shown> {
        let mut items: Vec<_> = items.collect();
        if matches!(self, Self::Relational | Self::Row { .. }) {
            scene.sort(&mut items);
        }
        items
    }

    /// Appends the separator and the atom.
    pub fn append_atom(&self, scene: &Scene, item: Shown, scratch: &mut String, text: &mut Vec<u8>) {
        scratch.clear();
        text.extend(self.separator().as_bytes());
        match self {
            Self::Plain { before, after, .. } => {
                scratch.push_str(before);
                scene.write(item, scratch);
                scratch.push_str(after);
                text.extend(scratch.as_bytes());
            }
            Self::Quoted | Self::Relational => {
                scene.write(item, scratch);
                append_json(scratch, text);
            }
            Self::Row { width } => {
                answers_csv::write_atom(scene.view(item), &scene.symbols, *width, scratch);
                text.extend(scratch.as_bytes());
            }
        }
    }
}

/// Appends the separator and the atom's arguments as a JSON array.
pub fn append_arguments(scene: &Scene, item: Shown, text: &mut Vec<u8>) {
    text.extend(Notation::Relational.separator().as_bytes());
    append_json(&Row::of(scene.symbol(item)), text);
}

/// The predicate of a term that can be read as an atom. Ground programs may show any text, which is no atom.
pub fn predicate(scene: &Scene, item: Shown) -> Option<Signature> {
    match scene.view(item) {
        View::Function(function) if is_name(scene.symbols.text(function.name)) => Some(function.signature()),
        _ => None,
    }
}

fn append_json(value: &impl serde::Serialize, text: &mut Vec<u8>) {
    serde_json::to_writer(text, value).expect("terms have a JSON form, and a vector takes all bytes");
}
