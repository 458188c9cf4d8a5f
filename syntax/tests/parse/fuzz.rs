//! Damaged programs must end in a tree or a message, and a tree must survive printing and reading.

use anset_syntax::{Dialect, Input, Span, parse_symbols};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{Read, clingo, dialects, messages};

fn samples() -> Vec<&'static str> {
    let translated = dialects::LPARSE.into_iter().chain(dialects::DLV).map(|(text, _)| text);
    let faulty = messages::FAULTS.into_iter().map(|(text, ..)| text);
    let others = [
        "#odd {a, b} :- not 1 #avg [a=2] 3.",
        "not (p -> q) | #true & r(1) <-> (s <- t).",
        "#include <incmode>. #script x #end.",
    ];
    clingo::CANONICAL.into_iter().chain(translated).chain(faulty).chain(others).collect()
}

/// A sample in which a few stretches are replaced by stretches of other samples.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let edit = (any::<Index>(), 0..4usize, select(samples()), any::<Index>(), 0..8usize);
    (select(samples()), prop::collection::vec(edit, 1..4)).prop_map(|(sample, edits)| {
        let mut bytes = sample.as_bytes().to_vec();
        for (place, removed, donor, from, inserted) in edits {
            let (place, donor) = (place.index(bytes.len() + 1), &donor.as_bytes()[from.index(donor.len())..]);
            bytes.splice(place..bytes.len().min(place + removed), donor.iter().copied().take(inserted));
        }
        bytes
    })
}

/// The tree without its spans.
fn shape(read: &Read) -> String {
    let program = read.program.as_ref().unwrap();
    let statements: Vec<_> = program.sections.iter().flat_map(|section| &section.statements).collect();
    let text = format!("{statements:?}");
    text.split("Span {").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest)).collect()
}

fn term() -> impl Strategy<Value = String> {
    select(vec!["X", "_", "a", "1", "\"s\"", "#sup", "()"]).prop_map(String::from).prop_recursive(5, 24, 2, |inner| {
        let shapes = vec![
            "L+R", "L-R", "L*R", "L\\R", "L**R", "L&R", "L?R", "L^R", "L..R", "~L", "-(L+R)", "(L)", "|L|", "f(L,R)",
            "(L;R)", "(L,)",
        ];
        (select(shapes), inner.clone(), inner)
            .prop_map(|(shape, left, right)| shape.replace('L', &left).replace('R', &right))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: ProptestConfig::default().cases * 20, ..ProptestConfig::default() })]

    #[test]
    fn no_input_panics_and_every_message_has_a_place(bytes in damaged()) {
        for dialect in [None, Some(Dialect::Lparse), Some(Dialect::Dlv), Some(Dialect::Formulas)] {
            let read = Read::new(vec![Input::new("test", bytes.clone())], &[], dialect);
            for diagnostic in &read.diagnostics {
                for span in diagnostic.labels.iter().map(|label| label.0).chain([diagnostic.span]) {
                    prop_assert!(span != Span::NONE && read.sources.text(span).len() as u32 == span.end - span.start);
                }
            }
        }
        let _ = parse_symbols(&String::from_utf8_lossy(&bytes), &mut Default::default());
    }

    #[test]
    fn printing_is_stable(bytes in damaged()) {
        let read = Read::new(vec![Input::new("test", bytes)], &[], Some(Dialect::Clingo));
        if read.program.as_ref().is_some_and(|program| program.query.is_none()) {
            // The first round may turn a rule such as `a :- .` into a plain fact, which moves it.
            let printed = Read::text(&read.printed(), Some(Dialect::Clingo)).printed();
            prop_assert_eq!(Read::text(&printed, Some(Dialect::Clingo)).printed(), printed);
        }
    }

    #[test]
    fn printed_terms_read_back_as_the_same_tree(term in term()) {
        let read = Read::text(&format!("p({term}) :- q."), None);
        prop_assert_eq!(shape(&Read::text(&read.printed(), None)), shape(&read));
    }
}
