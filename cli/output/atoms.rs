//! The shown atoms of one answer set, ready to be written.

use std::io::{self, Write};

use anset::internal::{Scene, Shown};
use anset_ir::Literal;
use anset_terms::Signature;

use super::lexicon::Lexicon;
use super::notation::{Notation, append_arguments, predicate};

pub struct Atoms<'a> {
    scene: &'a Scene,
    notation: &'a Notation,
    supply: Supply<'a>,
}

enum Supply<'a> {
    Lexicon(&'a Lexicon),
    Items(Vec<Shown>),
}

impl<'a> Atoms<'a> {
    /// For one of many answer sets.
    pub fn cached(
        scene: &'a Scene,
        notation: &'a Notation,
        lexicon: &'a mut Lexicon,
        holds: impl Fn(Literal) -> bool,
    ) -> Self {
        Self { scene, notation, supply: Supply::Lexicon(lexicon.select(scene, notation, holds)) }
    }

    /// For an only answer set, which may be huge: no text is kept, and false atoms are not sorted.
    pub fn streamed(scene: &'a Scene, notation: &'a Notation, holds: impl Fn(Literal) -> bool) -> Self {
        let items = notation.arrange(scene, scene.shown().filter(|&item| holds(scene.literal(item))));
        Self { scene, notation, supply: Supply::Items(items) }
    }

    pub fn is_empty(&self) -> bool {
        match &self.supply {
            Supply::Lexicon(lexicon) => lexicon.atoms().next().is_none(),
            Supply::Items(items) => items.is_empty(),
        }
    }

    /// Visits the text in pieces of whole atoms, each with a separator in front.
    pub fn for_each(&self, mut visit: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        let (mut scratch, mut text) = (String::new(), Vec::new());
        match &self.supply {
            Supply::Lexicon(lexicon) => lexicon.atoms().try_for_each(visit),
            Supply::Items(items) => items.iter().try_for_each(|&item| {
                text.clear();
                self.notation.append_atom(self.scene, item, &mut scratch, &mut text);
                visit(&text)
            }),
        }
    }

    fn for_each_row(&self, mut visit: impl FnMut(Signature, &[u8]) -> io::Result<()>) -> io::Result<()> {
        let mut text = Vec::new();
        match &self.supply {
            Supply::Lexicon(lexicon) => lexicon.rows().try_for_each(|(signature, text)| visit(signature, text)),
            Supply::Items(items) => items.iter().try_for_each(|&item| {
                let Some(signature) = predicate(self.scene, item) else { return Ok(()) };
                text.clear();
                append_arguments(self.scene, item, &mut text);
                visit(signature, &text)
            }),
        }
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut leading = self.notation.separator().len();
        self.for_each(|piece| out.write_all(&piece[std::mem::take(&mut leading)..]))
    }

    /// The members of a JSON object with a key for each predicate. In term order a predicate's atoms are neighbours.
    pub fn write_relations(&self, out: &mut impl Write) -> io::Result<()> {
        let mut open = None;
        self.for_each_row(|signature, text| {
            if open == Some(signature) {
                return out.write_all(text);
            }
            out.write_all(if open.replace(signature).is_some() { b"], \"" } else { b"\"" })?;
            let (sign, name) = (if signature.negated { "-" } else { "" }, self.scene.symbols.text(signature.name));
            for part in [sign, name, "/", itoa::Buffer::new().format(signature.arity), "\": ["] {
                out.write_all(part.as_bytes())?;
            }
            out.write_all(&text[self.notation.separator().len()..])
        })?;
        out.write_all(if open.is_some() { b"]" } else { b"" })
    }
}
