//! Getting a result from a copy of the process. There LLVM may crash, and its options may be set
//! for good, without harm to tinyc itself.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::global_state;
use crate::base::failure::Failure;
use crate::base::os::{fork, streams};

/// This mark comes between what LLVM prints and the result, which is JSON and so has no zero byte.
const MARK: &str = "\0result:";

pub struct Finished<T> {
    pub result: T,
    /// What LLVM printed along the way.
    pub printed: String,
}

pub enum Crash {
    /// The system had no room for another process.
    NoCopy,
    /// The copy ended without a result, after it printed this.
    Stopped(String),
}

/// No other thread may be compiling. On a system that cannot copy a process, `work` runs in this one.
pub fn in_copy<T: Serialize + DeserializeOwned>(
    work: impl FnOnce() -> T,
) -> Result<Finished<T>, Crash> {
    start_copy(work)()
}

/// Starts `work` in a copy, and returns the function that waits for it. So several can run at once.
pub fn start_copy<'a, T: Serialize + DeserializeOwned + 'a>(
    work: impl FnOnce() -> T,
) -> Box<dyn FnOnce() -> Result<Finished<T>, Crash> + 'a> {
    if !fork::IS_SUPPORTED {
        let result = work();
        return Box::new(|| Ok(Finished { result, printed: String::new() }));
    }
    let copy = global_state::isolated(|| {
        let result = serde_json::to_string(&work()).expect("the result is plain data");
        streams::print_error(&format!("{MARK}{result}"));
    });
    Box::new(|| read(copy.and_then(fork::Fork::finish).map_err(|_| Crash::NoCopy)?))
}

fn read<T: DeserializeOwned>(output: Vec<u8>) -> Result<Finished<T>, Crash> {
    let output = String::from_utf8_lossy(&output);
    let finished = output.rsplit_once(MARK).and_then(|(printed, result)| {
        // From LLVM 23 on, some errors are printed and then passed over, as if all were well.
        if printed.lines().any(|line| line.starts_with("error: ") && error_in(line).is_some()) {
            return None;
        }
        Some(Finished { result: serde_json::from_str(result).ok()?, printed: printed.to_owned() })
    });
    finished.ok_or_else(|| Crash::Stopped(output.into_owned()))
}

/// Refuses a `feature` that cannot do without a copy of the process, if the system makes none.
pub fn require_copies(feature: &str) -> Result<(), Failure> {
    if fork::IS_SUPPORTED {
        return Ok(());
    }
    Err(Failure::usage(format!("{feature} cannot be had on Windows")).help("run tinyc under WSL"))
}

impl Crash {
    /// Finds the reason in all that LLVM printed before it stopped.
    pub fn reason(&self) -> &str {
        match self {
            Crash::NoCopy => "the system has no room for another process",
            Crash::Stopped(printed) => printed.lines().find_map(error_in).unwrap_or("it crashed"),
        }
    }
}

fn error_in(line: &str) -> Option<&str> {
    let mut marks = ["error: ", "LLVM ERROR: "].into_iter();
    // In printed IR, more spaces follow the label of a block that is named `error`.
    marks.find_map(|mark| line.split_once(mark)).map(|it| it.1).filter(|it| !it.starts_with(' '))
}
