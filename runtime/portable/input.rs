//! Reading integers from standard input.

use super::console::{BUFFER_BYTES, Console, OutputError, System};
use super::decimal::{self, LOOK_BACK};
use super::text::{encode_utf8, is_space};

/// An error message quotes this much of a bad token.
const QUOTED_BYTES: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadError {
    EndOfInput,
    NotAnInteger,
    OutOfRange,
    Utf16,
    Unreadable,
    /// Output is flushed before a read that may block, and that failed.
    Output(OutputError),
}

pub(super) struct Input {
    buffer: [u8; BUFFER_BYTES],
    pub next: usize,
    end: usize,
    /// How many values have been asked for, including the one being read.
    pub count: i64,
    pub token: Token,
    /// Whether scanning has looked for a byte order mark.
    pub has_begun: bool,
    /// Whether scanning has reached the end of the input.
    pub has_ended: bool,
}

/// The start of the last token that the slow path read, kept for error messages.
pub(super) struct Token {
    pub bytes: [u8; QUOTED_BYTES],
    pub length: usize,
    pub is_cut: bool,
}

impl<S: System> Console<S> {
    #[inline]
    pub fn read_integer(&mut self) -> Result<i64, ReadError> {
        self.input.count += 1;
        if self.mode.prompts || self.mode.input_is_terminal {
            self.prompt().map_err(ReadError::Output)?;
        }
        match self.input.plain_integer() {
            Some(value) => Ok(value),
            None => self.read_integer_slow(),
        }
    }

    #[cold]
    fn prompt(&mut self) -> Result<(), OutputError> {
        if self.mode.prompts {
            return self.write(b"Input: ");
        }
        self.flush()?;
        self.write_error(b"Input: ");
        Ok(())
    }

    /// The slow path: reads any token, a character at a time.
    #[inline(never)]
    fn read_integer_slow(&mut self) -> Result<i64, ReadError> {
        if let Some(value) = self.input.spaced_integer() {
            return Ok(value);
        }
        let mut next = self.next_character()?;
        while next.is_some_and(is_space) {
            next = self.next_character()?;
        }
        let first = next.ok_or(ReadError::EndOfInput)?;
        self.input.token = Token::EMPTY;
        if matches!(first, '+' | '-') {
            self.input.token.push(first);
            next = self.next_character()?;
        }

        // Accumulate negatively, since `i64::MIN` has no positive counterpart.
        let mut negated: Option<Result<i64, ReadError>> = None;
        while let Some(character) = next.filter(|&character| !is_space(character)) {
            self.input.token.push(character);
            negated = Some(append_digit(negated.unwrap_or(Ok(0)), character));
            if self.input.token.is_cut && matches!(negated, Some(Err(_))) {
                break; // The token may be endless.
            }
            next = self.next_character()?;
        }
        let negated = negated.unwrap_or(Err(ReadError::NotAnInteger))?;
        if first == '-' { Ok(negated) } else { negated.checked_neg().ok_or(ReadError::OutOfRange) }
    }

    /// Decodes UTF-8. A byte that is not part of it is taken as Latin-1.
    pub(super) fn next_character(&mut self) -> Result<Option<char>, ReadError> {
        let Some(lead) = self.peek_byte()? else { return Ok(None) };
        self.input.next += 1;
        if matches!(lead, 0xFE | 0xFF) && self.input.count == 1 {
            return Err(ReadError::Utf16);
        }
        let length = lead.leading_ones();
        if !matches!(length, 2..=4) {
            return Ok(Some(lead.into()));
        }
        let mut code = u32::from(lead) & 0x7F >> length;
        for _ in 1..length {
            let Some(tail @ 0x80..0xC0) = self.peek_byte()? else { return Ok(Some(lead.into())) };
            self.input.next += 1;
            code = code << 6 | u32::from(tail & 0x3F);
        }
        // An overlong form must not pass for a digit or a space.
        let character =
            char::from_u32(code).filter(|character| character.len_utf8() == length as usize);
        Ok(Some(character.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }

    fn peek_byte(&mut self) -> Result<Option<u8>, ReadError> {
        if self.input.next == self.input.end {
            self.read_more()?;
        }
        Ok(self.input.unread().first().copied())
    }

    /// Refills the buffer, keeping what is unread, and returns how many bytes came.
    #[inline(never)]
    pub(super) fn read_more(&mut self) -> Result<usize, ReadError> {
        self.flush().map_err(ReadError::Output)?;
        if self.input.next == self.input.end {
            (self.input.next, self.input.end) = (0, 0);
        }
        let room = self.input.buffer.get_mut(self.input.end..).unwrap_or_default();
        let count = self.system.read(room).ok_or(ReadError::Unreadable)?;
        self.input.end += count;
        Ok(count)
    }
}

pub(super) fn append_digit(
    negated: Result<i64, ReadError>,
    character: char,
) -> Result<i64, ReadError> {
    match (negated, character) {
        (Err(ReadError::Utf16), _) | (_, '\0') => Err(ReadError::Utf16),
        (_, '0'..='9') => {
            let shifted = negated?.checked_mul(10);
            let digit = i64::from(character as u8 - b'0');
            shifted.and_then(|shifted| shifted.checked_sub(digit)).ok_or(ReadError::OutOfRange)
        }
        _ => Err(ReadError::NotAnInteger),
    }
}

impl Input {
    pub const fn new() -> Input {
        Input {
            buffer: [0; BUFFER_BYTES],
            next: 0,
            end: 0,
            count: 0,
            token: Token::EMPTY,
            has_begun: false,
            has_ended: false,
        }
    }

    /// The fast path: an integer and an ASCII space, well inside the buffer.
    #[inline(always)]
    pub fn plain_integer(&mut self) -> Option<i64> {
        let text = self.buffer.get(self.next.checked_sub(LOOK_BACK)?..self.end)?.first_chunk()?;
        let (value, length) = decimal::parse(text)?;
        if text.get(LOOK_BACK + length).is_none_or(|next| !matches!(next, b' ' | b'\t'..=b'\r')) {
            return None;
        }
        self.next += length + 1;
        Some(value)
    }

    /// The fast path after further white space, such as the `\n` of a CRLF.
    pub fn spaced_integer(&mut self) -> Option<i64> {
        self.next += self.unread().iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        self.plain_integer()
    }

    #[inline]
    pub fn unread(&self) -> &[u8] {
        self.buffer.get(self.next..self.end).unwrap_or_default()
    }
}

impl Token {
    pub const EMPTY: Token = Token { bytes: [0; QUOTED_BYTES], length: 0, is_cut: false };

    pub fn push(&mut self, character: char) {
        let shown = if character.is_control() { char::REPLACEMENT_CHARACTER } else { character };
        let (bytes, length) = encode_utf8(shown.into());
        match self.bytes[self.length..].first_chunk_mut() {
            Some(room) => {
                *room = bytes;
                self.length += length;
            }
            None => self.is_cut = true,
        }
    }
}
