//! Notation from papers, word processors and other languages, with the spelling that is meant.

pub(crate) const QUOTES: &str = "a string stands in straight double quotes: \"...\"";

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

/// Finds foreign notation at the place between `before` and `after`, where the parser stopped. Its first
/// character may have passed as a token of its own, so this returns how far back it starts, itself, and advice.
pub(crate) fn foreign(before: &str, after: &str) -> Option<(usize, &'static str, &'static str)> {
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
