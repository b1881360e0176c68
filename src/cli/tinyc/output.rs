//! Writing outputs: all of them or none, and never over a source.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::base::failure::Failure;
use crate::base::os::files::{self, Access};
use crate::base::os::interrupt::Deferral;
use crate::base::os::streams::Stdout;
use crate::base::source::Sources;
use crate::front::detect::is_named_like_source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    StandardOutput,
    File(PathBuf),
}

pub struct Output {
    pub destination: Destination,
    pub bytes: Vec<u8>,
    pub access: Access,
}

/// On the command line, `-` means standard output.
impl From<std::ffi::OsString> for Destination {
    fn from(argument: std::ffi::OsString) -> Destination {
        if argument == "-" {
            Destination::StandardOutput
        } else {
            Destination::File(argument.into())
        }
    }
}

impl Destination {
    /// Refuses a file that was read, under whatever name, or that is named like a program.
    fn refuse_source(&self, sources: &Sources) -> Result<(), Failure> {
        let Destination::File(path) = self else { return Ok(()) };
        let mut read = sources.files().filter_map(|file| file.path());
        let is_source = read.any(|source| files::are_same(source, path))
            || files::is_standard_input(path)
            || is_named_like_source(path) && path.is_file();
        if !is_source {
            return Ok(());
        }
        let message = format!("the output would replace the source file `{}`", path.display());
        Err(Failure::error(message).help("choose another name with `-o`"))
    }
}

/// Each file is written beside its place first, and moved there only once all are whole.
pub fn write_all(outputs: &[Output], sources: &Sources) -> Result<(), Failure> {
    outputs.iter().try_for_each(|output| output.destination.refuse_source(sources))?;
    let (files, streams): (Vec<_>, Vec<_>) = outputs
        .iter()
        .map(|output| (output, output.replaceable_file()))
        .partition(|(_, file)| file.is_some());
    for (output, _) in streams {
        match &output.destination {
            Destination::StandardOutput => print(&output.bytes)?,
            Destination::File(path) => {
                let stream = File::options().append(true).open(path);
                let written = stream.and_then(|mut stream| stream.write_all(&output.bytes));
                written.map_err(|error| output.failure(&error))?;
            }
        }
    }

    // This is declared first and so dropped last. Ctrl-C then waits until no temporary file is left.
    let _deferral = Deferral::of_termination();
    let mut drafts = Vec::new();
    for (output, path) in files.into_iter().filter_map(|(output, path)| Some((output, path?))) {
        drafts.push((output.draft(&path).map_err(|error| output.failure(&error))?, path, output));
    }
    for (draft, path, output) in drafts {
        draft.persist(path).map_err(|failed| output.failure(&failed.error))?;
    }
    Ok(())
}

/// Writes to standard output. A reader that has gone away has seen all it wanted.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    match Stdout.write_all(bytes) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::error(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

impl Output {
    /// Gives the regular file that this makes or replaces. A device or a pipe must be written to instead.
    fn replaceable_file(&self) -> Option<PathBuf> {
        let Destination::File(path) = &self.destination else { return None };
        (!files::is_stream(path)).then(|| fs::canonicalize(path).unwrap_or_else(|_| path.clone()))
    }

    fn draft(&self, path: &Path) -> io::Result<NamedTempFile> {
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let draft = files::temporary_in(folder, self.access)?;
        draft.as_file().write_all(&self.bytes)?;
        Ok(draft)
    }

    fn failure(&self, error: &io::Error) -> Failure {
        let Destination::File(path) = &self.destination else {
            unreachable!("`print` reports this")
        };
        let reason = match error.kind() {
            ErrorKind::NotFound => "its folder does not exist".to_owned(),
            _ => error.to_string(),
        };
        Failure::error(format!("cannot write `{}`: {reason}", path.display()))
    }
}
