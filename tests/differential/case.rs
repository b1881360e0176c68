//! A random program, with all that it needs to run.

use std::fmt::Write;
use std::time::Duration;

use tinyc::tools::generate::Content;
use tinyc::tools::generate::tree::Tree;

use crate::language::Language;
use crate::shrink::shrink;
use crate::support::{Engine, Outcome, Sandbox, shared_messages};

#[derive(Clone)]
pub struct Case {
    pub language: Language,
    /// This names the program's file, and the folder of the files that it uses.
    pub name: String,
    /// The interpreter is compared with each of these.
    pub engines: Vec<Engine>,
    pub content: Content,
    /// A run that takes longer counts as endless.
    pub time_limit: Duration,
}

impl Case {
    pub fn file_name(&self) -> String {
        format!("{}.{}", self.name, self.language.extension())
    }

    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::with(self.file_name(), self.content.program.to_string());
        for (path, library) in &self.content.libraries {
            sandbox.write(path, library.to_string());
        }
        sandbox
    }

    /// Runs the program in its sandbox.
    pub fn run(&self, engine: &Engine, sandbox: &Sandbox) -> Outcome {
        let (flags, input) = (self.content.flags.to_string(), format!("{}\n", self.content.input));
        engine.execute_within(self.time_limit, sandbox, &self.file_name(), &flags, &input).outcome
    }

    /// Shrinks each part in turn, until none gets smaller.
    pub fn shrink(mut self, still_fails: impl Fn(&Case) -> bool) -> Case {
        // A wrongly endless program is run again for every cut.
        self.time_limit = Duration::from_secs(2);
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for index in 0..parts(&mut self.content).len() {
                let part = shrink(parts(&mut self.content)[index].clone(), &mut |part| {
                    *parts(&mut self.content)[index] = part.clone();
                    let fails = still_fails(&self);
                    has_shrunk |= fails;
                    fails
                });
                *parts(&mut self.content)[index] = part;
            }
        }
        self
    }

    /// The program as a file for `tests/programs`. The comments come last, so lines keep their
    /// numbers.
    pub fn to_test_file(&self, expected: &Outcome) -> String {
        let Content { program, flags, input, .. } = &self.content;
        let mut stdout = expected.stdout.clone();
        if !stdout.is_empty() && !stdout.ends_with('\n') {
            stdout += "\\c";
        }
        let fields = [
            ("flags", flags.to_string()),
            ("stdin", input.to_string()),
            ("stdout", stdout),
            ("stderr", shared_messages(&expected.stderr)),
            ("status", expected.status.to_string()),
        ];
        let mut text = format!("{program}\n");
        for (field, value) in fields {
            for line in value.lines() {
                writeln!(text, "{} {field}: {line}", self.language.comment_mark()).unwrap();
            }
        }
        text
    }
}

fn parts(content: &mut Content) -> Vec<&mut Tree> {
    let Content { program, flags, input, libraries } = content;
    let libraries = libraries.iter_mut().map(|(_, library)| library);
    [program].into_iter().chain(libraries).chain([flags, input]).collect()
}
