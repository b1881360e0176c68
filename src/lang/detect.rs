//! Telling which language a file is in.

use std::path::Path;

use super::Language;
use super::scan::Cursor;
use crate::source::SourceFile;

impl Language {
    pub fn detect(file: &SourceFile) -> Language {
        let extension = file.path().and_then(Path::extension).unwrap_or_default();
        if ["imp", "ic", "impcore"].iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return Language::Impcore;
        }
        let mut cursor = Cursor::new(file);
        cursor.skip_space();
        if matches!(cursor.peek(), Some(b'(' | b'[' | b';')) {
            return Language::Impcore;
        }
        cursor.skip_space_and_comments(b'#');
        let first_word = cursor.take_while(|byte| byte.is_ascii_alphanumeric());
        cursor.skip_space_and_comments(b'#');
        // `program = 1 ;` is a calculator statement. A misspelt header is better explained by the
        // language that has one.
        if first_word.eq_ignore_ascii_case("program") && cursor.peek() != Some(b'=') {
            return Language::Structured;
        }
        // So is a program that lacks one.
        if first_word == "assign" && cursor.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
            return Language::Structured;
        }
        Language::Calc
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Sources;

    fn check(text: &str, expected: Language) {
        let mut sources = Sources::default();
        let file = sources.add("test", text.into()).unwrap();
        assert_eq!(Language::detect(&sources[file]), expected, "{text}");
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
        check(";; a note", Language::Impcore);
    }
}
