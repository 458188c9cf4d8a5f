//! Text that is wrong wherever it stands: typing mistakes, and notation from papers, word processors and other
//! languages. Its message takes the place of what the grammar expected, and gives the spelling that is meant.

use super::Parser;
use super::error::{script, shortened, syntax_error};
use crate::lexer::Token;
use crate::{Diagnostic, Span};

const DIRECTIVES: [&str; 20] = [
    "#show",
    "#const",
    "#external",
    "#heuristic",
    "#defined",
    "#project",
    "#minimize",
    "#maximize",
    "#edge",
    "#program",
    "#include",
    "#count",
    "#sum",
    "#min",
    "#max",
    "#true",
    "#false",
    "#inf",
    "#sup",
    "#script",
];

const QUOTES: &str = "a string stands in straight double quotes: \"...\"";

const SPELLINGS: &[(&[&str], &str)] = &[
    (&["“", "”", "„", "«", "»", "‘", "’", "`", "'"], QUOTES),
    (&["←", "⟵", "⇐", "<--", ":–", ":—", ":−", ": -", ":=", "-:"], "write `:-` between the head and the body"),
    (&["→", "⇒", "⟶", "->"], "a rule has its head first: `head :- body.`"),
    (&["≠", "=/=", "=\\=", "\\==", "\\=", "/=", "~=", "!=="], "write `!=`"),
    (&["=:=", "==="], "write `=`"),
    (&["≤", "⩽", "=<"], "write `<=`"),
    (&["≥", "⩾", "=>"], "write `>=`"),
    (&["¬", "∼", "\\+", "!"], "write `not` for default negation, or `-` for classical negation"),
    (&["∧", "&&"], "write `,` between the literals of a body"),
    (&["∨", "||"], "write `|` between the atoms of a head; in a body, write one rule for each case"),
    (&["−", "–", "—", "‐", "‑"], "write the ASCII minus sign `-`"),
    (&["×", "·", "∗", "⋅"], "write `*`"),
    (&["÷"], "write `/`"),
    (&["…"], "write `..` for an interval"),
    (&["⊥"], "write `#false`, or leave the head empty"),
    (&["⊤"], "write `#true`"),
    (&["∞"], "write `#sup`"),
    (&["，", "、"], "write the ASCII comma `,`"),
    (&["。", "．"], "write the ASCII full stop `.`"),
    (&["；", "\u{37E}"], "write the ASCII semicolon `;`"),
    (&["："], "write the ASCII colon `:`"),
    (&["（", "）"], "write ASCII brackets: `(` and `)`"),
    (&["//", "/*", "# "], "a comment starts with `%`, or stands between `%*` and `*%`"),
    (&["?-"], "ask with `anset query --goal`, or write the query as `p(X)?`"),
    (&["__"], "the anonymous variable is one `_`"),
];

/// Words that the parser meets where it expects punctuation.
const WORDS: &[(&str, &str)] = &[
    ("is", "write `=`, as in `Y = X+1`"),
    ("mod", "write `\\` for the remainder"),
    ("and", "write `,` between the literals of a body"),
    ("or", "write `|` between the atoms of a head; in a body, write one rule for each case"),
    ("if", "write `:-` between the head and the body"),
];

impl Parser<'_> {
    /// An error if the text at the cursor is of that kind.
    pub(super) fn misspelling(&self) -> Option<Diagnostic> {
        let (span, text) = (self.cursor.span, self.cursor.text());
        if let Some(error) = self.decimal_before(Span { start: span.end, end: span.end }) {
            return Some(error);
        }
        match self.cursor.token {
            Token::OpenComment => {
                let span = Span { start: span.start, end: span.start + 2 };
                let help = "end it with `*%`; comments nest, and a `%` inside one hides a `*%` later in its line";
                return Some(syntax_error(span, "this comment is never closed").help(help));
            }
            Token::Invalid if text.starts_with('"') => {
                let help = "end it with `\"` in the same line; write a line break as `\\n`";
                return Some(syntax_error(span, "this string is never closed").help(help));
            }
            _ if self.cursor.text_of(self.cursor.previous).starts_with('\'') => {
                return Some(syntax_error(self.cursor.previous, "single quotes make no string").help(QUOTES));
            }
            Token::Directive if !DIRECTIVES.contains(&text) => {
                return Some(*unknown_directive(text, span));
            }
            _ => {}
        }
        let foreign = foreign(self.cursor.text_before(span.start), self.cursor.text_from(span.start));
        if let Some((back, spelling, help)) = foreign {
            let start = span.start - back as u32;
            let span = Span { start, end: start + spelling.len() as u32 };
            return Some(syntax_error(span, format!("unexpected `{spelling}`")).help(help));
        }
        let character = text.chars().next().filter(|_| self.at(Token::Invalid))?;
        let shown = shortened(&character.to_string());
        let span = Span { start: span.start, end: span.start + character.len_utf8() as u32 };
        let error = syntax_error(span, format!("unexpected character `{shown}` (U+{:04X})", u32::from(character)));
        Some(match character.is_alphabetic() {
            true => error.help("a name has ASCII letters, digits and `_`; put other text in a string: \"...\""),
            false => error,
        })
    }

    /// An error if `fraction` starts just after the point of a number such as `1.5`.
    pub(super) fn decimal_before(&self, fraction: Span) -> Option<Diagnostic> {
        let is_digit = |character: char| character.is_ascii_digit();
        let before = self.cursor.text_before(fraction.start).strip_suffix('.')?;
        let after = self.cursor.text_from(fraction.start);
        let rest = before.trim_end_matches(is_digit);
        let (whole, part) = (before.len() - rest.len(), after.len() - after.trim_start_matches(is_digit).len());
        if whole == 0 || part == 0 || rest.ends_with(|last: char| last.is_alphabetic() || last == '_') {
            return None;
        }
        let span = Span { start: fraction.start - 1 - whole as u32, end: fraction.start + part as u32 };
        let text = shortened(self.cursor.text_of(span));
        let help = format!("use a smaller unit, such as cents, or keep it as the string \"{text}\"");
        Some(syntax_error(span, format!("`{text}` has a fraction, but numbers are integers")).help(help))
    }
}

pub(super) fn unknown_directive(word: &str, span: Span) -> Box<Diagnostic> {
    let error = syntax_error(span, format!("unknown directive `{}`", shortened(word)));
    let lower = shortened(word).to_lowercase();
    let distance = |known: &&str| strsim::damerau_levenshtein(known, &lower);
    match (word, DIRECTIVES.into_iter().min_by_key(distance)) {
        ("#hide", _) => error.help("`#show.` hides all atoms, and `#show p/1.` all but those of `p/1`"),
        ("#begin_lua", _) => *script(span),
        ("#domain", _) => error.help("add the domain atom to the body of each rule that needs it"),
        ("#mod", _) => error.help("write `X \\ Y` for the remainder"),
        ("#abs", _) => error.help("write `|X|` for the absolute value"),
        ("#base" | "#cumulative" | "#volatile", _) => {
            Diagnostic::error(span, format!("iclingo's `{word}` is not supported"))
                .help("use `#include <incmode>.` with the parts `base`, `step(t)` and `check(t)`")
        }
        ("#avg" | "#even" | "#odd", _) => error.help("it belongs to gringo 3; use `#count` or `#sum`"),
        ("#times", _) => Diagnostic::error(span, format!("`{word}` is not supported"))
            .help("the aggregates are `#count`, `#sum`, `#sum+`, `#min` and `#max`"),
        (_, Some(near)) if distance(&near) <= lower.len() / 3 => error.help(format!("did you mean `{near}`?")),
        _ => error.help("a comment starts with `%`"),
    }
    .into()
}

/// Finds foreign notation at the place between `before` and `after`, where the parser stopped. Its first
/// character may have passed as a token of its own, so this returns how far back it starts, itself, and advice.
fn foreign(before: &str, after: &str) -> Option<(usize, &'static str, &'static str)> {
    let word = after.split(|character: char| !character.is_alphanumeric() && character != '_').next();
    if let Some(&(word, help)) = WORDS.iter().find(|(known, _)| Some(*known) == word) {
        return Some((0, word, help));
    }
    let spellings = SPELLINGS.iter().flat_map(|&(spellings, help)| spellings.iter().map(move |&text| (text, help)));
    let found = spellings.filter_map(|(text, help)| {
        let lies_here =
            |&(back, _): &(usize, char)| before.ends_with(&text[..back]) && after.starts_with(&text[back..]);
        text.char_indices().find(lies_here).map(|(back, _)| (back, text, help))
    });
    found.max_by_key(|(_, text, _)| text.chars().count())
}
