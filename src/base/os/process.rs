//! Starting other programs, and ending this one.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::process::{Command, ExitStatus};
use std::time::Duration;

/// An executable that leaves no file behind.
pub struct Executable(system::Executable);

impl Executable {
    pub fn new(bytes: &[u8]) -> io::Result<Executable> {
        system::executable(bytes).map(Executable)
    }

    pub fn command(&self) -> Command {
        child(system::path_of(&self.0))
    }

    /// Runs the program, and ends with its status. Returns only on failure.
    pub fn replace_this_process(self) -> io::Error {
        system::replace_this_process(self.0)
    }
}

/// An anonymous file, ready to be read from its start.
pub fn file_in_memory(content: &[u8]) -> io::Result<File> {
    let mut file = system::anonymous_file()?;
    file.write_all(content)?;
    file.rewind()?;
    Ok(file)
}

/// A command whose process, on Linux, does not outlive this one, however this one ends.
pub fn child(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    system::tie_to_parent(&mut command);
    command
}

/// The status as a shell reports it: 128 plus the signal, if one ended the process.
pub fn shell_status(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or_default()
}

/// The CPU time of all children that have ended. Unlike wall-clock time, it does not grow when the
/// machine is busy.
pub fn children_time() -> Duration {
    #[cfg(unix)]
    {
        // SAFETY: all zeros is a valid `rusage`, and the call only fills it in.
        let usage = unsafe {
            let mut usage = std::mem::zeroed();
            libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
            usage
        };
        let duration =
            |it: libc::timeval| Duration::new(it.tv_sec as u64, it.tv_usec as u32 * 1000);
        duration(usage.ru_utime) + duration(usage.ru_stime)
    }
    #[cfg(not(unix))]
    Duration::ZERO
}

/// Caps the processor time of this process and of each that it starts, so that none runs on for
/// ever if its parent is killed.
pub fn limit_processor_time(limit: Duration) {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, setrlimit};
        let seconds = Some(limit.as_secs());
        let _ = setrlimit(Resource::Cpu, Rlimit { current: seconds, maximum: seconds });
    }
    #[cfg(not(unix))]
    let _ = limit;
}

/// Exits without running any destructor, which makes it safe in a signal handler or after `fork`.
pub fn exit_at_once(status: i32) -> ! {
    #[cfg(unix)]
    // SAFETY: `_exit` takes no pointers, and our streams have no buffers to lose.
    unsafe {
        libc::_exit(status)
    }
    #[cfg(not(unix))]
    std::process::exit(status)
}

/// While `SIGCHLD` is ignored, a child's status cannot be had. And while `SIGXFSZ` is not, a cap on
/// file size kills a program where it could have reported a failed write.
pub(super) fn reset_signals() {
    #[cfg(unix)]
    // SAFETY: neither call installs a handler.
    unsafe {
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

#[cfg(target_os = "linux")]
pub(super) mod system {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::process::CommandExt;
    use std::process::Command;
    use std::ptr::null;

    use rustix::fs::{MemfdFlags, memfd_create};
    use rustix::process::{Pid, Signal, getpid, getppid, set_parent_process_death_signal};

    pub type Executable = File;

    pub fn executable(bytes: &[u8]) -> io::Result<File> {
        super::file_in_memory(bytes)
    }

    pub fn anonymous_file() -> io::Result<File> {
        Ok(memfd_create("program", MemfdFlags::CLOEXEC)?.into())
    }

    pub fn path_of(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    /// With `exec`, signals and the exit status need no forwarding.
    pub fn replace_this_process(file: File) -> io::Error {
        let (arguments, environment) = ([c"program".as_ptr(), null()], [null()]);
        // SAFETY: both lists end in a null pointer.
        unsafe { libc::fexecve(file.as_raw_fd(), arguments.as_ptr(), environment.as_ptr()) };
        io::Error::last_os_error()
    }

    pub fn tie_to_parent(command: &mut Command) {
        let parent = getpid();
        // SAFETY: the closure makes only system calls, which are safe between `fork` and `exec`.
        unsafe { command.pre_exec(move || die_with(parent)) };
    }

    /// Has the kernel kill this process when its parent ends.
    pub fn die_with(parent: Pid) -> io::Result<()> {
        set_parent_process_death_signal(Some(Signal::KILL))?;
        // The parent may have ended before the kernel was told.
        if getppid() == Some(parent) { Ok(()) } else { super::exit_at_once(1) }
    }
}

/// Other systems run only a file that has a name.
#[cfg(not(target_os = "linux"))]
mod system {
    use std::fs::File;
    use std::io::{self, Write};
    use std::path::Path;
    use std::process::Command;

    use crate::base::os::files::{Access, temporary_in};
    use crate::base::os::interrupt::Deferral;

    pub type Executable = tempfile::TempPath;

    pub fn executable(bytes: &[u8]) -> io::Result<Executable> {
        let mut file = temporary_in(&std::env::temp_dir(), Access::Executable)?;
        file.write_all(bytes)?;
        Ok(file.into_temp_path())
    }

    pub fn anonymous_file() -> io::Result<File> {
        tempfile::tempfile()
    }

    pub fn path_of(file: &Executable) -> &Path {
        file
    }

    /// This process stays, to remove the file. Ctrl-C reaches both, and ends this one after that.
    pub fn replace_this_process(file: Executable) -> io::Error {
        let deferral = Deferral::of_termination();
        let status = Command::new(&file).status();
        drop((file, deferral));
        status.map_or_else(|error| error, |status| super::exit_at_once(super::shell_status(status)))
    }

    pub fn tie_to_parent(_: &mut Command) {}
}
