//! Message framing: JSON on the standard streams, each body after a header that gives its length.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::time::Duration;

use serde_json::Value;

use crate::base::os::streams::{Stdin, Stdout};

/// Room for the largest source, with its characters escaped.
const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const MAX_HEADER_BYTES: u64 = 1 << 20;

pub struct Transport {
    input: BufReader<Stdin>,
}

impl Transport {
    pub fn new() -> Transport {
        Transport { input: BufReader::new(Stdin) }
    }

    /// The next message, or what is wrong with it, or `None` at the end of the input. It finds its
    /// place again after a bad header, and does not trust a length enough to allocate it.
    pub fn receive(&mut self) -> io::Result<Option<Result<Value, String>>> {
        let mut length = None;
        let mut has_begun = false;
        // A header that has no usable length leaves its body to be read as further lines.
        loop {
            let mut line = Vec::new();
            if self.input.by_ref().take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
                return Ok(None);
            }
            let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
            if let Some((_, digits)) = line.rsplit_once("content-length:") {
                length = digits.trim().parse().ok().filter(|&bytes| bytes <= MAX_MESSAGE_BYTES);
            }
            match (line.trim().is_empty(), length) {
                (false, _) => has_begun = true,
                (true, Some(length)) => return self.body(length).map(Some),
                (true, None) if has_begun => {
                    return Ok(Some(Err("it has no usable length".into())));
                }
                (true, None) => {}
            }
        }
    }

    pub fn send(&self, mut message: Value) -> io::Result<()> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        Stdout.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
    }

    /// Whether no message is waiting to be read.
    pub fn is_idle(&self) -> bool {
        self.input.buffer().is_empty() && Stdin.stays_silent(Duration::ZERO)
    }

    fn body(&mut self, length: u64) -> io::Result<Result<Value, String>> {
        let mut body = Vec::new();
        self.input.by_ref().take(length).read_to_end(&mut body)?;
        replace_lone_surrogates(&mut body);
        Ok(serde_json::from_str(&String::from_utf8_lossy(&body)).map_err(|it| it.to_string()))
    }
}

/// An editor's text may hold half of a surrogate pair, which a Rust string cannot. U+FFFD takes
/// its place, and is as wide in UTF-16.
fn replace_lone_surrogates(json: &mut [u8]) {
    let mut next = 0;
    while let Some(found) = json.get(next..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        let start = next + found;
        let unit = |at: usize| {
            let digits = json.get(at..at + 6)?.strip_prefix(br"\u")?;
            u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
        };
        next = start + 2;
        match (unit(start), unit(start + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => next = start + 12,
            (Some(0xD800..=0xDFFF), _) => json[next..next + 4].copy_from_slice(b"FFFD"),
            _ => {}
        }
    }
}
