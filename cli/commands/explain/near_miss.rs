//! The rules that come closest to deriving an atom, and what they lack.

use std::fmt::Write;

use anset_explain::{Lack, Underivable};
use anset_syntax::Sources;
use serde_json::{Value, json};

use crate::citation::{Citation, bindings_json, bindings_text};

pub fn text(misses: &Underivable, sources: &Sources, indent: &str) -> String {
    let Underivable { atom, attempts, .. } = misses;
    let mut text = match (indent, attempts.len()) {
        ("", 0) => format!("Nothing can derive {atom}: {}.\n", without_rules(misses)),
        ("", 1) => format!("Nothing can derive {atom}. This rule comes closest:\n"),
        ("", _) => format!("Nothing can derive {atom}. These rules come closest:\n"),
        (_, 0) => format!("{indent}{}\n", without_rules(misses)),
        _ => String::new(),
    };
    for attempt in attempts {
        _ = writeln!(
            text,
            "{}{}",
            if indent.is_empty() { "\n" } else { indent },
            Citation::of(attempt.statement, sources)
        );
        if !attempt.bindings.is_empty() {
            _ = writeln!(text, "{indent}    with {}", bindings_text(&attempt.bindings));
        }
        if attempt.lacks.is_empty() {
            _ = writeln!(
                text,
                "{indent}    it never applies: its body contradicts itself, or its part is not grounded"
            );
        }
        for lack in &attempt.lacks {
            _ = writeln!(text, "{indent}    {}", describe(lack, sources));
            if let Lack::Atom(_, Some(cause)) = lack {
                text += &self::text(cause, sources, &format!("{indent}        "));
            }
        }
    }
    text
}

pub fn json(misses: &Underivable, sources: &Sources) -> Value {
    let closest = misses.attempts.iter().map(|attempt| {
        let lacks = attempt.lacks.iter().map(|lack| match lack {
            Lack::Atom(_, Some(cause)) => {
                json!({ "reason": describe(lack, sources), "underivable": json(cause, sources) })
            }
            _ => json!({ "reason": describe(lack, sources) }),
        });
        let mut entry = Citation::of(attempt.statement, sources).json();
        entry["bindings"] = bindings_json(&attempt.bindings);
        entry["lacks"] = lacks.collect();
        entry
    });
    let mut entry = json!({ "atom": misses.atom, "closest": Vec::from_iter(closest) });
    if misses.attempts.is_empty() {
        entry["reason"] = without_rules(misses).into();
    }
    entry
}

fn without_rules(Underivable { predicate, siblings, similar, .. }: &Underivable) -> String {
    match (siblings, similar) {
        ((1, Some(only)), _) => format!("the only atom of {predicate} is {only}"),
        ((count, Some(nearest)), _) => {
            format!("it is not among the {count} atoms of {predicate}; the nearest is {nearest}")
        }
        (_, Some(similar)) => format!("no rule or fact defines {predicate}, though there is {similar}"),
        (_, None) => format!("no rule or fact defines {predicate}"),
    }
}

fn describe(lack: &Lack, sources: &Sources) -> String {
    match lack {
        Lack::Atom(atom, _) => format!("it lacks {atom}"),
        Lack::Itself(atom) => format!("it needs {atom} itself"),
        Lack::Absence(atom) => format!("it needs not {atom}, but that is a fact"),
        Lack::Comparison(comparison) => format!("it needs {comparison}"),
        Lack::Literal(span) => format!("it needs {}", Citation::of(*span, sources).short_rule()),
        Lack::Head(Some(atom)) => format!("it gives {atom} instead"),
        Lack::Head(None) => "its head does not match".into(),
    }
}
