//! Atoms, strings, numbers and lists of characters, and the ways between them.

use anset_syntax::prolog::{Context, Flavor, Reader, Sentence, Style, parse_number};
use anset_terms::Cell;
use anset_terms::heap::Tag;

use super::builtins;
use crate::exception::Outcome;
use crate::machine::{Machine, index_cell};
use crate::names::NIL;

use Form::{Atom, Chars, Codes, Number, NumberOrAtom};

builtins! { machine:
    "atom_codes"(atom, codes) => machine.relate((atom, Atom), (codes, Codes)),
    "atom_chars"(atom, chars) => machine.relate((atom, Atom), (chars, Chars)),
    "atom_string"(atom, string) => machine.relate((atom, Atom), (string, Form::String)),
    "string_chars"(string, chars) => machine.relate((string, Form::String), (chars, Chars)),
    "string_codes"(string, codes) => machine.relate((string, Form::String), (codes, Codes)),
    "name"(atomic, codes) => machine.relate((atomic, NumberOrAtom), (codes, Codes)),
    "number_codes"(number, codes) => machine.relate_number(number, (codes, Codes)),
    "number_chars"(number, chars) => machine.relate_number(number, (chars, Chars)),
    "$to_number"(text, number) => match parse_number(&machine.text(text, Atom)?) {
        Some(numeral) => {
            let value = numeral.to_term(&mut machine.heap);
            machine.unify(number, value)
        }
        None => Ok(false),
    },
    "char_code"(letter, code) => {
        let character = machine.character(if letter.is_variable() { code } else { letter })?;
        let atom = machine.atom(character.encode_utf8(&mut [0; 4]));
        Ok(machine.unify(letter, atom)? && machine.unify(code, code_of(character))?)
    },
    "atom_length"(text, length) => machine.length(text, Atom, length),
    "string_length"(text, length) => machine.length(text, Form::String, length),
    "upcase_atom"(text, upper) => machine.map_text(text, str::to_uppercase, (upper, Atom)),
    "downcase_atom"(text, lower) => machine.map_text(text, str::to_lowercase, (lower, Atom)),
    "string_upper"(text, upper) => machine.map_text(text, str::to_uppercase, (upper, Form::String)),
    "string_lower"(text, lower) => machine.map_text(text, str::to_lowercase, (lower, Form::String)),
    "split_string"(text, separators, padding, parts) => {
        let [text, separators, padding] = [text, separators, padding].map(|text| machine.text(text, Form::String));
        let (text, separators, padding) = (text?, separators?, padding?);
        let fields = split(&text, &separators, &padding).into_iter();
        let strings: Vec<_> = fields.map(|field| Cell::string(machine.symbols.name(field))).collect();
        machine.unify_list(parts, &strings)
    },

    // `form` is `atom` or `string`.
    "$join"(form, parts, separator, whole) => {
        let (form, separator) = (machine.form(form), machine.text(separator, Atom)?);
        let texts = machine.items(parts)?.into_iter().map(|part| machine.atomic_text(part)).collect::<Outcome<Vec<_>>>()?;
        machine.unify_text(&texts.join(&separator), (whole, form))
    },
    "$split"(whole, separator, parts) => {
        let (whole, separator) = (machine.text(whole, Atom)?, machine.text(separator, Atom)?);
        let atoms: Vec<_> = whole.split(&separator).map(|part| machine.atom(part)).collect();
        machine.unify_list(parts, &atoms)
    },
    "$slice"(form, text, start, length, part) => {
        let (form, start, length) = (machine.form(form), machine.natural(start)?, machine.natural(length)?);
        let slice: String = machine.text(text, Atom)?.chars().skip(start).take(length).collect();
        machine.unify_text(&slice, (part, form))
    },
    "$occurrences"(text, part, starts) => {
        let (text, part) = (machine.text(text, Atom)?, machine.text(part, Atom)?);
        let offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]).enumerate();
        let found: Vec<_> = offsets.filter(|&(_, offset)| text[offset..].starts_with(&part)).map(|(at, _)| index_cell(at)).collect();
        machine.unify_list(starts, &found)
    },
    "$has_class"(character, class) => {
        let (character, name) = (machine.character(character)?, machine.name(class)?);
        has_class(character, machine.symbols.text(name)).ok_or_else(|| machine.domain_error("char_type", class))
    },
    "atom_to_term"(text, term, bindings) => {
        let sentence = machine.text(text, Form::String).and_then(|text| machine.parse(&text))?;
        let pairs: Vec<_> = sentence.variables.iter().map(|&(name, value)| machine.term("=", &[Cell::atom(name), value])).collect();
        Ok(machine.unify(term, sentence.term)? && machine.unify_list(bindings, &pairs)?)
    },
}

/// The kinds of term that a text can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Atom,
    String,
    Codes,
    Chars,
    Number,
    NumberOrAtom,
}

fn code_of(character: char) -> Cell {
    Cell::small(u32::from(character).into())
}

/// A separator that is padding too takes the padding after it along, so that a run of spaces gives no empty fields.
fn split<'a>(text: &'a str, separators: &str, padding: &str) -> Vec<&'a str> {
    let is_padding = |character| padding.contains(character);
    let (mut rest, mut fields) = (text.trim_matches(is_padding), Vec::new());
    while let Some((start, separator)) = rest.match_indices(|character| separators.contains(character)).next() {
        fields.push(rest[..start].trim_matches(is_padding));
        rest = &rest[start + separator.len()..];
        if padding.contains(separator) {
            rest = rest.trim_start_matches(is_padding);
        }
    }
    fields.push(rest.trim_matches(is_padding));
    fields
}

fn has_class(character: char, class: &str) -> Option<bool> {
    Some(match class {
        "alnum" => character.is_alphanumeric(),
        "alpha" | "csym" => character.is_alphanumeric() || character == '_',
        "csymf" => character.is_alphabetic() || character == '_',
        "ascii" => character.is_ascii(),
        "cntrl" => character.is_control(),
        "digit" => character.is_ascii_digit(),
        "end_of_line" => matches!(character, '\n' | '\r'),
        "newline" => character == '\n',
        "graph" => !character.is_whitespace() && !character.is_control(),
        "print" => !character.is_control(),
        "lower" => character.is_lowercase(),
        "upper" => character.is_uppercase(),
        "punct" => character.is_ascii_punctuation(),
        "space" => character.is_whitespace(),
        "white" => matches!(character, ' ' | '\t'),
        _ => return None,
    })
}

impl Machine {
    /// The text of a term of any form. The expected form decides whether `[]` is empty.
    pub fn text(&mut self, term: Cell, expected: Form) -> Outcome<String> {
        if term.tag() == Tag::List || term == NIL && !matches!(expected, Atom | NumberOrAtom) {
            let items = self.items(term)?;
            if let Some(&odd) = items.iter().find(|item| item.is_number() != items[0].is_number()) {
                return Err(self.type_error(if odd.is_number() { "character" } else { "character_code" }, odd));
            }
            return items.into_iter().map(|item| self.character(item)).collect();
        }
        self.atomic_text(term)
    }

    fn atomic_text(&mut self, term: Cell) -> Outcome<String> {
        match term.as_atom().or(term.as_string()) {
            Some(name) => Ok(self.symbols.text(name).into()),
            None if term.is_number() => Ok(self.text_of(term, Style::PLAIN)?),
            None => Err(self.type_error("atomic", term)),
        }
    }

    /// A character, given as a code or as text.
    pub fn character(&mut self, term: Cell) -> Outcome<char> {
        if let Some(code) = term.as_small() {
            let character = u32::try_from(code).ok().and_then(char::from_u32);
            return character.ok_or_else(|| self.error("representation_error", &["character_code"], &[]));
        }
        let name = term.as_atom().or(term.as_string());
        name.and_then(|name| self.symbols.text(name).parse().ok()).ok_or_else(|| self.type_error("character", term))
    }

    fn form(&self, name: Cell) -> Form {
        if self.parts(name).0 == "string" { Form::String } else { Atom }
    }

    pub fn unify_text(&mut self, text: &str, (term, form): (Cell, Form)) -> Outcome {
        self.check_room(text.len())?;
        let made = match form {
            Number if let Some(numeral) = parse_number(text.trim_start()) => numeral.to_term(&mut self.heap),
            NumberOrAtom if let Some(numeral) = parse_number(text) => numeral.to_term(&mut self.heap),
            Number => return Err(self.error("syntax_error", &["illegal_number"], &[])),
            // What is given already may be text of another form, as in `atom_concat(1, 2, 12)`.
            Atom | Form::String if !term.is_variable() && !term.is_compound() => {
                return Ok(self.atomic_text(term)? == text);
            }
            Atom | NumberOrAtom => self.atom(text),
            Form::String => Cell::string(self.symbols.name(text)),
            Codes => self.heap.list(&text.chars().map(code_of).collect::<Vec<_>>()),
            Chars => {
                let letters: Vec<_> = text.matches(|_| true).map(|letter| self.atom(letter)).collect();
                self.heap.list(&letters)
            }
        };
        self.unify(term, made)
    }

    /// Makes two terms the same text, from the first if it is bound.
    fn relate(&mut self, first: (Cell, Form), second: (Cell, Form)) -> Outcome {
        let (source, target) = if first.0.is_variable() { (second, first) } else { (first, second) };
        let text = self.text(source.0, source.1)?;
        self.unify_text(&text, target)
    }

    fn relate_number(&mut self, number: Cell, list: (Cell, Form)) -> Outcome {
        if !number.is_variable() && !number.is_number() {
            Err(self.type_error("number", number))
        } else if self.heap.is_ground(list.0)? {
            self.relate(list, (number, Number))
        } else {
            self.relate((number, Number), list)
        }
    }

    fn length(&mut self, text: Cell, form: Form, length: Cell) -> Outcome {
        let count = self.text(text, form)?.chars().count();
        if length.is_variable() { self.unify(length, index_cell(count)) } else { Ok(self.natural(length)? == count) }
    }

    fn map_text(&mut self, text: Cell, map: fn(&str) -> String, result: (Cell, Form)) -> Outcome {
        let mapped = map(&self.text(text, Atom)?);
        self.unify_text(&mapped, result)
    }

    fn parse(&mut self, text: &str) -> Outcome<Sentence> {
        let (heap, symbols) = (&mut self.heap, &mut self.symbols);
        let context = Context { heap, symbols, operators: &self.operators, double_quotes: self.flags.double_quotes };
        match Reader::new(text, 0, Flavor::Prolog).without_full_stop().read(context) {
            Some(Ok(sentence)) => Ok(sentence),
            Some(Err(error)) => {
                Err(self.error("syntax_error", &[error.message.trim_start_matches("syntax error: ")], &[]))
            }
            None => Err(self.error("syntax_error", &["end_of_file"], &[])),
        }
    }
}
