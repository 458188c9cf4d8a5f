//! `--stats`: the solver's counters, under clingo's names where it has the same.

use anset_solver::Statistics;
use serde_json::{Value, json};

/// The lines about the search, and those about the program.
pub fn groups(counters: &Statistics) -> [Vec<(&'static str, String)>; 2] {
    let lines =
        |lines: &[(&'static str, u64)]| lines.iter().map(|&(label, count)| (label, count.to_string())).collect();
    let search = lines(&[
        ("Choices", counters.choices),
        ("Conflicts", counters.conflicts),
        ("Restarts", counters.restarts),
        ("Propagations", counters.propagations),
        ("Unfounded", counters.unfounded_sets),
        ("Stab. Tests", counters.minimality_checks),
    ]);
    let mut program: Vec<_> = lines(&[
        ("Rules", counters.rules),
        ("Atoms", counters.atoms),
        ("Variables", counters.variables),
        ("  Eliminated", counters.eliminated_variables),
        ("Constraints", constraints(counters)),
        ("  Binary", counters.binary_clauses),
        ("  Weight", counters.weight_constraints),
    ]);
    program.push(("Tight", if counters.loop_atoms == 0 { "Yes" } else { "No" }.into()));
    [search, program]
}

pub fn json(counters: &Statistics) -> Value {
    json!({
        "Core": {
            "Choices": counters.choices,
            "Conflicts": counters.conflicts,
            "Restarts": counters.restarts,
            "Propagations": counters.propagations,
            "UnfoundedSets": counters.unfounded_sets,
            "StabilityTests": counters.minimality_checks,
        },
        "LP": {
            "Rules": {"Original": counters.rules},
            "Atoms": counters.atoms,
            "Tight": if counters.loop_atoms == 0 { "yes" } else { "no" },
        },
        "Problem": {
            "Variables": counters.variables,
            "Eliminated": counters.eliminated_variables,
            "Constraints": {"Sum": constraints(counters), "Binary": counters.binary_clauses},
        },
    })
}

fn constraints(counters: &Statistics) -> u64 {
    counters.binary_clauses + counters.long_clauses + counters.weight_constraints
}
