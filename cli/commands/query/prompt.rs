//! The prompt. If standard input is no terminal, it reads the goals from there and prints all their answers.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering::SeqCst;

use rustyline::error::ReadlineError;
use rustyline::history::{DefaultHistory, History};
use rustyline::{
    Cmd, ConditionalEventHandler, Config, DefaultEditor, Event, EventContext, EventHandler, KeyEvent, RepeatCount,
};

use super::as_text;
use crate::console;
use crate::context::{Context, Interruption};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::resolution::{Break, Program, Session};

const GREETING: &str = "End a goal with a full stop. After an answer, ; asks for the next and Enter stops.\n\
    Ctrl-C stops a goal, `make.` loads the files again, and Ctrl-D or `halt.` leaves.\n";

pub fn run(program: &Program, context: &Context) -> Outcome {
    let ending = converse(program, context);
    io::stdout().flush()?;
    match ending {
        Ok(verdict) => Ok(verdict),
        Err(Break::Halt(status)) => context.exit(Ok(status)),
        Err(Break::Failure(failure)) => Err(failure),
    }
}

fn converse(program: &Program, context: &Context) -> Result<Verdict, Break> {
    let mut session = program.load(Box::new(io::stdout()), context)?;
    if let Some(has_succeeded) = session.run(|engine| engine.run_main())? {
        return Ok(if has_succeeded { Verdict::Yes } else { Verdict::No });
    }
    session.engine.finish_line()?;
    let mut lines = Lines::open();
    let mut has_failed = false;
    while let Some(goal) = lines.goal()? {
        let result = if goal.trim() == "make." {
            program.load(Box::new(io::stdout()), context).map(|fresh| session = fresh)
        } else {
            answer(&goal, &mut session, &mut lines)
        };
        match result {
            Err(Break::Failure(Failure::Reported)) => has_failed = true,
            Err(Break::Failure(Failure::Stopped))
                if lines.is_typed() && context.interruption() == Some(Interruption::Signal) =>
            {
                context.stop.store(false, SeqCst);
                console::tell("\nThe goal was stopped.\n");
            }
            other => other?,
        }
    }
    if has_failed && !lines.is_typed() { Err(Failure::Reported.into()) } else { Ok(Verdict::Yes) }
}

fn answer(goal: &str, session: &mut Session, lines: &mut Lines) -> Result<(), Break> {
    session.run(|engine| engine.ask(goal))?;
    loop {
        let answer = session.run(|engine| engine.next_answer());
        session.engine.finish_line()?;
        let Some(answer) = answer? else { return Ok(writeln!(io::stdout(), "false.")?) };
        let text = as_text(&answer, ",\n");
        if answer.is_last {
            return Ok(writeln!(io::stdout(), "{text}.")?);
        }
        if !lines.wants_more(&text)? {
            return Ok(());
        }
    }
}

enum Lines {
    Piped,
    Typed(DefaultHistory),
}

/// An editor keeps Ctrl-C to itself while it exists, so each lasts for one line.
fn read_line(prompt: &str, history: &mut DefaultHistory, keys: Option<Reply>) -> rustyline::Result<String> {
    let mut editor = DefaultEditor::with_history(Config::default(), std::mem::take(history))?;
    if let Some(handler) = keys {
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(handler)));
    }
    let line = editor.readline(prompt);
    *history = std::mem::take(editor.history_mut());
    line
}

/// Makes one key a whole reply.
struct Reply;

impl ConditionalEventHandler for Reply {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let wants_more = [';', ' ', 'n'].iter().any(|&key| event.get(0) == Some(&KeyEvent::from(key)));
        Some(if wants_more { Cmd::AcceptLine } else { Cmd::Interrupt })
    }
}

fn history_file() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".anset_history"))
}

fn unreadable(error: impl std::fmt::Display) -> Failure {
    Failure::message(format!("cannot read a goal: {error}"))
}

impl Lines {
    fn open() -> Self {
        if !io::stdin().is_terminal() {
            return Self::Piped;
        }
        let mut history = DefaultHistory::new();
        // The prompt works without a history, so trouble with its file is passed over.
        _ = history_file().map(|path| history.load(&path));
        console::tell(GREETING);
        Self::Typed(history)
    }

    fn is_typed(&self) -> bool {
        matches!(self, Self::Typed(_))
    }

    /// Lines up to one that ends in a full stop.
    fn goal(&mut self) -> Result<Option<String>, Failure> {
        let mut goal = String::new();
        while !anset_syntax::prolog::has_full_stop(&goal) {
            let line = match self {
                Self::Piped => io::stdin().lock().lines().next().transpose().map_err(unreadable)?,
                Self::Typed(history) => match read_line(if goal.is_empty() { "?- " } else { "|  " }, history, None) {
                    Ok(line) => Some(line),
                    Err(ReadlineError::Eof) => return Ok(None),
                    Err(ReadlineError::Interrupted) => {
                        goal.clear();
                        continue;
                    }
                    Err(error) => return Err(unreadable(error)),
                },
            };
            let Some(line) = line else { return Ok((!goal.is_empty()).then_some(goal)) };
            // A reply that a script gives in advance is not needed, as every answer is printed.
            if !(goal.is_empty() && (matches!(line.trim(), "" | ";" | ".") || line.starts_with('%'))) {
                goal.extend([&line, "\n"]);
            }
        }
        if let Self::Typed(history) = self {
            _ = history.add(goal.trim_end());
            _ = history_file().map(|path| history.append(&path));
        }
        Ok(Some(goal))
    }

    /// Shows an answer that may have a successor.
    fn wants_more(&mut self, answer: &str) -> Result<bool, Failure> {
        let Self::Typed(history) = self else { return Ok(writeln!(io::stdout(), "{answer} ;").map(|()| true)?) };
        // A terminal that cannot give single keys gives a line.
        let is_plain = !console::is_capable(&io::stdin());
        Ok(read_line(&format!("{answer} "), history, Some(Reply)).is_ok_and(|line| !is_plain || line.trim() == ";"))
    }
}
