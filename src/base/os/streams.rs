//! The standard streams, without buffers.
//!
//! Rust's own give up on a stream that the parent process left non-blocking, and pass over a closed
//! one in silence. These wait for the first and report the second, as compiled programs do.

use std::io::{self, Read, Write};

pub struct Stdin;
pub struct Stdout;
pub struct Stderr;

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn print_error(text: &str) {
    let _ = Stderr.write_all(text.as_bytes());
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        system::read(io::stdin(), buffer)
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        system::write(io::stdout(), bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Stderr {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        system::write(io::stderr(), bytes)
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

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::io::Errno;

    pub fn read(stream: impl AsFd, buffer: &mut [u8]) -> io::Result<usize> {
        patiently(&stream, PollFlags::IN, || rustix::io::read(&stream, &mut *buffer))
    }

    pub fn write(stream: impl AsFd, bytes: &[u8]) -> io::Result<usize> {
        patiently(&stream, PollFlags::OUT, || rustix::io::write(&stream, bytes))
    }

    /// Tries `transfer` again whenever a non-blocking stream becomes ready.
    fn patiently(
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

    pub fn read(mut stream: impl Read, buffer: &mut [u8]) -> io::Result<usize> {
        stream.read(buffer)
    }

    pub fn write(mut stream: impl Write, bytes: &[u8]) -> io::Result<usize> {
        stream.write_all(bytes)?;
        stream.flush().map(|()| bytes.len())
    }
}
