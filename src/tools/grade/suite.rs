//! Finding the tests: the programs among the files and folders that the user has named.

use std::io;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::case::{INPUT, OUTPUT, companion, is_numbered, place};
use crate::base::diagnostic::counted;
use crate::base::failure::Failure;
use crate::base::source::{Origin, Sources};
use crate::front::Choice;
use crate::front::detect::is_named_like_source;

#[derive(Default)]
pub struct Suite {
    pub programs: IndexSet<PathBuf>,
    /// Everything else that was found, apart from the programs' `.in` and `.out` files.
    pub left_out: IndexSet<PathBuf>,
}

impl Suite {
    /// `expected` is the extension of further files that go with the programs.
    pub fn find(paths: &[PathBuf], expected: Option<&str>) -> Result<Suite, Failure> {
        let kinds = [INPUT, OUTPUT, expected.unwrap_or(OUTPUT)];
        let sources = paths.iter().filter(|path| is_named_like_source(path));
        let stems = IndexSet::<_>::from_iter(sources.map(|path| path.with_extension("")));
        let mut suite = Suite::default();
        for path in paths {
            let cannot_read =
                |error| Failure::error(format!("cannot read `{}`: {error}", path.display()));
            if path.metadata().map_err(cannot_read)?.is_dir() {
                if suite.add_folder(path).map_err(cannot_read)? == 0 {
                    return Err(no_program(path));
                }
            } else {
                // `tests/*` names these too, and they would be taken for wrong programs.
                let is_other =
                    |extension| extension == "md" || kinds.iter().any(|&kind| extension == kind);
                let has_source = stems.contains(&path.with_extension("")) && !is_program(path);
                suite.add(path.clone(), !path.extension().is_some_and(is_other) && !has_source);
            }
        }
        if suite.programs.is_empty() {
            return Err(no_program(&paths[0]));
        }
        let mut places = IndexSet::<_>::default();
        suite.programs.retain(|program| places.insert(place(program)));
        let companions = |program| kinds.map(|kind| companion(program, kind));
        let programs = suite.programs.iter().map(PathBuf::as_path);
        places.extend(programs.flat_map(companions).flatten().map(|path| place(&path)));
        suite.left_out.retain(|path| places.insert(place(path)));
        Ok(suite)
    }

    /// A line that names the files that were left out, if any were.
    pub fn omissions(&self) -> Option<String> {
        const MAX_NAMES: usize = 10;
        let count = self.left_out.len();
        let names = self.left_out.iter().take(MAX_NAMES).map(|path| path.to_string_lossy());
        let names = Vec::from_iter(names.chain((count > MAX_NAMES).then(|| "…".into())));
        (count > 0).then(|| format!("{} left out: {}", counted(count, "file"), names.join(", ")))
    }

    /// Returns the number of programs in and below the folder. It enters no hidden folder, and no
    /// link to a folder, which could lead round in a circle.
    fn add_folder(&mut self, folder: &Path) -> io::Result<usize> {
        let mut entries = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(|entry| entry.file_name());
        let mut count = 0;
        for entry in entries {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            if !is_hidden && entry.file_type()?.is_dir() {
                count += self.add_folder(&entry.path())?;
            } else {
                let is_program = !is_hidden && is_program(&entry.path());
                count += usize::from(is_program);
                self.add(entry.path(), is_program);
            }
        }
        Ok(count)
    }

    fn add(&mut self, path: PathBuf, is_program: bool) {
        if is_program { &mut self.programs } else { &mut self.left_out }.insert(path);
    }
}

/// The course numbers its programs, as in `tiny_01` and `pr3.c01`. Data and executables are
/// numbered too, so the text must give some sign of a language.
fn is_program(path: &Path) -> bool {
    let reads_like_program = || {
        let mut sources = Sources::default();
        let file = sources.load(&Origin::File(path.to_owned()));
        file.is_ok_and(|file| Some(Choice::new(None, &sources[file])) != Choice::of_text(None, ""))
    };
    is_named_like_source(path) || is_numbered(path) && path.is_file() && reads_like_program()
}

fn no_program(path: &Path) -> Failure {
    Failure::error(format!("there is no program in `{}`", path.display()))
        .help("in a folder, the name of a program ends in `.tiny`, `.imp` or a digit")
}
