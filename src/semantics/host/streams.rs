//! The streams behind an interpreter's console.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;

use crate::base::os::streams::{Stderr, Stdin, Stdout};
use crate::base::runtime::{OutputError, Stream, System};

pub enum Streams {
    /// The process's own.
    Standard,
    /// The process's own, but standard output is dropped.
    Muted,
    /// Input and standard output are in memory, and standard error is dropped.
    Captured(io::Cursor<Vec<u8>>, Rc<RefCell<Vec<u8>>>),
}

impl System for Streams {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        match self {
            Streams::Standard | Streams::Muted => Stdin.read(buffer).ok(),
            Streams::Captured(input, _) => input.read(buffer).ok(),
        }
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        let written = match (self, stream) {
            (Streams::Standard, Stream::Output) => Stdout.write(bytes),
            (Streams::Standard | Streams::Muted, Stream::Error) => Stderr.write(bytes),
            (Streams::Captured(_, output), Stream::Output) => output.borrow_mut().write(bytes),
            (Streams::Muted | Streams::Captured(..), _) => Ok(bytes.len()),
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
