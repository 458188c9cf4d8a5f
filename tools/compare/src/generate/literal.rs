//! Bodies, conditions and aggregates. Each literal uses only the variables that those made before it bind.

use super::{Generator, OUT};
use crate::tree::{Node, sequence};

impl Generator {
    /// Runs `make` in a scope of its own. Elements reuse the names of each other's variables.
    pub(super) fn locally(&mut self, make: impl FnOnce(&mut Self) -> Node) -> Node {
        let (count, names) = (self.variables.len(), self.names);
        self.names = 12;
        let node = make(self);
        self.variables.truncate(count);
        self.names = names;
        node
    }

    pub(super) fn body(&mut self) -> Vec<Node> {
        let lengths: &[_] = if self.is_large { &[2, 3, 4, 5, 6] } else { &[0, 1, 1, 2, 2, 3, 4] };
        let mut body = self.several(lengths, |this| match this.random.u8(..100) {
            0..70 => this.literal(OUT),
            70..78 => this.locally(|this| {
                let condition = this.condition(1);
                sequence![this.closed_literal(this.readable()), condition]
            }),
            78..84 => this.assignment(),
            _ => {
                let (sign, (function, elements)) = (this.sign(25), this.aggregate());
                sequence![sign, this.guarded(function, elements, 65)]
            }
        });
        self.random.shuffle(&mut body);
        body
    }

    /// How many predicates conditions and aggregates may read.
    fn readable(&self) -> usize {
        if self.is_layered { self.head } else { OUT }
    }

    pub(super) fn condition(&mut self, least: usize) -> Node {
        let mut items = self.several(&[least, 1, 1, 2], |this| this.literal(this.readable()));
        self.random.shuffle(&mut items);
        Node::List { opening: " : ", separator: ", ", least, items }
    }

    fn sign(&mut self, percent: u8) -> &'static str {
        if self.chance(percent) { self.pick(&["not ", "not ", "not ", "not not "]) } else { "" }
    }

    fn relation(&mut self) -> &'static str {
        self.pick(&[" = ", " != ", " < ", " <= ", " > ", " >= "])
    }

    /// A literal over the first `readable` predicates, which may bind variables.
    fn literal(&mut self, readable: usize) -> Node {
        let mut predicate = self.random.usize(..readable);
        // Prefer the predicates that have many atoms.
        while self.is_large && !["d", "e", "p", "r"].contains(&super::PREDICATES[predicate].0) && self.chance(85) {
            predicate = self.random.usize(..readable);
        }
        match self.random.u8(..100) {
            0..62 => self.atom(predicate, Self::pattern),
            62..66 => {
                let value = self.any_term();
                sequence![self.new_variable(false), " = ", value]
            }
            66..68 => {
                let value = self.small_term();
                sequence![value, " = ", self.new_variable(true)]
            }
            68 => {
                let value = sequence!["(", self.number(), ",f(", self.number(), "))"];
                sequence!["(", self.new_variable(false), "+1,f(", self.new_variable(false), ")) = ", value]
            }
            69 | 70 => {
                let (before, after) = self.pick(&[("0 < ", " < 3"), ("n$ >= ", " > -1"), ("0 <= 2*", " < 5")]);
                sequence![before, self.new_variable(true), after]
            }
            _ => self.closed_literal(readable),
        }
    }

    /// A literal that binds nothing.
    fn closed_literal(&mut self, readable: usize) -> Node {
        if self.chance(30) {
            return self.test();
        }
        let (predicate, sign) = (self.random.usize(..readable), self.sign(65));
        let may_project = !sign.is_empty() && !super::PREDICATES[predicate].0.starts_with('-');
        let argument = |this: &mut Self| match may_project && this.chance(20) {
            true => this.pick(&["_", "_", "_", "f(_)"]).into(),
            false => this.number(),
        };
        sequence![sign, self.atom(predicate, argument)]
    }

    /// A comparison or a truth value.
    pub(super) fn test(&mut self) -> Node {
        if self.chance(8) {
            return sequence![self.sign(30), self.pick(&["#true", "#false"])];
        }
        if self.chance(25) {
            // No arithmetic: clingo takes a negated chain for true if one of its ground terms is undefined.
            let [first, second, third] = [(); 3].map(|()| self.leaf(false));
            return sequence![self.sign(20), first, self.relation(), second, self.relation(), third];
        }
        sequence![self.sign(20), self.number(), self.relation(), self.any_term()]
    }

    fn function(&mut self) -> &'static str {
        self.pick(&["#count ", "#sum ", "#sum ", "#sum+ ", "#min ", "#max "])
    }

    pub(super) fn tuple(&mut self) -> Node {
        let mut terms = vec![self.number()];
        terms.extend(self.several(&[0, 0, 1], Self::any_term));
        Node::list(",", 1, terms)
    }

    fn aggregate(&mut self) -> (&'static str, Vec<Node>) {
        let function = if self.chance(25) { "" } else { self.function() };
        let element = |this: &mut Self| {
            this.locally(|this| {
                if function.is_empty() && this.chance(50) {
                    let predicate = this.random.usize(..this.readable());
                    let atom = this.atom(predicate, Self::pattern);
                    return sequence![atom, this.maybe(40, |this| this.condition(1))];
                }
                let condition = this.condition(0);
                sequence![
                    if function.is_empty() { this.closed_literal(this.readable()) } else { this.tuple() },
                    condition
                ]
            })
        };
        (function, self.several(&[0, 1, 1, 1, 2, 2, 3, 3], element))
    }

    fn assignment(&mut self) -> Node {
        let (function, elements) = self.aggregate();
        let right = self.maybe(15, |this| sequence![this.relation(), this.number()]);
        let left = sequence![self.new_variable(false), self.pick(&[" = ", " = ", " = ", "+1 = "])];
        sequence![left, function, "{ ", Node::list("; ", 0, elements), " }", right]
    }

    /// An aggregate, in which each guard stands with this chance.
    pub(super) fn guarded(&mut self, function: &'static str, elements: Vec<Node>, percent: u8) -> Node {
        let relation = |this: &mut Self| if this.chance(30) { " " } else { this.relation() };
        let left = self.maybe(percent, |this| sequence![this.number(), relation(this)]);
        let right = self.maybe(percent, |this| sequence![relation(this), this.number()]);
        sequence![left, function, "{ ", Node::list("; ", 0, elements), " }", right]
    }
}
