//! Unpooling without copying the tree: a statement is lowered again for each combination of alternatives.

#[derive(Default)]
pub struct Odometer {
    /// For each pool met in this run: the chosen alternative, and how many there are.
    wheels: Vec<(usize, usize)>,
    met: usize,
}

impl Odometer {
    /// The alternative that this run takes from the next pool.
    pub fn choose<'a, T>(&mut self, alternatives: &'a [T]) -> &'a T {
        if let [only] = alternatives {
            return only;
        }
        if self.met == self.wheels.len() {
            self.wheels.push((0, alternatives.len()));
        }
        self.met += 1;
        &alternatives[self.wheels[self.met - 1].0]
    }

    /// Turns to the next combination, if there is one. Later wheels go, since other pools may lie within the new choice.
    pub fn advance(&mut self) -> bool {
        self.met = 0;
        while let Some((chosen, count)) = self.wheels.pop() {
            if chosen + 1 < count {
                self.wheels.push((chosen + 1, count));
                return true;
            }
        }
        false
    }
}
