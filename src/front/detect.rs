//! A file's language is told from its extension, or else from its first words.

use std::path::Path;

use super::Language;
use super::common::scan::Cursor;
use crate::base::source::SourceFile;

const IMPCORE_EXTENSIONS: [&str; 3] = ["imp", "ic", "impcore"];

/// Says whether a file is named as programs are, in any language.
pub fn is_named_like_source(path: &Path) -> bool {
    has_extension(path, &["tiny"]) || has_extension(path, &IMPCORE_EXTENSIONS)
}

impl Language {
    pub fn detect(file: &SourceFile) -> Language {
        if file.path().is_some_and(|path| has_extension(path, &IMPCORE_EXTENSIONS)) {
            return Language::Impcore;
        }
        if super::procedural::has_heading(file) {
            return Language::Procedural;
        }
        let mut cursor = Cursor::new(file);
        cursor.skip_space();
        if matches!(cursor.peek(), Some(b'(' | b'[' | b';')) {
            return Language::Impcore;
        }
        cursor.skip_space_and_comments(b'#');
        let first_word = cursor.take_while(|byte| byte.is_ascii_alphanumeric());
        cursor.skip_space_and_comments(b'#');
        // A file that starts with `program` goes to structured Tiny, even in the wrong case, since
        // that language can best explain the error. But `program = 1 ;` is a calculator statement.
        if first_word.eq_ignore_ascii_case("program") && cursor.peek() != Some(b'=') {
            return Language::Structured;
        }
        // A structured program that lacks its heading most often starts with an assignment.
        if first_word == "assign" && cursor.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
            return Language::Structured;
        }
        Language::Calc
    }
}

fn has_extension(path: &Path, known: &[&str]) -> bool {
    path.extension().is_some_and(|its| known.iter().any(|known| its.eq_ignore_ascii_case(known)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::Sources;

    fn check(text: &str, expected: Language) {
        let mut sources = Sources::default();
        let file = sources.add("test", text.into()).unwrap();
        assert_eq!(Language::detect(&sources[file]), expected, "{text}");
    }

    #[test]
    fn a_source_is_known_by_its_extension_in_any_case() {
        let names = ["a.tiny", "HW1.IMP", "a.s", "imp"];
        assert_eq!(
            names.map(|name| is_named_like_source(name.as_ref())),
            [true, true, false, false]
        );
    }

    #[test]
    fn opening_words_decide() {
        check("", Language::Calc);
        check("program = 1 ;", Language::Calc);
        check("assign = 1 ;", Language::Calc);
        check("assign x := 1", Language::Structured);
        check("programs = 1 ;", Language::Calc);
        check("# a note\n program p: output 1 end p.", Language::Structured);
        check("\u{A0}(+ 1 2)", Language::Impcore);
        check("{ a } program p # b\n : { c } var", Language::Procedural);
        check("program p(input); Begin", Language::Procedural);
        check("program begin: assign var := 1", Language::Structured);
        check("program = begin ;", Language::Calc);
        check(";; a note", Language::Impcore);
    }
}
