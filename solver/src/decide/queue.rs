//! VMTF: the variables stand in a queue, and those of a conflict move to its front.

use crate::base::{Key, Table, Var};
use crate::cdcl::Trail;

#[derive(Clone, Copy, Debug)]
struct Links {
    behind: Var,
    ahead: Var,
}

/// The constant variable closes the ring: it is behind the last and ahead of the first.
#[derive(Clone, Debug)]
pub struct Queue {
    links: Table<Var, Links>,
    /// They rise towards the front.
    stamps: Table<Var, u32>,
    /// All variables ahead of this one are assigned.
    cursor: Var,
}

impl Default for Queue {
    fn default() -> Self {
        let links = Table::filled(1, Links { behind: Var::CONSTANT, ahead: Var::CONSTANT });
        Self { links, stamps: Table::filled(1, 0), cursor: Var::CONSTANT }
    }
}

impl Queue {
    /// Puts new variables at the front, the last one foremost.
    pub fn admit(&mut self, variables: usize, new: impl Iterator<Item = Var>) {
        self.links.resize(variables, Links { behind: Var::CONSTANT, ahead: Var::CONSTANT });
        self.stamps.resize(variables, 0);
        new.for_each(|var| self.push_front(var));
        self.rewind();
    }

    #[inline]
    pub fn stamp(&self, var: Var) -> u32 {
        self.stamps[var]
    }

    /// Moves assigned variables to the front, where they keep their order.
    pub fn bump(&mut self, vars: &mut [Var]) {
        vars.sort_unstable_by_key(|&var| self.stamps[var]);
        for &mut var in vars {
            let Links { behind, ahead } = self.links[var];
            if self.cursor == var {
                self.cursor = behind;
            }
            self.links[behind].ahead = ahead;
            self.links[ahead].behind = behind;
            self.push_front(var);
        }
    }

    #[inline]
    pub fn reopen(&mut self, var: Var) {
        if self.stamps[var] > self.stamps[self.cursor] {
            self.cursor = var;
        }
    }

    /// Forgets which variables are assigned.
    pub fn rewind(&mut self) {
        self.cursor = self.links[Var::CONSTANT].behind;
    }

    /// Some variable must be open.
    #[inline]
    pub fn best(&mut self, trail: &Trail) -> Var {
        while !trail.is_open(self.cursor.positive()) {
            self.cursor = self.links[self.cursor].behind;
        }
        self.cursor
    }

    #[inline]
    fn push_front(&mut self, var: Var) {
        let front = self.links[Var::CONSTANT].behind;
        if self.stamps[front] == u32::MAX {
            self.renumber();
        }
        self.stamps[var] = self.stamps[front] + 1;
        self.links[var] = Links { behind: front, ahead: Var::CONSTANT };
        self.links[front].ahead = var;
        self.links[Var::CONSTANT].behind = var;
    }

    #[cold]
    fn renumber(&mut self) {
        let ring = std::iter::successors(Some(Var::CONSTANT), |&var| {
            Some(self.links[var].ahead).filter(|ahead| ahead.index() > 0)
        });
        ring.zip(0..).for_each(|(var, stamp)| self.stamps[var] = stamp);
    }
}
