//! Cutting a failing program down. An edit is kept if the tool still fails in the same way, where
//! the reference says anew what is right for each smaller program.

use std::fs;
use std::hash::BuildHasher;
use std::io;
use std::path::{Component, Path};
use std::time::{Duration, Instant};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Grader;
use super::case::Case;
use super::edits::{self, Edit};
use super::reference::{Answer, Reference};
use super::verdict::{Finding, Shrunk};
use crate::base::os::interrupt;
use crate::base::source::{SourceFile, Sources};
use crate::front::Language;
use crate::front::common::view::Tree;

/// After this long, the smallest program so far is the result.
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Gives `None` if the failure cannot be had again, as when the `.out` file is not the reference's.
pub fn shrink(grader: &Grader, case: &Case, finding: &Finding) -> Option<Shrunk> {
    let mut sources = Sources::default();
    let (file, language) = grader.reference.load(&case.program, &mut sources).ok()?;
    // Checking the program loads the files that it uses.
    language.errors(&mut sources, file, &grader.reference.options);
    let folder = tempfile::TempDir::with_prefix("tinyc-shrink-").ok()?;
    copy_used_files(&sources, case.program.parent()?, folder.path()).ok()?;

    let start = Instant::now();
    let answer = grader.reference_answer(case).ok()?;
    let mut shrinker = Shrinker {
        grader,
        reference: Reference { language: Some(language), ..grader.reference.clone() },
        // Many edits make a loop endless, so the reference gets little more than it needed.
        reference_time: start.elapsed() * 3 + Duration::from_millis(200),
        language,
        must_parse: language.frontend().parse_tree(&sources[file]).is_some(),
        path: &folder.path().join(case.program.file_name()?),
        original: (&answer, finding),
        deadline: start + TIME_LIMIT,
        tried: FxHashSet::default(),
        program: sources[file].text().to_owned(),
        input: String::from_utf8_lossy(&case.input).into_owned(),
        finding: None,
    };
    shrinker.shrink();
    let Shrinker { program, input, finding, .. } = shrinker;
    Some(Shrunk { program, input, finding: finding? })
}

struct Shrinker<'a> {
    grader: &'a Grader,
    reference: Reference,
    reference_time: Duration,
    language: Language,
    /// This is false only if the original has a syntax error.
    must_parse: bool,
    /// Each program is written here to be tried.
    path: &'a Path,
    original: (&'a Answer, &'a Finding),
    deadline: Instant,
    tried: FxHashSet<u64>,
    /// These three are the smallest failing test so far, and what the tool did wrong on it.
    program: String,
    input: String,
    finding: Option<Finding>,
}

impl Shrinker<'_> {
    fn shrink(&mut self) {
        if !self.keep_if_failing(self.program.clone(), self.input.clone()) {
            return;
        }
        loop {
            let before = (self.program.clone(), self.input.clone());
            self.shrink_tree();
            // Comments are in no tree, and a program with a syntax error has none.
            while self.edit_program(edits::deletions(&edits::pieces(&self.program, is_line_end))) {}
            while self.edit_program(self.token_deletions()) {}
            while self.edit_input() {}
            if (&self.program, &self.input) == (&before.0, &before.1) {
                break;
            }
        }
        let lines = self.program.lines().filter(|line| !line.trim().is_empty());
        self.keep_if_failing(lines.flat_map(|line| [line, "\n"]).collect(), self.input.clone());
    }

    /// Edits each node of the parse tree, from the root down, for as long as that helps.
    fn shrink_tree(&mut self) {
        let mut next = 0;
        while let Some((file, tree)) = self.parse(&self.program) {
            let mut indices = next..tree.nodes.len();
            let Some(index) =
                indices.find(|&it| self.edit_program(edits::of_node(&tree, it, &file)))
            else {
                return;
            };
            next = index;
        }
    }

    fn token_deletions(&self) -> Vec<Edit> {
        let file = SourceFile::unnamed(&self.program);
        let tokens = self.language.frontend().tokens(&file).into_iter();
        edits::deletions(&Vec::from_iter(tokens.map(|token| edits::range_in(&file, token.span))))
    }

    /// Makes the first of the edits that keeps the failure, and says whether there was one.
    fn edit_program(&mut self, edits: Vec<Edit>) -> bool {
        // The parser is far quicker than a trial, so it goes first.
        for edit in edits {
            if self.must_stop() {
                break;
            }
            let program = edit.apply(&self.program);
            if (!self.must_parse || self.parse(&program).is_some())
                && self.keep_if_failing(program, self.input.clone())
            {
                return true;
            }
        }
        false
    }

    fn edit_input(&mut self) -> bool {
        let edits = edits::deletions(&edits::pieces(&self.input, char::is_whitespace));
        edits.iter().any(|edit| {
            !self.must_stop() && self.keep_if_failing(self.program.clone(), edit.apply(&self.input))
        })
    }

    fn keep_if_failing(&mut self, program: String, input: String) -> bool {
        let is_new = self.tried.insert(FxBuildHasher.hash_one((&program, &input)));
        let Some(finding) = is_new.then(|| self.failure_on(&program, &input)).flatten() else {
            return false;
        };
        (self.program, self.input, self.finding) = (program, input, Some(finding));
        true
    }

    fn failure_on(&self, program: &str, input: &str) -> Option<Finding> {
        fs::write(self.path, program).ok()?;
        let case = Case { program: self.path.into(), input: input.into(), stated_output: None };
        let is_first = self.finding.is_none();
        let time_limit = if is_first { TIME_LIMIT } else { self.reference_time };
        let answer = self.reference.answer(&case, time_limit).ok()?;
        // An edit that brings in an error would lead to some other fault of the tool.
        let has_no_new_error = match (self.original.0, &answer) {
            (Answer::Refusal(original), Answer::Refusal(errors)) => {
                errors.len() <= original.len() && errors[0].message == original[0].message
            }
            (Answer::OutputAndError(_), Answer::OutputAndError(_)) => true,
            (Answer::Output(_) | Answer::OutputAndError(_), Answer::Output(_)) => true,
            _ => false,
        };
        if !has_no_new_error {
            return None;
        }
        self.grader.judge(&case, &answer).ok()?.0.filter(|it| it.is_like(self.original.1))
    }

    fn parse(&self, program: &str) -> Option<(SourceFile, Tree)> {
        let file = SourceFile::unnamed(program);
        self.language.frontend().parse_tree(&file).map(|tree| (file, tree))
    }

    fn must_stop(&self) -> bool {
        Instant::now() > self.deadline || interrupt::is_pending()
    }
}

fn is_line_end(character: char) -> bool {
    character == '\n'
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
