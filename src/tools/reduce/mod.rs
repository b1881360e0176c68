//! Test-case reduction: cuts a failing program and its input down to a few lines that still fail.
//!
//! It tries small edits of the parse tree, then of the lines, the tokens and the input, and keeps
//! each one after which the test still fails. `tinyc grade --shrink` and `tests/differential` differ
//! only in what they count as failing.

mod edits;

use std::hash::BuildHasher;
use std::time::{Duration, Instant};

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::base::os::interrupt;
use crate::base::source::SourceFile;
use crate::front::common::view::Tree;
use crate::front::{Choice, Language};
use edits::Edit;

/// After this long, the smallest test so far is the result.
pub const TIME_LIMIT: Duration = Duration::from_secs(120);

#[derive(Clone, PartialEq, Hash)]
pub struct Test {
    pub program: String,
    pub input: String,
}

/// Reduces a failing test, whose language is told from its text.
pub fn reduce(test: Test, still_fails: impl FnMut(&Test) -> bool) -> Test {
    match Choice::of_text(None, &test.program) {
        Some(choice) => reduce_in(choice.language, test, still_fails),
        None => test,
    }
}

/// The result is the last test for which `still_fails` held, or else `test` itself.
pub(crate) fn reduce_in(
    language: Language,
    test: Test,
    mut still_fails: impl FnMut(&Test) -> bool,
) -> Test {
    let mut reducer = Reducer {
        language,
        must_parse: parse(language, &test.program).is_some(),
        still_fails: &mut still_fails,
        deadline: Instant::now() + TIME_LIMIT,
        tried: FxHashSet::from_iter([FxBuildHasher.hash_one(&test)]),
        smallest: test,
    };
    reducer.run();
    reducer.smallest
}

struct Reducer<'a> {
    language: Language,
    /// False only if the original has a syntax error.
    must_parse: bool,
    still_fails: &'a mut dyn FnMut(&Test) -> bool,
    deadline: Instant,
    /// Hashes of the tests that have been tried. Many edits give the same text.
    tried: FxHashSet<u64>,
    smallest: Test,
}

impl Reducer<'_> {
    fn run(&mut self) {
        loop {
            let before = self.smallest.clone();
            self.edit_tree();
            // Comments are in no tree, and a program with a syntax error has none.
            while self.edit_program(self.line_deletions()) {}
            while self.edit_program(self.token_deletions()) {}
            while self.edit_input() {}
            if self.smallest == before {
                break;
            }
        }
        let lines = self.smallest.program.lines().filter(|line| !line.trim().is_empty());
        let program = lines.flat_map(|line| [line, "\n"]).collect();
        self.keep_if_failing(Test { program, input: self.smallest.input.clone() });
    }

    /// Edits each node of the parse tree, from the root down, for as long as that helps.
    fn edit_tree(&mut self) {
        let mut next = 0;
        while let Some((file, tree)) = parse(self.language, &self.smallest.program) {
            let is_edited = |&index: &usize| self.edit_program(edits::of_node(&tree, index, &file));
            let Some(index) = (next..tree.nodes.len()).find(is_edited) else { return };
            next = index;
        }
    }

    fn line_deletions(&self) -> Vec<Edit<'static>> {
        edits::deletions(&edits::pieces(&self.smallest.program, |it| it == '\n'))
    }

    fn token_deletions(&self) -> Vec<Edit<'static>> {
        let file = SourceFile::unnamed(&self.smallest.program);
        let tokens = self.language.frontend().tokens(&file).into_iter();
        edits::deletions(&Vec::from_iter(tokens.map(|token| edits::range_in(&file, token.span))))
    }

    /// Makes the first of the edits that keeps the failure. Returns false if none does.
    fn edit_program(&mut self, edits: Vec<Edit>) -> bool {
        for edit in edits {
            if self.must_stop() {
                break;
            }
            let program = edit.apply(&self.smallest.program);
            // Parsing is far quicker than running the test, so it goes first.
            if (!self.must_parse || parse(self.language, &program).is_some())
                && self.keep_if_failing(Test { program, input: self.smallest.input.clone() })
            {
                return true;
            }
        }
        false
    }

    fn edit_input(&mut self) -> bool {
        let Test { program, input } = self.smallest.clone();
        edits::deletions(&edits::pieces(&input, char::is_whitespace)).iter().any(|edit| {
            let smaller = || Test { program: program.clone(), input: edit.apply(&input) };
            !self.must_stop() && self.keep_if_failing(smaller())
        })
    }

    fn keep_if_failing(&mut self, test: Test) -> bool {
        let fails = self.tried.insert(FxBuildHasher.hash_one(&test)) && (self.still_fails)(&test);
        if fails {
            self.smallest = test;
        }
        fails
    }

    fn must_stop(&self) -> bool {
        Instant::now() > self.deadline || interrupt::is_pending()
    }
}

fn parse(language: Language, program: &str) -> Option<(SourceFile, Tree)> {
    let file = SourceFile::unnamed(program);
    language.frontend().parse_tree(&file).map(|tree| (file, tree))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_failure_needs_is_left() {
        let program = "# A comment.\nx = input ;\nprint ( 4 + ( x * 77 ) ) ;\nprint x ;\n".into();
        let fails = |it: &Test| {
            it.program.contains("print") && it.program.contains("77") && it.input.contains('8')
        };
        let Test { program, input } = reduce(Test { program, input: "7 8 9".into() }, fails);
        assert_eq!((program.trim(), input.trim()), ("print 77 ;", "8"));
    }
}
