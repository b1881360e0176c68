//! The interpreter of scripts. A script is a series of definitions and tests, each of which may
//! fail on its own. The compiled code only evaluates expressions; the steps say what to do with
//! their values.

use crate::constants::Texts;
use crate::portable::{Failure, Fault, Place, Step, Tally};
use crate::process::{self, output, with_console};
use crate::{evaluation, exports};

/// The run-time error that ended an expression.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Raised {
    pub fault: Fault<'static>,
    pub place: Option<Place<'static>>,
}

pub struct Script {
    /// While a step waits for a value, this points at that step's texts.
    steps: Texts,
    /// The number of the expression whose value is awaited.
    pub expression: u32,
    awaited: Awaited,
    file: &'static [u8],
    /// The place of the current step, unless the program leaves places out.
    place: Option<Place<'static>>,
    tally: Tally,
}

/// What the next value is for.
#[derive(Clone, Copy)]
enum Awaited {
    Effect,
    Echo,
    /// The first of two values that a test compares.
    Actual,
    /// The second of the two; the first was `found`.
    Expected {
        found: i32,
    },
    Truth,
    Error,
}

impl Script {
    /// Runs the steps that come before the first expression.
    pub fn start(steps: Texts) -> Script {
        let mut script = Script {
            steps,
            expression: 0,
            awaited: Awaited::Effect,
            file: b"",
            place: None,
            tally: Tally::default(),
        };
        script.advance();
        script
    }

    /// Takes the outcome of the awaited expression, and runs the steps up to the next one.
    #[inline(never)]
    pub fn accept(&mut self, outcome: Result<i32, Raised>) {
        self.expression += 1;
        match (self.awaited, outcome) {
            (Awaited::Effect, Ok(_)) => {}
            (Awaited::Echo, Ok(value)) => exports::tiny_print(value.into()),
            (Awaited::Effect | Awaited::Echo, Err(Raised { fault, place })) => {
                process::report(fault, place);
            }
            (Awaited::Actual, Ok(found)) => {
                self.awaited = Awaited::Expected { found };
                return;
            }
            (Awaited::Actual, Err(Raised { fault, place })) => {
                // The second expression is skipped.
                self.expression += 1;
                let (actual, expected) = (self.steps.text(), self.steps.text());
                self.fail(
                    &Failure::EqualityFaulted { actual, expected, culprit: actual, fault },
                    place,
                );
            }
            (Awaited::Expected { found }, _) => self.expect_equal(found, outcome),
            (Awaited::Truth, _) => self.expect_true(outcome),
            (Awaited::Error, _) => self.expect_error(outcome),
        }
        self.advance();
    }

    /// Runs steps until one needs a value. At the end of the script, it ends the program.
    #[inline(never)]
    fn advance(&mut self) {
        self.awaited = loop {
            match self.next_step() {
                None => evaluation::finish(),
                Some(Step::File) => self.file = self.steps.text(),
                Some(Step::At) => {
                    let (line, column) = (self.steps.number(), self.steps.number());
                    self.place = Some(Place { file: self.file, line, column, function: b"" });
                }
                Some(Step::Say) => output(|console| console.write_line(self.steps.text())),
                Some(Step::Summarize) => {
                    output(|console| console.summarize(core::mem::take(&mut self.tally)));
                }
                Some(Step::Run) => break Awaited::Effect,
                Some(Step::Echo) => break Awaited::Echo,
                Some(Step::ExpectEqual) => break Awaited::Actual,
                Some(Step::ExpectTrue) => break Awaited::Truth,
                Some(Step::ExpectError) => break Awaited::Error,
            }
        };
    }

    fn next_step(&mut self) -> Option<Step> {
        use Step::*;
        let tag = self.steps.byte();
        let steps = [File, At, Say, Run, Echo, ExpectEqual, ExpectTrue, ExpectError, Summarize];
        steps.into_iter().find(|&step| step as u8 == tag)
    }

    fn expect_equal(&mut self, found: i32, outcome: Result<i32, Raised>) {
        let (actual, expected) = (self.steps.text(), self.steps.text());
        match outcome {
            Ok(wanted) if found == wanted => self.tally.passed += 1,
            Ok(wanted) => self.fail(&Failure::Unequal { actual, expected, found, wanted }, None),
            Err(Raised { fault, place }) => {
                self.fail(
                    &Failure::EqualityFaulted { actual, expected, culprit: expected, fault },
                    place,
                );
            }
        }
    }

    fn expect_true(&mut self, outcome: Result<i32, Raised>) {
        let expression = self.steps.text();
        match outcome {
            Ok(0) => self.fail(&Failure::False { expression }, None),
            Ok(_) => self.tally.passed += 1,
            Err(Raised { fault, place }) => {
                self.fail(&Failure::AssertionFaulted { expression, fault }, place);
            }
        }
    }

    fn expect_error(&mut self, outcome: Result<i32, Raised>) {
        let expression = self.steps.text();
        match outcome {
            Ok(found) => self.fail(&Failure::NoError { expression, found }, None),
            Err(_) => self.tally.passed += 1,
        }
    }

    /// `cause` is the place of the run-time error that made the test fail, if one did.
    #[inline(never)]
    fn fail(&mut self, failure: &Failure, cause: Option<Place>) {
        self.tally.failed += 1;
        process::record_failure();
        with_console(|console| console.report_failure(failure, self.place, cause));
    }
}
