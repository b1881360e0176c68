//! `--shrink`: reduces a failing test. A smaller program counts if the tool fails on it in the same
//! way, by what the reference says is right for that program.

use std::fs;
use std::time::{Duration, Instant};

use super::case::Case;
use super::reference::{Answer, Reference};
use super::verdict::{Finding, Shrunk};
use super::{Grader, Submission};
use crate::base::source::{Origin, Sources};
use crate::tools::reduce::{self, Test};

/// `None` if the failure does not recur, as when the `.out` file is not the reference's.
pub fn shrink(
    grader: &Grader,
    submission: &Submission,
    case: &Case,
    original: &Finding,
) -> Option<Shrunk> {
    let copy = case.copy().ok()?;
    let path = &copy.program;
    let answer_with = |input: &[u8], time_limit| {
        let reference =
            Reference { language: case.language, time_limit, ..grader.reference.clone() };
        reference.answer(path, reference.check(path, &mut Sources::default()).ok()?, input).ok()
    };
    let start = Instant::now();
    let original_answer = answer_with(&case.input, grader.reference.time_limit)?;
    // Many edits make a loop endless, so the reference gets little more time than it needed.
    let reference_time = start.elapsed() * 3 + Duration::from_millis(200);
    let failure_on = |test: &Test, time_limit| {
        fs::write(path, &test.program).ok()?;
        let input = test.input.as_bytes();
        let answer = answer_with(input, time_limit);
        let answer = answer.filter(|answer| has_no_new_error(&original_answer, answer))?;
        let finding = grader.judge(submission, case, (path, input), &answer);
        finding.ok()?.filter(|finding| finding.is_like(original))
    };

    let mut sources = Sources::default();
    let file = sources.load(&Origin::File(path.clone())).ok()?;
    let input = String::from_utf8_lossy(&case.input).into_owned();
    let test = Test { program: sources[file].text().to_owned(), input };
    let mut finding = failure_on(&test, reduce::TIME_LIMIT)?;
    let Test { program, input } = reduce::reduce_in(case.language?, test, |smaller| {
        failure_on(smaller, reference_time).map(|latest| finding = latest).is_some()
    });
    Some(Shrunk { program, input, finding })
}

/// An edit that brings in an error would lead to some other fault of the tool.
fn has_no_new_error(before: &Answer, after: &Answer) -> bool {
    match (before, after) {
        (Answer::Refusal(before), Answer::Refusal(after)) => {
            after.len() <= before.len() && after[0].message == before[0].message
        }
        (Answer::Acceptance, Answer::Acceptance) => true,
        (Answer::OutputAndError(_), Answer::OutputAndError(_)) => true,
        (Answer::Output(_) | Answer::OutputAndError(_), Answer::Output(_)) => true,
        _ => false,
    }
}
