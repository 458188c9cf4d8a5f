//! Unpooling without copying the tree: a statement is lowered again for each combination of alternatives.

#[derive(Default)]
pub struct Odometer {
    /// For each pool met in this run: the chosen alternative, and how many there are.
    wheels: Vec<(usize, usize)>,
    met: usize,
    /// The alternatives that this run has taken from pools that the program has written.
    pub path: Vec<usize>,
}

impl Odometer {
    /// The alternative that this run takes from the next pool.
    pub fn choose<'a, T>(&mut self, alternatives: &'a [T]) -> &'a T {
        if let [only] = alternatives {
            return only;
        }
        let chosen = self.choose_case(alternatives.len());
        self.path.push(chosen);
        &alternatives[chosen]
    }

    /// Which of several cases this run covers. Unlike the alternatives of a pool, they make up one literal.
    pub fn choose_case(&mut self, count: usize) -> usize {
        if self.met == self.wheels.len() {
            self.wheels.push((0, count));
        }
        self.met += 1;
        self.wheels[self.met - 1].0
    }

    /// Turns to the next combination, if there is one. Later wheels go, since other pools may lie within the new choice.
    pub fn advance(&mut self) -> bool {
        self.met = 0;
        self.path.clear();
        while let Some((chosen, count)) = self.wheels.pop() {
            if chosen + 1 < count {
                self.wheels.push((chosen + 1, count));
                return true;
            }
        }
        false
    }
}
