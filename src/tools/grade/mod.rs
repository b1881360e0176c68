//! Grading someone else's compiler or interpreter, by comparing what it does with the right answer.

mod case;
mod control;
mod difference;
mod reference;
pub mod report;
mod shrink;
mod submission;
mod suite;
mod tool;
mod verdict;

use std::path::Path;
use std::time::Instant;

use bstr::ByteSlice;

pub use reference::{AS_TINY, Goal, Reference, Test};
pub use submission::Submission;
pub use suite::Suite;
pub use tool::{Template, Tool};
pub use verdict::{Graded, Marks, Verdict};

use crate::base::failure::Failure;
use crate::base::os::native_stack;
use crate::base::parallel;
use case::Case;
use difference::{Difference, without_blank_end};
use reference::Answer;
use tool::Attempt;
use verdict::{Fault, Finding, Step};

pub struct Grader {
    pub tool: Tool,
    pub reference: Reference,
    pub shrinks: bool,
}

impl Grader {
    /// Prepares a submission, and tries it on every test. An error means that the machine is at
    /// fault, so that no other submission can be graded either.
    pub fn grade(
        &self,
        submission: &Submission,
        tests: &[Test],
        threads: usize,
        on_verdict: impl Fn(&Verdict) + Sync,
    ) -> Result<Marks, Failure> {
        let unprepared = self.tool.prepare(submission)?;
        let graded = parallel::map(tests, threads, |Test { program, key }| {
            let start = Instant::now();
            let verdict = match (key, &unprepared) {
                (Err(reason), _) => Verdict::Unusable(reason.clone()),
                (_, Some(finding)) => Verdict::Failed(finding.clone(), None),
                (Ok((case, answer)), None) => {
                    native_stack::with_room(native_stack::FOR_TREES, || {
                        self.verdict(submission, case, answer)
                    })?
                }
            };
            on_verdict(&verdict);
            Ok(Graded { program: program.clone(), verdict, time: start.elapsed() })
        });
        let mut graded = graded.into_iter().collect::<Result<Vec<_>, Failure>>()?;
        self.settle(submission, tests, &mut graded)?;
        Ok(Marks { name: submission.name.clone(), tests: graded })
    }

    /// A test that rests on a failing status is in doubt, and fails unless `settle` passes it.
    fn verdict(
        &self,
        submission: &Submission,
        case: &Case,
        answer: &Answer,
    ) -> Result<Verdict, Failure> {
        // A compiler may write beside its source, which must not harm the test's own files.
        let copy = case.copy()?;
        let Some(finding) = self.judge(submission, case, (&copy.program, &case.input), answer)?
        else {
            return Ok(Verdict::Passed);
        };
        if matches!(finding.fault, Fault::TimedOut) {
            self.look_into_timeout(submission, case)?;
        }
        let is_about_program =
            !matches!(finding.fault, Fault::AlwaysFails(_) | Fault::Hangs | Fault::NotStarted(_));
        let shrunk = (self.shrinks && is_about_program)
            .then(|| shrink::shrink(self, submission, case, &finding));
        Ok(Verdict::Failed(finding, shrunk.flatten().map(Box::new)))
    }

    /// Runs the tool on the case, or on a copy or a part of it, and finds what it did wrong.
    fn judge(
        &self,
        submission: &Submission,
        case: &Case,
        (source, input): (&Path, &[u8]),
        answer: &Answer,
    ) -> Result<Option<Finding>, Failure> {
        let is_wrong = matches!(answer, Answer::Refusal(_));
        // The first command is the one that must refuse a wrong program. A linker may not do it.
        let commands = if is_wrong { 1 } else { self.tool.command_count() };
        let Attempt { step, status, output, messages, successes } =
            self.tool.attempt(submission, commands, source, input)?;
        let meets_error = || self.reference.meets_error(case, answer);
        let should_fail =
            is_wrong || step == Step::Run && !matches!(status, Ok(0)) && meets_error();
        if !is_wrong {
            submission.record().note(if should_fail { successes } else { commands }, successes);
        }
        // A `.out` file cannot tell the program's last blank lines from those that an editor added.
        let is_stated = matches!(answer, Answer::Stated { .. });
        let output = if is_stated { without_blank_end(&output) } else { &output };
        let has_run =
            step != Step::Build && !matches!(status, Err(Fault::NotStarted(_) | Fault::Hangs));
        let expected = answer.output().filter(|_| has_run);
        let difference = expected.and_then(|expected| Difference::first(expected, output));
        let fault = match (status, answer) {
            (Err(fault), _) => fault,
            (Ok(0), Answer::Refusal(errors)) => Fault::Accepted(errors[0].message.clone()),
            (Ok(status), _) if status != 0 && !should_fail => Fault::Status(status),
            (Ok(_), _) if difference.is_some() => Fault::WrongOutput,
            // Otherwise a tool that does nothing would pass.
            (Ok(0), _) if output.is_empty() && messages.is_empty() && meets_error() => {
                Fault::Silent
            }
            (Ok(0), _) => return Ok(None),
            (Ok(_), _) => Fault::AlwaysFails(successes),
        };
        // The copy will be gone by the time that anyone reads the report.
        let [copy, original] = [source, &case.program].map(|it| it.as_os_str().as_encoded_bytes());
        Ok(Some(Finding::new(step, fault, difference, &messages.replace(copy, original))))
    }
}
