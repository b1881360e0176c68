//! Running the linker.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use crate::diagnostic::{Diagnostic, Severity};
use crate::interrupt::Deferral;
use crate::target::Runtime;

/// GNU ld's name for x86-64 Windows. Some distributions build it without.
const WINDOWS_EMULATION: &str = "i386pep";
/// The lld of the Rust toolchain that built tinyc, which may have been removed since.
const TOOLCHAIN_LLD: &str = env!("TINYC_TOOLCHAIN_LLD");

#[derive(Debug)]
pub enum LinkError {
    /// The temporary files could not be made.
    Scratch(io::Error),
    Start {
        linker: PathBuf,
        error: io::Error,
    },
    Failed {
        linker: PathBuf,
        output: String,
    },
    NoWindowsSupport {
        linker: PathBuf,
    },
}

/// Links objects into a static executable. `announce` is shown the command before it runs.
pub fn link(
    objects: &[&[u8]],
    runtime: Runtime,
    linker: Option<&Path>,
    announce: impl Fn(&Command),
) -> Result<Vec<u8>, LinkError> {
    let lld = Path::new(TOOLCHAIN_LLD);
    match link_with(linker.unwrap_or(Path::new("ld")), objects, runtime, &announce) {
        Err(LinkError::NoWindowsSupport { .. }) if linker.is_none() && lld.is_file() => {
            link_with(lld, objects, runtime, &announce)
        }
        outcome => outcome,
    }
}

fn link_with(
    linker: &Path,
    objects: &[&[u8]],
    runtime: Runtime,
    announce: impl FnOnce(&Command),
) -> Result<Vec<u8>, LinkError> {
    // Declared first and so dropped last: Ctrl-C takes effect once the folder is gone.
    let _deferral = Deferral::of_termination();
    let folder = tempfile::Builder::new().prefix("tinyc-").tempdir().map_err(LinkError::Scratch)?;
    let executable = folder.path().join("program.exe");
    let linker = linker.to_owned();
    let mut command = Command::new(&linker);
    command.args(flags(runtime)).arg("-o").arg(&executable);
    for (index, object) in objects.iter().enumerate() {
        let path = folder.path().join(format!("{index}.o"));
        fs::write(&path, object).map_err(LinkError::Scratch)?;
        command.arg(path);
    }

    announce(&command);
    match command.stdin(Stdio::null()).output() {
        Err(error) => Err(LinkError::Start { linker, error }),
        Ok(done) if done.status.success() => fs::read(executable)
            .map_err(|_| LinkError::Failed { linker, output: "it wrote no file".into() }),
        Ok(done) => {
            let text = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
            if runtime == Runtime::Windows && text.contains(WINDOWS_EMULATION) {
                return Err(LinkError::NoWindowsSupport { linker });
            }
            Err(LinkError::Failed { linker, output: format!("{text}{}", done.status) })
        }
    }
}

fn flags(runtime: Runtime) -> Vec<OsString> {
    let flags = match runtime {
        Runtime::Linux64 => "-m elf_x86_64 -static --gc-sections",
        Runtime::Linux32 => "-m elf_i386 -static --gc-sections",
        Runtime::Windows => {
            "-m i386pep --entry tiny_start --subsystem console --no-insert-timestamp"
        }
    };
    flags.split(' ').map(Into::into).collect()
}

impl From<LinkError> for Diagnostic {
    fn from(error: LinkError) -> Diagnostic {
        let plain = |message| Diagnostic::plain(Severity::Error, message);
        match error {
            LinkError::Scratch(error) => plain(format!("cannot write temporary files: {error}"))
                .help("set TMPDIR to a folder that has room and can be written to"),
            LinkError::Start { linker, error } => {
                plain(format!("cannot run the linker `{}`: {error}", linker.display())).help(
                    "`ld` comes with binutils: `sudo apt-get install binutils` on Debian or \
                     Ubuntu, `sudo dnf install binutils` on Fedora; `--linker PATH` chooses another",
                )
            }
            LinkError::NoWindowsSupport { linker } => {
                plain(format!("the linker `{}` cannot make Windows programs", linker.display()))
                    .help("install lld and add `--linker ld.lld`, or make an object with `-c`")
            }
            LinkError::Failed { linker, output } => {
                plain(format!("the linker `{}` failed", linker.display())).note(output)
            }
        }
    }
}
