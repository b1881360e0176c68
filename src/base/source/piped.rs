//! A program on standard input, read in chunks, so that each part can run while more may still
//! come.

use std::io::Read;
use std::time::Duration;

use super::files::{FileId, Position, Sources};
use super::load::{Cause, LoadError, MAX_FILE_BYTES, Origin};
use crate::base::os::streams::Stdin;

/// A writer that is silent for this long may be waiting for an answer. A shorter gap is more
/// likely one in the copying of a file, and errors are best explained with all of that in view.
const PAUSE: Duration = Duration::from_millis(5);

pub struct PipedSource {
    /// Bytes that have been read and not yet taken.
    pending: Vec<u8>,
    /// Where `pending` starts in the whole text.
    start: Position,
    bytes_read: u64,
}

/// Why reading stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Pause,
    End,
}

impl PipedSource {
    pub fn new() -> PipedSource {
        PipedSource { pending: Vec::new(), start: Position::FIRST, bytes_read: 0 }
    }

    /// Waits for more text, and reads it until the writer pauses or ends.
    pub fn read(&mut self) -> Result<Stop, LoadError> {
        let failure = |cause| LoadError::new(&Origin::StandardInput.to_string(), cause);
        let mut buffer = vec![0; 64 << 10];
        loop {
            let count = Stdin.read(&mut buffer).map_err(|error| failure(Cause::Io(error)))?;
            self.bytes_read += count as u64;
            if self.bytes_read > MAX_FILE_BYTES {
                return Err(failure(Cause::TooLarge));
            }
            self.pending.extend(&buffer[..count]);
            if count == 0 {
                return Ok(Stop::End);
            }
            if Stdin.stays_silent(PAUSE) {
                return Ok(Stop::Pause);
            }
        }
    }

    /// The pending bytes as text, in which each keeps its offset. That cannot be done for UTF-16,
    /// which gives `None`.
    pub fn preview(&self) -> Option<String> {
        let mut text = String::new();
        for chunk in self.pending.utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        (!text.contains('\0')).then_some(text)
    }

    /// Makes a source of the first `length` pending bytes. Its lines count on from the last one's.
    pub fn take(&mut self, length: usize, sources: &mut Sources) -> Result<FileId, LoadError> {
        let rest = self.pending.split_off(length);
        let chunk = std::mem::replace(&mut self.pending, rest);
        let file = sources.add_chunk(chunk, self.start)?;
        self.start = sources[file].position(sources[file].span().end);
        Ok(file)
    }

    pub fn take_rest(self, sources: &mut Sources) -> Result<FileId, LoadError> {
        sources.add_chunk(self.pending, self.start)
    }
}
