//! Running an outside linker: `cc` for the hosted runtime, and otherwise one that takes GNU `ld`'s flags.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use super::LinkError;
use crate::back::target::Runtime;
use crate::base::os::interrupt::Deferral;
use crate::base::os::process;

/// The lld of the Rust toolchain that built tinyc, which may have been removed since.
const TOOLCHAIN_LLD: &str = env!("TINYC_TOOLCHAIN_LLD");

pub struct Job<'a> {
    pub objects: &'a [&'a [u8]],
    pub runtime: Runtime,
    pub has_executable_stack: bool,
    pub has_fixed_addresses: bool,
    pub announce: &'a dyn Fn(String),
}

impl Job<'_> {
    /// Many builds of `ld` cannot make Windows programs, and each says so differently. So any
    /// failure falls back to lld. If all fail, the error is that of `ld`.
    pub fn link_for_windows(&self) -> Result<Vec<u8>, LinkError> {
        self.link("ld".as_ref()).or_else(|error| {
            let mut others = [TOOLCHAIN_LLD, "ld.lld"].into_iter();
            others.find_map(|linker| self.link(linker.as_ref()).ok()).ok_or(error)
        })
    }

    pub fn link(&self, linker: &Path) -> Result<Vec<u8>, LinkError> {
        let runtime = self.runtime;
        // Dropped last, so that Ctrl-C takes effect only once the folder has been removed.
        let _deferral = Deferral::of_termination();
        let folder = tempfile::TempDir::with_prefix("tinyc-").map_err(LinkError::TemporaryFiles)?;
        let executable = folder.path().join("program.exe");
        let mut command = process::child(linker);
        command.args(flags(runtime).split_whitespace());
        if runtime == Runtime::Hosted && self.has_fixed_addresses {
            command.arg("-no-pie");
        }
        if self.has_executable_stack {
            command.args(["-z", "execstack"]);
        }
        command.arg("-o").arg(&executable);
        for (index, object) in self.objects.iter().enumerate() {
            let path = folder.path().join(format!("{index}.o"));
            fs::write(&path, object).map_err(LinkError::TemporaryFiles)?;
            command.arg(path);
        }
        command.args((runtime == Runtime::Hosted).then_some("-lm"));
        (self.announce)(shell_words(&command));

        let failed = |output| LinkError::Failed { linker: linker.into(), runtime, output };
        let done = command.stdin(Stdio::null()).output();
        let done =
            done.map_err(|error| LinkError::Start { linker: linker.into(), runtime, error })?;
        if !done.status.success() {
            let printed = [done.stdout, done.stderr].concat();
            return Err(failed(format!("{}{}", String::from_utf8_lossy(&printed), done.status)));
        }
        fs::read(executable).map_err(|_| failed("it wrote no file".into()))
    }
}

fn flags(runtime: Runtime) -> &'static str {
    match runtime {
        Runtime::Linux64 => "-m elf_x86_64 -static",
        Runtime::Linux32 => "-m elf_i386 -static",
        Runtime::Hosted => "",
        // The last flag lets a program's own `strlen` take the place of the runtime's.
        Runtime::Windows => {
            "-m i386pep --entry tiny_start --subsystem console --no-insert-timestamp \
             --allow-multiple-definition"
        }
    }
}

/// The command as one would type it in a shell.
fn shell_words(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
    shlex::try_join(words.iter().map(|word| &**word)).unwrap_or_default()
}
