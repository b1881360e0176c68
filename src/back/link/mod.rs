//! Running the linker.

mod early;
mod error;
mod runtime;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use tempfile::TempDir;

pub use error::LinkError;
pub use runtime::runtime_object;

use crate::back::target::Runtime;
use crate::base::os::interrupt::Deferral;
use early::EarlyLinker;

const DEFAULT_LINKER: &str = "ld";
/// GNU ld's name for x86-64 Windows. Some distributions build it without.
const WINDOWS_EMULATION: &str = "i386pep";
/// The lld of the Rust toolchain that built tinyc, which may have been removed since.
const TOOLCHAIN_LLD: &str = env!("TINYC_TOOLCHAIN_LLD");

/// Makes one static executable.
pub struct Linker<'a> {
    runtime: Runtime,
    /// The user's choice.
    program: Option<&'a Path>,
    early: Option<EarlyLinker>,
}

/// The files of a link, in a temporary folder.
struct Scratch {
    objects: Vec<PathBuf>,
    executable: PathBuf,
    _folder: TempDir,
    /// Dropped last, so that Ctrl-C takes effect once the folder is gone.
    _deferral: Deferral,
}

impl<'a> Linker<'a> {
    /// The sooner this is called, the less `link` has left to do.
    pub fn start(runtime: Runtime, program: Option<&'a Path>) -> Linker<'a> {
        let can_start_early = program.is_none() && runtime != Runtime::Windows;
        let start = || EarlyLinker::start(command(DEFAULT_LINKER.as_ref(), runtime));
        Linker { runtime, program, early: can_start_early.then(start).flatten() }
    }

    /// Links `objects` with the runtime. `announce` is given each command that is run, as a shell would take it.
    pub fn link(
        self,
        objects: &[Vec<u8>],
        announce: impl Fn(String),
    ) -> Result<Vec<u8>, LinkError> {
        let files =
            Scratch::new(objects.iter().map(Vec::as_slice).chain([runtime_object(self.runtime)?]))
                .map_err(LinkError::Scratch)?;
        let (program, lld) =
            (self.program.unwrap_or(DEFAULT_LINKER.as_ref()), Path::new(TOOLCHAIN_LLD));
        if !self.early.is_some_and(|early| early.link(&files, &announce)) {
            match run(program, self.runtime, &files, &announce) {
                Err(LinkError::NoWindowsSupport { .. })
                    if self.program.is_none() && lld.is_file() =>
                {
                    run(lld, self.runtime, &files, &announce)?;
                }
                outcome => outcome?,
            }
        }
        let nothing =
            |_| LinkError::Failed { linker: program.into(), output: "it wrote no file".into() };
        fs::read(&files.executable).map_err(nothing)
    }
}

impl Scratch {
    fn new<'b>(objects: impl Iterator<Item = &'b [u8]>) -> io::Result<Scratch> {
        let _deferral = Deferral::of_termination();
        let folder = tempfile::Builder::new().prefix("tinyc-").tempdir()?;
        let objects = objects.enumerate().map(|(index, object)| {
            let path = folder.path().join(format!("{index}.o"));
            fs::write(&path, object).map(|()| path)
        });
        let objects = objects.collect::<io::Result<_>>()?;
        Ok(Scratch {
            objects,
            executable: folder.path().join("program.exe"),
            _folder: folder,
            _deferral,
        })
    }
}

fn run(
    program: &Path,
    runtime: Runtime,
    files: &Scratch,
    announce: impl Fn(String),
) -> Result<(), LinkError> {
    let mut command = command(program, runtime);
    command.arg("-o").arg(&files.executable).args(&files.objects);
    announce(shell_words(&command));
    let linker = program.to_owned();
    let done = match command.stdin(Stdio::null()).output() {
        Ok(done) if done.status.success() => return Ok(()),
        Ok(done) => done,
        Err(error) => return Err(LinkError::Start { linker, error }),
    };
    let text = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    if runtime == Runtime::Windows && text.contains(WINDOWS_EMULATION) {
        return Err(LinkError::NoWindowsSupport { linker });
    }
    Err(LinkError::Failed { linker, output: format!("{text}{}", done.status) })
}

fn command(program: &Path, runtime: Runtime) -> Command {
    let flags = match runtime {
        Runtime::Linux64 => "-m elf_x86_64 -static",
        Runtime::Linux32 => "-m elf_i386 -static",
        Runtime::Windows => {
            "-m i386pep --entry tiny_start --subsystem console --no-insert-timestamp"
        }
    };
    let mut command = Command::new(program);
    command.args(flags.split(' '));
    command
}

fn shell_words(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
    shlex::try_join(words.iter().map(|word| &**word)).unwrap_or_default()
}
