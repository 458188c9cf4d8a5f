//! Programs in, answer sets out: the grounder with the parser before it and the solver after it.

mod joins;
mod language;
mod rewritings;
mod run;
mod sizes;
mod steps;
