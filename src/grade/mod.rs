//! Grading someone else's compiler or interpreter, by comparing what it does with the right answer.

mod case;
mod edits;
mod reference;
pub mod report;
mod shrink;
mod tool;
mod verdict;

use std::path::Path;
use std::time::{Duration, Instant};

pub use case::find_programs;
pub use reference::{AS_TINY, Reference};
pub use tool::{Template, Tool};
pub use verdict::{Graded, Verdict};

use crate::base::failure::Failure;
use crate::base::os::supervise::Ending;
use case::Case;
use reference::Answer;
use tool::Attempt;
use verdict::{Difference, Fault, Finding, Step};

/// The reference has this long for a test, or the tool's time if that is longer.
const REFERENCE_TIME: Duration = Duration::from_secs(20);

pub struct Grader {
    pub tool: Tool,
    pub reference: Reference,
    pub shrinks: bool,
}

impl Grader {
    /// Tries the tool on one program. An error means that no other test can be run either.
    pub fn grade(&self, program: &Path) -> Result<Graded, Failure> {
        let start = Instant::now();
        let verdict = match self.prepare(program) {
            Err(failure) => Verdict::Unusable(failure.message().to_owned()),
            Ok((case, answer)) => match self.judge(&case, &answer)? {
                None => Verdict::Passed,
                Some(finding) => {
                    let shrunk = self.shrinks.then(|| shrink::shrink(self, &case, &finding));
                    Verdict::Failed(finding, shrunk.flatten().map(Box::new))
                }
            },
        };
        Ok(Graded { program: program.to_owned(), verdict, time: start.elapsed() })
    }

    fn prepare(&self, program: &Path) -> Result<(Case, Answer), Failure> {
        let case = Case::read(program)?;
        let answer = match &case.stated_output {
            Some(output) => Answer::Output(output.clone()),
            None => self.reference_answer(&case)?,
        };
        Ok((case, answer))
    }

    fn reference_answer(&self, case: &Case) -> Result<Answer, Failure> {
        self.reference.answer(case, self.tool.time_limit.max(REFERENCE_TIME))
    }

    /// Runs the tool, and says what it did wrong, if anything.
    fn judge(&self, case: &Case, answer: &Answer) -> Result<Option<Finding>, Failure> {
        let attempt = match answer {
            Answer::Refusal(_) => self.tool.run_first_command(case)?,
            Answer::Output(_) | Answer::OutputAndError(_) => self.tool.run_all_commands(case)?,
        };
        let (step, run) = match attempt {
            Attempt::Ran(step, run) => (step, run),
            Attempt::NoExecutable => {
                return Ok(Some(Finding::new(Step::Build, Fault::NoExecutable, None, &[])));
            }
        };
        let expected = answer.output().filter(|_| step == Step::Run);
        let difference = expected.and_then(|expected| Difference::first(expected, &run.output));
        let fault = match (run.ending, answer) {
            (Ending::TimedOut, _) => Fault::TimedOut,
            (Ending::Flooded, _) => Fault::Flooded,
            (Ending::LeftChildren, _) => Fault::LeftChildren,
            (Ending::Crashed(cause), _) => Fault::Crashed(cause),
            (Ending::Exited(0), Answer::Refusal(errors)) => {
                Fault::Accepted(errors[0].message.clone())
            }
            (Ending::Exited(_), Answer::Refusal(_)) => return Ok(None),
            (Ending::Exited(status), _) if step == Step::Build => Fault::Status(status),
            (Ending::Exited(status), _) if status != 0 && !self.meets_error(case, answer) => {
                Fault::Status(status)
            }
            (Ending::Exited(_), _) if difference.is_some() => Fault::WrongOutput,
            (Ending::Exited(_), _) => return Ok(None),
        };
        Ok(Some(Finding::new(step, fault, difference, &run.messages)))
    }

    /// Whether the program rightly ends in a run-time error. A `.out` file does not say.
    fn meets_error(&self, case: &Case, answer: &Answer) -> bool {
        match case.stated_output {
            Some(_) => matches!(self.reference_answer(case), Ok(Answer::OutputAndError(_))),
            None => matches!(answer, Answer::OutputAndError(_)),
        }
    }
}
