//! `anset abduce`: lists the minimal explanations of a goal.

use std::sync::Arc;

use serde_json::json;

use crate::context::Context;
use crate::format::Format;
use crate::outcome::Outcome;
use crate::resolution::{Break, Listing, Program};

#[derive(clap::Args)]
#[command(after_help = "The program declares hypotheses with `abducible_predicate(name).`\nand constraints with \
    `false :- Body.`\n\nExample:\n  anset abduce examples/abduction/wet-grass.pl --goal wet_grass")]
pub struct Arguments {
    /// What to explain
    #[arg(short, long, allow_hyphen_values = true)]
    goal: String,
    /// Stop after this many explanations; 0 is all
    #[arg(short = 'n', long, value_name = "N", default_value = "0")]
    explanations: u64,
    /// text or json
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
    format: Format,
    #[command(flatten)]
    program: Program,
}

pub fn run(arguments: Arguments, context: &Context) -> Outcome {
    context.limit(&arguments.program.limits);
    let listing = Listing::open(arguments.format, "explanations", context);
    listing.close(list(&arguments, &listing, context), "No explanation.", context)
}

/// Tells whether there are no more explanations.
fn list(arguments: &Arguments, listing: &Arc<Listing>, context: &Context) -> Result<bool, Break> {
    let mut session = arguments.program.load(listing.program_output(), context)?;
    let mut explanations = session.run(|engine| engine.abduce(&arguments.goal))?;
    session.engine.finish_line()?;
    while let Some(atoms) = session.run(|_| explanations.next_explanation())? {
        let number = listing.count() + 1;
        let text = || if atoms.is_empty() { "nothing needs to be assumed".into() } else { atoms.join(", ") };
        listing.add(|| format!("Explanation {number}: {}", text()), || json!(atoms))?;
        if number == arguments.explanations {
            return Ok(false);
        }
    }
    Ok(true)
}
