//! Reading a source, up to the limit on its size, and decoding it.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::UTF_8;

use crate::base::os::streams::Stdin;

pub(super) const MAX_FILE_BYTES: u64 = 64 << 20;

#[derive(Clone, Debug)]
pub enum Origin {
    File(PathBuf),
    StandardInput,
}

#[derive(Debug)]
pub struct LoadError {
    name: String,
    cause: Cause,
}

#[derive(Debug)]
pub(super) enum Cause {
    Io(io::Error),
    TooLarge,
    TooMuchSource,
    Binary,
    Bitcode,
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Origin::File(path) => Some(path),
            Origin::StandardInput => None,
        }
    }

    /// What outputs are named after. Standard input gets the name that C compilers give it.
    pub fn stem(&self) -> &OsStr {
        self.path().and_then(Path::file_stem).unwrap_or("a".as_ref())
    }

    pub fn read(&self) -> Result<Vec<u8>, LoadError> {
        let bytes = match self {
            Origin::File(path) => read_file(path),
            Origin::StandardInput => read_to_limit(Stdin, 0),
        };
        bytes.map_err(|cause| LoadError::new(&self.to_string(), cause))
    }
}

/// On the command line, `-` means standard input.
impl From<OsString> for Origin {
    fn from(argument: OsString) -> Origin {
        if argument == "-" { Origin::StandardInput } else { Origin::File(argument.into()) }
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>, Cause> {
    let file = File::open(path).map_err(Cause::Io)?;
    let size = file.metadata().map_err(Cause::Io)?.len();
    read_to_limit(file, size)
}

/// Devices and pipes have no size, so the limit is also kept while reading.
fn read_to_limit(reader: impl Read, known_size: u64) -> Result<Vec<u8>, Cause> {
    if known_size > MAX_FILE_BYTES {
        return Err(Cause::TooLarge);
    }
    let mut bytes = Vec::with_capacity(known_size as usize + 1);
    reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(Cause::Io)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(Cause::TooLarge) } else { Ok(bytes) }
}

pub(super) struct Decoded {
    pub text: String,
    /// For each U+FFFD in the text, whether it stands for bytes that were no character.
    /// Empty if none does.
    pub replacements: Vec<bool>,
}

/// Decodes UTF-8, or UTF-16 if a byte-order mark says so, and makes every line end `\n`.
pub(super) fn decode(bytes: &[u8]) -> Result<Decoded, Cause> {
    let (mut text, _, is_lossy) = UTF_8.decode(bytes);
    if text.contains('\0') {
        return Err(if is_bitcode(bytes) { Cause::Bitcode } else { Cause::Binary });
    }
    if text.contains('\r') {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    // A file may also have a U+FFFD of its own.
    let chunks = if is_lossy { bytes } else { &[] }.utf8_chunks();
    let replacements = chunks.flat_map(|chunk| {
        let typed = chunk.valid().matches(char::REPLACEMENT_CHARACTER).map(|_| false);
        typed.chain((!chunk.invalid().is_empty()).then_some(true))
    });
    Ok(Decoded { text: text.into_owned(), replacements: replacements.collect() })
}

/// The second mark is that of the wrapper which Apple's tools put around LLVM's bitcode.
pub fn is_bitcode(bytes: &[u8]) -> bool {
    bytes.starts_with(b"BC\xC0\xDE") || bytes.starts_with(b"\xDE\xC0\x17\x0B")
}

impl LoadError {
    pub(super) fn new(name: &str, cause: Cause) -> LoadError {
        LoadError { name: name.to_owned(), cause }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Origin::File(path) => path.display().fmt(f),
            Origin::StandardInput => f.write_str("<stdin>"),
        }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "cannot read `{}`: ", self.name)?;
        f.write_str(match &self.cause {
            Cause::Io(error) if error.kind() == io::ErrorKind::IsADirectory => {
                "it is a directory, not a source file"
            }
            Cause::Io(error) => return error.fmt(f),
            Cause::TooLarge => "it is larger than the limit of 64 MiB",
            Cause::TooMuchSource => "all the sources together pass the limit of 4 GiB",
            Cause::Binary => "it is a binary file; if it is meant to be text, save it as UTF-8",
            Cause::Bitcode => "it is LLVM bitcode; `tinyc run` runs it from a file named `NAME.bc`",
        })
    }
}
