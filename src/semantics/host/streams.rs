//! What a console can be connected to.

use std::io::{self, ErrorKind, Read, Write};

use crate::base::os::streams::{Stderr, Stdin, Stdout};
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

/// The process's own streams.
pub struct StandardStreams;

impl System for StandardStreams {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        Stdin.read(buffer).ok()
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        let written = match stream {
            Stream::Output => Stdout.write(bytes),
            Stream::Error => Stderr.write(bytes),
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
