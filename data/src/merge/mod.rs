//! What the results of `--part` runs add up to.
//!
//! The parts are disjoint, also under projection, so their answer sets are never compared: only which parts there
//! are, and how they ended.

mod saved;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use saved::{Answer, Consequences, Part, Saved, Status};

use crate::Problem;

/// What keeps a merged result from being complete.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Faults {
    /// Ranges of parts, both ends included.
    pub missing: Vec<(u32, u32)>,
    pub unfinished: Vec<Problem>,
    pub repeated: Vec<Problem>,
    pub foreign: Vec<Problem>,
}

#[derive(Clone, Debug)]
pub struct Merged {
    /// Into how many parts the search was cut; zero if no file says.
    pub parts: u32,
    /// The places of the files whose answer sets belong to the result, in the order of their parts.
    pub sources: Vec<usize>,
    pub status: Status,
    pub count: u64,
    pub complete: bool,
    /// Whether the result is all that was asked for, which a single answer set can be.
    pub suffices: bool,
    pub cost: Vec<i64>,
    pub consequences: Option<Consequences>,
    pub faults: Faults,
}

/// Merges results, each with the name of its file. The search that most of them belong to is the one that counts.
pub fn merge(results: &[(String, Saved)]) -> Merged {
    let mut faults = Faults::default();
    let (search, chosen) = choose(results, &mut faults);
    let (parts, asked) = search.map_or((0, 0), |part| (part.of, part.models));
    let all = || chosen.values().map(|&place| &results[place].1);
    let cost = all().map(|saved| &saved.cost).filter(|cost| !cost.is_empty()).min().cloned().unwrap_or_default();
    let consequences = all().find_map(|saved| saved.consequences);
    let is_plain = cost.is_empty() && consequences.is_none();

    let mut next = 1;
    for index in chosen.keys().map(|&index| u64::from(index)).chain([u64::from(parts) + 1]) {
        faults.missing.extend((next < index).then(|| (next as u32, (index - 1) as u32)));
        next = index + 1;
    }
    for (index, &place) in &chosen {
        let (file, saved) = &results[place];
        faults
            .unfinished
            .extend(shortfall(saved).map(|cause| problem(file, format!("part {index} is unfinished: {cause}"))));
    }

    // A file that is cut short does not say what its answer sets stand for, so it adds nothing.
    let counts = |saved: &Saved| saved.status.is_some() && saved.count > 0 && saved.cost == cost;
    let sources: Vec<_> = chosen.values().copied().filter(|&place| counts(&results[place].1)).collect();
    let found = sources.iter().fold(0u64, |sum, &place| sum.saturating_add(results[place].1.count));
    let count = match (consequences, asked) {
        (Some(_), _) => found.min(1),
        (None, 1..) if !is_plain => found.min(asked),
        _ => found,
    };
    let is_sound = faults == Faults::default();
    let complete = is_sound && all().all(|saved| saved.complete);
    let status = match (found, is_sound) {
        (0, _) if complete => Status::Unsatisfiable,
        (0, _) => Status::Unknown,
        (_, true) if !cost.is_empty() => Status::Optimal,
        _ => Status::Satisfiable,
    };
    let suffices = is_sound || (is_plain && asked > 0 && count >= asked && faults.foreign.is_empty());
    Merged { parts, sources, status, count, complete, suffices, cost, consequences, faults }
}

/// The commonest search, and for each of its parts the place of the file that got furthest.
fn choose<'a>(results: &'a [(String, Saved)], faults: &mut Faults) -> (Option<&'a Part>, BTreeMap<u32, usize>) {
    let key = |part: &'a Part| (&part.fingerprint, part.of, part.models);
    let parts = || results.iter().filter_map(|(_, saved)| saved.part.as_ref());
    let mut votes = BTreeMap::new();
    parts().for_each(|part| *votes.entry(key(part)).or_insert(0) += 1);
    let search = parts().rev().max_by_key(|part| votes[&key(part)]);
    let mut chosen = BTreeMap::new();
    for (place, (file, saved)) in results.iter().enumerate() {
        let Some((part, search)) = saved.part.as_ref().zip(search) else {
            match saved.status {
                None | Some(Status::Unknown) => faults.unfinished.push(problem(file, "unfinished: it names no part")),
                Some(_) => faults.foreign.push(problem(file, "foreign: this run had no --part")),
            }
            continue;
        };
        if let Some(difference) = difference(part, search) {
            faults.foreign.push(problem(file, format!("part {} is foreign: {difference}", part.index)));
            continue;
        }
        let kept = chosen.entry(part.index).or_insert(place);
        if *kept != place {
            let (other_file, other) = &results[*kept];
            faults.repeated.push(problem(file, format!("part {} is repeated: {other_file} has it too", part.index)));
            let progress = |saved: &Saved| (shortfall(saved).is_none(), saved.status.is_some(), saved.count);
            if progress(saved) > progress(other) {
                *kept = place;
            }
        }
    }
    (search, chosen)
}

fn difference(part: &Part, search: &Part) -> Option<String> {
    if part.of != search.of || !(1..=search.of).contains(&part.index) {
        Some(format!("it is one of {}, not of {}", part.of, search.of))
    } else if part.fingerprint != search.fingerprint {
        Some("it comes from another program, other options or another release".to_owned())
    } else {
        (part.models != search.models).then(|| format!("it ran with -n {}, not -n {}", part.models, search.models))
    }
}

/// Why a run did less than it was asked to, if it did.
fn shortfall(saved: &Saved) -> Option<String> {
    let asked = saved.part.as_ref().map_or(0, |part| part.models);
    let has_enough = saved.cost.is_empty() && saved.consequences.is_none() && asked > 0 && saved.count >= asked;
    match (saved.status, &saved.stopped) {
        (None, _) => Some("the file is cut short".to_owned()),
        _ if saved.complete || has_enough => None,
        (_, Some(cause)) => Some(format!("it was stopped ({cause})")),
        (Some(Status::Optimal), None) if asked > 0 => None,
        (_, None) => Some("its search did not reach the end".to_owned()),
    }
}

fn problem(file: &str, message: impl Into<String>) -> Problem {
    Problem { file: file.to_owned(), line: None, message: message.into() }
}
