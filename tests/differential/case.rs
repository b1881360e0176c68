//! A random program, with all that it needs to run.

use std::fmt::Write;
use std::time::Duration;

use tinyc::tools::reduce::{Test, reduce};

use crate::language::Language;
use crate::support::{Engine, Outcome, Sandbox, shared_messages};

#[derive(Clone)]
pub struct Case {
    pub language: Language,
    /// Names the program's file, and the folder of the files that it uses.
    pub name: String,
    /// The engines that must agree with the interpreter.
    pub engines: Vec<Engine>,
    pub test: Test,
    pub flags: Vec<String>,
    /// The paths and texts of the files that the program may `use`.
    pub libraries: Vec<(String, String)>,
}

impl Case {
    pub fn file_name(&self) -> String {
        format!("{}.{}", self.name, self.language.extension())
    }

    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::with(self.file_name(), &self.test.program);
        for (path, library) in &self.libraries {
            sandbox.write(path, library);
        }
        sandbox
    }

    pub fn run(&self, engine: &Engine, sandbox: &Sandbox, time_limit: Duration) -> Outcome {
        let (flags, input) = (self.flags.join(" "), format!("{}\n", self.test.input));
        engine.execute_within(time_limit, sandbox, &self.file_name(), &flags, &input).outcome
    }

    /// Reduces the program and its input, then the files that it still uses, and then its flags.
    pub fn shrink(mut self, still_fails: impl Fn(&Case) -> bool) -> Case {
        self.test = reduce(self.test.clone(), |test| {
            still_fails(&Case { test: test.clone(), ..self.clone() })
        });
        // A file can use only those before it.
        for index in (0..self.libraries.len()).rev() {
            let (path, program) = self.libraries[index].clone();
            let uses_it = |text: &str| text.contains(&path);
            if !uses_it(&self.test.program) && !self.libraries.iter().any(|it| uses_it(&it.1)) {
                self.libraries.remove(index);
                continue;
            }
            let reduced = reduce(Test { program, input: String::new() }, |library| {
                let mut smaller = self.clone();
                smaller.libraries[index].1 = library.program.clone();
                still_fails(&smaller)
            });
            self.libraries[index].1 = reduced.program;
        }
        for index in (0..self.flags.len()).rev() {
            let mut smaller = self.clone();
            smaller.flags.remove(index);
            if still_fails(&smaller) {
                self = smaller;
            }
        }
        self
    }

    /// The program as a file for `tests/programs`. The comments come last, so lines keep their
    /// numbers.
    pub fn to_test_file(&self, expected: &Outcome) -> String {
        let Test { program, input } = &self.test;
        let mut stdout = expected.stdout.clone();
        if !stdout.is_empty() && !stdout.ends_with('\n') {
            stdout += "\\c";
        }
        let fields = [
            ("flags", self.flags.join(" ")),
            ("stdin", input.clone()),
            ("stdout", stdout),
            ("stderr", shared_messages(&expected.stderr)),
            ("status", expected.status.to_string()),
        ];
        let mut text = format!("{}\n", program.trim_end());
        for (field, value) in fields {
            for line in value.lines() {
                writeln!(text, "{} {field}: {line}", self.language.comment_mark()).unwrap();
            }
        }
        text
    }
}
