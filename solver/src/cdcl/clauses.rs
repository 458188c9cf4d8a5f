//! The clause database, and the lists by which a literal finds the constraints that it affects.
//!
//! Binary clauses live only in implication lists. New problem clauses wait until [`Clauses::attach_new`], so that
//! millions of them are laid out in one pass.

use smallvec::SmallVec;

use super::arena::Section;
use super::{Arena, ClauseRef, Flags, Trail};
use crate::base::{Groups, Lists, Lit};
use crate::propagators::EntryId;

/// An item in the list of a literal whose truth concerns a constraint.
#[derive(Clone, Copy, Default, Debug)]
pub struct Watch {
    /// While this is true, the constraint needs no visit. It is `Lit::FALSE` for all but clauses.
    pub blocker: Lit,
    target: u32,
}

const _: () = assert!(size_of::<Watch>() == 8);

pub enum Watched {
    Clause(ClauseRef),
    /// A group of [`Clauses::exclusions`].
    Exclusion(u32),
    Sum(EntryId),
}

impl Watch {
    #[inline]
    pub fn clause(clause: ClauseRef, blocker: Lit) -> Self {
        Self { blocker, target: clause.0 }
    }

    pub fn exclusion(group: u32) -> Self {
        Self { blocker: Lit::FALSE, target: group << 1 }
    }

    pub fn sum(entry: EntryId) -> Self {
        Self { blocker: Lit::FALSE, target: entry.0 << 1 | 1 }
    }

    #[inline]
    pub fn watched(self) -> Watched {
        if self.blocker != Lit::FALSE {
            Watched::Clause(ClauseRef(self.target))
        } else if self.target & 1 == 0 {
            Watched::Exclusion(self.target >> 1)
        } else {
            Watched::Sum(EntryId(self.target >> 1))
        }
    }
}

/// Clauses that one thread has staged. The long ones reach from `start` to that of the next batch.
#[derive(Clone, Debug)]
pub struct Batch {
    pub binaries: Vec<[Lit; 2]>,
    pub start: ClauseRef,
}

#[derive(Clone, Default, Debug)]
pub struct Clauses {
    pub arena: Arena,
    /// For each literal, those that binary clauses make true with it.
    pub implied: Lists<Lit>,
    /// For each literal, the constraints to visit when it becomes true.
    pub watches: Lists<Watch>,
    /// Groups of literals of which at most one is true. They need no state, and their reasons are binary.
    pub exclusions: Groups<Lit>,
    /// No learnt clause lies before this.
    pub first_learnt: ClauseRef,
    /// A clause that a stronger one will replace.
    pub provisional: Option<ClauseRef>,
    new_binaries: Vec<[Lit; 2]>,
    new_batches: Vec<Batch>,
    first_new: ClauseRef,
}

impl Clauses {
    /// Takes a clause of two or more distinct literals, which propagation does not see yet.
    #[inline]
    pub fn stage(&mut self, lits: &[Lit], flags: Flags) -> Option<ClauseRef> {
        if let &[first, second] = lits {
            self.stage_binary(first, second);
            return None;
        }
        let only_problem_clauses = !flags.learnt && self.first_learnt == self.arena.end();
        let clause = self.arena.add(lits, flags);
        if only_problem_clauses {
            self.first_learnt = self.arena.end();
        }
        Some(clause)
    }

    #[inline]
    pub fn stage_binary(&mut self, first: Lit, second: Lit) {
        self.new_binaries.push([first, second]);
    }

    /// Lets `fill` stage problem clauses, with a section of the given size for each batch.
    pub fn stage_batches(
        &mut self,
        sizes: impl Iterator<Item = usize> + Clone,
        fill: impl FnOnce(Vec<Section>) -> Vec<Batch>,
    ) {
        let only_problem_clauses = self.first_learnt == self.arena.end();
        self.new_batches.extend(fill(self.arena.sections(sizes)));
        if only_problem_clauses {
            self.first_learnt = self.arena.end();
        }
    }

    /// Takes as many threads as have staged batches.
    pub fn attach_new(&mut self, variables: usize) {
        self.implied.cover(variables);
        self.watches.cover(variables);
        let (count, threads, end) = (self.new_binary_count(), self.new_batches.len(), self.arena.end());
        let singles = Batch { binaries: std::mem::take(&mut self.new_binaries), start: self.first_new };
        let batches: SmallVec<[_; 2]> = [singles].into_iter().chain(self.new_batches.drain(..)).collect();
        let implications = |&[first, second]: &[Lit; 2]| [(!first, second), (!second, first)];
        let parts: SmallVec<[_; 2]> = batches.iter().map(|it| it.binaries.iter().flat_map(implications)).collect();
        self.implied.extend_in_parts(2 * count, &parts, threads);
        drop(parts);

        let cuts: SmallVec<[_; 3]> = batches.into_iter().map(|batch| batch.start).chain([end]).collect();
        let arena = &self.arena;
        let watches = |cuts: &[_]| arena.iter_between(cuts[0], cuts[1]).flat_map(|clause| watches_of(arena, clause));
        let parts: SmallVec<[_; 2]> = cuts.windows(2).map(watches).collect();
        let most = (end.0 - self.first_new.0) as usize / Arena::words_for(3);
        self.watches.extend_in_parts(2 * most, &parts, threads);
        self.first_new = end;
    }

    pub fn attach_binary(&mut self, first: Lit, second: Lit) {
        self.implied.push(!first, second);
        self.implied.push(!second, first);
    }

    /// Adds a long clause that watches its first two literals at once. No clause may be staged.
    pub fn attach(&mut self, lits: &[Lit], flags: Flags) -> ClauseRef {
        debug_assert_eq!(self.first_new, self.arena.end());
        let clause = self.arena.add(lits, flags);
        for (lit, watch) in watches_of(&self.arena, clause) {
            self.watches.push(lit, watch);
        }
        self.first_new = self.arena.end();
        clause
    }

    /// The clause goes at the next collection, and may propagate until then.
    pub fn discard(&mut self, clause: ClauseRef) {
        self.arena.update(clause, |flags| flags.garbage = true);
    }

    pub fn learnt(&self) -> impl Iterator<Item = ClauseRef> {
        self.arena.iter_from(self.first_learnt).filter(|&clause| self.arena.flags(clause).learnt)
    }

    /// About how many words a pass over all clauses reads.
    #[inline]
    pub fn size(&self) -> u64 {
        (self.arena.size() + self.implied.size()) as u64
    }

    /// How many literals the binary clauses and the exclusions make true with `lit`.
    pub fn reach(&self, lit: Lit) -> usize {
        let excluded = |watch: &Watch| match watch.watched() {
            Watched::Exclusion(group) => self.exclusions[group].len() - 1,
            _ => 0,
        };
        self.implied[lit].len() + self.watches[lit].iter().map(excluded).sum::<usize>()
    }

    pub fn binary_count(&self) -> usize {
        self.implied.item_count() / 2 + self.new_binary_count()
    }

    fn new_binary_count(&self) -> usize {
        self.new_binaries.len() + self.new_batches.iter().map(|batch| batch.binaries.len()).sum::<usize>()
    }

    /// Each binary clause once.
    pub fn binaries<'a>(&'a self, trail: &Trail) -> impl Iterator<Item = [Lit; 2]> + Clone + use<'a> {
        trail.all_lits().flat_map(|first| {
            self.implied[!first].iter().filter(move |&&second| first < second).map(move |&second| [first, second])
        })
    }

    /// Frees the discarded clauses among the learnt ones, but for those that are reasons.
    pub fn collect_garbage(&mut self, trail: &mut Trail) {
        trail.update_reason_clauses(|&mut clause| self.arena.update(clause, |flags| flags.garbage = false));
        self.arena.compact(self.first_learnt, |moves| {
            trail.update_reason_clauses(|clause| *clause = moves.of(*clause).expect("reasons are kept"));
            self.provisional = self.provisional.and_then(|clause| moves.of(clause));
            self.watches.retain(|_, watch| match watch.watched() {
                Watched::Clause(clause) => moves.of(clause).map(|moved| watch.target = moved.0).is_some(),
                _ => true,
            });
        });
        self.first_new = self.arena.end();
        self.watches.tidy();
        self.implied.tidy();
    }

    /// Takes out all long clauses, so that what is to stay of them can be staged again. Only at the root.
    pub fn take_long(&mut self) -> Arena {
        self.watches.retain(|_, watch| !matches!(watch.watched(), Watched::Clause(_)));
        (self.first_learnt, self.first_new, self.provisional) = Default::default();
        std::mem::take(&mut self.arena)
    }
}

fn watches_of(arena: &Arena, clause: ClauseRef) -> [(Lit, Watch); 2] {
    let lits = arena.lits(clause);
    [(!lits[0], Watch::clause(clause, lits[1])), (!lits[1], Watch::clause(clause, lits[0]))]
}
