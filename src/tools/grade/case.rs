//! The files of one test: a program, those that it uses, and perhaps a `.in` and a `.out` file.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use encoding_rs::Encoding;
use tempfile::TempDir;

use super::difference::lines;
use crate::base::failure::Failure;
use crate::base::source::Origin;
use crate::front::Language;
use crate::front::detect::is_named_like_source;

pub const INPUT: &str = "in";
pub const OUTPUT: &str = "out";

/// It holds all that it needs, so a submission that damages the files harms no other.
pub struct Case {
    pub program: PathBuf,
    /// `None` for a file that only a `.out` file vouches for.
    pub language: Option<Language>,
    pub input: Vec<u8>,
    /// The program and the files that it uses, by their absolute paths.
    files: Vec<(PathBuf, Vec<u8>)>,
}

/// A program in a temporary folder, where the files that it uses have their usual places.
pub struct Copy {
    pub program: PathBuf,
    _folder: TempDir,
}

impl Case {
    pub fn read<'a>(
        program: &'a Path,
        language: Option<Language>,
        used: impl Iterator<Item = &'a Path>,
    ) -> Result<Case, Failure> {
        let input = companion(program, INPUT).map(|path| read_input(&path)).transpose()?;
        let with_content = |path: &Path| Ok((place(path), Origin::File(path.to_owned()).read()?));
        let files = [program].into_iter().chain(used).map(with_content);
        let files = files.collect::<Result<_, Failure>>()?;
        Ok(Case { program: program.to_owned(), language, input: input.unwrap_or_default(), files })
    }

    pub fn copy(&self) -> Result<Copy, Failure> {
        let folder = TempDir::with_prefix("tinyc-test-").map_err(no_temporary_file)?;
        let mirrored = |path: &Path| {
            let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
            folder.path().join(PathBuf::from_iter(names))
        };
        for (path, content) in &self.files {
            let path = mirrored(path);
            let made = fs::create_dir_all(path.with_file_name(""));
            made.and_then(|()| fs::write(path, content)).map_err(no_temporary_file)?;
        }
        Ok(Copy { program: mirrored(&self.files[0].0), _folder: folder })
    }
}

/// The absolute path of a file, however its folder was spelled.
pub fn place(path: &Path) -> PathBuf {
    let folder = Path::new(".").join(path).with_file_name("").canonicalize();
    folder.unwrap_or_default().join(path.file_name().unwrap_or_default())
}

pub fn no_temporary_file(error: io::Error) -> Failure {
    Failure::error(format!("cannot make a temporary file: {error}"))
}

/// The path in a form that no command takes for a flag.
pub fn as_argument(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes().starts_with(b"-") {
        true => Path::new(".").join(path),
        false => path.to_owned(),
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
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = Origin::File(path.to_owned()).read()?;
    Ok(match Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0.into_owned().into_bytes(),
        None => bytes,
    })
}
