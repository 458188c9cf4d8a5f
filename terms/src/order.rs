//! The total order of ground terms, which is clingo's: `#inf`, integers, constants, strings, compound terms, `#sup`.

use std::cmp::Ordering;

use num_traits::Signed;

use crate::{Function, Symbol, Symbols, View};

impl Symbols {
    #[inline]
    pub fn compare(&self, left: Symbol, right: Symbol) -> Ordering {
        match (left.as_inline(), right.as_inline()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_views(self.view(left), self.view(right)),
        }
    }

    /// Compares terms that need not be interned themselves, such as the rows of a relation.
    pub fn compare_views<'a>(&'a self, mut left: View<'a>, mut right: View<'a>) -> Ordering {
        loop {
            let (first, second) = match (left, right) {
                (View::Function(first), View::Function(second)) if rank(left) == rank(right) => (first, second),
                (View::Integer(first), View::Integer(second)) => return first.cmp(&second),
                (View::Big(first), View::Big(second)) => return first.cmp(second),
                (View::String(first), View::String(second)) => return self.text(first).cmp(self.text(second)),
                _ => return rank(left).cmp(&rank(right)),
            };
            if first.signature() != second.signature() {
                let key = |function: Function| (function.negated, function.arguments.len(), self.text(function.name));
                return key(first).cmp(&key(second));
            }
            // Equal terms have equal handles, so the first differing pair decides and no stack is needed.
            match first.arguments.iter().zip(second.arguments).find(|(first, second)| first != second) {
                Some((&first, &second)) => (left, right) = (self.view(first), self.view(second)),
                None => return Ordering::Equal,
            }
        }
    }
}

fn rank(view: View) -> u8 {
    match view {
        View::Infimum => 0,
        View::Big(value) if value.is_negative() => 1,
        View::Integer(_) => 2,
        View::Big(_) => 3,
        View::Function(Function { arguments: [], .. }) => 4,
        View::String(_) => 5,
        View::Function(_) => 6,
        View::Supremum => 7,
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;

    #[test]
    fn every_kind_of_term_has_its_place() {
        let mut symbols = Symbols::new();
        let (a, z) = (symbols.constant("a"), symbols.constant("z"));
        let mut ascending = vec![Symbol::INFIMUM, symbols.big(-(BigInt::from(1) << 70_u32))];
        ascending.extend([-1 << 40, -1, 1, 1 << 30].map(|value| symbols.integer(value)));
        ascending.extend([symbols.big(BigInt::from(1) << 70_u32), symbols.tuple(&[]), a, z]);
        let string = symbols.string("a");
        let mut function = |name, negated, arguments: &[Symbol]| {
            let name = symbols.name(name);
            symbols.function(name, negated, arguments)
        };
        ascending.extend([function("a", true, &[]), string, function("", false, &[a]), function("f", false, &[a])]);
        ascending.extend([function("f", false, &[z]), function("a", false, &[z, z]), function("f", true, &[a])]);
        ascending.push(Symbol::SUPREMUM);
        for (i, &left) in ascending.iter().enumerate() {
            for (j, &right) in ascending.iter().enumerate() {
                assert_eq!(symbols.compare(left, right), i.cmp(&j), "{i} and {j}");
            }
        }
    }

    #[test]
    fn deep_terms_need_no_stack() {
        let mut symbols = Symbols::new();
        let successor = symbols.name("s");
        let mut nest = |core| (0..200_000).fold(core, |inner, _| symbols.function(successor, false, &[inner]));
        let (low, high) = (nest(Symbol::from(1)), nest(Symbol::from(2)));
        assert_eq!(symbols.compare(low, high), Ordering::Less);
        assert_eq!(symbols.display(low).len(), 600_001);
    }
}
