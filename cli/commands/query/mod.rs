//! `anset query`: answers a goal by resolution.

mod prompt;

use std::sync::Arc;

use anset::internal::answer_as_json;
use anset_query::Answer;

use crate::context::Context;
use crate::format::Format;
use crate::outcome::{Failure, Outcome};
use crate::resolution::{Break, Listing, Program};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  anset query family.pl --goal 'ancestor(X, ada)'\n  \
    anset query graph.lp --table path/2 --goal 'path(a, Y)' --format json\n  anset query family.pl")]
pub struct Arguments {
    /// What to prove; without it, there is a prompt
    #[arg(short, long, allow_hyphen_values = true)]
    goal: Option<String>,
    /// Stop after this many answers; 0 is all
    #[arg(short = 'n', long, value_name = "N", default_value = "0", requires = "goal")]
    answers: u64,
    /// text or json
    #[arg(long, value_enum, default_value = "text", hide_possible_values = true)]
    format: Format,
    #[command(flatten)]
    program: Program,
}

pub fn run(arguments: Arguments, context: &Context) -> Outcome {
    context.limit(&arguments.program.limits);
    match (&arguments.goal, arguments.format) {
        (None, Format::Text) => prompt::run(&arguments.program, context),
        (None, Format::Json) => Err(Failure::message("--format json needs --goal")),
        (Some(goal), format) => {
            let listing = Listing::open(format, "answers", context);
            listing.close(list(goal, &arguments, &listing, context), "false.", context)
        }
    }
}

/// Tells whether there are no more answers.
fn list(goal: &str, arguments: &Arguments, listing: &Arc<Listing>, context: &Context) -> Result<bool, Break> {
    let mut session = arguments.program.load(listing.program_output(), context)?;
    session.run(|engine| {
        engine.note_unused_constraints();
        engine.ask(goal)
    })?;
    loop {
        let answer = session.run(|engine| engine.next_answer());
        session.engine.finish_line()?;
        let Some(answer) = answer? else { return Ok(true) };
        listing.add(|| format!("{}.", as_text(&answer, ", ")), || answer_as_json(&answer))?;
        if listing.count() == arguments.answers {
            return Ok(answer.is_last);
        }
    }
}

fn as_text(answer: &Answer, separator: &str) -> String {
    let mut parts: Vec<_> = answer.equations.iter().map(String::as_str).collect();
    parts.extend(if answer.is_undefined { Some("undefined") } else { parts.is_empty().then_some("true") });
    parts.join(separator)
}
