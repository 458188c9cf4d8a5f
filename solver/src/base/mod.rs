//! Literals, and the flat containers that everything else is made of.

mod components;
mod groups;
mod lists;
mod literal;
mod table;

pub use components::strong_components;
pub use groups::Groups;
pub use lists::Lists;
pub use literal::{Lit, Term, Var};
pub use table::{Key, Table};
