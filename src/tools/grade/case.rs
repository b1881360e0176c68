//! One test: a program, perhaps with a `.in` and a `.out` file beside it.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::difference::{lines, without_blank_end};
use crate::base::failure::Failure;
use crate::base::source::Origin;
use crate::front::detect::is_named_like_source;

pub const INPUT: &str = "in";
pub const OUTPUT: &str = "out";

pub struct Case {
    pub program: PathBuf,
    pub input: Vec<u8>,
    /// The content of the `.out` file, without any blank lines at its end.
    pub stated_output: Option<Vec<u8>>,
}

impl Case {
    pub fn read(program: &Path) -> Result<Case, Failure> {
        let input = match companion(program, INPUT) {
            Some(path) => read_input(&path)?,
            None => Vec::new(),
        };
        let stated_output = companion(program, OUTPUT).map(|path| read(&path)).transpose()?;
        let stated_output = stated_output.map(|text| without_blank_end(&text).to_vec());
        Ok(Case { program: program.to_owned(), input, stated_output })
    }

    /// The program's path, in a form that no command takes for a flag.
    pub fn argument(&self) -> PathBuf {
        match self.program.as_os_str().as_encoded_bytes().starts_with(b"-") {
            true => Path::new(".").join(&self.program),
            false => self.program.clone(),
        }
    }
}

/// Finds the file with this extension that goes with a program: `gcd.tiny.out`, or else `gcd.out`.
pub fn companion(program: &Path, extension: &str) -> Option<PathBuf> {
    let whole = Some(program.with_added_extension(extension)).filter(|path| path.exists());
    let short = || Some(program.with_extension(extension)).filter(|path| path.exists());
    whole.or_else(|| short().filter(|_| !is_one_of_a_series(program)))
}

/// Only the number tells `pr3.c01` from `pr3.c02`, so `pr3.out` belongs to neither.
fn is_one_of_a_series(program: &Path) -> bool {
    let has_same_stem = |other: &Path| {
        other.file_stem() == program.file_stem()
            && other.extension() != program.extension()
            && (is_numbered(other) || is_named_like_source(other))
    };
    let siblings = || Path::new(".").join(program).with_file_name("").read_dir();
    is_numbered(program)
        && siblings().is_ok_and(|all| all.flatten().any(|entry| has_same_stem(&entry.path())))
}

pub fn is_numbered(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().last().is_some_and(u8::is_ascii_digit)
}

/// A submission is not judged on how an editor saved its input, so every line ends in `\n`.
fn read_input(path: &Path) -> Result<Vec<u8>, Failure> {
    let text = read(path)?;
    // The reference would stop at once, and then a tool that does nothing would pass.
    if text.contains(&0) {
        let message = "is UTF-16 or binary data; save it as UTF-8";
        return Err(Failure::error(format!("`{}` {message}", path.display())));
    }
    Ok(lines(&text).flat_map(|line| [line, b"\n"]).flatten().copied().collect())
}

/// A file with a byte-order mark becomes plain UTF-8. Any other keeps its bytes, since a program
/// may read and write bytes that are not text.
fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = Origin::File(path.to_owned()).read()?;
    Ok(match Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0.into_owned().into_bytes(),
        None => bytes,
    })
}
