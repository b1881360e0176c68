//! Conversion between paths and the URIs by which an editor names files, such as
//! `file:///home/my%20files/gcd.imp`.

use std::path::{Component, Path, PathBuf};

use bstr::{ByteSlice, ByteVec};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde::{Deserialize, Serialize};

use crate::base::os::IS_WINDOWS;
use crate::base::os::files::identity;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A URI in the editor's own spelling, which is how it must be sent back. A strict parser would
/// reject the spaces, brackets and accents that some editors leave unescaped.
#[derive(Clone, Deserialize, Serialize)]
pub struct Uri(String);

impl Uri {
    /// Names a file without `..`, since editors compare URIs as text. Links are kept if they can
    /// be, so that the file opens in the folder as the editor knows it.
    pub fn of_file(path: &Path) -> Uri {
        let mut plain = PathBuf::new();
        for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
            match part {
                Component::ParentDir => _ = plain.pop(),
                _ => plain.push(part),
            }
        }
        let real = identity(path);
        let path = if identity(&plain) == real { plain } else { real };
        Uri::from_bytes(path.as_os_str().as_encoded_bytes(), IS_WINDOWS)
    }

    /// `None` for a document that is not a file, such as one that has never been saved.
    pub fn path(&self) -> Option<PathBuf> {
        self.to_bytes(IS_WINDOWS).map(ByteVec::into_path_buf_lossy)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The last part of the URI, for a message.
    pub fn file_name(&self) -> String {
        let name = self.0.rsplit('/').next().unwrap_or_default();
        percent_decode_str(name).decode_utf8_lossy().into_owned()
    }

    fn from_bytes(path: &[u8], is_windows: bool) -> Uri {
        let path = match is_windows {
            true => path.replace(r"\\?\UNC\", "//").replace(r"\\?\", "").replace(r"\", "/"),
            false => path.to_vec(),
        };
        let slashes = match path[..] {
            [b'/', b'/', ..] => "",
            [b'/', ..] => "//",
            _ => "///",
        };
        Uri(format!("file:{slashes}{}", percent_encode(&path, ESCAPED)))
    }

    fn to_bytes(&self, is_windows: bool) -> Option<Vec<u8>> {
        let (_, rest) = self.0.split_once(':').filter(|it| it.0.eq_ignore_ascii_case("file"))?;
        let rest = rest.split(['?', '#']).next()?;
        let path = match rest.strip_prefix("//") {
            None => rest,
            Some(rest_with_host) => match rest_with_host.split_at(rest_with_host.find('/')?) {
                ("" | "localhost", path) => path,
                // Only Windows has paths to the files of other machines.
                _ => is_windows.then_some(rest)?,
            },
        };
        let path = Vec::from_iter(percent_decode_str(path));
        let has_drive = is_windows && matches!(path[..], [b'/', _, b':', ..]);
        Some(path[usize::from(has_drive)..].to_vec())
    }
}

/// One path has many spellings, such as `c:` and `c%3A`.
impl PartialEq for Uri {
    fn eq(&self, other: &Uri) -> bool {
        self.0 == other.0 || self.path().is_some_and(|path| other.path() == Some(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uri_gives_the_path_of_each_system() {
        for (uri, on_unix, on_windows) in [
            ("file:///a%20b/c d%23", Some("/a b/c d#"), Some("/a b/c d#")),
            ("FILE:/a#b", Some("/a"), Some("/a")),
            ("file://localhost/a", Some("/a"), Some("/a")),
            ("file:///c%3A/a", Some("/c:/a"), Some("c:/a")),
            ("file://server/share/a", None, Some("//server/share/a")),
            ("untitled:/a", None, None),
        ] {
            let path = |is_windows| Uri(uri.into()).to_bytes(is_windows);
            assert_eq!(path(false), on_unix.map(Vec::from), "{uri}");
            assert_eq!(path(true), on_windows.map(Vec::from), "{uri}");
        }
    }

    #[test]
    fn a_path_gives_its_uri() {
        assert_eq!(Uri::from_bytes(b"/a b\\\xE9#", false).0, "file:///a%20b%5C%E9%23");
        assert_eq!(Uri::from_bytes(br"\\?\C:\a", true).0, "file:///C:/a");
        assert_eq!(Uri::from_bytes(br"\\?\UNC\server\a", true).0, "file://server/a");
    }
}
