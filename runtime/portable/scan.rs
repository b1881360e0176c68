//! Input in the style of `scanf`: a number may touch what follows it, so `3+4` can be read as an
//! integer, a byte and an integer. Every read first skips ASCII white space.

use super::console::{Console, System};
use super::input::{ReadError, Token, append_digit};

impl<S: System> Console<S> {
    /// Reads an optional sign, and the digits that follow it.
    #[inline]
    pub fn scan_integer(&mut self) -> Result<i64, ReadError> {
        self.input.count += 1;
        self.input.plain_integer().map_or_else(|| self.scan_integer_slow(), Ok)
    }

    #[inline(never)]
    fn scan_integer_slow(&mut self) -> Result<i64, ReadError> {
        if let Some(value) = self.input.spaced_integer() {
            return Ok(value);
        }
        self.skip_space()?.ok_or(ReadError::EndOfInput)?;
        // A whole character is taken, so that a message can show a sign such as `−`.
        let first = self.next_character()?.ok_or(ReadError::EndOfInput)?;
        self.input.token = Token::EMPTY;
        self.input.token.push(first);
        // Accumulate negatively, since `i64::MIN` has no positive counterpart.
        let mut negated = match first {
            '+' | '-' if self.peek_text()?.is_some_and(|next| next.is_ascii_digit()) => Ok(0),
            _ => append_digit(Ok(0), first),
        };
        // After a mistake, the rest of the word is taken too, so that the message can quote it.
        while let Some(next) = self.peek_text()? {
            let belongs = match negated {
                // In UTF-16, a zero follows each digit. It must not pass for the end of the number.
                Ok(_) => next.is_ascii_digit() || next == 0,
                Err(_) => next.is_ascii_graphic() && !self.input.token.is_cut,
            };
            if !belongs {
                break;
            }
            self.input.next += 1;
            self.input.token.push(next.into());
            negated = negated.and_then(|so_far| append_digit(Ok(so_far), next.into()));
        }
        if first == '-' { negated } else { negated?.checked_neg().ok_or(ReadError::OutOfRange) }
    }

    #[inline(never)]
    pub fn scan_byte(&mut self) -> Result<u8, ReadError> {
        self.input.count += 1;
        let byte = self.skip_space()?.ok_or(ReadError::EndOfInput)?;
        self.input.next += 1;
        Ok(byte)
    }

    /// Whether only white space is left.
    pub fn is_at_end(&mut self) -> Result<bool, ReadError> {
        Ok(self.skip_space()?.is_none())
    }

    /// Peeks at the first byte that is not white space.
    fn skip_space(&mut self) -> Result<Option<u8>, ReadError> {
        if !self.input.has_begun {
            self.skip_byte_order_mark()?;
        }
        while let Some(b' ' | b'\t'..=b'\r') = self.peek_text()? {
            self.input.next += 1;
        }
        self.peek_text()
    }

    /// Many Windows tools start a file with a byte order mark, which is not part of its text.
    #[inline(never)]
    fn skip_byte_order_mark(&mut self) -> Result<(), ReadError> {
        self.input.has_begun = true;
        // A pipe may deliver the mark a byte at a time.
        while let [] | [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB] = self.input.unread()
            && !self.input.has_ended
        {
            self.input.has_ended = self.read_more()? == 0;
        }
        match self.input.unread() {
            [0xEF, 0xBB, 0xBF, ..] => self.input.next += 3,
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => return Err(ReadError::Utf16),
            _ => {}
        }
        Ok(())
    }

    /// A terminal reports the end of input only once, so it is remembered.
    #[inline]
    fn peek_text(&mut self) -> Result<Option<u8>, ReadError> {
        if self.input.unread().is_empty() && !self.input.has_ended {
            self.input.has_ended = self.read_more()? == 0;
        }
        Ok(self.input.unread().first().copied())
    }
}
