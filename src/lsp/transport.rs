//! Messages come and go on the standard streams, each after a header that gives its length.

use std::io::{self, BufRead, BufReader, Read};
use std::time::Duration;

use lsp_server::Message;

use crate::base::os::streams::{Stdin, Stdout};

/// This leaves room for the largest source, with its characters escaped.
const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const MAX_HEADER_BYTES: u64 = 1 << 20;

pub struct Transport {
    input: BufReader<Stdin>,
}

impl Transport {
    pub fn new() -> Transport {
        Transport { input: BufReader::new(Stdin) }
    }

    /// Gives the next message, or what is wrong with it, or `None` at the end of the input.
    ///
    /// The reader in `lsp-server` is not used, since it loses its place after a bad header, and
    /// sets aside as much memory as any header asks for.
    pub fn receive(&mut self) -> io::Result<Option<serde_json::Result<Message>>> {
        let Some(length) = self.header()? else { return Ok(None) };
        let mut body = Vec::new();
        self.input.by_ref().take(length).read_to_end(&mut body)?;
        Ok(Some(serde_json::from_slice(&body)))
    }

    pub fn send(&self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut io::BufWriter::new(Stdout))
    }

    /// Says whether the editor has sent nothing that is still to be read.
    pub fn is_idle(&self) -> bool {
        self.input.buffer().is_empty() && Stdin.stays_silent(Duration::ZERO)
    }

    /// Skips to the end of the next header that has a usable length, and gives that length.
    fn header(&mut self) -> io::Result<Option<u64>> {
        let mut length = None;
        loop {
            let mut line = Vec::new();
            if self.input.by_ref().take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
                return Ok(None);
            }
            let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
            if let Some((_, digits)) = line.rsplit_once("content-length:") {
                length = digits.trim().parse().ok().filter(|&bytes| bytes <= MAX_MESSAGE_BYTES);
            } else if length.is_some() && line.trim().is_empty() {
                return Ok(length);
            }
        }
    }
}
