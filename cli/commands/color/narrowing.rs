//! Closing the gap between the best colouring and the lower bound.
//!
//! Three searches take turns: tabu search and the solver try one colour fewer than the best, and the solver tries the
//! lower bound, to raise it. Turns are measured in work, not in time, so runs repeat exactly.

use anset_data::graph::Graph;
use anset_data::graph::coloring::{Coloring, Encoder, Tabu};

use super::bounds::Bounds;
use crate::context::Context;
use crate::graph::{Listing, Options, Search, Step, wrong_solution};
use crate::outcome::Failure;

const CONFLICTS_A_TURN: u64 = 2000;
const TABU_WORK_A_TURN: u64 = 10_000_000;
/// For each edge and colour, tabu search first gets about the time that grounding would take.
const TABU_HEAD_START: u64 = 200;

pub struct Narrowing<'a> {
    pub graph: &'a Graph,
    pub encoder: &'a Encoder<'a>,
    pub listing: &'a Listing<Bounds>,
    pub options: &'a Options,
    pub context: &'a Context,
}

/// Whether so many colours suffice, as a question to the solver. It is ground when it is first asked.
struct Question {
    palette: usize,
    search: Option<Search>,
}

enum Reply {
    Yes(Coloring),
    No,
    Open,
}

impl Narrowing<'_> {
    /// The fewest colours; or `allowed`, if it is given and suffices.
    pub fn run(&self, mut best: Coloring, allowed: Option<usize>) -> Result<Option<usize>, Failure> {
        let mut low = Question { palette: self.encoder.clique().len(), search: None };
        while best.count() > allowed.unwrap_or(low.palette) {
            let palette = allowed.unwrap_or(best.count() - 1);
            if palette < low.palette {
                return Ok(None);
            }
            if let Some(better) = self.find(palette, &best, &mut low, allowed.is_none())? {
                best = better;
                self.listing.update(|bounds| bounds.improve(&best));
            }
        }
        Ok(allowed.or(Some(best.count())))
    }

    /// A colouring with at most `palette` colours, or else `low` is raised above that.
    fn find(
        &self,
        palette: usize,
        best: &Coloring,
        low: &mut Question,
        climbs: bool,
    ) -> Result<Option<Coloring>, Failure> {
        let mut tabu = Tabu::new(self.graph, best, palette, self.options.seed);
        let mut tabu_work = TABU_HEAD_START * (self.graph.edges().count() * palette) as u64;
        let mut high = Question { palette, search: None };
        while low.palette <= palette {
            if let Some(found) = tabu.run(std::mem::replace(&mut tabu_work, TABU_WORK_A_TURN)) {
                return self.checked(Some(found), palette).map(Some);
            }
            if low.palette == palette && high.search.is_some() {
                *low = std::mem::replace(&mut high, Question { palette, search: None });
            }
            let asks = [climbs || low.palette == palette, low.palette < palette];
            let mut refuted = None;
            for (question, _) in [&mut *low, &mut high].into_iter().zip(asks).filter(|&(_, is_asked)| is_asked) {
                match self.ask(question)? {
                    Reply::Yes(found) => return Ok(Some(found)),
                    Reply::No => refuted = Some(question.palette),
                    Reply::Open => {}
                }
            }
            if let Some(refuted) = refuted {
                *low = Question { palette: refuted + 1, search: None };
                self.listing.update(|bounds| bounds.lower = low.palette);
            }
        }
        Ok(None)
    }

    fn ask(&self, Question { palette, search }: &mut Question) -> Result<Reply, Failure> {
        let search = match search {
            Some(search) => search,
            None => search.insert(Search::in_turns(
                &self.encoder.program(*palette),
                CONFLICTS_A_TURN,
                self.options,
                self.context,
            )?),
        };
        Ok(match search.next(self.context)? {
            Step::Found(pairs) => Reply::Yes(self.checked(Coloring::from_pairs(self.graph, &pairs), *palette)?),
            Step::Exhausted => Reply::No,
            Step::Paused => Reply::Open,
        })
    }

    pub fn checked(&self, coloring: Option<Coloring>, palette: usize) -> Result<Coloring, Failure> {
        coloring
            .filter(|coloring| coloring.count() <= palette && coloring.is_proper(self.graph))
            .ok_or_else(wrong_solution)
    }
}
