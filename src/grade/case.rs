//! Finding the tests. Each is a program, perhaps with a `.in` and a `.out` file beside it.

use std::io;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};

use crate::base::failure::Failure;
use crate::base::source::Origin;
use crate::front::detect::is_named_like_source;

pub struct Case {
    pub program: PathBuf,
    pub input: Vec<u8>,
    /// This is the content of the `.out` file.
    pub stated_output: Option<Vec<u8>>,
}

/// Lists each path that is a file, and the programs in and below each one that is a folder.
pub fn find_programs(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut programs = Vec::new();
    for path in paths {
        let cannot_read =
            |error| Failure::error(format!("cannot read `{}`: {error}", path.display()));
        let found = match path.metadata().map_err(cannot_read)?.is_dir() {
            true => programs_below(path).map_err(cannot_read)?,
            false => vec![path.clone()],
        };
        if found.is_empty() {
            return Err(Failure::error(format!("there is no program in `{}`", path.display()))
                .help("in a folder, the name of a program ends in `.tiny` or `.imp`"));
        }
        programs.extend(found);
    }
    Ok(programs)
}

/// Hidden files are left out, and so are links to folders, which could lead round in a circle.
fn programs_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut programs = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if entry.file_type()?.is_dir() {
            programs.extend(programs_below(&entry.path())?);
        } else if is_named_like_source(&entry.path()) {
            programs.push(entry.path());
        }
    }
    programs.sort();
    Ok(programs)
}

/// Tools on Windows save text with a byte-order mark, often as UTF-16. A submission is not to be
/// judged on that, so such a file becomes plain UTF-8. Any other keeps its bytes.
fn unmarked(bytes: Vec<u8>) -> Vec<u8> {
    match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) if encoding == UTF_8 => bytes[mark..].to_vec(),
        Some((encoding, _)) => encoding.decode(&bytes).0.into_owned().into_bytes(),
        None => bytes,
    }
}

impl Case {
    pub fn read(program: &Path) -> Result<Case, Failure> {
        let beside = |extension| {
            let path = program.with_extension(extension);
            path.exists().then(|| Origin::File(path).read().map(unmarked)).transpose()
        };
        let input = beside("in")?.unwrap_or_default();
        // The reference would stop at once, and then a tool that does nothing would pass.
        if input.contains(&0) {
            let name = program.with_extension("in");
            let message = "is UTF-16 or binary data; save it as UTF-8";
            return Err(Failure::error(format!("`{}` {message}", name.display())));
        }
        Ok(Case { program: program.to_owned(), input, stated_output: beside("out")? })
    }

    /// Gives the program's path in a form that no command takes for a flag.
    pub fn argument(&self) -> PathBuf {
        match self.program.as_os_str().as_encoded_bytes().starts_with(b"-") {
            true => Path::new(".").join(&self.program),
            false => self.program.clone(),
        }
    }
}
