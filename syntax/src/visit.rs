//! Walks over the terms of the syntax tree.

use crate::ast::{Term, TermKind};

impl Term {
    /// Calls `action` on this term, and then on the parts of what it left there.
    pub(crate) fn visit_mut(&mut self, action: &mut impl FnMut(&mut Self)) {
        action(self);
        let parts = match &mut self.kind {
            TermKind::Symbol(_) | TermKind::Variable(_) | TermKind::Anonymous => &mut [],
            TermKind::Function(_, parts) | TermKind::Pool(parts) => &mut parts[..],
            TermKind::Unary(_, operand) => std::slice::from_mut(&mut **operand),
            TermKind::Binary(_, operands) | TermKind::Interval(operands) => &mut operands[..],
        };
        for part in parts {
            part.visit_mut(action);
        }
    }
}
