//! Recognizes the other files of a compiler course, when one is offered as a program. It then gets
//! one message that says what it is, in place of a language's errors, which would make no sense.

use std::path::Path;

use super::Language;
use super::common::scan::is_integer;
use super::detect::{has_extension, may_be_correct};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::SourceFile;

/// Only this much of a file is looked at, so a large one costs no more than a small one.
const SAMPLE_BYTES: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Grammar,
    Ir,
    Assembly,
    Listing,
}

impl Foreign {
    /// Says what a file is, if it is not a program. Its name counts unless a language is `chosen`.
    pub fn of(file: &SourceFile, chosen: Option<Language>) -> Option<Foreign> {
        let path = file.path().filter(|_| chosen.is_none());
        path.and_then(Foreign::named_by).or_else(|| {
            // The course gives programs all sorts of endings, so this one is only a hint.
            let by_name = path.filter(|path| has_extension(path, &["s", "asm"]));
            let sample = &file.text()[..file.text().floor_char_boundary(SAMPLE_BYTES)];
            let found = sample.lines().find_map(telltale).or(by_name.map(|_| Foreign::Assembly));
            found.filter(|_| !may_be_correct(file))
        })
    }

    pub fn named_by(path: &Path) -> Option<Foreign> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "grammar" => Some(Foreign::Grammar),
            "ll" => Some(Foreign::Ir),
            "stack" => Some(Foreign::Listing),
            _ => None,
        }
    }

    pub fn refusal(self, file: &SourceFile) -> Diagnostic {
        let argument = if file.path().is_some() { file.name() } else { "-" };
        let runs = |command, extension| match file.path() {
            Some(path) if has_extension(path, &[extension]) => {
                format!("`{command} {argument}` runs it")
            }
            _ => format!("`{command}` runs it from a file named `NAME.{extension}`"),
        };
        let (what, help) = match self {
            Foreign::Grammar => ("a grammar", format!("`tinyc translate {argument} FILE` uses it")),
            Foreign::Ir => ("LLVM IR", runs("tinyc run", "ll")),
            Foreign::Assembly => ("assembly", runs("tinyc run", "s")),
            Foreign::Listing => ("a stack-machine listing", runs("tiny", "stack")),
        };
        Diagnostic::error(format!("`{}` is {what}, not a program", file.name())).help(help)
    }
}

/// Recognizes a line that no slip in a program would give.
fn telltale(line: &str) -> Option<Foreign> {
    let is_pattern = |text: &str| {
        let inner = text.trim_start().strip_prefix('/');
        inner.is_some_and(|inner| !inner.starts_with(['/', '*']) && inner.contains('/'))
    };
    let is_directive = |word: &str| {
        let name = word.strip_prefix('.');
        name.is_some_and(|name| name.starts_with(|first: char| first.is_ascii_lowercase()))
    };
    let mut words = line.split_whitespace().skip_while(|word| word.ends_with(':'));
    let (first, second) = (words.next()?, words.next().unwrap_or_default());
    let after = |mark| line.split_once(mark).map_or("", |(_, rest)| rest);
    Some(match (first, second) {
        _ if first.starts_with(['#', ';']) => return None,
        ("%%", "") => Foreign::Grammar,
        ("skip", _) if is_pattern(after("skip")) => Foreign::Grammar,
        (_, "=") if is_pattern(after("=")) => Foreign::Grammar,
        ("source_filename", "=") if line.contains('"') => Foreign::Ir,
        ("target", "datalayout" | "triple") => Foreign::Ir,
        ("define" | "declare", _) if line.contains(" @") => Foreign::Ir,
        (_, "=")
            if first.starts_with('@') && words.any(|it| it == "global" || it == "constant") =>
        {
            Foreign::Ir
        }
        _ if is_directive(first) => Foreign::Assembly,
        ("section" | "segment", _) if is_directive(second) => Foreign::Assembly,
        ("lit" | "load" | "save", _) if is_integer(second) => Foreign::Listing,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, expected: Option<Foreign>) {
        assert_eq!(Foreign::of(&SourceFile::unnamed(text), None), expected, "{text}");
    }

    #[test]
    fn files_written_by_hand_are_recognized() {
        check(
            "# Words.\nskip/ +/\nprogram = 'program'\n%%\nS -> program ;",
            Some(Foreign::Grammar),
        );
        check("WORD = /[a-z]+/ # only a scanner", Some(Foreign::Grammar));
        check("; Mine.\n%pair = type { i8, i8 }\ndefine void @f() {", Some(Foreign::Ir));
        check("@n = internal global i32 0", Some(Foreign::Ir));
        check("EXIT = 60\nmain: .globl main", Some(Foreign::Assembly));
        check("; For NASM.\nglobal _start\nsection .text", Some(Foreign::Assembly));
        check("read\nagain: load 1", Some(Foreign::Listing));
    }

    #[test]
    fn a_correct_program_is_never_foreign() {
        check("{\n%%\n.text\n}\nprogram p: begin end p.", None);
        check("define = 1 ; # for @me", None);
        check("(val .text 1)\n.text", None);
        check("1 [val load 2]\nload 3", None);
    }

    #[test]
    fn nor_is_one_with_a_slip() {
        for text in [
            "@n = 1 ;",
            "source_filename = 1 ;",
            "x = / 2 ;",
            "x = /* one */ 1 ;",
            "%% mine",
            "define f (x) x)",
        ] {
            check(text, None);
        }
    }
}
