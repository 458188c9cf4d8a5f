//! The grounder against its naive twin.

use std::sync::atomic::AtomicBool;

use anset_grounder::Options;
use anset_semantics::{Truth, allow_self_support, well_founded};
use proptest::prelude::*;

use crate::{answer_sets, config, ground, language, naive, shown};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_answer_sets_are_those_of_the_full_instantiation(source in language::program(true), trace: bool) {
        let (program, symbols) = ground(&source.to_string(), Options { trace, ..Options::default() });
        prop_assert_eq!(answer_sets(&program, &symbols), naive::ground(&source).answer_sets(), "\n{}", source);
    }

    #[test]
    fn recursive_aggregates_follow_ferraris(source in language::recursive_aggregates()) {
        let (program, symbols) = ground(&source.to_string(), Options::default());
        prop_assert_eq!(answer_sets(&program, &symbols), naive::ground(&source).answer_sets(), "\n{}", source);
    }

    #[test]
    fn ground_text_reads_back_with_the_same_answer_sets(source in language::program(true)) {
        let (program, symbols) = ground(&source.to_string(), Options::default());
        let mut text = Vec::new();
        anset_ir::formats::Writer::text(&mut text, false).step(&program, &symbols).unwrap();
        let (copy, its_symbols) = ground(std::str::from_utf8(&text).unwrap(), Options::default());
        prop_assert_eq!(answer_sets(&copy, &its_symbols), answer_sets(&program, &symbols), "\n{}", source);
    }

    #[test]
    fn kept_loops_give_the_supported_models(source in language::program(false)) {
        let source = source.with_domains();
        let (mut program, symbols) = ground(&source.to_string(), Options { keep_loops: true, ..Options::default() });
        allow_self_support(&mut program);
        prop_assert_eq!(answer_sets(&program, &symbols), naive::ground(&source).supported_models(), "\n{}", source);
    }

    #[test]
    fn simplification_keeps_the_well_founded_model(source in language::program(false)) {
        let (program, symbols) = ground(&source.to_string(), Options { three_valued: true, ..Options::default() });
        let model = well_founded(&program, &AtomicBool::new(false)).unwrap();
        let found = [Truth::True, Truth::Undefined].map(|truth| shown(&program, &symbols, |it| model.value(it) == truth));
        prop_assert_eq!(found, naive::ground(&source).well_founded(), "\n{}", source);
    }
}
