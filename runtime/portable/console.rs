//! The standard streams, buffered.

use super::decimal;
use super::input::Input;
use super::text::encode_utf8;

pub(super) const BUFFER_BYTES: usize = 1 << 16;

/// What the runtime needs of an operating system.
pub trait System {
    /// Reads from standard input. Returns 0 at its end, and `None` on failure.
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize>;
    /// Writes some of `bytes`, and returns how many.
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputError {
    /// The reader went away, so the program should end quietly.
    Closed,
    DiskFull,
    Other,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// Write `Input: ` and `Output: ` to standard output, as the course's tools do.
    pub prompts: bool,
    pub input_is_terminal: bool,
    pub output_is_terminal: bool,
}

/// A new console is all zeros, so a static one takes no room in an executable.
pub struct Console<S> {
    pub(super) system: S,
    pub mode: Mode,
    pub(super) input: Input,
    buffer: [u8; BUFFER_BYTES],
    filled: usize,
}

impl<S: System> Console<S> {
    pub const fn new(system: S, mode: Mode) -> Console<S> {
        Console { system, mode, input: Input::new(), buffer: [0; BUFFER_BYTES], filled: 0 }
    }

    /// Writes a number on a line of its own, after `Output: ` if there are prompts.
    #[inline(always)]
    pub fn print_line(&mut self, value: i64) -> Result<(), OutputError> {
        let is_plain = !(self.mode.prompts || self.mode.output_is_terminal);
        let room = self.buffer.get_mut(self.filled..).and_then(<[u8]>::first_chunk_mut);
        let Some(room) = room.filter(|_| is_plain) else { return self.print_line_slow(value) };
        let length = decimal::format(value, room);
        room[length] = b'\n';
        self.filled += length + 1;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn print_line_slow(&mut self, value: i64) -> Result<(), OutputError> {
        if self.mode.prompts {
            self.write(b"Output: ")?;
        }
        self.print_unlabelled_line(value)
    }

    pub fn print_unlabelled_line(&mut self, value: i64) -> Result<(), OutputError> {
        self.print(value)?;
        self.end_line()
    }

    #[inline(never)]
    pub fn print(&mut self, value: i64) -> Result<(), OutputError> {
        self.write(decimal::text(value, &mut [0; decimal::ROOM]))
    }

    /// Writes a code of at most 21 bits as UTF-8.
    pub fn print_character(&mut self, code: i32) -> Result<(), OutputError> {
        let (bytes, length) = encode_utf8(code as u32);
        if code == i32::from(b'\n') { self.end_line() } else { self.write(&bytes[..length]) }
    }

    pub fn print_byte(&mut self, byte: u8) -> Result<(), OutputError> {
        if byte == b'\n' { self.end_line() } else { self.push(byte) }
    }

    pub fn write_line(&mut self, text: &[u8]) -> Result<(), OutputError> {
        self.write(text)?;
        self.end_line()
    }

    #[inline(never)]
    pub fn write(&mut self, text: &[u8]) -> Result<(), OutputError> {
        // A Windows console decodes each write on its own, so a character must not span two.
        if text.len() > BUFFER_BYTES - self.filled {
            self.flush()?;
        }
        text.iter().try_for_each(|&byte| self.push(byte))
    }

    #[inline(never)]
    pub fn flush(&mut self) -> Result<(), OutputError> {
        write_all(&mut self.system, Stream::Output, &self.buffer[..self.filled])?;
        self.filled = 0;
        Ok(())
    }

    /// Writes to standard error at once. If that fails, there is nowhere left to say so.
    #[inline(never)]
    pub fn write_error(&mut self, text: &[u8]) {
        let _ = write_all(&mut self.system, Stream::Error, text);
    }

    #[inline]
    fn end_line(&mut self) -> Result<(), OutputError> {
        self.push(b'\n')?;
        if self.mode.output_is_terminal { self.flush() } else { Ok(()) }
    }

    #[inline]
    fn push(&mut self, byte: u8) -> Result<(), OutputError> {
        if self.filled == BUFFER_BYTES {
            self.flush()?;
        }
        self.buffer[self.filled] = byte;
        self.filled += 1;
        Ok(())
    }
}

pub(super) fn write_all(
    system: &mut impl System,
    stream: Stream,
    mut bytes: &[u8],
) -> Result<(), OutputError> {
    while !bytes.is_empty() {
        match system.write(stream, bytes)? {
            0 => return Err(OutputError::Other),
            written => bytes = &bytes[written..],
        }
    }
    Ok(())
}
