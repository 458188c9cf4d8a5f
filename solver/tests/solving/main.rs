//! The solver against the definition of answer sets, on random ground programs.

mod definition;
mod generate;
mod known;
mod parallel;
mod properties;

use proptest::test_runner::Config;

/// The input is a seed, so there is nothing to shrink. `PROPTEST_CASES` asks for another number.
fn cases(usual: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(usual, |cases| cases.parse().unwrap());
    Config { cases, max_shrink_iters: 0, failure_persistence: None, ..Config::default() }
}
