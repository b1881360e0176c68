//! Grading someone else's compiler or interpreter, by comparing what it does with the right answer.

mod case;
mod control;
mod difference;
mod reference;
pub mod report;
mod shrink;
mod suite;
mod tool;
mod verdict;

use std::path::Path;
use std::time::{Duration, Instant};

pub use reference::{AS_TINY, Reference};
pub use suite::Suite;
pub use tool::{Template, Tool};
pub use verdict::{Graded, Verdict};

use crate::base::failure::Failure;
use case::Case;
use difference::{Difference, without_blank_end};
use reference::Answer;
use tool::Attempt;
use verdict::{Acceptance, Fault, Finding, Step};

/// The reference's time limit for a test, unless the tool's is longer.
const REFERENCE_TIME: Duration = Duration::from_secs(20);

pub struct Grader {
    pub tool: Tool,
    pub reference: Reference,
    pub shrinks: bool,
}

impl Grader {
    /// Tries the tool on one program. An error means that no other test can be run either.
    ///
    /// A test that rests on a failing status is in doubt, and fails unless [`Grader::settle`]
    /// passes it.
    pub fn grade(&self, program: &Path) -> Result<Graded, Failure> {
        let start = Instant::now();
        let (verdict, acceptance) = match self.prepare(program) {
            Err(failure) => (Verdict::Unusable(failure.message().into()), Acceptance::default()),
            Ok((case, answer)) => {
                let (finding, acceptance) = self.judge(&case, &answer)?;
                (finding.map_or(Verdict::Passed, |it| self.failure(&case, it)), acceptance)
            }
        };
        Ok(Graded { program: program.to_owned(), verdict, time: start.elapsed(), acceptance })
    }

    fn failure(&self, case: &Case, finding: Finding) -> Verdict {
        let is_about_program =
            !matches!(finding.fault, Fault::AlwaysFails(_) | Fault::NotStarted(_));
        let shrunk =
            (self.shrinks && is_about_program).then(|| shrink::shrink(self, case, &finding));
        Verdict::Failed(finding, shrunk.flatten().map(Box::new))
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

    /// Runs the tool, and finds what it did wrong, if anything.
    fn judge(
        &self,
        case: &Case,
        answer: &Answer,
    ) -> Result<(Option<Finding>, Acceptance), Failure> {
        let Attempt { step, status, output, messages, successes } = match answer {
            Answer::Refusal(_) => self.tool.run_first_command(case)?,
            Answer::Output(_) | Answer::OutputAndError(_) => self.tool.run_all_commands(case)?,
        };
        let should_fail = match answer {
            Answer::Refusal(_) => true,
            _ => step == Step::Run && !matches!(status, Ok(0)) && self.meets_error(case, answer),
        };
        let acceptance = match answer {
            Answer::Refusal(_) => Acceptance::default(),
            _ if should_fail => Acceptance { expected: successes, actual: successes },
            _ => Acceptance { expected: self.tool.command_count(), actual: successes },
        };
        // A `.out` file cannot tell the program's last blank lines from those that an editor added.
        let output =
            if case.stated_output.is_some() { without_blank_end(&output) } else { &output };
        let has_run = step == Step::Run && !matches!(status, Err(Fault::NotStarted(_)));
        let expected = answer.output().filter(|_| has_run);
        let difference = expected.and_then(|expected| Difference::first(expected, output));
        let fault = match (status, answer) {
            (Err(fault), _) => fault,
            (Ok(0), Answer::Refusal(errors)) => Fault::Accepted(errors[0].message.clone()),
            (Ok(status), _) if status != 0 && !should_fail => Fault::Status(status),
            (Ok(_), _) if difference.is_some() => Fault::WrongOutput,
            // Otherwise a tool that does nothing would pass.
            (Ok(0), _)
                if output.is_empty() && messages.is_empty() && self.meets_error(case, answer) =>
            {
                Fault::Silent
            }
            (Ok(0), _) => return Ok((None, acceptance)),
            (Ok(_), _) => Fault::AlwaysFails(successes),
        };
        Ok((Some(Finding::new(step, fault, difference, &messages)), acceptance))
    }

    /// Whether the program rightly ends in a run-time error. A `.out` file does not say.
    fn meets_error(&self, case: &Case, answer: &Answer) -> bool {
        match case.stated_output {
            Some(_) => matches!(self.reference_answer(case), Ok(Answer::OutputAndError(_))),
            None => matches!(answer, Answer::OutputAndError(_)),
        }
    }
}
