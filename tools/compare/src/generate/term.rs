//! Terms over the variables that are bound.

use super::{Generator, Variable};
use crate::tree::{Node, sequence};

fn term(inner: impl Into<Node>) -> Node {
    Node::Term(Box::new(inner.into()))
}

impl Generator {
    fn is_odd(&mut self) -> bool {
        self.chance(self.oddity)
    }

    fn bound_variable(&mut self, must_be_small: bool) -> Option<Node> {
        let fitting: Vec<_> = self.variables.iter().filter(|variable| variable.is_small || !must_be_small).collect();
        self.random.choice(fitting).map(|variable| term(variable.name.as_str()))
    }

    /// Declares a variable, which the caller must bind.
    pub(super) fn new_variable(&mut self, is_small: bool) -> Node {
        self.names += 1;
        let name = format!("{}{}", ["X", "Y", "Z", "U"][(self.names - 1) % 4], "'".repeat((self.names - 1) / 4));
        self.variables.push(Variable { name: name.clone(), is_small });
        name.into()
    }

    fn value(&mut self) -> Node {
        const ODD: [&str; 12] = ["k", "-k", "m", "\"s\"", "f(1)", "f(k)", "-f(2)", "(1,2)", "()", "#inf", "#sup", "-2"];
        term(if self.is_odd() { self.pick(&ODD) } else { self.pick(&["1", "2", "1", "2", "3", "0", "-1", "n$"]) })
    }

    pub(super) fn leaf(&mut self, must_be_small: bool) -> Node {
        self.chance(70).then(|| self.bound_variable(must_be_small)).flatten().unwrap_or_else(|| self.value())
    }

    /// A term with few values, however often it feeds itself.
    pub(super) fn small_term(&mut self) -> Node {
        if !self.is_odd() && !self.chance(5) {
            return self.leaf(true);
        }
        term(match self.random.u8(..5) {
            0 => sequence!["(", self.leaf(true), ";", self.small_term(), ")"],
            1 => sequence!["(", self.leaf(true), "..", self.pick(&["1", "2", "n$"]), ")"],
            2 => sequence!["-", self.leaf(true)],
            _ => sequence!["(", self.arithmetic(1), if self.is_large { ")\\13" } else { ")\\3" }],
        })
    }

    /// A term that is most often an integer.
    pub(super) fn number(&mut self) -> Node {
        match self.random.u8(..10) {
            0 => self.arithmetic(1),
            1 => self.small_term(),
            _ => self.leaf(false),
        }
    }

    pub(super) fn any_term(&mut self) -> Node {
        match self.random.u8(..12) {
            0 => term(sequence!["f(", self.any_term(), ")"]),
            1 => term(sequence!["(", self.number(), ",", self.any_term(), ")"]),
            2 if self.is_odd() => term(sequence!["g(", self.number(), ",", self.number(), ";", self.number(), ")"]),
            3 => self.arithmetic(2),
            _ => self.number(),
        }
    }

    /// Operands stand without brackets, so that precedence is tested too.
    fn arithmetic(&mut self, depth: u8) -> Node {
        let operand =
            |this: &mut Self| if depth > 1 && this.chance(50) { this.arithmetic(depth - 1) } else { this.leaf(false) };
        term(match self.random.u8(..14) {
            0 => sequence!["|", operand(self), "|"],
            1 => sequence![self.pick(&["-", "~"]), operand(self)],
            2 => sequence!["(", self.leaf(true), "**", self.pick(&["2", "0", "-1", "n$"]), ")"],
            3..7 => sequence![operand(self), self.pick(&["/", "\\", "&", "?", "^"]), operand(self)],
            _ => sequence![operand(self), self.pick(&["+", "-", "*", "+"]), operand(self)],
        })
    }

    /// An argument of a positive atom, which may bind a variable.
    pub(super) fn pattern(&mut self) -> Node {
        // More variables would make the joins of a large program too slow.
        if self.is_large && (self.variables.len() > 3 || (!self.variables.is_empty() && self.chance(25))) {
            return self.leaf(false);
        }
        match self.random.u8(..if self.is_large { 70 } else { 100 }) {
            0..50 => self.new_variable(true),
            50..58 => "_".into(),
            58..64 => {
                let (before, after) = self.pick(&[("", "+1"), ("2*", ""), ("1-", ""), ("-", ""), ("2*", "-n$")]);
                sequence![before, self.new_variable(false), after]
            }
            64..72 if self.oddity > 0 => {
                let (before, after) = self.pick(&[("f(", ")"), ("-f(", ")"), ("(", ",_)"), ("-", "")]);
                sequence![before, self.new_variable(true), after]
            }
            _ => self.number(),
        }
    }
}
