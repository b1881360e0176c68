//! Whose work is graded, and what its commands have shown so far.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::failure::Failure;

pub struct Submission {
    pub name: String,
    /// Where its commands run, as an absolute path. `None` for the current folder.
    pub folder: Option<PathBuf>,
    record: Mutex<Record>,
}

/// Commands are counted from the first, and only on right programs.
#[derive(Clone, Copy, Default)]
pub struct Record {
    /// The most commands that should have ended with status 0 in one test.
    pub expected: usize,
    /// The most that did.
    pub accepted: usize,
    pub timeouts: usize,
    /// The index of a command that hangs even on a trivial program.
    pub hanging: Option<usize>,
}

impl Submission {
    pub fn here() -> Submission {
        let folder = std::env::current_dir().unwrap_or_default();
        Submission { name: name_of(&folder), folder: None, record: Mutex::default() }
    }

    /// One for each folder that is not hidden, and the paths of all else that is there.
    pub fn all_in(class: &Path) -> Result<(Vec<Submission>, Vec<PathBuf>), Failure> {
        let cannot_read =
            |error| Failure::error(format!("cannot read `{}`: {error}", class.display()));
        let root = std::path::absolute(class).map_err(cannot_read)?;
        let entries = class.read_dir().map_err(cannot_read)?.map(|entry| Ok(entry?.path()));
        let mut paths = entries.collect::<io::Result<Vec<_>>>().map_err(cannot_read)?;
        paths.sort();
        let (folders, others): (Vec<_>, _) =
            paths.into_iter().partition(|path| path.is_dir() && !name_of(path).starts_with('.'));
        if folders.is_empty() {
            return Err(Failure::error(format!("there is no submission in `{}`", class.display()))
                .help("each is a folder of its own, so unpack any archives"));
        }
        let submissions = folders.iter().map(|path| Submission {
            name: name_of(path),
            folder: path.file_name().map(|name| root.join(name)),
            record: Mutex::default(),
        });
        Ok((submissions.collect(), others))
    }

    pub fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Record {
    pub fn note(&mut self, expected: usize, accepted: usize) {
        self.expected = self.expected.max(expected);
        self.accepted = self.accepted.max(accepted);
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
