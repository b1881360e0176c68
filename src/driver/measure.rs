//! Benchmarking the builds of `tinyc compare`.
//!
//! These runs are not supervised: they may take any time and write any amount, and polling would
//! disturb the timing.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::base::os::process::{Executable, children_time, file_in_memory, shell_status};

/// Pairs of a number of rounds and the time within which it is worth reaching. With fewer than the
/// first, luck would too often put one build ahead. From the second on, an outlier can be dropped.
const ROUNDS: [(usize, Duration); 3] =
    [(5, Duration::MAX), (9, Duration::from_secs(20)), (25, Duration::from_secs(5))];

const CHUNK_BYTES: usize = 1 << 16;

/// What a run did. Output is hashed, since there may be any amount of it.
#[derive(PartialEq, Eq)]
pub struct Behaviour {
    /// As a shell would report it.
    pub status: i32,
    /// The last message on standard error, without the indented lines of its place.
    pub last_message: String,
    output: u64,
}

/// The times of each executable's runs. The runs are interleaved, so that a busy moment on the
/// machine slows them all alike, and each round starts with another executable.
pub fn interleaved(executables: &[&Executable], input: &File) -> io::Result<Vec<Vec<Duration>>> {
    let mut times = vec![Vec::new(); executables.len()];
    let start = Instant::now();
    let goes_on = |&round: &usize| {
        ROUNDS.iter().any(|&(count, time)| round < count && start.elapsed() < time)
    };
    for round in (0..).take_while(goes_on) {
        for index in (0..executables.len()).map(|offset| (round + offset) % executables.len()) {
            let before = children_time();
            run(executables[index], input)?;
            times[index].push(children_time() - before);
        }
    }
    Ok(times)
}

pub fn run(executable: &Executable, mut input: &File) -> io::Result<Behaviour> {
    input.rewind()?;
    let mut messages = file_in_memory(&[])?;
    let mut command = executable.command();
    command.stdin(input.try_clone()?).stdout(Stdio::piped()).stderr(messages.try_clone()?);
    let mut child = command.spawn()?;
    let output = hash(child.stdout.take().expect("it is piped"));
    let status = shell_status(child.wait()?);

    messages.rewind()?;
    let lines = BufReader::new(messages).lines().map_while(Result::ok);
    let last_message = lines.filter(|line| !line.starts_with(' ')).last().unwrap_or_default();
    Ok(Behaviour { status, last_message, output: output? })
}

/// The chunks are of one size, so the hash does not depend on how the program split its writes.
fn hash(mut stream: impl Read) -> io::Result<u64> {
    let mut hasher = DefaultHasher::new();
    let mut chunk = Vec::with_capacity(CHUNK_BYTES);
    while stream.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)? > 0 {
        hasher.write(&chunk);
        chunk.clear();
    }
    Ok(hasher.finish())
}
