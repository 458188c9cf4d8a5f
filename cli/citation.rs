//! Source rules as the commands `check`, `explain` and `profile` quote them.

use std::fmt::{self, Display};

use anset_syntax::{Sources, Span};
use serde_json::{Value, json};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Citation {
    /// A file and a line. What was not read from a program text has none.
    pub place: Option<(String, usize)>,
    pub rule: String,
}

impl Citation {
    pub fn of(span: Span, sources: &Sources) -> Self {
        Self::at(span.start, sources.text(span).to_owned(), sources)
    }

    /// A rule that starts at this offset, in other words than the source's.
    pub fn at(offset: u32, rule: String, sources: &Sources) -> Self {
        let span = Span { start: offset, end: offset };
        let place = sources.file(span).zip(sources.locate(span));
        Self { place: place.map(|(file, location)| (file.name().to_owned(), location.line)), rule }
    }

    /// The rule on one line, without its comments.
    pub fn short_rule(&self) -> String {
        let mut text = String::new();
        let (mut characters, mut in_string, mut in_comment) = (self.rule.chars().peekable(), false, false);
        while let Some(character) = characters.next() {
            match character {
                '\n' => in_comment = false,
                _ if in_comment => {}
                '%' if !in_string && characters.next_if_eq(&'*').is_some() => {
                    while characters.next().is_some_and(|it| it != '*' || characters.next_if_eq(&'%').is_none()) {}
                    continue;
                }
                '%' if !in_string => in_comment = true,
                '"' => in_string = !in_string,
                '\\' if in_string => {
                    text.extend(std::iter::once(character).chain(characters.next()));
                    continue;
                }
                _ => {}
            }
            if character.is_whitespace() && !in_string {
                text.extend((!text.ends_with(' ')).then_some(' '));
            } else if !in_comment {
                text.push(character);
            }
        }
        text
    }

    /// An object with `file`, `line` and `rule`, for the caller to add to.
    pub fn json(&self) -> Value {
        let (file, line) = self.place.clone().unzip();
        json!({ "file": file, "line": line, "rule": self.rule })
    }
}

impl Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((file, line)) = &self.place {
            write!(f, "{file}:{line}: ")?;
        }
        f.write_str(&self.short_rule())
    }
}

/// `X=1, Y=a`
pub fn bindings_text(bindings: &[(impl Display, String)]) -> String {
    bindings.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", ")
}

pub fn bindings_json(bindings: &[(impl Display, String)]) -> Value {
    bindings.iter().map(|(name, value)| (name.to_string(), value.as_str())).collect()
}

/// The first few items, and how many more there are.
pub fn abridged(items: &[String]) -> String {
    const LISTED: usize = 12;
    match items.split_at_checked(LISTED) {
        Some((listed, rest @ [_, ..])) => format!("{} and {} more", listed.join(", "), rest.len()),
        _ => items.join(", "),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_rule_loses_comments_and_line_breaks_but_keeps_strings() {
        let rule = "p(\"a  % \\\" b\") :- % why\n   q, %* not\n r, *% s.".to_owned();
        assert_eq!(Citation { place: None, rule }.to_string(), "p(\"a  % \\\" b\") :- q, s.");
    }
}
