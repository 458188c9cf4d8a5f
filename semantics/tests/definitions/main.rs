//! Random ground programs, judged by brute force. Set `PROPTEST_CASES` for a longer run.

mod brute_force;
mod checker;
mod engines;
mod formats;
mod random;
mod solver;
mod well_founded;
