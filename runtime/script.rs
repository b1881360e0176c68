//! Running a script: definitions and tests, each of which may fail on its own.

use core::ffi::c_char;

use crate::portable::{Failure, Fault, Step, Tally};
use crate::process::{self, output, with_console};
use crate::{exports, os};

/// The program's function that takes an expression's number and the call depth that is allowed.
pub type Evaluator = extern "C" fn(u32, u32) -> i32;

/// This much stack is added for the runtime's own calls, and for those that do not count towards the depth.
const SPARE_STACK_BYTES: u64 = 8 << 20;

/// The script waits here while the runtime moves to a new stack.
static mut WAITING: Option<Script> = None;
static mut IS_RUNNING: bool = false;
/// This says why the latest expression was abandoned.
static mut RAISED: Option<Fault<'static>> = None;

unsafe extern "C" {
    /// Calls `evaluator`, having noted the registers for `tiny_abandon`.
    safe fn tiny_attempt(expression: u32, max_depth: u32, evaluator: Evaluator) -> i32;
    /// Returns from the `tiny_attempt` that is under way.
    fn tiny_abandon() -> !;
}

/// Runs the script on a stack with room for its deepest recursion.
pub fn run(steps: Texts, evaluator: Evaluator, max_depth: u32, frame_bytes: u32) -> ! {
    extern "C" fn resume() -> ! {
        // SAFETY: only one thread runs at a time.
        let script = unsafe {
            IS_RUNNING = true;
            WAITING
        };
        if let Some(script) = script {
            script.run();
        }
        process::finish()
    }
    // SAFETY: only one thread runs at a time.
    unsafe { WAITING = Some(Script { steps, evaluator, max_depth, expressions: 0 }) };
    let wanted = (u64::from(max_depth) + 1) * u64::from(frame_bytes) + SPARE_STACK_BYTES;
    let mut bytes = wanted.min(os::MAX_STACK_BYTES);
    // The estimate is generous, so under a cap on memory a smaller stack will most likely do.
    while bytes >= SPARE_STACK_BYTES {
        os::move_to_new_stack(bytes, resume);
        bytes /= 2;
    }
    resume()
}

/// Ends the expression that a script is evaluating or, if there is no script, the program.
pub fn raise(fault: Fault<'static>) -> ! {
    // SAFETY: only one thread runs at a time. While a script runs, the program's code is only
    // entered through `tiny_attempt`, and no frame above that has anything to drop.
    unsafe {
        if IS_RUNNING {
            RAISED = Some(fault);
            tiny_abandon();
        }
    }
    process::stop(fault)
}

#[derive(Clone, Copy)]
struct Script {
    steps: Texts,
    evaluator: Evaluator,
    max_depth: u32,
    /// The steps so far have held this many expressions.
    expressions: u32,
}

impl Script {
    fn run(mut self) {
        let mut tally = Tally::default();
        while let Some(step) = self.next_step() {
            match step {
                Step::Say => output(|console| console.write_line(self.steps.text())),
                Step::Run | Step::Echo => match self.evaluate() {
                    Ok(value) if step == Step::Echo => {
                        exports::tiny_print(value.into());
                    }
                    Ok(_) => {}
                    Err(fault) => process::report(fault),
                },
                Step::ExpectEqual => record(self.expect_equal(), &mut tally),
                Step::ExpectTrue => record(self.expect_true(), &mut tally),
                Step::ExpectError => record(self.expect_error(), &mut tally),
                Step::Summarize => output(|console| console.summarize(core::mem::take(&mut tally))),
            }
        }
    }

    fn next_step(&mut self) -> Option<Step> {
        use Step::*;
        let tag = self.steps.byte();
        let steps = [Say, Run, Echo, ExpectEqual, ExpectTrue, ExpectError, Summarize];
        steps.into_iter().find(|&step| step as u8 == tag)
    }

    fn expect_equal(&mut self) -> Result<(), Failure<'static>> {
        let (actual, expected) = (self.steps.text(), self.steps.text());
        let faulted =
            |culprit, fault| Failure::EqualityFaulted { actual, expected, culprit, fault };
        let found = self.evaluate().inspect_err(|_| self.expressions += 1);
        let found = found.map_err(|fault| faulted(actual, fault))?;
        let wanted = self.evaluate().map_err(|fault| faulted(expected, fault))?;
        if found == wanted {
            return Ok(());
        }
        Err(Failure::Unequal { actual, expected, found, wanted })
    }

    fn expect_true(&mut self) -> Result<(), Failure<'static>> {
        let expression = self.steps.text();
        match self.evaluate() {
            Ok(0) => Err(Failure::False { expression }),
            Ok(_) => Ok(()),
            Err(fault) => Err(Failure::AssertionFaulted { expression, fault }),
        }
    }

    fn expect_error(&mut self) -> Result<(), Failure<'static>> {
        let expression = self.steps.text();
        self.evaluate().map_or(Ok(()), |found| Err(Failure::NoError { expression, found }))
    }

    #[inline(never)]
    fn evaluate(&mut self) -> Result<i32, Fault<'static>> {
        let value = tiny_attempt(self.expressions, self.max_depth, self.evaluator);
        self.expressions += 1;
        // SAFETY: only one thread runs at a time.
        unsafe { (&raw mut RAISED).replace(None) }.map_or(Ok(value), Err)
    }
}

fn record(outcome: Result<(), Failure>, tally: &mut Tally) {
    let Err(failure) = outcome else { return tally.passed += 1 };
    tally.failed += 1;
    process::record_failure();
    with_console(|console| console.report_failure(failure));
}

/// A place in the program's constant data, among texts that each end in a zero byte.
#[derive(Clone, Copy)]
pub struct Texts(*const u8);

impl Texts {
    /// # Safety
    /// The data must be static, and must hold all that will be read from it.
    pub unsafe fn at(start: *const c_char) -> Texts {
        Texts(start.cast())
    }

    fn byte(&mut self) -> u8 {
        // SAFETY: the caller of `at` promised this byte. Being volatile keeps `text` from becoming libc's `strlen`.
        let byte = unsafe { self.0.read_volatile() };
        self.0 = self.0.wrapping_add(1);
        byte
    }

    #[inline(never)]
    pub fn text(&mut self) -> &'static [u8] {
        let start = self.0;
        let length = core::iter::repeat_with(|| self.byte()).take_while(|&byte| byte != 0).count();
        // SAFETY: these bytes were just read.
        unsafe { core::slice::from_raw_parts(start, length) }
    }
}
