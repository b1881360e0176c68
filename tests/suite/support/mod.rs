//! What the layers share: a folder to work in, ways to run programs, and the test-file format.

mod editor;
mod engine;
mod host;
mod process;
pub mod samples;
mod sandbox;
mod skip;
mod terminal;
mod test_file;
mod wine;

use std::path::{Path, PathBuf};

pub use editor::Editor;
pub use engine::{Engine, Execution, shared_messages};
pub use host::{Host, on_arm};
pub use process::{Invocation, Outcome, Running};
pub use sandbox::Sandbox;
pub use skip::{Skip, is_installed, require, require_path, require_variable, skip};
pub use terminal::Terminal;
pub use test_file::TestFile;
pub use wine::with_wine;

/// The path of the interpreter under test.
pub const TINY: &str = env!("CARGO_BIN_EXE_tiny");
/// The path of the compiler under test.
pub const TINYC: &str = env!("CARGO_BIN_EXE_tinyc");

/// A path in the checkout.
pub fn project_path(relative: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The files and folders directly in `folder`, sorted.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Checks every case, then fails with the complaints of all that went wrong.
#[track_caller]
pub fn check_all<T>(
    cases: impl IntoIterator<Item = T>,
    check: impl FnMut(T) -> Result<(), String>,
) {
    let results: Vec<_> = cases.into_iter().map(check).collect();
    let total = results.len();
    let failures: Vec<_> = results.into_iter().filter_map(Result::err).collect();
    assert!(total > 0, "there is nothing to check");
    assert!(
        failures.is_empty(),
        "{} of {total} failed\n\n{}",
        failures.len(),
        failures.join("\n\n")
    );
}

/// Looks for `pieces` in `text`, in order, and gives the first that is not found.
pub fn first_missing<'a>(mut text: &str, pieces: &[&'a str]) -> Option<&'a str> {
    for &piece in pieces {
        match text.split_once(piece) {
            Some((_, rest)) => text = rest,
            None => return Some(piece),
        }
    }
    None
}

/// The Tiny and Impcore programs directly in a folder of the checkout. There must be some.
pub fn programs_in(folder: &str) -> Vec<PathBuf> {
    let mut paths = entries(&project_path(folder));
    paths.retain(|path| path.extension().is_some_and(|it| it == "tiny" || it == "imp"));
    assert!(!paths.is_empty(), "there are no programs in {folder}");
    paths
}

/// Every file in `folder` and below it.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let expand = |path: PathBuf| if path.is_dir() { files_below(&path) } else { vec![path] };
    entries(folder).into_iter().flat_map(expand).collect()
}
