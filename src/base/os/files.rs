//! What differs between file systems: identity, permissions, devices and usual places.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use object::{BinaryFormat, Object, ObjectKind, ReadCache};
use same_file::Handle;
use tempfile::NamedTempFile;

/// What a new file may be used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Data,
    Executable,
}

/// The folder for what the commands keep between runs. It may not exist yet.
pub fn state_folder() -> Option<PathBuf> {
    let absolute = |folder: &PathBuf| folder.is_absolute();
    let named_by = |variable| std::env::var_os(variable).map(PathBuf::from).filter(absolute);
    let in_home = |folder| Some(std::env::home_dir().filter(absolute)?.join(folder));
    let usual = match std::env::consts::OS {
        "windows" => named_by("LOCALAPPDATA"),
        "macos" => in_home("Library/Application Support"),
        _ => in_home(".local/state"),
    };
    Some(named_by("XDG_STATE_HOME").or(usual)?.join("tinyc"))
}

/// Whether two names lead to one regular file, through whatever links.
pub fn are_same(one: &Path, other: &Path) -> bool {
    // Opening a named pipe to compare it would wait for a writer.
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

/// A canonical path, the same for every name of a file, even one that is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || {
        let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
        Some(folder.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

/// Whether standard input was redirected from this regular file.
pub fn is_standard_input(path: &Path) -> bool {
    path.is_file() && Handle::from_path(path).is_ok_and(|file| Handle::stdin().ok() == Some(file))
}

/// Whether `path` holds a linked program, for any system. Permissions would not tell: a script has
/// the same ones, and on some file systems every file has.
pub fn is_executable(path: &Path) -> bool {
    let Some(Ok(file)) = path.is_file().then(|| File::open(path)) else { return false };
    object::File::parse(&ReadCache::new(file)).is_ok_and(|file| match file.kind() {
        ObjectKind::Executable => true,
        // A position-independent executable differs from a library only in having an entry.
        ObjectKind::Dynamic => file.format() == BinaryFormat::Elf && file.entry() != 0,
        _ => false,
    })
}

/// Whether `path` is a device, a pipe or one of our own streams. Those must be written to, where a
/// regular file would be replaced.
pub fn is_stream(path: &Path) -> bool {
    let is_own = match cfg!(windows) {
        true => path.as_os_str().eq_ignore_ascii_case("nul"),
        false => path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd"),
    };
    is_own || path.metadata().is_ok_and(|existing| !existing.is_file())
}

/// Follows symbolic links to the name that they end in, whether or not a file has that name yet.
pub fn link_target(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its symbolic links lead round in a circle"))
}

/// Writes over a file that exists, for when its folder will not take a new one.
pub fn overwrite(mut file: &File, bytes: &[u8], access: Access) -> io::Result<()> {
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    #[cfg(unix)]
    if access == Access::Executable {
        use std::os::unix::fs::PermissionsExt;
        // Whoever may read the file may now run it. Only its owner can arrange that.
        let mode = file.metadata()?.permissions().mode();
        let _ = file.set_permissions(PermissionsExt::from_mode(mode | (mode & 0o444) >> 2));
    }
    #[cfg(not(unix))]
    let _ = access;
    Ok(())
}

/// A hidden file in `folder`, which is removed unless it is persisted.
pub fn temporary_in(folder: &Path, access: Access) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    if let Some(permissions) = permissions(access) {
        builder.permissions(permissions);
    }
    // The library's own error names the temporary file, of which the user knows nothing.
    builder.prefix(".tinyc-").tempfile_in(folder).map_err(|error| error.kind().into())
}

/// The mode of a new file, before the user's `umask` applies.
#[cfg(unix)]
fn permissions(access: Access) -> Option<std::fs::Permissions> {
    let mode = if access == Access::Executable { 0o777 } else { 0o666 };
    Some(std::os::unix::fs::PermissionsExt::from_mode(mode))
}

/// On Windows the file's name makes it executable.
#[cfg(not(unix))]
fn permissions(_: Access) -> Option<std::fs::Permissions> {
    None
}
