//! The translation of formulas against Ferraris's definition. Sets of atoms are bit masks.

use anset_syntax::ast::{BodyLiteral, Head, Literal, LiteralKind, Sign, StatementKind};
use anset_syntax::{Dialect, MAX_DEPTH};
use proptest::prelude::*;

use crate::print::Printer;
use crate::{Read, reads_as};

const ATOMS: [&str; 3] = ["p", "q", "r"];

#[derive(Clone, Debug)]
enum Formula {
    Atom(usize),
    Constant(bool),
    Not(Box<Self>),
    Binary(&'static str, Box<[Self; 2]>),
}

impl Formula {
    fn text(&self) -> String {
        match self {
            Self::Atom(index) => ATOMS[*index].into(),
            Self::Constant(value) => format!("#{value}"),
            Self::Not(inner) => format!("not {}", inner.text()),
            Self::Binary(connective, sides) => format!("({} {connective} {})", sides[0].text(), sides[1].text()),
        }
    }

    /// Whether `subset` satisfies the reduct by `model`, in which each part that `model` falsifies is false.
    fn holds(&self, subset: u32, model: u32) -> bool {
        (subset == model || self.holds(model, model))
            && match self {
                Self::Atom(index) => subset >> index & 1 == 1,
                Self::Constant(value) => *value,
                Self::Not(inner) => !inner.holds(subset, model),
                Self::Binary(connective, sides) => {
                    let (left, right) = (sides[0].holds(subset, model), sides[1].holds(subset, model));
                    match *connective {
                        "&" => left && right,
                        "|" => left || right,
                        "->" => !left || right,
                        "<-" => left || !right,
                        _ => left == right,
                    }
                }
            }
    }
}

fn formula() -> impl Strategy<Value = Formula> {
    let leaf =
        prop_oneof![9 => (0..ATOMS.len()).prop_map(Formula::Atom), 1 => any::<bool>().prop_map(Formula::Constant)];
    leaf.prop_recursive(3, 6, 2, |inner| {
        let binary = (prop::sample::select(vec!["&", "|", "->", "<-", "<->"]), inner.clone(), inner.clone());
        prop_oneof![
            1 => inner.prop_map(|inner| Formula::Not(Box::new(inner))),
            4 => binary.prop_map(|(connective, left, right)| Formula::Binary(connective, Box::new([left, right]))),
        ]
    })
}

fn stable_models(atoms: usize, holds: impl Fn(u32, u32) -> bool) -> Vec<u32> {
    let is_minimal = |model: u32| (0..model).all(|subset| subset & !model != 0 || !holds(subset, model));
    (0..1 << atoms).filter(|&model| holds(model, model) && is_minimal(model)).collect()
}

/// The stable models of the translation, without its own atoms.
fn translated_models(text: &str) -> Vec<u32> {
    let read = Read::text(text, Some(Dialect::Formulas));
    let section = &read.program.as_ref().unwrap().sections[0];
    let mut names = ATOMS.map(String::from).to_vec();
    let mut bit = |name: String| {
        let index = names.iter().position(|known| *known == name).unwrap_or(names.len());
        names.resize(names.len().max(index + 1), name);
        1u32 << index
    };
    let facts: u32 = section.facts.iter().map(|facts| bit(read.symbols.text(facts.signature.name).into())).sum();
    // A literal holds if the set has all of its mask; `#false` has a bit that no set has.
    let mut mask = |literal: &Literal| match &literal.kind {
        LiteralKind::Atom(atom) => (literal.sign, bit(Printer::new(&read.symbols).atom(atom).finish())),
        kind => (literal.sign, if *kind == LiteralKind::Boolean(true) { 0 } else { 1 << 31 }),
    };
    let mut rules = Vec::new();
    for statement in &section.statements {
        let StatementKind::Rule { head, body } = &statement.kind else { panic!() };
        let head: Vec<_> = match head {
            Head::Disjunction(elements) => elements.iter().map(|element| mask(&element.literal)).collect(),
            Head::Literal(literal) => vec![mask(literal)],
            _ => panic!(),
        };
        let body =
            body.iter().map(|part| if let BodyLiteral::Literal(literal) = part { mask(literal) } else { panic!() });
        rules.push((head, body.collect::<Vec<_>>()));
    }
    let models = stable_models(names.len(), |subset, model| {
        let holds = |&(sign, mask): &(Sign, u32)| match sign {
            Sign::Positive => subset & mask == mask,
            Sign::Not => model & mask != mask,
            Sign::NotNot => model & mask == mask,
        };
        subset & facts == facts && rules.iter().all(|(head, body)| !body.iter().all(holds) || head.iter().any(holds))
    });
    let mut models: Vec<_> = models.into_iter().map(|model| model % (1 << ATOMS.len())).collect();
    models.sort_unstable();
    models
}

proptest! {
    #[test]
    fn the_translation_keeps_the_stable_models(first in formula(), second in formula()) {
        let text = format!("{}. {}.", first.text(), second.text());
        prop_assume!(text.matches("<->").count() < 3);
        let holds = |subset, model| first.holds(subset, model) && second.holds(subset, model);
        prop_assert_eq!(translated_models(&text), stable_models(ATOMS.len(), holds), "{}", text);
    }
}

#[test]
fn rules_stay_rules() {
    reads_as(
        Dialect::Formulas,
        "p | not p. p&not q->s|t. u <- v <- w. not (a & b).",
        "p :- not not p. s; t :- p, not q. u :- v, w. :- a, b.",
    );
}

#[test]
fn the_translation_is_linear_and_depth_is_limited() {
    let read = |depth| {
        Read::text(&format!("{}p{}.", "(q <-> r | s & ".repeat(depth), ")".repeat(depth)), Some(Dialect::Formulas))
    };
    assert!(read(MAX_DEPTH - 1).program.unwrap().sections[0].statements.len() < 20 * MAX_DEPTH);
    assert!(read(100 * MAX_DEPTH).diagnostics[0].message.contains("limit"));
}

#[test]
fn ambiguous_arrows_and_variables_are_refused() {
    for text in ["p -> q <- r.", "p <-> q <-> r.", "p(X) -> q."] {
        assert!(Read::text(text, Some(Dialect::Formulas)).program.is_none(), "{text}");
    }
}
