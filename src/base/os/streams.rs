//! The standard streams, without buffers.
//!
//! Rust's own give up on a stream that the parent process left non-blocking, and pass over a closed
//! one in silence. These wait for the first and report the second, as compiled programs do.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

static IS_LINE_OPEN: AtomicBool = AtomicBool::new(false);

pub struct Stdin;
pub struct Stdout;
pub struct Stderr;

/// If this fails, there is nowhere left to say so.
pub fn print_error(text: &str) {
    let _ = Stderr.write_all(text.as_bytes());
}

/// Whether the terminal's cursor is in the middle of a line.
pub(super) fn is_line_open() -> bool {
    IS_LINE_OPEN.load(Relaxed)
}

/// Tracks `IS_LINE_OPEN`. Reads count too, since a terminal echoes them.
fn note_transfer(stream: impl IsTerminal, bytes: &[u8]) {
    if let Some(&last) = bytes.last()
        && stream.is_terminal()
    {
        IS_LINE_OPEN.store(last != b'\n', Relaxed);
    }
}

impl Stdin {
    /// Whether neither input nor the end of input arrives within `time`.
    pub fn stays_silent(&self, time: Duration) -> bool {
        system::stays_silent(io::stdin(), time)
    }
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        system::read(io::stdin(), buffer)
            .inspect(|&count| note_transfer(io::stdin(), &buffer[..count]))
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        system::write(io::stdout(), bytes)
            .inspect(|&count| note_transfer(io::stdout(), &bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Stderr {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        system::write(io::stderr(), bytes)
            .inspect(|&count| note_transfer(io::stderr(), &bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A Windows console shows colour codes as text until it is told to obey them.
pub(super) fn enable_colors() {
    #[cfg(windows)]
    anstyle_query::windows::enable_ansi_colors();
}

#[cfg(unix)]
mod system {
    use std::io;
    use std::os::fd::AsFd;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::io::Errno;

    pub fn read(stream: impl AsFd, buffer: &mut [u8]) -> io::Result<usize> {
        blocking(&stream, PollFlags::IN, || rustix::io::read(&stream, &mut *buffer))
    }

    pub fn write(stream: impl AsFd, bytes: &[u8]) -> io::Result<usize> {
        blocking(&stream, PollFlags::OUT, || rustix::io::write(&stream, bytes))
    }

    pub fn stays_silent(stream: impl AsFd, time: Duration) -> bool {
        poll(&mut [PollFd::new(&stream, PollFlags::IN)], time.try_into().ok().as_ref()) == Ok(0)
    }

    /// Retries `transfer` whenever a non-blocking stream becomes ready.
    fn blocking(
        stream: &impl AsFd,
        ready: PollFlags,
        mut transfer: impl FnMut() -> rustix::io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match transfer() {
                Err(Errno::AGAIN) => poll(&mut [PollFd::new(stream, ready)], None)?,
                result => return Ok(result?),
            };
        }
    }

    /// Before `main`, Rust opens `/dev/null` in place of a closed stream, and output would vanish
    /// there. This runs earlier still, and opens it the wrong way round, so that using it fails.
    #[cfg(target_os = "linux")]
    #[used]
    #[unsafe(link_section = ".init_array")]
    static KEEP_CLOSED_STREAMS_FAILING: extern "C" fn() = {
        extern "C" fn fill() {
            for (stream, mode) in [(0, libc::O_WRONLY), (1, libc::O_RDONLY)] {
                // SAFETY: the path is a C string. `open` takes the lowest free number, `stream`.
                unsafe {
                    if libc::fcntl(stream, libc::F_GETFD) == -1 {
                        libc::open(c"/dev/null".as_ptr(), mode);
                    }
                }
            }
        }
        fill
    };
}

/// Rust's own streams are used here, since they turn a console's UTF-16 into UTF-8 and back.
#[cfg(windows)]
mod system {
    use std::io::{self, Read, Write};
    use std::os::windows::io::AsRawHandle;
    use std::ptr::null_mut;
    use std::time::Duration;

    use windows_sys::Win32::System::Pipes::PeekNamedPipe;

    /// Windows cannot wait on a pipe with a time limit, so this looks before and after a sleep.
    pub fn stays_silent(stream: impl AsRawHandle, time: Duration) -> bool {
        let is_empty_pipe = || {
            let pipe = stream.as_raw_handle();
            let mut waiting = 0;
            // SAFETY: the one pointer that is not null is valid. The call fails on what is no pipe.
            let status =
                unsafe { PeekNamedPipe(pipe, null_mut(), 0, null_mut(), &mut waiting, null_mut()) };
            status != 0 && waiting == 0
        };
        if !is_empty_pipe() {
            return false;
        }
        std::thread::sleep(time);
        is_empty_pipe()
    }

    pub fn read(mut stream: impl Read, buffer: &mut [u8]) -> io::Result<usize> {
        stream.read(buffer)
    }

    pub fn write(mut stream: impl Write, bytes: &[u8]) -> io::Result<usize> {
        stream.write_all(bytes)?;
        stream.flush().map(|()| bytes.len())
    }
}
