//! Writing outputs: all of them or none, and never over a file that was read.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::base::FlagValue;
use crate::base::diagnostic::Diagnostic;
use crate::base::failure::Failure;
use crate::base::os::files::{self, Access};
use crate::base::os::interrupt::Deferral;
use crate::base::os::streams::Stdout;
use crate::base::source::Sources;
use crate::driver::Session;
use crate::front::Foreign;
use crate::front::detect::is_named_like_source;
use crate::tools::inspect::Format;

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
impl From<OsString> for Destination {
    fn from(argument: OsString) -> Destination {
        if argument == "-" {
            Destination::StandardOutput
        } else {
            Destination::File(argument.into())
        }
    }
}

impl Destination {
    pub fn named(stem: &OsStr, suffix: &str) -> Destination {
        Destination::File(OsString::from_iter([stem, suffix.as_ref()]).into())
    }

    /// The format of a view that the file is named for, as `a.svg` is.
    pub fn format(&self) -> Option<Format> {
        if let Destination::File(path) = self { Format::named_by(path) } else { None }
    }

    /// Writes a command's only output.
    pub fn write(self, bytes: Vec<u8>, sources: &Sources) -> Result<(), Failure> {
        write_all(&[Output { destination: self, bytes, access: Access::Data }], sources)
    }

    /// Warns if a view in `format` goes to a file that is named like another kind of picture.
    pub fn warn_if_misnamed(&self, format: Format, session: &Session) {
        const PICTURES: [&str; 8] = ["BMP", "EPS", "GIF", "JPEG", "JPG", "PDF", "PNG", "WEBP"];
        let Destination::File(path) = self else { return };
        let extension = path.extension().unwrap_or_default();
        if let Some(named) = PICTURES.iter().find(|it| extension.eq_ignore_ascii_case(it)) {
            let (path, format) = (path.display(), format.flag_value());
            let message = format!("`{path}` is written as `{format}`, and not as {named}");
            let help = "trees and graphs are drawn only as SVG, so end the name in `.svg`";
            session.show(&Diagnostic::warning(message).help(help));
        }
    }

    /// Refuses a file that was read or that is named like a program, under whatever name.
    fn refuse_source(&self, sources: &Sources) -> Result<(), Failure> {
        let Destination::File(path) = self else { return Ok(()) };
        let is_source = |path: &Path| {
            is_named_like_source(path) || Foreign::named_by(path) == Some(Foreign::Grammar)
        };
        let what = if sources.has_read(path) {
            if sources.find(path).is_some() { "source" } else { "input" }
        } else if path.is_file()
            && (is_source(path) || files::link_target(path).is_ok_and(|it| is_source(&it)))
        {
            "source"
        } else {
            return Ok(());
        };
        let message = format!("the output would replace the {what} file `{}`", path.display());
        Err(Failure::error(message).help("choose another name with `-o`"))
    }

    /// Refuses to replace anything but an executable, under a name that the user did not choose:
    /// `sum.tiny` builds to `sum`, which may well be another program's source.
    pub fn refuse_unless_executable(&self) -> Result<(), Failure> {
        match self {
            Destination::File(path) if path.exists() && !files::is_executable(path) => {
                let message = format!(
                    "the output would replace `{}`, which is not an executable",
                    path.display()
                );
                Err(Failure::error(message).help("choose a name with `-o`"))
            }
            _ => Ok(()),
        }
    }
}

/// A file that is ready to be put in its place.
enum Draft {
    /// The bytes are in a temporary file beside this path.
    Beside(NamedTempFile, PathBuf),
    /// The folder takes no new file, so the old one is open to be written over.
    InPlace(File),
}

/// Each file is written beside its place first, and moved there only once all are whole.
pub fn write_all(outputs: &[Output], sources: &Sources) -> Result<(), Failure> {
    outputs.iter().try_for_each(|output| output.destination.refuse_source(sources))?;
    let mut regular_files = Vec::new();
    for output in outputs {
        match &output.destination {
            Destination::StandardOutput => print(&output.bytes)?,
            Destination::File(path) if files::is_stream(path) => {
                let stream = File::options().append(true).open(path);
                let written = stream.and_then(|mut stream| stream.write_all(&output.bytes));
                written.map_err(|error| cannot_write(path, &error))?;
            }
            Destination::File(path) => regular_files.push((path, output)),
        }
    }

    // Dropped after the drafts, so Ctrl-C waits until no temporary file is left.
    let _deferral = Deferral::of_termination();
    let mut drafts = Vec::new();
    for &(path, output) in &regular_files {
        drafts.push(Draft::new(path, output).map_err(|error| cannot_write(path, &error))?);
    }
    for (draft, (path, output)) in drafts.into_iter().zip(regular_files) {
        draft.finish(output).map_err(|error| cannot_write(path, &error))?;
    }
    Ok(())
}

pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    printed(Stdout.write_all(bytes))
}

/// A broken pipe is no failure: a reader that has gone away has seen all it wanted.
pub fn printed(result: io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::error(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

impl Draft {
    fn new(path: &Path, output: &Output) -> io::Result<Draft> {
        // A link stays a link, and the file that it leads to is replaced.
        let path = files::link_target(path)?;
        // Moving the draft there would get round the file's protection.
        if path.metadata().is_ok_and(|it| it.permissions().readonly())
            && !files::is_executable(&path)
        {
            return Err(io::Error::other("it is read-only"));
        }
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        match files::temporary_in(folder, output.access) {
            Ok(draft) => {
                draft.as_file().write_all(&output.bytes)?;
                Ok(Draft::Beside(draft, path))
            }
            Err(error) if error.kind() == ErrorKind::PermissionDenied && path.exists() => {
                File::options().write(true).open(path).map(Draft::InPlace)
            }
            Err(error) => Err(error),
        }
    }

    fn finish(self, output: &Output) -> io::Result<()> {
        match self {
            Draft::Beside(draft, path) => draft.persist(path).map(drop).map_err(|it| it.error),
            Draft::InPlace(file) => files::overwrite(&file, &output.bytes, output.access),
        }
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    let reason = match error.kind() {
        ErrorKind::NotFound => "its folder does not exist".to_owned(),
        _ => error.to_string(),
    };
    Failure::error(format!("cannot write `{}`: {reason}", path.display()))
}
