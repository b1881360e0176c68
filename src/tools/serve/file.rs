//! The user's file, which the live page follows and saves.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::Refusal;
use crate::base::os::files::{self, Access};
use crate::base::source::{Origin, Sources};

/// The lock keeps two pages from saving at once.
pub struct ServedFile(Mutex<PathBuf>);

#[derive(Serialize, Deserialize)]
pub struct Contents {
    text: String,
    /// A hash of the file's bytes. To save, the page names those that its text started from.
    version: String,
}

/// A file as it is on the disk.
struct Stored {
    bytes: Vec<u8>,
    contents: Contents,
    has_bad_bytes: bool,
}

impl ServedFile {
    pub fn new(path: PathBuf) -> ServedFile {
        ServedFile(Mutex::new(path))
    }

    pub fn read(&self) -> Result<Contents, Refusal> {
        Ok(Stored::read(&self.0.lock().expect("no holder panics"))?.contents)
    }

    /// Keeps the file's line ends, byte-order mark and permissions.
    pub fn save(&self, Contents { text, version }: &Contents) -> Result<Contents, Refusal> {
        let path = self.0.lock().expect("no holder panics");
        let old = Stored::read(&path)?;
        if old.contents.version != *version {
            return Err((409, "the file has changed since this text was loaded".into()));
        }
        if old.has_bad_bytes {
            return Err((409, "the file has bytes that are not UTF-8, which would be lost".into()));
        }
        let mark = if old.bytes.starts_with("\u{FEFF}".as_bytes()) { "\u{FEFF}" } else { "" };
        let line_end = if old.bytes.contains(&b'\r') { "\r\n" } else { "\n" };
        let bytes = format!("{mark}{}", text.replace('\n', line_end)).into_bytes();
        replace(&path, &bytes).map_err(|error| (500, format!("cannot write the file: {error}")))?;
        Ok(Contents { text: text.clone(), version: hash(&bytes) })
    }
}

impl Stored {
    fn read(path: &std::path::Path) -> Result<Stored, Refusal> {
        if path.exists() && !path.is_file() {
            return Err((500, format!("`{}` is not a regular file", path.display())));
        }
        let (origin, mut sources) = (Origin::File(path.to_owned()), Sources::default());
        let loaded =
            origin.read().and_then(|bytes| Ok((sources.add_from(&origin, bytes.clone())?, bytes)));
        let (file, bytes) = loaded.map_err(|error| (500, error.to_string()))?;
        let contents = Contents { text: sources[file].text().to_owned(), version: hash(&bytes) };
        Ok(Stored { bytes, contents, has_bad_bytes: sources[file].bad_bytes().next().is_some() })
    }
}

fn hash(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish().to_string()
}

/// The file is whole at every moment: the new one is written beside it, and then takes its place.
fn replace(path: &std::path::Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let permissions = path.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut draft = files::temporary_in(&path.with_file_name(""), Access::Data)?;
    draft.as_file().set_permissions(permissions)?;
    draft.write_all(bytes)?;
    draft.persist(path).map(drop).map_err(|it| it.error)
}
