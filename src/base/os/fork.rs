//! Runs work in a forked process, so that its global state, its printing and its crashes stay
//! there.

use std::io::{self, BufReader, PipeReader, Read};
use std::time::Duration;

/// Windows has no `fork`.
pub const IS_SUPPORTED: bool = cfg!(unix);
/// The usual capacity of a pipe.
const PIPE_BYTES: usize = 64 << 10;

/// The child process, which is killed when this is dropped.
pub struct Fork {
    #[cfg(unix)]
    process: libc::pid_t,
    /// The child's standard output and standard error, merged.
    pub output: BufReader<PipeReader>,
}

#[cfg(unix)]
impl Fork {
    /// No other thread may hold a lock that `work` needs, or the child would deadlock.
    pub fn start(work: impl FnOnce()) -> io::Result<Fork> {
        use std::panic::{AssertUnwindSafe, catch_unwind};

        use rustix::stdio::{dup2_stderr, dup2_stdout};

        let (reader, writer) = io::pipe()?;
        #[cfg(target_os = "linux")]
        let parent = rustix::process::getpid();
        // SAFETY: the child runs only `work`, and exits without touching what other threads own.
        match unsafe { libc::fork() } {
            -1 => Err(io::Error::last_os_error()),
            0 => {
                drop(reader);
                #[cfg(target_os = "linux")]
                {
                    use rustix::process::{DumpableBehavior, set_dumpable_behavior};
                    // A crash here is expected, so it should leave no core dump.
                    let _ = set_dumpable_behavior(DumpableBehavior::NotDumpable);
                    let _ = super::process::system::die_with(parent);
                }
                if dup2_stdout(&writer).and(dup2_stderr(&writer)).is_ok() {
                    let _ = catch_unwind(AssertUnwindSafe(work));
                }
                super::process::exit_at_once(0)
            }
            process => Ok(Fork { process, output: BufReader::new(reader) }),
        }
    }
}

impl Fork {
    /// Waits for the child to end, and returns all that it printed.
    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        let (mut printed, mut buffer) = (Vec::new(), vec![0; PIPE_BYTES]);
        loop {
            match self.output.read(&mut buffer) {
                Ok(0) => return Ok(printed),
                Ok(count) => {
                    printed.extend_from_slice(&buffer[..count]);
                    // LLVM prints its logs word by word, and each write wakes a reader that is
                    // blocked on the pipe. Sleeping lets the words gather.
                    if count < PIPE_BYTES / 2 {
                        std::thread::sleep(Duration::from_micros(200));
                    }
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

#[cfg(unix)]
impl Drop for Fork {
    fn drop(&mut self) {
        // SAFETY: the process is our child, and keeps its number until it has been waited for.
        unsafe {
            libc::kill(self.process, libc::SIGKILL);
            libc::waitpid(self.process, std::ptr::null_mut(), 0);
        }
    }
}

#[cfg(not(unix))]
impl Fork {
    pub fn start(_work: impl FnOnce()) -> io::Result<Fork> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
