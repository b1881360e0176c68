//! The control experiment: what a tool does with a trivial program shows whether its failures have
//! anything to do with the tests.

use std::fs;

use super::case::{Case, no_temporary_file};
use super::tool::Attempt;
use super::verdict::{Fault, Graded, Verdict};
use super::{Grader, Submission, Test};
use crate::base::failure::Failure;
use crate::front::Language;

/// After this many timeouts, it is worth one more to learn whether the tool ever ends.
const SUSPICIOUS_TIMEOUTS: usize = 3;

impl Grader {
    /// A tool that fails on everything also fails on every wrong program. So a test in doubt passes
    /// only if the command that failed accepts some right program.
    pub(super) fn settle(
        &self,
        submission: &Submission,
        tests: &[Test],
        graded: &mut [Graded],
    ) -> Result<(), Failure> {
        let record = *submission.record();
        let mut trusted = record.accepted;
        let mut tried = Vec::new();
        for (test, Graded { verdict, .. }) in tests.iter().zip(&*graded) {
            // No program of the run should have been accepted by this command.
            if verdict.doubted_command().is_some_and(|it| it >= record.expected.max(trusted))
                && let Ok((case, _)) = &test.key
                && !tried.contains(&case.language)
            {
                tried.push(case.language);
                let attempt = self.try_trivial_program(submission, case)?;
                trusted = trusted.max(attempt.map_or(0, |it| it.successes));
            }
        }
        for Graded { verdict, .. } in graded {
            if verdict.doubted_command().is_some_and(|command| command < trusted) {
                *verdict = Verdict::Passed;
            }
        }
        Ok(())
    }

    /// Spares the later tests a command that has never succeeded, and hangs on a trivial program.
    pub(super) fn look_into_timeout(
        &self,
        submission: &Submission,
        case: &Case,
    ) -> Result<(), Failure> {
        let is_suspicious = {
            let mut record = submission.record();
            record.timeouts += 1;
            record.timeouts == SUSPICIOUS_TIMEOUTS && record.accepted < self.tool.command_count()
        };
        if is_suspicious
            && let Some(Attempt { status: Err(Fault::TimedOut), successes, .. }) =
                self.try_trivial_program(submission, case)?
        {
            let mut record = submission.record();
            record.hanging = Some(successes).filter(|&command| command >= record.accepted);
        }
        Ok(())
    }

    fn try_trivial_program(
        &self,
        submission: &Submission,
        like: &Case,
    ) -> Result<Option<Attempt>, Failure> {
        let text = match like.language {
            None => return Ok(None),
            Some(Language::Calc) => "print 1 ;\n",
            Some(Language::Structured) => "program p:\noutput 1\nend p.\n",
            Some(Language::Procedural) => "program p:\nbegin\n  output(1)\nend p.\n",
            Some(Language::Impcore) => "(val x 1)\n",
        };
        let folder = tempfile::TempDir::with_prefix("tinyc-control-").map_err(no_temporary_file)?;
        // A tool may insist on the extension that the real tests have.
        let extension = like.program.extension().unwrap_or_default();
        let program = folder.path().join("control").with_extension(extension);
        fs::write(&program, text).map_err(no_temporary_file)?;
        self.tool.attempt(submission, self.tool.command_count(), &program, b"1\n").map(Some)
    }
}
