//! A temporary folder for each test, so that tests can run side by side.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{Invocation, TINY, TINYC, entries};

/// A temporary folder in which commands run. It is removed when dropped.
pub struct Sandbox(TempDir);

impl Sandbox {
    /// An empty folder.
    pub fn empty() -> Sandbox {
        Sandbox(TempDir::with_prefix("tinyc-test-").unwrap())
    }

    /// A folder with one file.
    pub fn with(name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Sandbox {
        let sandbox = Sandbox::empty();
        sandbox.write(name, content);
        sandbox
    }

    /// The absolute path of a file in the folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Writes a shell script that can be run as a program.
    pub fn write_script(&self, name: &str, commands: &str) {
        // A child writes it. If this process did, another test's child could inherit the open
        // file, and Linux refuses to run a file that is open for writing.
        let writer = self.command("install", "-D /dev/stdin").arg(name);
        writer.stdin(format!("#!/bin/sh\n{commands}\n")).succeeds();
    }

    /// The bytes of a file that must exist.
    #[track_caller]
    pub fn bytes(&self, name: impl AsRef<Path>) -> Vec<u8> {
        let Ok(bytes) = fs::read(self.path(&name)) else {
            panic!("there is no {:?} among {:?}", name.as_ref(), self.names());
        };
        bytes
    }

    /// The text of a file that must exist.
    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// What is in the folder, sorted, hidden files included.
    pub fn names(&self) -> Vec<String> {
        let name = |path: &PathBuf| path.file_name().unwrap().to_string_lossy().into_owned();
        entries(self.0.path()).iter().map(name).collect()
    }

    /// `tiny` with `arguments`, which are split as a shell would.
    pub fn tiny(&self, arguments: &str) -> Invocation {
        self.command(TINY, arguments)
    }

    /// `tinyc` with `arguments`, which are split as a shell would.
    pub fn tinyc(&self, arguments: &str) -> Invocation {
        self.command(TINYC, arguments)
    }

    /// An executable that was built in the folder.
    pub fn executable(&self, name: impl AsRef<Path>) -> Invocation {
        self.command(self.path(name), "")
    }

    /// Any program with `arguments`, which are split as a shell would.
    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &str) -> Invocation {
        Invocation::new(program.as_ref(), self.0.path()).words(arguments)
    }
}
