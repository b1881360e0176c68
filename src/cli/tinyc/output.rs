//! Writing outputs: all of them or none, and never over a source.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::failure::Failure;
use crate::base::os::interrupt::Deferral;
use crate::base::source::Sources;
use crate::front::is_named_like_source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    StandardOutput,
    File(PathBuf),
}

pub struct Output {
    pub destination: Destination,
    pub bytes: Vec<u8>,
    pub is_executable: bool,
}

/// A command-line argument, where `-` is standard output.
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
    pub fn spare(&self, sources: &Sources) -> Result<(), Failure> {
        let Destination::File(path) = self else { return Ok(()) };
        let Some(existing) = fs::metadata(path).ok().filter(Metadata::is_file) else {
            return Ok(());
        };
        let standard_input = io::stdin().as_fd().try_clone_to_owned().map(File::from);
        let read = sources.files().filter_map(|file| Some(fs::metadata(file.path()?)));
        let mut read = read.chain([standard_input.and_then(|file| file.metadata())]).flatten();
        let is_source = read
            .any(|file| (file.dev(), file.ino()) == (existing.dev(), existing.ino()))
            || is_named_like_source(path);
        if !is_source {
            return Ok(());
        }
        let message = format!("the output would replace the source file `{}`", path.display());
        Err(Failure::new(message).help("choose another name with `-o`"))
    }
}

/// Each file is written beside its place first, and moved there only once all are whole.
pub fn write_all(outputs: &[Output]) -> Result<(), Failure> {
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

    // Declared first and so dropped last: Ctrl-C takes effect once no temporary file is left.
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
    let mut stream = io::stdout().lock();
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

impl Output {
    /// The regular file that this makes or replaces. A device or a pipe must be written to instead.
    fn replaceable_file(&self) -> Option<PathBuf> {
        let Destination::File(path) = &self.destination else { return None };
        let is_own_stream =
            path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd");
        match fs::metadata(path) {
            Ok(existing) if is_own_stream || !existing.is_file() => None,
            _ => Some(fs::canonicalize(path).unwrap_or_else(|_| path.clone())),
        }
    }

    fn draft(&self, path: &Path) -> io::Result<NamedTempFile> {
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let permissions = Permissions::from_mode(if self.is_executable { 0o777 } else { 0o666 });
        let draft =
            tempfile::Builder::new().prefix(".tinyc-").permissions(permissions).tempfile_in(folder);
        // tempfile's own error names the temporary file, which the user knows nothing of.
        let draft = draft.map_err(|error| io::Error::from(error.kind()))?;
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
        Failure::new(format!("cannot write `{}`: {reason}", path.display()))
    }
}
