//! A conflict as source rules with their bindings, grouped by rule.

use std::fmt::Write;

use anset_explain::{Conflict, Member, near_misses};
use anset_grounder::{Instance, Role};
use anset_ir::formats::AtomNames;
use anset_ir::{Body, Literal};
use anset_syntax::Span;
use anset_terms::Symbol;
use serde_json::Value;

use super::{Subject, near_miss};
use crate::citation::{Citation, bindings_json, bindings_text};

/// How many instances of one rule the text lists.
const MOST_INSTANCES: usize = 40;
const ODD_LOOP: &str = "odd loop";

/// One member of a conflict, ready to print.
pub struct Entry<'a> {
    pub citation: Citation,
    pub kind: &'static str,
    pub bindings: Vec<(&'a str, String)>,
    pub body: Vec<String>,
}

impl<'a> Entry<'a> {
    pub fn of(subject: &'a Subject, instance: &Instance) -> Self {
        let Subject { traced, sources } = subject;
        let body = traced.body(instance);
        let (kind, citation) = match instance.role {
            Role::Clash => ("clash", clash(subject, instance, &body)),
            Role::Constraint if traced.denies_its_head(instance) => {
                (ODD_LOOP, Citation::of(instance.statement, sources))
            }
            Role::Constraint => ("constraint", Citation::of(instance.statement, sources)),
            Role::Bounds => ("bounds", Citation::of(instance.statement, sources)),
            _ => ("rule", Citation::of(instance.statement, sources)),
        };
        Self { citation, kind, bindings: traced.bindings(instance), body }
    }

    fn of_member(subject: &'a Subject, member: Member, conflict: &Conflict) -> Self {
        let Subject { traced, sources } = subject;
        match (member, member.instance(traced)) {
            (Member::Instance(_), Some(instance)) if instance.role == Role::Rule && conflict.rules_are_odd_loops => {
                Self { kind: ODD_LOOP, ..Self::of(subject, instance) }
            }
            (Member::Instance(_), Some(instance)) => Self::of(subject, instance),
            (_, Some(instance)) => Self { kind: "edge", ..Self::of(subject, instance) },
            (_, None) => {
                let names = AtomNames::new(&traced.program.output, &traced.symbols);
                let Member::Edge(index) = member else { unreachable!("an instance is its own instance") };
                let body = vec![names.literal(traced.program.edges[index].condition)];
                Self { citation: Citation::of(member.statement(traced), sources), kind: "edge", bindings: vec![], body }
            }
        }
    }

    pub fn json(&self) -> Value {
        let mut entry = self.citation.json();
        entry["kind"] = self.kind.into();
        entry["bindings"] = bindings_json(&self.bindings);
        entry["body"] = self.body.clone().into();
        entry
    }
}

/// The constraint that an atom and its classical negation imply, placed where the negation comes from.
fn clash(Subject { traced, sources }: &Subject, instance: &Instance, body: &[String]) -> Citation {
    let is_negated = |&atom: &Symbol| traced.symbols.as_function(atom).is_some_and(|atom| atom.negated);
    let negation = instance.positive.iter().copied().find(is_negated);
    let offset = negation.and_then(|atom| traced.first_source(atom)).map_or(0, |span| span.start);
    Citation::at(offset, format!(":- {}.", body.join(", ")), sources)
}

/// In the order of the source, and within a rule by the values of its variables.
fn ordered(Subject { traced, .. }: &Subject, conflict: &Conflict) -> Vec<Member> {
    let values = |member: Member| member.instance(traced).map_or(&[][..], |instance| &instance.bindings);
    let mut members: Vec<_> = conflict.members.iter().map(|&it| (it.statement(traced), values(it), it)).collect();
    members.sort_by(|left, right| {
        let mut orders = left.1.iter().zip(right.1).map(|(left, right)| traced.symbols.compare(left.1, right.1));
        left.0.cmp(&right.0).then_with(|| orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal))
    });
    members.into_iter().map(|(.., member)| member).collect()
}

pub fn json(subject: &Subject, conflict: &Conflict) -> Value {
    ordered(subject, conflict).into_iter().map(|member| Entry::of_member(subject, member, conflict).json()).collect()
}

/// `together_with` follows the words "cannot hold".
pub fn text(subject: &Subject, conflict: &Conflict, together_with: &str) -> String {
    let members = ordered(subject, conflict);
    let mut text = match (members.len(), conflict.is_minimal) {
        (0, _) => return "No rule can be blamed for that alone.\n".into(),
        (1, _) => format!("This cannot hold{together_with}:\n"),
        (count, true) => format!("These {count} cannot all hold{together_with}, though any {} can:\n", count - 1),
        (count, false) => format!("These {count} cannot all hold{together_with}:\n"),
    };
    let entries: Vec<Entry> = members.iter().map(|&member| Entry::of_member(subject, member, conflict)).collect();
    for group in entries.chunk_by(|left, right| left.citation == right.citation) {
        let remark = match group[0].kind {
            "bounds" => "   (its bounds)",
            "clash" => "   (implied by classical negation)",
            "edge" => "   (no cycle)",
            ODD_LOOP => "   (odd loop)",
            _ => "",
        };
        _ = writeln!(text, "\n{}{remark}", group[0].citation);
        write_instances(group, &mut text);
    }
    let instances: Vec<&Instance> = members.iter().filter_map(|member| member.instance(&subject.traced)).collect();
    text += &notes(subject, &instances);
    if entries.iter().any(|entry| entry.kind == ODD_LOOP) {
        text += "\nOn an odd loop an atom depends on its own absence, so it can be neither true nor false.\n";
    }
    if !conflict.is_minimal {
        text += "\nThe search was stopped, so this conflict may not be minimal.\n";
    }
    text
}

fn write_instances(group: &[Entry], text: &mut String) {
    let listed = group.iter().take(MOST_INSTANCES).filter(|entry| !entry.bindings.is_empty());
    let lines: Vec<_> = listed.map(|entry| (bindings_text(&entry.bindings), entry.body.join(", "))).collect();
    let width = lines.iter().map(|(bindings, _)| bindings.chars().count()).max().unwrap_or(0);
    for (bindings, body) in lines {
        _ = writeln!(text, "    {}", format!("{bindings:width$}   {body}").trim_end());
    }
    if group.len() > MOST_INSTANCES {
        _ = writeln!(text, "    and {} more, which --format json lists", group.len() - MOST_INSTANCES);
    }
}

/// What the rules do not say themselves: the part that facts, and atoms that nothing derives, play in the conflict.
fn notes(subject: &Subject, instances: &[&Instance]) -> String {
    let Subject { traced, sources } = subject;
    let mut text = String::new();
    let is_settled = |instance: &Instance| {
        instance.role != Role::Rule && traced.program.rules.get(instance.rules.start).body == Body::All(&[])
    };
    let mut facts = traced.counted_givens(instances);
    if let [instance] = *instances
        && is_settled(instance)
    {
        text += "\nIt is violated whatever is chosen.\n";
        for aggregate in traced.beneath(instances).into_iter().filter(|it| it.role == Role::Aggregate) {
            let (source, count) = (Citation::of(aggregate.statement, sources).short_rule(), aggregate.positive.len());
            let certain = aggregate.positive.iter().filter(|&&tuple| traced.literal(tuple) == Literal::TRUE).count();
            _ = writeln!(text, "    {source} has at least {certain} and at most {count} true elements");
        }
        let own = instance.positive.iter().filter(|&&atom| instance.role != Role::Bounds && !traced.is_auxiliary(atom));
        facts.extend(own);
        facts.dedup();
    }
    text += if facts.is_empty() { "" } else { "\nThese facts play a part:\n" };
    for &atom in facts.iter().take(MOST_INSTANCES) {
        let name = traced.symbols.display(atom);
        _ = match traced.first_source(atom).map(|span| fact_citation(subject, atom, span)) {
            Some(citation) if citation.rule == format!("{name}.") => writeln!(text, "    {citation}"),
            Some(citation) => writeln!(text, "    {citation}   (gives {name})"),
            None => writeln!(text, "    {name}"),
        };
    }
    if facts.len() > MOST_INSTANCES {
        _ = writeln!(text, "    and {} more", facts.len() - MOST_INSTANCES);
    }
    let constraints = instances.iter().filter(|instance| !traced.denies_its_head(instance));
    let mut absent = constraints.flat_map(|instance| &instance.negative).copied();
    let underivable = absent.find(|&atom| !traced.is_auxiliary(atom) && traced.literal(atom) == Literal::FALSE);
    if let Some(misses) = underivable.and_then(|atom| near_misses(traced, atom)) {
        _ = write!(text, "\n{}", near_miss::text(&misses, sources, ""));
    }
    text
}

/// Where an atom comes from. The span of a plain fact is empty.
pub fn fact_citation(subject: &Subject, atom: Symbol, span: Span) -> Citation {
    if span.start < span.end {
        return Citation::of(span, &subject.sources);
    }
    Citation::at(span.start, format!("{}.", subject.traced.symbols.display(atom)), &subject.sources)
}

/// The instances that have an atom in their head.
pub fn rules_for(subject: &Subject, atom: Symbol) -> String {
    let instances = subject.traced.trace.instances.iter().filter(|instance| instance.head.contains(&atom));
    let entries: Vec<Entry> = instances.map(|instance| Entry::of(subject, instance)).collect();
    let mut text = String::new();
    for group in entries.chunk_by(|left, right| left.citation == right.citation) {
        _ = writeln!(text, "\n{}", group[0].citation);
        write_instances(group, &mut text);
    }
    text
}
