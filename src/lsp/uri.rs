//! An editor names a file by a URI, such as `file:///home/my%20files/gcd.imp`.

use std::path::{Path, PathBuf};

use lsp_types::Uri;

/// Gives `None` for a text that is not a file, such as one that has never been saved.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = uri.path().as_estr().decode().into_string_lossy();
    let has_drive = matches!(path.as_bytes(), [b'/', _, b':', ..]);
    Some(PathBuf::from(&path[usize::from(has_drive)..]))
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = path.trim_start_matches('/').bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    });
    format!("file:///{}", String::from_iter(escaped)).parse().ok()
}
