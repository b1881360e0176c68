//! `--shrink`: reduces a failing test. A smaller program counts if the tool fails on it in the same
//! way, by what the reference says is right for that program.

use std::fs;
use std::io;
use std::path::{Component, Path};
use std::time::{Duration, Instant};

use super::Grader;
use super::case::Case;
use super::reference::{Answer, Reference};
use super::verdict::{Finding, Shrunk};
use crate::base::source::Sources;
use crate::tools::reduce::{self, Test};

/// `None` if the failure does not recur, as when the `.out` file is not the reference's.
pub fn shrink(grader: &Grader, case: &Case, original: &Finding) -> Option<Shrunk> {
    let mut sources = Sources::default();
    let (file, language) = grader.reference.load(&case.program, &mut sources).ok()?;
    // Checking the program loads the files that it uses.
    language.errors(&mut sources, file, &grader.reference.options);
    let folder = tempfile::TempDir::with_prefix("tinyc-shrink-").ok()?;
    copy_used_files(&sources, case.program.parent()?, folder.path()).ok()?;
    let path = folder.path().join(case.program.file_name()?);

    let start = Instant::now();
    let original_answer = grader.reference_answer(case).ok()?;
    // Many edits make a loop endless, so the reference gets little more time than it needed.
    let reference_time = start.elapsed() * 3 + Duration::from_millis(200);
    let reference = Reference { language: Some(language), ..grader.reference.clone() };
    let failure_on = |test: &Test, time_limit| {
        fs::write(&path, &test.program).ok()?;
        let case =
            Case { program: path.clone(), input: test.input.clone().into(), stated_output: None };
        let answer = reference.answer(&case, time_limit).ok();
        let answer = answer.filter(|answer| has_no_new_error(&original_answer, answer))?;
        grader.judge(&case, &answer).ok()?.0.filter(|finding| finding.is_like(original))
    };

    let input = String::from_utf8_lossy(&case.input).into_owned();
    let test = Test { program: sources[file].text().to_owned(), input };
    let mut finding = failure_on(&test, reduce::TIME_LIMIT)?;
    let Test { program, input } = reduce::reduce_in(language, test, |smaller| {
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
        (Answer::OutputAndError(_), Answer::OutputAndError(_)) => true,
        (Answer::Output(_) | Answer::OutputAndError(_), Answer::Output(_)) => true,
        _ => false,
    }
}

/// Copies the sources that are in or below the folder `from`, so that a `use` still finds them.
fn copy_used_files(sources: &Sources, from: &Path, to: &Path) -> io::Result<()> {
    for file in sources.files() {
        if let Some(name) = file.path().and_then(|path| path.strip_prefix(from).ok())
            && name.components().all(|part| matches!(part, Component::Normal(_)))
        {
            let copy = to.join(name);
            fs::create_dir_all(copy.parent().unwrap_or(to))?;
            fs::write(copy, file.text())?;
        }
    }
    Ok(())
}
