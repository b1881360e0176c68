//! The wording of run-time errors and of unit tests' results.

use super::console::{Console, OutputError, Stream, System, write_all};
use super::decimal;
use super::input::{Input, ReadError};

/// Calls have nested deeper than `--max-depth`.
pub const TOO_DEEP: &str = "recursion too deep";
/// The stack has filled at a legal depth. That is no error of the program's, so none can catch it.
pub const FULL_STACK: &str = "out of memory: the program needs more stack than it could get";
pub const LACKS_INSTRUCTION: &str = "this machine cannot run the program: its processor lacks an \
                                     instruction that -march or --features allowed";
pub const STOPPED_BY_SIGNAL: &str = "the program was stopped by a signal that a process sent";
pub const NO_ROOM_FOR_ARRAYS: &str = "out of memory: there is no room for the program's arrays";

/// A run-time error. `repr(u32)` fixes the layout, so that no number overlaps a pointer; `lib.rs`
/// says why that matters.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Fault<'a> {
    Message(&'a [u8]),
    /// The value is shown in place of the `{}` in the message.
    WithValue(&'a [u8], i64),
    /// The same, but in hexadecimal.
    #[allow(dead_code, reason = "no interpreter meets a bad address")]
    WithAddress(&'a [u8], u64),
    /// The console's latest read failed. The console still holds the token that it met.
    Read(ReadError),
    Write(OutputError),
}

/// Where in the source an error arose, or where a test stands.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub file: &'a [u8],
    pub line: u32,
    pub column: u32,
    /// Empty at the top level.
    pub function: &'a [u8],
}

/// Why a unit test failed. The texts are the test's expressions. Numbers and pointers share room
/// here, so the runtime must not copy one.
#[derive(Debug)]
pub enum Failure<'a> {
    Unequal { actual: &'a [u8], expected: &'a [u8], found: i32, wanted: i32 },
    EqualityFaulted { actual: &'a [u8], expected: &'a [u8], culprit: &'a [u8], fault: Fault<'a> },
    False { expression: &'a [u8] },
    AssertionFaulted { expression: &'a [u8], fault: Fault<'a> },
    NoError { expression: &'a [u8], found: i32 },
}

/// The count of one file's tests.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub passed: u32,
    pub failed: u32,
}

impl<S: System> Console<S> {
    #[cold]
    pub fn report_fault(&mut self, fault: Fault, place: Option<Place>) {
        self.message().text(b"Run-time error: ").fault(fault).text(b"\n").place(b"  at ", place);
    }

    /// `cause` is the place of the run-time error that made the test fail, if one did.
    #[cold]
    pub fn report_failure(&mut self, failure: &Failure, test: Option<Place>, cause: Option<Place>) {
        let message = &mut self.message();
        match *failure {
            Failure::Unequal { actual, expected, found, wanted } => {
                message.text(b"Check-expect failed: expected ").text(actual);
                message.text(b" to evaluate to ").number(wanted.into());
                if !spells(expected, wanted) {
                    message.text(b" (from evaluating ").text(expected).text(b")");
                }
                message.text(b", but it's ").number(found.into())
            }
            Failure::EqualityFaulted { actual, expected, culprit, fault } => {
                message.text(b"Check-expect failed: expected ").text(actual);
                message.text(b" to evaluate to the same value as ").text(expected);
                message
                    .text(b", but evaluating ")
                    .text(culprit)
                    .text(b" causes an error: ")
                    .fault(fault)
            }
            Failure::False { expression } => {
                message.text(b"Check-assert failed: ").text(expression).text(b" evaluated to 0")
            }
            Failure::AssertionFaulted { expression, fault } => {
                message.text(b"Check-assert failed: evaluating ").text(expression);
                message.text(b" causes an error: ").fault(fault)
            }
            Failure::NoError { expression, found } => {
                message.text(b"Check-error failed: evaluating ").text(expression);
                message
                    .text(b" was expected to produce an error, but instead it produced the value ");
                message.number(found.into())
            }
        }
        .text(b".\n");
        message.place(b"  at ", test).place(b"  the error is at ", cause);
    }

    pub fn summarize(&mut self, Tally { passed, failed }: Tally) -> Result<(), OutputError> {
        let total = passed + failed;
        match (total, passed) {
            (0, _) => return Ok(()),
            (1, _) => self.write(b"The only test")?,
            (2, 1) => self.write(b"One of two tests")?,
            (2, _) => self.write(b"Both tests")?,
            _ => {
                if passed == 0 || failed == 0 {
                    self.write(b"All ")?;
                } else {
                    self.print(passed.into())?;
                    self.write(b" of ")?;
                }
                self.print(total.into())?;
                self.write(b" tests")?;
            }
        }
        self.write_line(if passed == 0 { b" failed." } else { b" passed." })
    }

    /// Earlier output comes first. If it cannot be written, the next flush says so.
    fn message(&mut self) -> Message<'_, S> {
        let _ = self.flush();
        Message(self)
    }
}

fn spells(text: &[u8], value: i32) -> bool {
    text.iter().eq(decimal::text(value.into(), &mut [0; decimal::ROOM]))
}

/// Writes a message to standard error as it is built. A list of fragments would be a table of
/// pointers, which the runtime may not hold.
struct Message<'a, S>(&'a mut Console<S>);

impl<S: System> Message<'_, S> {
    fn text(&mut self, text: &[u8]) -> &mut Self {
        self.0.write_error(text);
        self
    }

    #[inline(never)]
    fn number(&mut self, value: i64) -> &mut Self {
        self.text(decimal::text(value, &mut [0; decimal::ROOM]))
    }

    fn address(&mut self, address: u64) -> &mut Self {
        self.text(b"0x");
        for digit in (0..=(address | 1).ilog2() / 4).rev() {
            self.text(&[b"0123456789abcdef"[(address >> (4 * digit)) as usize % 16]]);
        }
        self
    }

    /// Writes `text`, calling `value` to fill in its `{}`.
    fn fill(&mut self, text: &[u8], value: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let gap = text.windows(2).position(|pair| pair == b"{}").unwrap_or(text.len());
        let (before, rest) = text.split_at(gap);
        value(self.text(before)).text(rest.get(2..).unwrap_or_default())
    }

    /// Writes a line such as `  at gcd.imp:3:14, in lcm`, if the place is known.
    #[inline(never)]
    fn place(&mut self, opening: &[u8], place: Option<Place>) -> &mut Self {
        let Some(Place { file, line, column, function }) = place else { return self };
        self.text(opening).text(file);
        self.text(b":").number(line.into()).text(b":").number(column.into());
        if !function.is_empty() {
            self.text(b", in ").text(function);
        }
        self.text(b"\n")
    }

    #[inline(never)]
    fn fault(&mut self, fault: Fault) -> &mut Self {
        match fault {
            Fault::Message(text) => self.text(text),
            Fault::WithValue(text, value) => self.fill(text, |gap| gap.number(value)),
            Fault::WithAddress(text, address) => self.fill(text, |gap| gap.address(address)),
            Fault::Read(ReadError::EndOfInput) => {
                self.input().text(b" is missing: reached the end of input")
            }
            Fault::Read(ReadError::NotAnInteger) => self.token().text(b", which is not an integer"),
            Fault::Read(ReadError::OutOfRange) => {
                self.token().text(b", which does not fit in 64 bits")
            }
            Fault::Read(ReadError::Utf16) => {
                self.input().text(b" is UTF-16 or binary data; save the input as UTF-8")
            }
            Fault::Read(ReadError::Unreadable) => self.input().text(b" cannot be read"),
            Fault::Read(ReadError::Output(error)) | Fault::Write(error) => {
                self.text(b"cannot write to standard output");
                self.text(if error == OutputError::DiskFull {
                    b": no space left on device"
                } else {
                    b""
                })
            }
        }
    }

    fn input(&mut self) -> &mut Self {
        // A test for the end of the input can fail before any value is asked for.
        let count = self.0.input.count.max(1);
        self.text(b"input ").number(count)
    }

    fn token(&mut self) -> &mut Self {
        self.input().text(b" is \"");
        let Console { system, input: Input { token, .. }, .. } = &mut *self.0;
        let _ = write_all(system, Stream::Error, &token.bytes[..token.length]);
        let closing: &[u8] = if token.is_cut { b"...\"" } else { b"\"" };
        self.text(closing)
    }
}

impl Fault<'_> {
    /// Whether this is the reader of a pipe going away, which is no error to report.
    pub fn is_closed_pipe(self) -> bool {
        matches!(
            self,
            Fault::Write(OutputError::Closed) | Fault::Read(ReadError::Output(OutputError::Closed))
        )
    }
}
