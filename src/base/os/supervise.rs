//! Supervised runs of a program that may hang, flood its output, crash or leave children behind.
//!
//! The program gets a process group of its own, so that all that it starts can be killed with it.

use std::io::{self, ErrorKind, PipeReader, Read};
use std::process::Command;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::interrupt;
use super::process::{file_in_memory, shell_status};

/// How long a program's children may outlive it.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    /// Applies to each stream on its own.
    pub output_bytes: usize,
    pub when_late: Stop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Kill,
    /// Sends a signal first, at which tinyc's runtime writes the output that it still holds.
    FlushAndKill,
}

#[derive(Clone, Copy)]
pub enum Streams {
    Separate,
    /// Standard error goes to standard output, so that their order is kept.
    Merged,
}

pub struct Run {
    pub ending: Ending,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    /// The status as a shell gives it, and the system's name for the cause, such as `SIGSEGV`.
    Crashed(i32, &'static str),
    TimedOut,
    Flooded,
    LeftChildren,
}

/// Runs a command on `input`, and then kills all that it started. A deferred Ctrl-C is an error.
pub fn run(command: Command, input: &[u8], limits: Limits, streams: Streams) -> io::Result<Run> {
    run_until(command, input, limits, streams, || false)
}

/// The same, but the time is also up once `is_called_off` says so.
pub fn run_until(
    mut command: Command,
    input: &[u8],
    limits: Limits,
    streams: Streams,
    is_called_off: impl Fn() -> bool,
) -> io::Result<Run> {
    let (output, stdout) = io::pipe()?;
    let (messages, mut stderr) = io::pipe()?;
    if let Streams::Merged = streams {
        stderr = stdout.try_clone()?;
    }
    // Unlike a pipe, a file needs no writer, and does not mind a program that never reads it.
    command.stdin(file_in_memory(input)?).stdout(stdout).stderr(stderr);
    let mut group = system::Group::start(&mut command)?;
    // The command holds our copies of the write ends, which would keep the pipes open.
    drop(command);

    let output = Capture::start(output, limits.output_bytes)?;
    let messages = Capture::start(messages, limits.output_bytes)?;
    let is_flooded = || output.is_flooded() || messages.is_flooded();
    let is_drained = || output.is_closed() && messages.is_closed();

    let mut status = None;
    wait_until(limits.time, || {
        status = group.leader.try_wait().ok().flatten().map(shell_status);
        status.is_some() || is_flooded() || is_called_off()
    })?;
    if status.is_none() && !is_flooded() && limits.when_late == Stop::FlushAndKill {
        group.trap();
        wait_until(GRACE, is_drained)?;
    }
    // A child that has left the group still gives itself away by holding a pipe open.
    let is_over = status.is_some() && wait_until(GRACE, || group.is_empty() && is_drained())?;
    let ending = match status {
        _ if is_flooded() => Ending::Flooded,
        None => Ending::TimedOut,
        Some(status) if let Some(cause) = system::crash(status) => Ending::Crashed(status, cause),
        Some(status) if is_over => Ending::Exited(status),
        Some(_) => Ending::LeftChildren,
    };
    drop(group);
    wait_until(GRACE, is_drained)?;
    Ok(Run { ending, stdout: output.bytes(), stderr: messages.bytes() })
}

/// Polls `condition`. Returns false if `limit` passes first.
fn wait_until(limit: Duration, mut condition: impl FnMut() -> bool) -> io::Result<bool> {
    const SHORTEST_PAUSE: Duration = Duration::from_micros(200);
    const LONGEST_PAUSE: Duration = Duration::from_millis(20);
    let start = Instant::now();
    loop {
        if interrupt::is_pending() {
            return Err(ErrorKind::Interrupted.into());
        } else if condition() {
            return Ok(true);
        } else if start.elapsed() > limit {
            return Ok(false);
        }
        thread::sleep((start.elapsed() / 8).clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
    }
}

/// A pipe that a thread reads to its end. Nobody joins the thread, since a stray child may never
/// close the pipe.
struct Capture {
    bytes: Arc<OnceLock<Vec<u8>>>,
    limit: usize,
}

impl Capture {
    fn start(pipe: PipeReader, limit: usize) -> io::Result<Capture> {
        let capture = Capture { bytes: Arc::default(), limit };
        let result = Arc::clone(&capture.bytes);
        thread::Builder::new().spawn(move || {
            let mut bytes = Vec::new();
            let _ = (&pipe).take(limit as u64 + 1).read_to_end(&mut bytes);
            // The pipe is closed only after this, so a flood is known before it ends the writer.
            result.get_or_init(|| bytes);
        })?;
        Ok(capture)
    }

    fn is_closed(&self) -> bool {
        self.bytes.get().is_some()
    }

    fn is_flooded(&self) -> bool {
        self.bytes.get().is_some_and(|bytes| bytes.len() > self.limit)
    }

    fn bytes(&self) -> Vec<u8> {
        self.bytes.get().map_or(Vec::new(), |bytes| bytes[..bytes.len().min(self.limit)].to_vec())
    }
}

#[cfg(unix)]
mod system {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    use rustix::process::{self, Pid, Signal, WaitOptions};

    /// A process group, which is killed when this is dropped.
    pub struct Group {
        pub leader: Child,
    }

    impl Group {
        pub fn start(command: &mut Command) -> io::Result<Group> {
            // This process adopts the orphans, because in a container nobody else may reap them.
            #[cfg(target_os = "linux")]
            let _ = process::set_child_subreaper(Some(process::getpid()));
            Ok(Group { leader: command.process_group(0).spawn()? })
        }

        pub fn trap(&self) {
            let _ = process::kill_process(Pid::from_child(&self.leader), Signal::TRAP);
        }

        /// The leader must have been waited for.
        pub fn is_empty(&self) -> bool {
            let group = Pid::from_child(&self.leader);
            while let Ok(Some(_)) = process::waitpgid(group, WaitOptions::NOHANG) {}
            process::test_kill_process_group(group).is_err()
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            let _ = process::kill_process_group(Pid::from_child(&self.leader), Signal::KILL);
            let _ = self.leader.kill().and_then(|()| self.leader.wait());
            let _ = super::wait_until(super::GRACE, || self.is_empty());
        }
    }

    /// A script whose command crashes ends with 128 plus the signal, so that counts too.
    pub fn crash(status: i32) -> Option<&'static str> {
        match status - 128 {
            libc::SIGSEGV => Some("SIGSEGV"),
            libc::SIGBUS => Some("SIGBUS"),
            libc::SIGILL => Some("SIGILL"),
            libc::SIGFPE => Some("SIGFPE"),
            libc::SIGABRT => Some("SIGABRT"),
            libc::SIGKILL => Some("SIGKILL"),
            libc::SIGPIPE => Some("SIGPIPE"),
            libc::SIGTERM => Some("SIGTERM"),
            libc::SIGXCPU => Some("SIGXCPU"),
            1..=64 => Some("a signal"),
            _ => None,
        }
    }
}

#[cfg(windows)]
mod system {
    use std::io;
    use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
    use std::process::{Child, Command};
    use std::ptr::null;

    use windows_sys::Win32::System::JobObjects::{
        AssignProcessToJobObject, CreateJobObjectW, TerminateJobObject,
    };

    /// A job, whose processes are killed when this is dropped.
    pub struct Group {
        pub leader: Child,
        job: OwnedHandle,
    }

    impl Group {
        pub fn start(command: &mut Command) -> io::Result<Group> {
            // SAFETY: both arguments may be null, and the result is null or a handle that is ours.
            let job = unsafe { HandleOrNull::from_raw_handle(CreateJobObjectW(null(), null())) };
            let job = OwnedHandle::try_from(job).map_err(io::Error::other)?;
            let leader = command.spawn()?;
            // SAFETY: both handles are open.
            unsafe { AssignProcessToJobObject(job.as_raw_handle(), leader.as_raw_handle()) };
            Ok(Group { leader, job })
        }

        /// Windows has no signals.
        pub fn trap(&self) {}

        /// Windows puts helpers of its own in a job, so only an open pipe shows a child there.
        pub fn is_empty(&self) -> bool {
            true
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            // SAFETY: the handle is open.
            unsafe { TerminateJobObject(self.job.as_raw_handle(), 1) };
            let _ = self.leader.kill().and_then(|()| self.leader.wait());
        }
    }

    /// The status of a process that an exception has ended starts with the hex digit C.
    pub fn crash(status: i32) -> Option<&'static str> {
        (status as u32 >> 28 == 0xC).then_some("an exception")
    }
}
