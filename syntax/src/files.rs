//! Finds and reads the files of a program, each once however many dialects are tried on it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Diagnostic, Input, Source, Sources, Span};

#[derive(Clone)]
pub(crate) struct File {
    pub source: Arc<Source>,
    /// The path as it was given.
    pub path: Option<PathBuf>,
    /// The same for every path that leads to this file.
    pub identity: Option<PathBuf>,
}

pub(crate) struct Files<'a> {
    pub sources: &'a mut Sources,
    /// Warnings about encodings, which hold in every dialect.
    pub warnings: Vec<Diagnostic>,
    known: FxHashMap<PathBuf, File>,
}

impl<'a> Files<'a> {
    pub fn new(sources: &'a mut Sources) -> Self {
        Self { sources, warnings: Vec::new(), known: FxHashMap::default() }
    }

    pub fn open(&mut self, input: Input, origin: Span) -> Result<File, Box<Diagnostic>> {
        let path = input.path.clone();
        let identity = path.as_ref().and_then(|path| path.canonicalize().ok());
        let Some(source) = input.open(origin, self.sources, &mut self.warnings) else {
            return Err(self.warnings.pop().expect("a failure leaves its error").into());
        };
        let file = File { source, path, identity };
        if let Some(identity) = &file.identity {
            self.known.insert(identity.clone(), file.clone());
        }
        Ok(file)
    }

    /// Looks where clingo does: in the working folder, beside the including file, and along `CLINGOPATH`.
    pub fn include(&mut self, name: &str, origin: Span, includer: &File) -> Result<File, Box<Diagnostic>> {
        let beside = includer.path.as_deref().and_then(Path::parent).map(Path::to_path_buf);
        let search_path = std::env::var_os("CLINGOPATH").unwrap_or_default();
        let folders = std::iter::once(PathBuf::new()).chain(beside).chain(std::env::split_paths(&search_path));
        let path = folders.map(|folder| folder.join(name)).find(|path| path.exists()).unwrap_or_else(|| name.into());
        if let Some(file) = path.canonicalize().ok().and_then(|identity| self.known.get(&identity)) {
            return Ok(file.clone());
        }
        let input = Input::file(&path).map_err(|cause| {
            let error = Diagnostic::error(origin, "file could not be opened:").subject(name);
            match cause.kind() {
                std::io::ErrorKind::NotFound => error.help("it is neither in the working folder nor beside this file"),
                _ => error.label(origin, cause.to_string()),
            }
        })?;
        self.open(input, origin)
    }
}
