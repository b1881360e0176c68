//! Running LLVM in a copy of this process, where its options, its chatter and its crashes stay.

use std::fs::File;
use std::io::{self, BufReader, PipeReader, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::panic::{self, AssertUnwindSafe};

/// The copy. It is ended when this is dropped.
pub struct Isolated {
    process: libc::pid_t,
    /// All that it prints.
    pub output: BufReader<PipeReader>,
}

impl Isolated {
    /// No other thread may be compiling: the copy would wait for ever on a lock that one held.
    pub fn start(work: impl FnOnce()) -> io::Result<Isolated> {
        let (reader, writer) = io::pipe()?;
        // SAFETY: the copy runs only `work`, and ends without touching what other threads own.
        match unsafe { libc::fork() } {
            -1 => Err(io::Error::last_os_error()),
            0 => {
                drop(reader);
                // SAFETY: none of these takes a pointer. The first forbids a core dump.
                unsafe {
                    libc::prctl(libc::PR_SET_DUMPABLE, 0);
                    libc::dup2(writer.as_raw_fd(), libc::STDOUT_FILENO);
                    libc::dup2(writer.as_raw_fd(), libc::STDERR_FILENO);
                    llvm_sys::error_handling::LLVMResetFatalErrorHandler();
                }
                let _ = panic::catch_unwind(AssertUnwindSafe(work));
                // SAFETY: this skips the handlers and buffers that belong to the original.
                unsafe { libc::_exit(0) }
            }
            process => Ok(Isolated { process, output: BufReader::new(reader) }),
        }
    }

    /// For the copy. Rust's own standard error has a lock, which another thread may have held.
    pub fn print(text: &str) {
        let stream = io::stderr().as_fd().try_clone_to_owned();
        let _ = stream.and_then(|stream| File::from(stream).write_all(text.as_bytes()));
    }
}

impl Drop for Isolated {
    fn drop(&mut self) {
        // SAFETY: the process is our child, and keeps its number until it has been waited for.
        unsafe {
            libc::kill(self.process, libc::SIGKILL);
            libc::waitpid(self.process, std::ptr::null_mut(), 0);
        }
    }
}
