//! A GNU `ld` that is started before there is anything to link.
//!
//! Loading `ld` and reading its default script take longer than the link itself. So it starts while
//! LLVM works, and waits on its standard input for a short script that names the files.

use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::{Scratch, shell_words};

const LAYOUT: &str = include_str!("layout.ld");

/// If it is dropped unused, it ends without having touched a file.
pub struct EarlyLinker {
    command: Command,
    process: Child,
}

impl EarlyLinker {
    pub fn start(mut command: Command) -> Option<EarlyLinker> {
        // Its tables grow as needed, and nobody reads its messages.
        command.args(["--hash-size=31", "-T", "/dev/stdin"]).env("LC_ALL", "C");
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let process = command.spawn().ok()?;
        Some(EarlyLinker { command, process })
    }

    /// Says whether it worked. It may not, as with an `ld` that is another linker.
    pub fn link(mut self, files: &Scratch, announce: impl Fn(String)) -> bool {
        let line = |keyword: &str, path: &Path| {
            [keyword.as_bytes(), b"(\"", path.as_os_str().as_bytes(), b"\")\n"].concat()
        };
        let mut script = LAYOUT.as_bytes().to_vec();
        script.extend(files.objects.iter().flat_map(|object| line("INPUT", object)));
        script.extend(line("OUTPUT", &files.executable));
        let shown = String::from_utf8_lossy(&script);
        announce(format!("{} <<END\n{shown}END", shell_words(&self.command)));

        let input = self.process.stdin.take();
        input.is_some_and(|mut input| input.write_all(&script).is_ok())
            && self.process.wait().is_ok_and(|status| status.success())
            && files.executable.exists()
    }
}

impl Drop for EarlyLinker {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
