//! The control experiment. A tool that fails on everything also fails on every wrong program, so a
//! failing status earns a mark only from a command that accepts some right program.

use std::fs;
use std::path::Path;

use super::Grader;
use super::case::Case;
use super::verdict::{Graded, Verdict};
use crate::base::failure::Failure;
use crate::base::source::Sources;
use crate::front::Language;

impl Grader {
    /// Passes the tests that were in doubt, where the other tests of the run speak for the tool.
    pub fn settle(&self, tests: &mut [Graded]) -> Result<(), Failure> {
        let expected = tests.iter().map(|test| test.acceptance.expected).max().unwrap_or(0);
        let mut trusted = tests.iter().map(|test| test.acceptance.actual).max().unwrap_or(0);
        let mut tried = Vec::new();
        for test in tests.iter() {
            // No program of the run should have been accepted by this command.
            if test.verdict.doubted_command().is_some_and(|it| it >= expected.max(trusted)) {
                let (_, language) = self.reference.load(&test.program, &mut Sources::default())?;
                if !tried.contains(&language) {
                    tried.push(language);
                    trusted = trusted.max(self.try_own_program(language, &test.program)?);
                }
            }
        }
        for test in tests {
            if test.verdict.doubted_command().is_some_and(|command| command < trusted) {
                test.verdict = Verdict::Passed;
            }
        }
        Ok(())
    }

    /// The number of commands that accept a trivial program. The program gets the name of a real
    /// test, since a tool may insist on an extension.
    fn try_own_program(&self, language: Language, like: &Path) -> Result<usize, Failure> {
        let text = match language {
            Language::Calc => "print 1 ;\n",
            Language::Structured => "program p:\noutput 1\nend p.\n",
            Language::Procedural => "program p:\nbegin\n  output(1)\nend p.\n",
            Language::Impcore => "(val x 1)\n",
        };
        let cannot_write = |error| Failure::error(format!("cannot make a temporary file: {error}"));
        let folder = tempfile::TempDir::with_prefix("tinyc-control-").map_err(cannot_write)?;
        let program = folder.path().join(like.file_name().unwrap_or_default());
        fs::write(&program, text).map_err(cannot_write)?;
        let case = Case { program, input: Vec::new(), stated_output: None };
        Ok(self.tool.run_all_commands(&case)?.successes)
    }
}
