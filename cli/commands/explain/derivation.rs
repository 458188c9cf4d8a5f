//! `--why`: a derivation, drawn as a tree. Trees can be deep, so nothing here recurses.

use std::collections::VecDeque;
use std::io::{self, Write};

use anset_explain::{Basis, Derivation, Step, derive};
use anset_grounder::Role;
use anset_syntax::Span;
use anset_terms::Symbol;
use serde_json::json;

use super::Subject;
use super::conflict::fact_citation;
use crate::citation::{Citation, bindings_json};
use crate::console;
use crate::context::Context;
use crate::format::Format;
use crate::outcome::{Outcome, Verdict};

/// A branch that is deeper than this is continued as a tree of its own.
const MOST_LEVELS: usize = 24;
/// JSON repeats a shared derivation in full, unless the tree would then have more nodes than this.
const MOST_REPEATED_NODES: usize = 10_000;

pub fn run(subject: &Subject, atom: Symbol, format: Format, context: &Context) -> Outcome {
    let derivation = context.prepare(|| derive(&subject.traced, atom, &context.stop))?;
    let (name, mut out) = (subject.traced.symbols.display(atom), console::stdout());
    match (&derivation, format) {
        (Some(derivation), Format::Text) => write_text(subject, derivation, &mut out)?,
        (Some(derivation), Format::Json) => write_json(subject, derivation, &mut out)?,
        (None, Format::Text) => writeln!(out, "No answer set holds {name}. --why-not says why.")?,
        (None, Format::Json) => writeln!(out, "{}", json!({ "atom": name, "holds": false }))?,
    }
    out.flush()?;
    Ok(if derivation.is_some() { Verdict::Yes } else { Verdict::No })
}

struct Node {
    literal: String,
    kind: &'static str,
    citation: Option<Citation>,
}

impl Node {
    fn of(subject: &Subject, step: &Step) -> Self {
        let atom = || subject.traced.describe(step.atom);
        let (literal, kind, citation) = match step.basis {
            Basis::Absent => (format!("not {}", atom()), "absent", None),
            Basis::Present => (format!("not not {}", atom()), "present", None),
            Basis::Fact(start) => (atom(), "fact", Some(fact_citation(subject, step.atom, Span { start, end: start }))),
            Basis::Instance(instance) => {
                let citation = Citation::of(instance.statement, &subject.sources);
                let (literal, kind) = match instance.role {
                    Role::Aggregate => (citation.short_rule(), "aggregate"),
                    Role::Choice | Role::Disjunct => (atom(), "choice"),
                    Role::External => (atom(), "external"),
                    _ if instance.head.len() > 1 => (atom(), "choice"),
                    _ if step.because.is_empty() => (atom(), "fact"),
                    _ => (atom(), "rule"),
                };
                (literal, kind, Some(citation))
            }
        };
        Self { literal, kind, citation }
    }

    fn line(&self) -> String {
        let Self { literal, kind, citation } = self;
        match (*kind, citation) {
            ("rule", Some(citation)) => format!("{literal}   by {citation}"),
            ("choice", Some(citation)) => format!("{literal}   chosen by {citation}"),
            ("aggregate", _) => format!("{literal}   holds"),
            (_, Some(Citation { place: Some((file, line)), .. })) => format!("{literal}   {kind}, {file}:{line}"),
            ("absent" | "present", _) => format!("{literal}   {kind} in this answer set"),
            _ => format!("{literal}   {kind}"),
        }
    }
}

fn write_text(
    subject: &Subject,
    Derivation { steps, conclusion }: &Derivation,
    out: &mut impl Write,
) -> io::Result<()> {
    let (mut roots, mut is_drawn) = (VecDeque::from([*conclusion]), vec![false; steps.len()]);
    is_drawn[*conclusion] = true;
    while let Some(root) = roots.pop_front() {
        writeln!(out, "{}{}", if root == *conclusion { "" } else { "\n" }, Node::of(subject, &steps[root]).line())?;
        // For each level of the current branch, the premises that are still to be drawn.
        let mut levels = vec![steps[root].because.iter()];
        while let Some(level) = levels.last_mut() {
            let Some(&index) = level.next() else {
                levels.pop();
                continue;
            };
            let (node, because) = (Node::of(subject, &steps[index]), &steps[index].because);
            for (depth, rest) in levels.iter().enumerate() {
                let strokes = if depth + 1 == levels.len() { ["├─ ", "└─ "] } else { ["│  ", "   "] };
                out.write_all(strokes[usize::from(rest.len() == 0)].as_bytes())?;
            }
            if !because.is_empty() && std::mem::replace(&mut is_drawn[index], true) {
                writeln!(out, "{}   as derived elsewhere here", node.literal)?;
            } else if !because.is_empty() && levels.len() == MOST_LEVELS {
                writeln!(out, "{}   continued below", node.literal)?;
                roots.push_back(index);
            } else {
                writeln!(out, "{}", node.line())?;
                levels.push(because.iter());
            }
        }
    }
    Ok(())
}

fn write_json(
    subject: &Subject,
    Derivation { steps, conclusion }: &Derivation,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut sizes: Vec<usize> = Vec::new();
    for step in steps {
        sizes.push(step.because.iter().fold(1, |size, &premise| sizes[premise].saturating_add(size)));
    }
    let (abridges, mut is_written) = (sizes[*conclusion] > MOST_REPEATED_NODES, vec![false; steps.len()]);
    let (mut levels, mut is_first) = (vec![std::slice::from_ref(conclusion).iter()], true);
    while let Some(level) = levels.last_mut() {
        let Some(&index) = level.next() else {
            levels.pop();
            out.write_all(if levels.is_empty() { b"\n" } else { b"]}" })?;
            is_first = false;
            continue;
        };
        let (step, node) = (&steps[index], Node::of(subject, &steps[index]));
        let mut entry = node.citation.map_or(json!({ "file": null, "line": null, "rule": null }), |it| it.json());
        entry["atom"] = node.literal.into();
        entry["kind"] = node.kind.into();
        if let Basis::Instance(instance) = step.basis {
            entry["bindings"] = bindings_json(&subject.traced.bindings(instance));
        }
        let is_repeated = abridges && !step.because.is_empty() && std::mem::replace(&mut is_written[index], true);
        if is_repeated {
            entry["repeated"] = true.into();
        }
        let text = entry.to_string();
        write!(out, "{}{},\"because\":[", if is_first { "" } else { "," }, &text[..text.len() - 1])?;
        levels.push(if is_repeated { [].iter() } else { step.because.iter() });
        is_first = true;
    }
    Ok(())
}
