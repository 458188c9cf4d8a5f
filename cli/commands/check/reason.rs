//! What is wrong with a set that is no answer set, in words.

use anset_explain::{Examiner, Flaw, Question, find_conflict, near_misses};
use anset_grounder::{Instance, Role};
use anset_ir::formats::AtomNames;
use anset_ir::{Atom, Program, RuleId};
use anset_semantics::{Interpretation, Refusal};
use anset_terms::{Symbol, Symbols};
use serde_json::{Value, json};

use crate::citation::{abridged, bindings_text};
use crate::commands::explain::conflict::{self, Entry, fact_citation};
use crate::commands::explain::{Subject, near_miss};
use crate::context::Context;
use crate::outcome::Failure;

const NOT_SHOWN: &str = "no answer set shows exactly these atoms";

pub struct Reason {
    /// One line.
    pub summary: String,
    /// Further lines for people.
    pub details: String,
    /// Further keys for programs.
    pub fields: Value,
}

impl Reason {
    fn new(summary: String, fields: Value) -> Self {
        Self { summary, details: String::new(), fields }
    }

    pub fn in_ground_terms(flaw: &Flaw, examiner: &Examiner, program: &Program, symbols: &Symbols) -> Self {
        let names = AtomNames::new(&program.output, symbols);
        match flaw {
            Flaw::Underivable(terms) => {
                Self::unfounded(terms.iter().map(|&term| symbols.display(term)).collect(), "nothing can derive")
            }
            Flaw::MissingFact(term) => {
                let fact = symbols.display(*term);
                Self::new(format!("it lacks the fact {fact}"), json!({ "missing": fact }))
            }
            Flaw::Refused(Refusal::Unfounded(sets), _) => {
                let named = sets.iter().flatten().filter(|&&atom| names.get(atom).is_some());
                let mut atoms: Vec<&Atom> = named.collect();
                if atoms.is_empty() {
                    atoms.extend(sets.iter().flatten());
                }
                let atoms = atoms.into_iter().map(|atom| names.literal(atom.positive())).collect();
                Self::unfounded(atoms, "no rule gives outside support to")
            }
            Flaw::Refused(refusal, _) => Self::new(refusal.describe(&examiner.checker, &names), json!({})),
            Flaw::NotShown(_) => Self::new(NOT_SHOWN.into(), json!({})),
        }
    }

    pub fn in_source_terms(
        flaw: &Flaw,
        examiner: &Examiner,
        subject: &Subject,
        context: &Context,
    ) -> Result<Self, Failure> {
        let Subject { traced, sources } = subject;
        let mut reason = Self::in_ground_terms(flaw, examiner, &traced.program, &traced.symbols);
        match flaw {
            Flaw::Underivable(terms) => {
                let misses = near_misses(traced, terms[0]);
                reason.details =
                    misses.map_or_else(String::new, |it| format!("\n{}", near_miss::text(&it, sources, "")));
            }
            Flaw::MissingFact(term) => {
                if let Some(citation) = traced.first_source(*term).map(|span| fact_citation(subject, *term, span)) {
                    reason.summary += &format!(", so it violates {citation}");
                    reason.fields["violated"] = citation.json();
                }
            }
            Flaw::Refused(Refusal::Violated(rule), model) => {
                reason = violation(subject, *rule, model).unwrap_or(reason)
            }
            Flaw::Refused(..) => {}
            Flaw::NotShown(assumptions) => {
                let question = Question { assumptions, stop: &context.stop, progress: &mut |_| {} };
                if let Some(found) = find_conflict(traced, question)?.filter(|found| !found.members.is_empty()) {
                    reason.details = conflict::text(subject, &found, " with them");
                    reason.fields["conflict"] = conflict::json(subject, &found);
                } else {
                    reason.summary += ": the rules cannot derive them all together";
                }
            }
        }
        Ok(reason)
    }

    fn unfounded(atoms: Vec<String>, lead: &str) -> Self {
        let verdict = if atoms.len() == 1 { "it is" } else { "they are" };
        Self::new(format!("{lead} {}, so {verdict} unfounded", abridged(&atoms)), json!({ "unfounded": atoms }))
    }
}

fn violation(subject: &Subject, rule: RuleId, model: &Interpretation) -> Option<Reason> {
    let traced = &subject.traced;
    let instance: &Instance = traced.origin(rule)?;
    let entry = Entry::of(subject, instance);
    let what = if instance.role == Role::Bounds { "the bounds of " } else { "" };
    let mut summary = format!("it violates {what}{}", entry.citation);
    if !entry.bindings.is_empty() {
        summary += &format!(" with {}", bindings_text(&entry.bindings));
    }
    let is_lacking = |atom: &&Symbol| !traced.is_auxiliary(**atom) && !model.holds(traced.literal(**atom));
    let lacking: Vec<_> = instance.head.iter().filter(is_lacking).map(|&atom| traced.symbols.display(atom)).collect();
    let lines = [("it holds", &entry.body), ("it lacks", &lacking)].into_iter().filter(|(_, items)| !items.is_empty());
    let details = lines.map(|(lead, items)| format!("    {lead} {}\n", abridged(items))).collect();
    Some(Reason { summary, details, fields: json!({ "violated": entry.json() }) })
}
