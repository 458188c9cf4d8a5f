//! Directives: most run as goals, and those that load files or wait for the end of loading are known here.

use std::path::Path;

use anset_syntax::prolog::Style;
use anset_syntax::{Diagnostic, Input, Severity, Span, Warning};
use anset_terms::Cell;
use anset_terms::heap::Stored;

use super::library;
use crate::engine::{Engine, Failure};
use crate::names::NIL;

/// How deeply files may load each other.
const MOST_NESTED: usize = 64;

impl Engine {
    pub(super) fn directive(&mut self, goal: Cell, span: Span, file: Option<&Path>) -> Result<(), Failure> {
        self.loader.asp_operators = None;
        if self.load_if_asked(goal, file)? {
            return Ok(());
        }
        let (name, parts) = self.machine.parts(goal);
        if let ("initialization", &[goal, ref when @ ..]) = (name, &parts[..]) {
            let entry = (self.store(goal)?, span);
            match when.first().map(|&when| self.machine.parts(when).0) {
                Some("main") => self.loader.main = Some(entry),
                Some("now") => _ = self.run_stored(&entry.0, span)?,
                _ => self.loader.initializations.push(entry),
            }
            return Ok(());
        }
        if let Some(key) = self.machine.predicate_key(goal)
            && self.machine.database.visible(key).is_none()
        {
            let indicator = self.machine.indicator(key);
            let message = format!("unknown directive {}, which is ignored", self.machine.brief(indicator));
            let warning = Diagnostic::new(Severity::Warning(Warning::Other), span, message);
            self.diagnostics.push(self.machine.with_suggestion(warning, key));
            return Ok(());
        }
        let goal = self.store(goal)?;
        self.run_stored(&goal, span).map(|_| ())
    }

    pub(super) fn run_stored(&mut self, goal: &Stored, span: Span) -> Result<bool, Failure> {
        self.machine.reset();
        self.asked_at = span;
        let goal = self.machine.heap.copy_in(goal.cells());
        let has_succeeded = self.once(goal, NIL)?.is_some();
        if !has_succeeded {
            self.warn(span, "this directive has failed".into());
        }
        Ok(has_succeeded)
    }

    /// Loads the files that a goal such as `consult(File)` names, beside `file`. Tells whether it is such a goal.
    pub(crate) fn load_if_asked(&mut self, goal: Cell, file: Option<&Path>) -> Result<bool, Failure> {
        let (name, parts) = self.machine.parts(goal);
        let named = match (name, &parts[..]) {
            ("[|]", _) => goal,
            ("consult" | "ensure_loaded" | "include" | "use_module" | "#include", &[named])
            | ("use_module", &[named, _]) => named,
            _ => return Ok(false),
        };
        if self.machine.predicate_key(goal).is_some_and(|key| self.machine.database.is_defined_by_user(key)) {
            return Ok(false);
        }
        let (span, mut paths) = (self.asked_at, Vec::new());
        for item in self.machine.items(named).unwrap_or_else(|_| vec![named]) {
            match self.machine.parts(item) {
                ("library", parts) if parts.len() == 1 => {
                    let name = self.machine.brief(parts[0]);
                    if !library::KNOWN.contains(&name.as_str()) {
                        self.warn(span, format!("there is no library {name}, so its predicates are unknown"));
                    }
                }
                _ => paths.push(self.machine.text_of(item, Style::PLAIN).unwrap_or_default()),
            }
        }
        let folder = file.and_then(Path::parent).unwrap_or(Path::new(""));
        paths.into_iter().try_for_each(|path| self.load_nested(&folder.join(path), span)).map(|()| true)
    }

    /// The path may lack its `.pl`.
    fn load_nested(&mut self, path: &Path, origin: Span) -> Result<(), Failure> {
        let completed = path.with_added_extension("pl");
        let path = if !path.is_file() && completed.is_file() { &completed } else { path };
        let input = match self.loader.depth {
            ..MOST_NESTED => Input::file(path).map_err(|error| error.to_string()),
            _ => Err("files are nested too deeply".into()),
        };
        let unreadable = |cause| Diagnostic::error(origin, format!("cannot read {}: {cause}", path.display()));
        let input = input.map_err(|cause| self.fail(unreadable(cause)))?;
        self.loader.depth += 1;
        let result = self.load(input, origin);
        self.loader.depth -= 1;
        result
    }
}
