//! Running an executable for a short while, and keeping what it writes.

use std::io::{self, Read, Seek};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::base::os::process::{Executable, file_in_memory, shell_status};
use crate::tools::inspect::explorer::{Ending, Execution};

/// A program need not end, and may write without end.
const MAX_TIME: Duration = Duration::from_secs(3);
const MAX_BYTES: usize = 256 << 10;

pub fn run(executable: &Executable, input: &[u8]) -> io::Result<Execution> {
    let mut input = file_in_memory(input)?;
    input.rewind()?;
    let (reader, writer) = io::pipe()?;
    let mut child =
        executable.command().stdin(input).stdout(writer.try_clone()?).stderr(writer).spawn()?;

    // A thread reads, so that this one can watch the time.
    let (done, is_done) = mpsc::channel();
    let reading = thread::Builder::new().spawn(move || {
        let mut written = Vec::new();
        let _ = (&reader).take(MAX_BYTES as u64).read_to_end(&mut written);
        let _ = done.send(written.len() == MAX_BYTES);
        written
    })?;
    let stopped = match is_done.recv_timeout(MAX_TIME) {
        Ok(false) => None,
        Ok(true) => Some(Ending::OutOfRoom),
        Err(_) => Some(Ending::OutOfTime(MAX_TIME)),
    };
    if stopped.is_some() {
        child.kill()?;
    }
    let status = shell_status(child.wait()?);
    let written = reading.join().expect("reading does not panic");
    Ok(Execution { written, ending: stopped.unwrap_or(Ending::Status(status)) })
}
