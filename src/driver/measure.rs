//! Timing an executable, and noting what it does.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::base::os::process::{Executable, file_in_memory, shell_status};

/// A program is run again until either of these is reached.
const MAX_RUNS: usize = 20;
const ENOUGH_TIME: Duration = Duration::from_millis(500);

const CHUNK_BYTES: usize = 1 << 16;

/// What a run did. Output is hashed, since there may be any amount of it.
#[derive(PartialEq, Eq)]
pub struct Behaviour {
    /// The exit status is as a shell would give it.
    pub status: i32,
    /// This is the last message on standard error, without the indented lines of its place.
    pub last_message: String,
    output: u64,
}

/// Gives the least time from start to exit, which is the one that other work disturbed least.
pub fn fastest(executable: &[u8], input: &[u8]) -> io::Result<(Duration, Behaviour)> {
    let executable = Executable::new(executable)?;
    let input = file_in_memory(input)?;
    let start = Instant::now();
    let (mut least, behaviour) = run(&executable, &input)?;
    for _ in (1..MAX_RUNS).take_while(|_| start.elapsed() < ENOUGH_TIME) {
        least = least.min(run(&executable, &input)?.0);
    }
    Ok((least, behaviour))
}

fn run(executable: &Executable, mut input: &File) -> io::Result<(Duration, Behaviour)> {
    input.rewind()?;
    let mut messages = file_in_memory(&[])?;
    let mut command = executable.command();
    command.stdin(input.try_clone()?).stdout(Stdio::piped()).stderr(messages.try_clone()?);

    let start = Instant::now();
    let mut child = command.spawn()?;
    let output = hash(child.stdout.take().expect("it is piped"));
    let status = child.wait()?;
    let time = start.elapsed();

    messages.rewind()?;
    let last_message = BufReader::new(messages)
        .lines()
        .map_while(Result::ok)
        .filter(|line| !line.starts_with(' '))
        .last();
    let status = shell_status(status);
    Ok((
        time,
        Behaviour { status, last_message: last_message.unwrap_or_default(), output: output? },
    ))
}

/// The chunks are of one size, so the hash does not depend on how the writes fell.
fn hash(mut stream: impl Read) -> io::Result<u64> {
    let mut hasher = DefaultHasher::new();
    let mut chunk = Vec::with_capacity(CHUNK_BYTES);
    while stream.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)? > 0 {
        hasher.write(&chunk);
        chunk.clear();
    }
    Ok(hasher.finish())
}
