//! Unification and one-way matching. When either fails it may leave bindings behind: undo to a mark.

use super::{Cell, CycleGuard, Heap, Tag, Unbounded, children};

impl Heap {
    /// Prolog's unification, which makes the occurs check only if [`occurs_check`](Self::occurs_check) is set.
    /// It fails with an error where it would walk round a cyclic term for ever.
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> Result<bool, Unbounded> {
        let (left, right) = (self.resolve(left), self.resolve(right));
        if left == right {
            Ok(true)
        } else if !(left.is_variable() || right.is_variable() || left.is_pointer() && left.tag() == right.tag()) {
            Ok(false)
        } else if left.is_variable() != right.is_variable() && !self.occurs_check {
            let (variable, value) = if left.is_variable() { (left, right) } else { (right, left) };
            self.bind(variable, value);
            Ok(true)
        } else {
            self.unify_fully(left, right)
        }
    }

    /// Unification with an atom, a string or a small integer.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.resolve(term);
        if term.is_variable() {
            self.bind(term, constant);
        }
        term.is_variable() || term == constant
    }

    #[inline(never)]
    fn unify_fully(&mut self, left: Cell, right: Cell) -> Result<bool, Unbounded> {
        if self.occurs_check {
            return self.unify_with_occurs_check(left, right);
        }
        self.zip(left, right, |heap, left, right| {
            heap.bind_either(left, right);
            Ok(true)
        })
    }

    /// Unification of finite terms: a variable is never bound to a term that holds it. A term that is cyclic
    /// already is an error.
    pub fn unify_with_occurs_check(&mut self, left: Cell, right: Cell) -> Result<bool, Unbounded> {
        self.zip(left, right, |heap, left, right| {
            let (variable, value) = if left.is_variable() { (left, right) } else { (right, left) };
            if value.is_compound() && heap.find_variable(value, |found| found == variable)?.is_some() {
                return Ok(false);
            }
            heap.bind_either(left, right);
            Ok(true)
        })
    }

    /// One-way matching: makes `pattern` equal to `instance` without binding a variable of `instance`.
    pub fn matches(&mut self, pattern: Cell, instance: Cell) -> Result<bool, Unbounded> {
        let mut frozen: Vec<_> = self.variables(instance)?.iter().map(|variable| variable.address()).collect();
        frozen.sort_unstable();
        self.zip(pattern, instance, |heap, part, value| {
            let is_free = part.is_variable() && frozen.binary_search(&part.address()).is_err();
            if is_free {
                heap.bind(part, value);
            }
            Ok(is_free)
        })
    }

    /// Whether two terms are the same, variable for variable.
    pub fn identical(&mut self, left: Cell, right: Cell) -> Result<bool, Unbounded> {
        self.zip(left, right, |_, _, _| Ok(false))
    }

    /// Of two variables the plain one is bound, or else the younger: that wakes nothing and seldom needs the trail.
    #[inline(always)]
    fn bind_either(&mut self, left: Cell, right: Cell) {
        let rank = |variable: Cell| (variable.tag() == Tag::Variable, variable.address());
        if !right.is_variable() || left.is_variable() && rank(left) > rank(right) {
            self.bind(left, right);
        } else {
            self.bind(right, left);
        }
    }

    /// Walks two terms in step, and lets `meet` decide wherever they differ and one side is a variable.
    #[inline(always)]
    fn zip(
        &mut self,
        left_root: Cell,
        right_root: Cell,
        mut meet: impl FnMut(&mut Self, Cell, Cell) -> Result<bool, Unbounded>,
    ) -> Result<bool, Unbounded> {
        let (mut left, mut right) = (left_root, right_root);
        let (mut next_left, mut next_right, mut remaining) = (0, 0, 0);
        let mut guard = CycleGuard::new(self);
        self.runs.clear();
        loop {
            (left, right) = (self.resolve(left), self.resolve(right));
            if left == right {
            } else if left.is_variable() || right.is_variable() {
                if !meet(self, left, right)? {
                    return Ok(false);
                }
            } else if left.tag() != right.tag()
                || !left.is_pointer()
                || left.tag() != Tag::List && self.at(left.address()) != self.at(right.address())
            {
                return Ok(false);
            } else {
                guard.step(self, &[left_root, right_root])?;
                if remaining > 0 {
                    self.runs.push((next_left, next_right, remaining));
                }
                let parts = children(&self.cells, left);
                (next_left, next_right) = (parts.start, right.address() + (parts.start - left.address()));
                remaining = parts.end - parts.start;
            }
            if remaining == 0 {
                let Some(run) = self.runs.pop() else { return Ok(true) };
                (next_left, next_right, remaining) = run;
            }
            (left, right) = (self.at(next_left), self.at(next_right));
            (next_left, next_right, remaining) = (next_left + 1, next_right + 1, remaining - 1);
        }
    }
}
