//! Programs that carry their flags, input and expected result in comments.
//!
//! ```text
//! # flags: --overflow=trap    Both commands get these.
//! # stdin: 6 2                One line of input.
//! # stdout: 11                One line of output. A final `\c` means that it has no line end.
//! # stderr: overflow          Text that must occur, in order. With none, nothing may be written.
//! # status: 3                 The exit status, which is 0 if not given.
//! # tiny stdout: 5            For the interpreter alone. `stack` names the stack machine.
//! # build: -O2                Only for `tests/passes`: flags for `tinyc` alone,
//! # core: (for i 1 to n       text that `--emit=core` must have, in order,
//! # not: (within              and text that it must not have.
//! ```
//!
//! In Impcore the comments start with `;`.

use std::path::{Path, PathBuf};

use super::{Engine, Execution, Sandbox, entries, first_missing, project_path};

const FIELDS: [&str; 5] = ["flags", "stdin", "stdout", "stderr", "status"];
const FIELDS_OF_PASSES: [&str; 3] = ["build", "core", "not"];

/// A program with its expectations.
#[derive(Clone)]
pub struct TestFile {
    path: PathBuf,
    text: String,
}

/// One comment that gives a field.
struct Directive<'a> {
    /// `tiny`, `stack`, or empty for every engine.
    scope: &'a str,
    field: &'a str,
    value: &'a str,
}

impl TestFile {
    /// Reads a file.
    pub fn read(path: &Path) -> TestFile {
        TestFile { path: path.to_owned(), text: std::fs::read_to_string(path).unwrap() }
    }

    /// The tests in a folder of the checkout, which has a subfolder for each language. Folders
    /// below those hold snapshots and files for `use`.
    pub fn all_in(folder: &str) -> Vec<TestFile> {
        let mut files = Vec::new();
        for language in entries(&project_path(folder)) {
            let paths = entries(&language).into_iter().filter(|path| path.is_file());
            files.extend(paths.map(|path| TestFile::read(&path)));
        }
        files
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name of the file's folder, which is that of its language or its pass.
    pub fn folder(&self) -> &str {
        self.path.parent().unwrap().file_name().unwrap().to_str().unwrap()
    }

    /// The file's name, without its folder.
    pub fn name(&self) -> &str {
        self.path.file_name().unwrap().to_str().unwrap()
    }

    /// The flags that both commands are given.
    pub fn flags(&self) -> String {
        self.field("", "flags").join(" ")
    }

    /// Whether the file expects the compiler to refuse it.
    pub fn is_rejected(&self) -> bool {
        self.field("", "status") == ["1"]
    }

    /// The program. `--strict` refuses comments, so under it the directives are blank lines.
    pub fn source(&self) -> String {
        if !self.flags().contains("--strict") {
            return self.text.clone();
        }
        let lines = self.text.split_inclusive('\n');
        lines.map(|line| if Directive::parse(line).is_some() { "\n" } else { line }).collect()
    }

    /// A sandbox with the program and the subfolders beside it.
    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::with(self.name(), self.source());
        for folder in entries(self.path.parent().unwrap()).iter().filter(|path| path.is_dir()) {
            std::os::unix::fs::symlink(folder, sandbox.path(folder.file_name().unwrap())).unwrap();
        }
        sandbox
    }

    /// Runs the program, and says how the result differs from what the file expects.
    pub fn check(&self, engine: &Engine) -> Result<(), String> {
        let scope = match engine {
            Engine::Interpreter | Engine::InterpreterFor(_) => "tiny",
            Engine::StackMachine => "stack",
            _ => "",
        };
        let [flags, stdin, stdout, stderr, status] = FIELDS.map(|name| self.field(scope, name));
        let Execution { warnings, outcome } =
            engine.execute(&self.sandbox(), self.name(), &flags.join(" "), &join_lines(&stdin));

        let stdout = join_lines(&stdout);
        let status = status.first().map_or(0, |status| status.parse().expect("a status"));
        let complaint = if outcome.status != status {
            format!("expected status {status}")
        } else if outcome.stdout != stdout {
            let diff = similar::TextDiff::from_lines(&stdout, &outcome.stdout);
            format!("wrong output\n{}", diff.unified_diff().header("expected", "actual"))
        } else if let Some(missing) = first_missing(&(warnings + &outcome.stderr), &stderr) {
            format!("expected {missing:?} on standard error")
        } else if stderr.is_empty() && !outcome.stderr.is_empty() {
            "expected nothing on standard error".to_owned()
        } else {
            return Ok(());
        };
        Err(format!("{}: {complaint}\n{outcome}", self.path.display()))
    }

    /// The flags that only `tinyc` is given.
    pub fn build_flags(&self) -> String {
        self.field("", "build").join(" ")
    }

    /// Says how the core tree differs from what the file expects. Line breaks count as spaces.
    pub fn check_core(&self) -> Result<(), String> {
        let sandbox = self.sandbox();
        let flags = format!("-w --emit=core {} {}", self.flags(), self.build_flags());
        let core = sandbox.tinyc(&flags).arg(self.name()).succeeds();
        let flat = Vec::from_iter(core.split_whitespace()).join(" ");
        let [wanted, unwanted] = ["core", "not"].map(|name| self.field("", name));
        assert!(!wanted.is_empty(), "{} expects nothing of the core tree", self.name());
        match (first_missing(&flat, &wanted), unwanted.iter().find(|it| flat.contains(*it))) {
            (Some(missing), _) => Err(format!("expected {missing:?} in\n{core}")),
            (_, Some(found)) => Err(format!("did not expect {found:?} in\n{core}")),
            (None, None) => Ok(()),
        }
    }

    /// The values that a field has in `scope` or, if there are none, for every engine.
    fn field(&self, scope: &str, field: &str) -> Vec<&str> {
        let directives = self.text.lines().filter_map(Directive::parse);
        let values: Vec<_> = directives
            .filter(|directive| (directive.scope, directive.field) == (scope, field))
            .map(|directive| directive.value)
            .collect();
        if values.is_empty() && !scope.is_empty() { self.field("", field) } else { values }
    }
}

impl Directive<'_> {
    fn parse(line: &str) -> Option<Directive<'_>> {
        let comment = line.trim_start().strip_prefix(['#', ';'])?.trim_start_matches(';');
        let (key, value) = comment.trim_start().split_once(':')?;
        let (scope, field) = key.split_once(' ').unwrap_or(("", key));
        let value = value.strip_prefix(' ').unwrap_or(value);
        let is_field = FIELDS.contains(&field) || FIELDS_OF_PASSES.contains(&field);
        (["", "tiny", "stack"].contains(&scope) && is_field).then_some(Directive {
            scope,
            field,
            value,
        })
    }
}

fn join_lines(lines: &[&str]) -> String {
    let ended = |line: &&str| line.strip_suffix("\\c").map_or(format!("{line}\n"), str::to_owned);
    lines.iter().map(ended).collect()
}
