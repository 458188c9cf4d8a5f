//! The solver against the definition of answer sets, on random ground programs.

mod definition;
mod generate;
mod known;
mod parallel;
mod properties;
