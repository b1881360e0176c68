//! `--input`: what a program is given to read.

use std::ffi::OsStr;

use crate::base::diagnostic::quote;
use crate::base::failure::Failure;
use crate::base::source::{Origin, Sources};

/// Gives the argument itself if it is numbers, and otherwise the file that it names.
pub fn read(argument: &OsStr, program: &Origin, sources: &mut Sources) -> Result<Vec<u8>, Failure> {
    if argument == "-" && program.path().is_none() {
        let message = "the program and its input cannot both be standard input";
        return Err(Failure::usage(message).help("put one of them in a file"));
    }
    let text = argument.to_string_lossy();
    if text.split_whitespace().all(|word| word.parse::<i128>().is_ok()) {
        return Ok(text.as_bytes().to_vec());
    }
    sources.read(&Origin::from(argument.to_owned())).map_err(|error| {
        Failure::from(error).help(format!(
            "`--input` takes a file, or numbers with spaces between them; it got {}",
            quote(&text)
        ))
    })
}
