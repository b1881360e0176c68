//! The loader parses the basis, and then a file with all the files that it uses.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Author, Definition, DefinitionKind, Syntax};
use super::errors::{files, syntax};
use super::{basis, look_alike, parser};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::os::files::identity;
use crate::base::source::{FileId, Origin, Sources, Span};
use crate::front::common::parse_tree::NoSink;
use crate::front::{Foreign, Language};

/// Files that each use the next one twice make a program of exponential size, so there are limits
/// on how often `use` is followed, and on the text that it brings in, counted at each `use`.
const MAX_USES: usize = 10_000;
const MAX_USED_MIB: usize = 64;

/// Starts a syntax tree with the predefined functions and the names of the primitives.
pub fn basis(sources: &mut Sources) -> Syntax {
    let file = sources
        .add("<basis>", include_bytes!("basis.imp").into())
        .expect("the basis is text, and is added before the sources grow large");
    let mut syntax = Syntax::default();
    parser::parse(&sources[file], false, &mut syntax, &mut NoSink, &mut Diagnostics::default());
    syntax.functions.values_mut().for_each(|function| function.author = Author::Basis);
    basis::names().for_each(|name| _ = syntax.names.intern(name));
    syntax
}

pub fn load(
    sources: &mut Sources,
    file: FileId,
    strict: bool,
    syntax: &mut Syntax,
    diagnostics: &mut Diagnostics,
) -> Vec<Definition> {
    let mut loader = Loader {
        known: sources[file].path().map(|path| (identity(path), file)).into_iter().collect(),
        sources,
        strict,
        syntax,
        diagnostics,
        states: FxHashMap::default(),
        reported: FxHashSet::default(),
        uses: 0,
        used_bytes: 0,
    };
    let mut definitions = loader.file(file);
    loader.reject_look_alikes(&mut definitions);
    definitions
}

/// Looks for a used file in the current directory, then beside the using file.
pub fn locate(sources: &Sources, user: FileId, name: &str) -> Option<PathBuf> {
    let beside = sources[user].path().and_then(Path::parent).map(|folder| folder.join(name));
    std::iter::once(PathBuf::from(name)).chain(beside).find(|path| sources.can_load(path))
}

struct Loader<'a> {
    sources: &'a mut Sources,
    strict: bool,
    syntax: &'a mut Syntax,
    diagnostics: &'a mut Diagnostics,
    known: FxHashMap<PathBuf, FileId>,
    states: FxHashMap<FileId, State>,
    /// Errors have been reported at these places. A file that is used twice gets its errors only
    /// once.
    reported: FxHashSet<Span>,
    uses: usize,
    used_bytes: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    BeingRead,
    Read,
}

impl Loader<'_> {
    /// Parses a file and follows its `use`s. A file is parsed anew at each `use`, because each one
    /// defines functions of its own.
    fn file(&mut self, file: FileId) -> Vec<Definition> {
        let is_repeat = self.states.insert(file, State::BeingRead).is_some();
        let diagnostics =
            if is_repeat { &mut Diagnostics::default() } else { &mut *self.diagnostics };
        let source = &self.sources[file];
        let mut parsed = parser::parse(source, self.strict, self.syntax, &mut NoSink, diagnostics);
        for definition in &mut parsed {
            if let DefinitionKind::Use { file_name, definitions } = &mut definition.kind {
                match self.follow_use(file, *file_name) {
                    Some(used) => *definitions = self.file(used),
                    None => definition.kind = DefinitionKind::Error,
                }
            }
        }
        self.states.insert(file, State::Read);
        parsed
    }

    /// Finds the file that a `use` in the file `user` names. It gives `None` after an error.
    fn follow_use(&mut self, user: FileId, name: Span) -> Option<FileId> {
        if self.is_past_limit() {
            return None;
        }
        let error = match self.open(user, name) {
            Ok(file) if self.states.get(&file) == Some(&State::BeingRead) => {
                files::use_cycle(name, self.sources[file].name(), file == user)
            }
            Ok(file)
                if let Some(foreign) =
                    Foreign::of(&self.sources[file], Some(Language::Impcore)) =>
            {
                files::unusable_file(name, foreign.refusal(&self.sources[file]))
            }
            Ok(file) => {
                self.uses += 1;
                self.used_bytes += self.sources[file].text().len();
                if !self.is_past_limit() {
                    return Some(file);
                }
                files::too_much_used(name, MAX_USES, MAX_USED_MIB)
            }
            Err(error) => *error,
        };
        if self.reported.insert(name) {
            self.diagnostics.error(|| error);
        }
        None
    }

    /// Turns each definition that uses a look-alike into an error. Any file may define such a name,
    /// so all of them must have been parsed.
    fn reject_look_alikes(&mut self, definitions: &mut [Definition]) {
        for definition in definitions {
            if let DefinitionKind::Use { definitions, .. } = &mut definition.kind {
                self.reject_look_alikes(definitions);
            }
            let mut expressions = definition.expressions(self.syntax).into_iter();
            if let Some(span) = expressions.find_map(|id| look_alike::find(id, self.syntax)) {
                definition.kind = DefinitionKind::Error;
                if self.reported.insert(span) {
                    self.diagnostics.error(|| syntax::look_alike(span, self.sources.text(span)));
                }
            }
        }
    }

    fn is_past_limit(&self) -> bool {
        self.uses > MAX_USES || self.used_bytes > MAX_USED_MIB << 20
    }

    fn open(&mut self, user: FileId, name: Span) -> Result<FileId, Box<Diagnostic>> {
        let text = self.sources.text(name);
        let folder = self.sources[user].path().and_then(Path::parent);
        let find = |name: &str| locate(self.sources, user, name);
        let Some(path) = find(text) else {
            let guesses =
                [text.trim_matches(['"', '\'', '“', '”']).to_owned(), format!("{text}.imp")];
            let meant = guesses.into_iter().find(|guess| find(guess).is_some());
            let error = files::missing_file(name, text, folder, meant.as_deref());
            let limit = "in the explorer, `use` reaches only the folder of the file that is served";
            return Err(if self.sources.is_confined() { error.note(limit) } else { error }.into());
        };
        let identity = identity(&path);
        if let Some(&file) = self.known.get(&identity) {
            return Ok(file);
        }
        let loaded = self.sources.load(&Origin::File(path));
        let file = loaded.map_err(|error| files::unusable_file(name, error.into()))?;
        self.known.insert(identity, file);
        Ok(file)
    }
}
