//! Fuzzes the runtime's input reader against a simple oracle, with any bytes as standard input.

use std::io::Read;

use crate::base::runtime::{
    Console, Fault, Mode, OutputError, ReadError, Stream, System, is_space,
};

/// The reader gives up early on a longer bad token, so it may name another of its faults.
const SHORT_TOKEN_BYTES: usize = 40;

/// Fuzzes both ways of reading input. The first four bytes are the sizes of the pieces in which the
/// rest arrives. They also choose what a scan asks for.
pub fn input(bytes: &[u8]) {
    let Some((&sizes, bytes)) = bytes.split_first_chunk::<4>() else { return };
    check_tokens(bytes, sizes);
    check_scan(bytes, sizes);
}

fn check_tokens(bytes: &[u8], sizes: [u8; 4]) {
    let whole = read_whole_and_in_pieces(bytes, sizes, |console, _| console.read_integer());
    let text = lenient_text(bytes);
    let mut tokens = text.split(is_space).filter(|token| !token.is_empty());
    let values: Vec<i64> = tokens.clone().map_while(|token| token.parse().ok()).collect();
    assert_eq!(whole.values, values);
    match tokens.nth(values.len()) {
        None => assert_eq!(whole.error, ReadError::EndOfInput),
        Some(token) if is_plain(token) => assert_eq!(whole.error, fault_of(token)),
        Some(_) => assert_ne!(whole.error, ReadError::EndOfInput),
    }
}

/// What procedural Tiny can ask of its input.
#[derive(Clone, Copy)]
enum Request {
    Integer,
    Byte,
    /// A byte, read only if `eof` is false.
    GuardedByte,
}

fn check_scan(bytes: &[u8], sizes: [u8; 4]) {
    let requests = [Request::Integer, Request::Byte, Request::GuardedByte];
    let request = |index: usize| requests[usize::from(sizes[index % 4]) % requests.len()];
    let whole = read_whole_and_in_pieces(bytes, sizes, |console, index| match request(index) {
        Request::Integer => console.scan_integer(),
        Request::GuardedByte if console.is_at_end()? => Err(ReadError::EndOfInput),
        Request::Byte | Request::GuardedByte => console.scan_byte().map(i64::from),
    });
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes {
        return assert_eq!((whole.values.len(), whole.error), (0, ReadError::Utf16));
    }

    let mut rest = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let mut values = Vec::new();
    loop {
        while let [b' ' | b'\t'..=b'\r', after @ ..] = rest {
            rest = after;
        }
        let Some((value, length)) = scan(request(values.len()), rest) else { break };
        values.push(value);
        rest = &rest[length..];
    }
    assert_eq!(whole.values, values);
    assert_eq!(whole.error == ReadError::EndOfInput, rest.is_empty());
}

/// The value that `text` starts with, and its length.
fn scan(request: Request, text: &[u8]) -> Option<(i64, usize)> {
    let (&first, rest) = text.split_first()?;
    match request {
        Request::Byte | Request::GuardedByte => Some((first.into(), 1)),
        Request::Integer => {
            // A zero byte spoils the number that it touches.
            let length = 1 + rest.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | 0)).count();
            Some((str::from_utf8(&text[..length]).ok()?.parse().ok()?, length))
        }
    }
}

/// Decodes UTF-8, and takes any other byte as Latin-1.
fn lenient_text(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&b| b.into())))
        .collect()
}

fn is_plain(token: &str) -> bool {
    token.len() <= SHORT_TOKEN_BYTES && token.is_ascii() && !token.contains('\0')
}

fn fault_of(token: &str) -> ReadError {
    let digits = token.strip_prefix(['+', '-']).unwrap_or(token);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_number { ReadError::OutOfRange } else { ReadError::NotAnInteger }
}

#[derive(Debug, PartialEq)]
struct Reading {
    values: Vec<i64>,
    error: ReadError,
    message: String,
}

/// `read` is told how many values came before.
fn read_whole_and_in_pieces(
    bytes: &[u8],
    sizes: [u8; 4],
    read: impl Fn(&mut Console<Pipe>, usize) -> Result<i64, ReadError>,
) -> Reading {
    let whole = read_all(bytes, [usize::MAX; 4], &read);
    let cut = read_all(bytes, sizes.map(|size| usize::from(size) + 1), &read);
    assert_eq!(whole, cut, "the result depends on where reads end");
    whole
}

fn read_all(
    unread: &[u8],
    sizes: [usize; 4],
    read: impl Fn(&mut Console<Pipe>, usize) -> Result<i64, ReadError>,
) -> Reading {
    let mut message = Vec::new();
    let mut console = Console::new(Pipe { unread, sizes, written: &mut message }, Mode::default());
    let mut values = Vec::new();
    let error = loop {
        match read(&mut console, values.len()) {
            Ok(value) => values.push(value),
            Err(error) => break error,
        }
    };
    console.report_fault(Fault::Read(error), None);
    Reading { values, error, message: String::from_utf8(message).expect("messages are UTF-8") }
}

struct Pipe<'a> {
    unread: &'a [u8],
    sizes: [usize; 4],
    written: &'a mut Vec<u8>,
}

impl System for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        let size = self.sizes[0].min(buffer.len());
        self.sizes.rotate_left(1);
        self.unread.read(&mut buffer[..size]).ok()
    }

    fn write(&mut self, _: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        self.written.extend(bytes);
        Ok(bytes.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reader_agrees_with_the_oracle_however_reads_are_cut() {
        let numbers = "\u{FEFF}010 -9223372036854775808\r\n+7\u{A0}1234567890123456 5 6 7 8 9 10 ";
        for last in ["", "9223372036854775808", "-", "1e3", "é", &"9".repeat(99)] {
            for size in 0..40 {
                input(&[&[size, 0, size, 2], numbers.as_bytes(), last.as_bytes()].concat());
            }
        }
    }
}
