//! Literals, and the flat containers and small algorithms that everything else is made of.

mod components;
mod groups;
mod jobs;
mod lists;
mod literal;
mod table;

pub use components::strong_components;
pub use groups::Groups;
pub use jobs::side_by_side;
pub use lists::Lists;
pub use literal::{Lit, Term, Var};
pub use table::{Key, Table};
