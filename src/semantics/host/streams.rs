//! What a console can be connected to.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};

use crate::base::runtime::{OutputError, Stream, System};

impl System for Box<dyn System> {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        (**self).read(buffer)
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        (**self).write(stream, bytes)
    }
}

/// The standard streams, but standard output is dropped.
pub struct Muted(pub StandardStreams);

impl System for Muted {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        self.0.read(buffer)
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        if stream == Stream::Error { self.0.write(stream, bytes) } else { Ok(bytes.len()) }
    }
}

/// Input from memory, and no output.
pub struct Sealed(pub io::Cursor<Vec<u8>>);

impl System for Sealed {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        self.0.read(buffer).ok()
    }

    fn write(&mut self, _: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        Ok(bytes.len())
    }
}

/// The process's own streams, without the standard library's buffers: the console has its own.
pub struct StandardStreams {
    input: Option<File>,
    output: Option<File>,
}

impl StandardStreams {
    pub fn new() -> StandardStreams {
        let unbuffered = |stream: BorrowedFd| stream.try_clone_to_owned().ok().map(File::from);
        let (input, output) = (unbuffered(io::stdin().as_fd()), unbuffered(io::stdout().as_fd()));
        StandardStreams { input, output }
    }
}

impl System for StandardStreams {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        let input = self.input.as_mut()?;
        patiently(|| input.read(buffer)).ok()
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        let written = match (stream, &mut self.output) {
            (Stream::Error, _) => patiently(|| io::stderr().write(bytes)),
            (Stream::Output, Some(output)) => patiently(|| output.write(bytes)),
            (Stream::Output, None) => return Err(OutputError::Other),
        };
        match written.map_err(|error| error.kind()) {
            Ok(count) => Ok(count),
            // Ctrl-C drops the output that was waiting, as it does in a terminal.
            Err(ErrorKind::Interrupted) => Ok(bytes.len()),
            Err(ErrorKind::BrokenPipe) => Err(OutputError::Closed),
            Err(ErrorKind::StorageFull) => Err(OutputError::DiskFull),
            Err(_) => Err(OutputError::Other),
        }
    }
}

/// Waits on a stream that the parent process left non-blocking.
fn patiently(mut transfer: impl FnMut() -> io::Result<usize>) -> io::Result<usize> {
    loop {
        match transfer() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            result => return result,
        }
    }
}
