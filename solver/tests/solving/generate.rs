//! Random ground programs: small enough for brute force, and with every kind of rule and directive.

use anset_ir::{Atom, Body, Cost, Edge, External, HeadKind, Heuristic, Literal, Modifier, Program, Weighted};
use anset_terms::Symbol;
use fastrand::Rng;

pub struct Generator {
    pub random: Rng,
    pub atom_count: u32,
    /// The atoms that are external after the steps so far.
    pub externals: Vec<(Atom, External)>,
    shown: Vec<(Symbol, Literal)>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), atom_count: 0, externals: Vec::new(), shown: Vec::new() }
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    pub fn several<T>(&mut self, at_most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(..=at_most)).map(|_| make(self)).collect()
    }

    fn atom(&mut self) -> Atom {
        Atom::new(self.random.u32(1..=self.atom_count))
    }

    pub fn literal(&mut self) -> Literal {
        if self.one_in(2) { self.atom().negative() } else { self.atom().positive() }
    }

    fn condition(&mut self) -> Literal {
        if self.one_in(8) { self.pick(&[Literal::TRUE, Literal::FALSE]) } else { self.literal() }
    }

    pub fn external_value(&mut self) -> External {
        self.pick(&[External::Free, External::Free, External::True, External::False, External::Released])
    }

    pub fn step(&mut self, new_atoms: u32) -> Program {
        let first = self.atom_count + 1;
        self.atom_count += new_atoms;
        let mut program = Program { atom_count: self.atom_count, ..Program::default() };
        let mut heads = Vec::new();
        for atom in (first..=self.atom_count).map(Atom::new) {
            if self.one_in(8) {
                program.externals.push((atom, self.external_value()));
            } else {
                heads.push(atom);
            }
        }
        // A body of earlier atoms, negated ones and nothing else cannot close a loop across steps.
        if let Some(&(atom, _)) = self.externals.last().filter(|_| self.random.bool()) {
            self.externals.pop();
            program.rules.normal(atom, &self.several(2, |this| this.atom().negative()));
        }
        self.externals.extend(program.externals.iter().filter(|(_, value)| *value != External::Released));
        if !heads.is_empty() {
            self.add_rules(&heads, &mut program);
        }
        self.add_directives(&mut program);
        program
    }

    /// A saturation encoding: free atoms, disjunctive guesses, derived atoms, and a last atom that makes all guesses true.
    pub fn saturation(&mut self) -> Program {
        let [free, guesses, derived] = [self.random.u32(1..5), 2 * self.random.u32(1..3), self.random.u32(1..4)];
        self.atom_count = free + guesses + derived;
        let mut program = Program { atom_count: self.atom_count, ..Program::default() };
        let atoms: Vec<Atom> = program.atoms().collect();
        let (outer, inner) = atoms.split_at(free as usize);
        let (guesses, derived) = inner.split_at(guesses as usize);
        let last = Atom::new(self.atom_count);
        let condition = |this: &mut Self| {
            let atom = this.pick(outer);
            this.pick(&[atom.positive(), atom.negative()])
        };
        program.rules.push(HeadKind::Choice, outer, Body::All(&[]));
        for pair in guesses.chunks(2) {
            let body: Vec<_> = self.one_in(4).then(|| condition(self)).into_iter().collect();
            program.rules.push(HeadKind::Disjunction, pair, Body::All(&body));
            pair.iter().for_each(|&guess| program.rules.normal(guess, &[last.positive()]));
        }
        let literal = |this: &mut Self| if this.one_in(3) { condition(this) } else { this.pick(inner).positive() };
        for _ in 0..self.random.u32(2..12) {
            let kind = if self.one_in(10) { HeadKind::Choice } else { HeadKind::Disjunction };
            let head: Vec<_> = (0..self.pick(&[1, 1, 1, 1, 1, 1, 2])).map(|_| self.pick(derived)).collect();
            if self.one_in(5) {
                let members =
                    self.several(7, |this| Weighted { literal: literal(this), weight: this.random.i64(1..3) });
                let set = program.rules.add_set(members);
                program.rules.push(kind, &head, Body::AtLeast { bound: self.random.i64(2..7), set });
            } else {
                let body: Vec<_> = (0..self.random.u32(1..4)).map(|_| literal(self)).collect();
                program.rules.push(kind, &head, Body::All(&body));
            }
        }
        if !self.one_in(4) {
            program.rules.constraint(&[last.negative()]);
        }
        self.add_directives(&mut program);
        program
    }

    fn add_rules(&mut self, heads: &[Atom], program: &mut Program) {
        let free = self.several(heads.len() + 2, |this| this.pick(heads));
        program.rules.push(HeadKind::Choice, &free, Body::All(&[]));
        let [sums, disjunctions, constraints, negations] = [(); 4].map(|()| self.pick(&[2, 4, 8, 50]));
        let literal = |this: &mut Self| if this.one_in(negations) { this.literal() } else { this.atom().positive() };
        let mut last_set = None;
        for _ in 0..self.random.usize(..3 * heads.len()) {
            let (kind, head) = if self.one_in(constraints) {
                let body: Vec<_> = (0..self.pick(&[1, 2, 3, 3, 3, 4, 4])).map(|_| self.literal()).collect();
                program.rules.constraint(&body);
                continue;
            } else if self.one_in(disjunctions) {
                (HeadKind::Disjunction, (0..self.pick(&[0, 2, 2, 2, 2, 3, 3, 10])).map(|_| self.pick(heads)).collect())
            } else if self.one_in(5) {
                (HeadKind::Choice, self.several(3, |this| this.pick(heads)))
            } else {
                (HeadKind::Disjunction, vec![self.pick(heads)])
            };
            if self.one_in(sums) {
                let heaviest = self.pick(&[1, 1, 3, 9]);
                let member =
                    |this: &mut Self| Weighted { literal: literal(this), weight: this.random.i64(1..=heaviest) };
                let set = last_set
                    .filter(|_| self.one_in(3))
                    .unwrap_or_else(|| program.rules.add_set(self.several(9, member)));
                let total: i64 = program.rules.set(set).iter().map(|member| member.weight).sum();
                program.rules.push(kind, &head, Body::AtLeast { bound: self.random.i64(0..=total + 1), set });
                last_set = Some(set);
            } else {
                let body: Vec<_> = (0..self.pick(&[0, 1, 1, 1, 1, 2, 2, 2, 3])).map(|_| literal(self)).collect();
                program.rules.push(kind, &head, Body::All(&body));
            }
        }
    }

    fn add_directives(&mut self, program: &mut Program) {
        for literal in self.several(6, Self::condition) {
            self.shown.push((Symbol::inline(self.shown.len() as i64).unwrap(), literal));
        }
        program.output.terms.clone_from(&self.shown);
        let priorities = self.pick(&[1, 1, 3]);
        program.costs = self.several(9, |this| Cost {
            priority: this.random.i64(0..priorities),
            literal: this.condition(),
            weight: this.random.i64(-3..6),
        });
        program.heuristics = self.several(4, |this| Heuristic {
            atom: this.atom(),
            modifier: this.pick(&[Modifier::Level, Modifier::Sign, Modifier::Factor, Modifier::Init, Modifier::True]),
            bias: this.random.i32(-2..3),
            priority: this.random.u32(..3),
            condition: this.condition(),
        });
        if self.one_in(4) {
            program.projection = Some(self.several(5, Self::atom));
        }
        if self.one_in(5) {
            program.edges = self.several(8, |this| {
                let from = this.random.u32(..4);
                let to = if this.one_in(20) { from } else { (from + this.random.u32(1..4)) % 4 };
                Edge { from, to, condition: this.literal() }
            });
        }
        if self.one_in(8) {
            program.assumptions = self.several(2, Self::literal);
        }
    }
}
