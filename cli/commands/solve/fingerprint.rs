//! What `anset merge` needs to know that parts belong together.

use anset_ir::{Body, Literal, Program};
use anset_solver::{Part, Request};
use anset_terms::Symbols;
use serde_json::{Value, json};

use super::task::Task;
use crate::output::Aim;

/// Runs that split the same search in the same way have the same fingerprint, on any machine.
pub fn describe(Part { index, count }: Part, task: &Task, program: &Program, symbols: &Symbols) -> Value {
    let Request { enumeration, project, optimization, bound, .. } = &task.request;
    let mut digest = Digest::default();
    let version = env!("CARGO_PKG_VERSION");
    digest.text(&format!("{version} {count} {enumeration:?} {project} {optimization:?} {bound:?}"));
    digest.program(program, symbols);
    let models = match task.limit {
        _ if task.plan.aim == Aim::Optimum => 1,
        u64::MAX => 0,
        limit => limit,
    };
    json!({"index": index + 1, "of": count, "fingerprint": format!("{:016x}", digest.0), "models": models})
}

/// A hash that depends on neither the platform nor a library's version.
#[derive(Default)]
struct Digest(u64);

impl Digest {
    fn word(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn words(&mut self, words: impl ExactSizeIterator<Item = u64>) {
        self.word(words.len() as u64);
        words.for_each(|word| self.word(word));
    }

    fn text(&mut self, text: &str) {
        self.words(text.bytes().map(u64::from));
    }

    fn program(&mut self, program: &Program, symbols: &Symbols) {
        let code = |literal: Literal| literal.index() as u64;
        for rule in program.rules.iter() {
            self.word(rule.kind as u64);
            self.words(rule.head.iter().map(|atom| atom.number().into()));
            match rule.body {
                Body::All(literals) => self.words(literals.iter().copied().map(code)),
                Body::AtLeast { bound, set } => self.words([u64::MAX, bound as u64, set.index() as u64].into_iter()),
            }
        }
        let mut seen = vec![false; program.rules.set_count()];
        for rule in program.rules.iter() {
            if let Body::AtLeast { set, .. } = rule.body
                && !std::mem::replace(&mut seen[set.index()], true)
            {
                self.words(program.rules.set(set).iter().map(|member| code(member.literal)));
                self.words(program.rules.set(set).iter().map(|member| member.weight as u64));
            }
        }
        let Program { costs, externals, assumptions, projection, heuristics, edges, .. } = program;
        self.text(&format!("{costs:?} {externals:?} {assumptions:?} {projection:?} {heuristics:?} {edges:?}"));
        let mut text = String::new();
        for (term, literal) in program.output.shown(symbols) {
            text.clear();
            symbols.write(term, &mut text);
            self.text(&text);
            self.word(code(literal));
        }
    }
}
