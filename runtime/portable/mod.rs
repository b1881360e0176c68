//! The part of the runtime that knows no operating system.
//!
//! The compiler includes this module too, so the interpreters read, write and report errors with
//! the same code as compiled programs.

mod console;
mod decimal;
mod digits;
mod input;
mod report;
mod scan;
mod text;

pub use console::{Console, Mode, OutputError, Stream, System};
pub use input::ReadError;
pub use report::{
    FULL_STACK, Failure, Fault, LACKS_INSTRUCTION, NO_ROOM_FOR_ARRAYS, Place, STOPPED_BY_SIGNAL,
    TOO_DEEP, Tally,
};
pub use text::is_space;

/// The exit status after a run-time error or a failed test.
pub const RUN_TIME_ERROR: u8 = 3;

/// The tag of a step in a script. The step's texts follow it, each ending in a zero byte, and a
/// zero tag ends the script. Letters keep it legible in LLVM IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Step {
    /// Has one text, which names the file of the steps that follow.
    File = b'F',
    /// Has two texts, which are the line and the column of the next step.
    At = b'@',
    /// Writes one text as a line.
    Say = b'S',
    /// Evaluates one expression.
    Run = b'R',
    /// Evaluates one expression and writes its value.
    Echo = b'V',
    /// Tests that two expressions are equal, and has a text for each.
    ExpectEqual = b'X',
    /// Tests that one expression is true, and has its text.
    ExpectTrue = b'A',
    /// Tests that one expression fails, and has its text.
    ExpectError = b'E',
    /// Writes the count of the tests since the last summary.
    Summarize = b'T',
}
