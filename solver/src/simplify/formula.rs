//! Clauses with full occurrence lists, in which elimination works. A new clause removes or strengthens those that it
//! subsumes.

use crate::base::{Key, Lists, Lit, Table, Var};

/// A clause looks for those that it subsumes only among so many.
const MAX_SUBSUMPTION_CANDIDATES: usize = 200;

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    /// Zero once it is removed.
    len: u32,
    /// One bit for each variable, folded.
    signature: u64,
}

#[derive(Default)]
pub struct Formula {
    lits: Vec<Lit>,
    clauses: Vec<Clause>,
    /// They may name removed clauses.
    occurrences: Lists<u32>,
    counts: Table<Lit, u32>,
    pub marks: Table<Lit, bool>,
    /// The variables whose clauses have changed since this was last cleared.
    pub touched: Table<Var, bool>,
    /// Clauses that have yet to look for those that they subsume.
    fresh: Vec<u32>,
    pub steps: u64,
}

impl Formula {
    pub fn new<C: AsRef<[Lit]>>(variables: usize, clauses: impl Iterator<Item = C>) -> Self {
        let mut formula = Self {
            counts: Table::filled(2 * variables, 0),
            marks: Table::filled(2 * variables, false),
            touched: Table::filled(variables, true),
            ..Self::default()
        };
        formula.occurrences.cover(variables);
        clauses.for_each(|clause| formula.add(clause.as_ref()));
        formula
    }

    pub fn add(&mut self, lits: &[Lit]) {
        let id = self.clauses.len() as u32;
        let signature = lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var().index() % 64));
        self.clauses.push(Clause { start: self.lits.len() as u32, len: lits.len() as u32, signature });
        self.lits.extend(lits);
        for &lit in lits {
            self.occurrences.push(lit, id);
            self.counts[lit] += 1;
        }
        self.fresh.push(id);
    }

    pub fn remove(&mut self, id: u32) {
        let Clause { start, len, .. } = self.clauses[id as usize];
        for &lit in &self.lits[start as usize..][..len as usize] {
            self.counts[lit] -= 1;
            self.touched[lit.var()] = true;
        }
        self.clauses[id as usize].len = 0;
    }

    #[inline]
    pub fn lits(&self, id: u32) -> &[Lit] {
        let Clause { start, len, .. } = self.clauses[id as usize];
        &self.lits[start as usize..][..len as usize]
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        (0..self.clauses.len() as u32).map(|id| self.lits(id)).filter(|lits| !lits.is_empty())
    }

    #[inline]
    pub fn count(&self, lit: Lit) -> usize {
        self.counts[lit] as usize
    }

    pub fn clauses_with(&self, lit: Lit) -> impl Iterator<Item = u32> {
        self.occurrences[lit].iter().copied().filter(|&id| self.clauses[id as usize].len > 0)
    }

    pub fn mark(&mut self, id: u32, value: bool) {
        let Clause { start, len, .. } = self.clauses[id as usize];
        self.lits[start as usize..][..len as usize].iter().for_each(|&lit| self.marks[lit] = value);
    }

    /// Lets the new clauses subsume and strengthen others, until `steps` reaches `deadline`.
    pub fn subsume(&mut self, deadline: u64) {
        let (mut candidates, mut shorter) = (Vec::new(), Vec::new());
        while let Some(id) = self.fresh.pop().filter(|_| self.steps < deadline) {
            let frequency = |lit: &Lit| self.count(*lit) + self.count(!*lit);
            let rarest = self.lits(id).iter().copied().min_by_key(frequency);
            let Some(rarest) = rarest.filter(|lit| frequency(lit) <= MAX_SUBSUMPTION_CANDIDATES) else { continue };
            let Clause { len, signature, .. } = self.clauses[id as usize];
            let may_fit = |&other: &u32| {
                let clause = self.clauses[other as usize];
                signature & !clause.signature == 0 && clause.len >= len && other != id
            };
            let (with, against) = (&self.occurrences[rarest], &self.occurrences[!rarest]);
            candidates.extend(with.iter().chain(against).copied().filter(may_fit));
            self.steps += 1 + (with.len() + against.len()) as u64 / 4;
            self.mark(id, true);
            for other in candidates.drain(..) {
                self.steps += 1;
                let shared = self.lits(other).iter().filter(|&&lit| self.marks[lit]).count();
                shorter.clear();
                shorter.extend(self.lits(other).iter().filter(|&&lit| !self.marks[!lit]));
                let opposed = self.lits(other).len() - shorter.len();
                if shared == len as usize {
                    self.remove(other);
                } else if shared + 1 == len as usize && opposed == 1 && !shorter.is_empty() {
                    self.remove(other);
                    self.add(&shorter);
                }
            }
            self.mark(id, false);
        }
        self.fresh.clear();
    }
}
