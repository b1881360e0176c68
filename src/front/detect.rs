//! A file's language is told from its extension, or else from its text.
//!
//! The first tokens of a correct program always tell its language. A mistake may lie in those very
//! tokens, so the rest of the text has a vote too.

use std::cmp::Reverse;
use std::path::Path;

use super::Language;
use super::common::scan::{Cursor, is_integer, is_name_like};
use super::common::without_errors;
use crate::base::source::{SourceFile, Sources};

const IMPCORE_EXTENSIONS: [&str; 3] = ["imp", "ic", "impcore"];

/// This many tokens are enough for a vote, so a large file costs no more than a small one.
const MAX_TOKENS: usize = 2_000;

/// A program has its heading or its ending only once, so each counts for this many statements.
const FRAME_VOTES: usize = 10;

/// The language in which a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub language: Language,
    /// The language was guessed from weak evidence, so the first error should name it.
    pub is_doubtful: bool,
}

/// Says whether a file is named as programs are, in any language.
pub fn is_named_like_source(path: &Path) -> bool {
    has_extension(path, &["tiny"]) || has_extension(path, &IMPCORE_EXTENSIONS)
}

impl Choice {
    pub fn certain(language: Language) -> Choice {
        Choice { language, is_doubtful: false }
    }

    /// Does what `new` does, for a text that has no file.
    pub fn of_text(chosen: Option<Language>, text: &str) -> Option<Choice> {
        let mut scratch = Sources::default();
        let file = scratch.add("", text.into()).ok()?;
        Some(Choice::new(chosen, &scratch[file]))
    }

    /// Takes the language that the user has chosen, or else guesses it.
    pub fn new(chosen: Option<Language>, file: &SourceFile) -> Choice {
        let is_named = |known| file.path().is_some_and(|path| has_extension(path, known));
        let by_name = is_named(&IMPCORE_EXTENSIONS).then_some(Language::Impcore);
        if let Some(language) = chosen.or(by_name) {
            return Choice::certain(language);
        }
        let tokens = rough_tokens(file);
        let by_start = if starts_like_impcore(file) { Language::Impcore } else { Language::Calc };
        if by_start != Language::Impcore
            && let Some(language) = by_heading(&tokens, file)
        {
            return Choice::certain(language);
        }

        let mut tally = Language::ALL.map(|language| {
            let for_start = usize::from(language == Language::Impcore && starts_with_call(&tokens));
            (language, for_start + total_votes(language, &tokens))
        });
        // A tie goes to the calculator if the file is named `.tiny`, and else to its first token.
        let favourite = if is_named(&["tiny"]) { Language::Calc } else { by_start };
        tally.sort_by_key(|&(language, votes)| (Reverse(votes), language != favourite));
        let [(winner, most), (_, next_most), ..] = tally;
        if winner == by_start {
            return Choice { language: winner, is_doubtful: most <= 2 * next_most };
        }
        // No vote can overrule a text that is a correct program as it stands.
        let is_correct = !is_tiny_after_pascal_comment(&tokens) && parses(by_start, file);
        Choice { language: if is_correct { by_start } else { winner }, is_doubtful: true }
    }
}

/// Holds for every correct program, and for few other texts.
pub(super) fn may_be_correct(file: &SourceFile) -> bool {
    match rough_tokens(file)[..] {
        ["(" | "[", ..] | ["program", _, ":", ..] => true,
        // Impcore may start with a bare number, but a listing's label has a colon.
        [first, second, ..] if is_integer(first) => second != ":",
        ["+" | "-", digits, ..] => is_integer(digits),
        _ => parses(Language::Calc, file),
    }
}

/// Gives the language whose heading the tokens start with.
fn by_heading(tokens: &[&str], file: &SourceFile) -> Option<Language> {
    use Language::{Procedural, Structured};
    match tokens {
        [_, "=", ..] => None,
        ["program", _, ":", "const" | "type" | "var" | "function" | "procedure" | "begin", ..] => {
            Some(Procedural)
        }
        // The two languages share this word, and a mistake may follow it.
        [first, ..] if first.eq_ignore_ascii_case("program") => {
            let is_outvoted = total_votes(Procedural, tokens) > total_votes(Structured, tokens);
            Some(if is_outvoted && !parses(Structured, file) { Procedural } else { Structured })
        }
        _ => None,
    }
}

/// Such a text parses as Impcore too, but only as a product followed by unbound variables.
fn is_tiny_after_pascal_comment(tokens: &[&str]) -> bool {
    matches!(tokens, ["(", "*", .., "end", _, "."]) && tokens.windows(2).any(|it| it == ["*", ")"])
}

fn parses(language: Language, file: &SourceFile) -> bool {
    without_errors(|errors| language.frontend().parse(file, false, errors)).is_some()
}

fn total_votes(language: Language, tokens: &[&str]) -> usize {
    (0..tokens.len()).map(|start| votes(language, &tokens[start..])).sum()
}

/// Says how strongly the first few of `tokens` speak for a language.
fn votes(language: Language, tokens: &[&str]) -> usize {
    use Language::*;
    let is_word = |token: &str| token.starts_with(is_name_like);
    match (language, tokens) {
        (Calc, [_, "=", _, ";", ..] | [_, "=", "(", ..] | ["+" | "*", _, ")", ";", ..]) => 1,
        (Calc, ["print", ..]) => 1,
        (Structured | Procedural, ["program", _, ":", ..] | ["end", _, "."]) => FRAME_VOTES,
        (Structured, ["assign", name, ..]) if is_word(name) => 1,
        (Structured, [":", "assign", ..] | ["fi" | "od", ..]) => 1,
        // These words may be a calculator's variables, but then a sign follows them.
        (Impcore, [_, _, "+" | "*" | ")", ..] | [_, "=", ..]) => 0,
        (Structured, ["output", next, ..]) if *next != "(" => 1,
        (Procedural, ["var", _, ":" | ",", ..] | ["output", "(", _, ",", ..]) => 1,
        (Procedural, [before, word, ..]) if !"([".contains(before) => {
            usize::from(word.eq_ignore_ascii_case("begin"))
        }
        (Impcore, ["(", "define" | "val" | "use" | "check", _, ..] | ["define", _, "(", ..]) => 2,
        (Impcore, ["(", "set" | "if" | "while" | "begin" | "print" | "println", _, ..]) => 2,
        _ => 0,
    }
}

/// A call speaks for Impcore only at the start, since later on it may be a slip in an expression.
fn starts_with_call(tokens: &[&str]) -> bool {
    let ["(", function, next, ..] = tokens else { return false };
    "+-*/<>=".contains(function)
        || function.starts_with(char::is_alphabetic) && !"+*".contains(next)
}

fn starts_like_impcore(file: &SourceFile) -> bool {
    let mut cursor = Cursor::new(file);
    cursor.skip_interpreter_line();
    cursor.skip_space();
    matches!(cursor.peek(), Some(b'(' | b'[' | b';'))
}

/// Cuts a text into words and single signs, and leaves out the comments of any language.
fn rough_tokens(file: &SourceFile) -> Vec<&str> {
    let mut cursor = Cursor::new(file);
    let mut tokens = Vec::new();
    while tokens.len() < MAX_TOKENS {
        let before = cursor.rest();
        cursor.skip_space();
        let rest = cursor.rest();
        let starts_line = tokens.is_empty() || before[..before.len() - rest.len()].contains('\n');
        match rest.as_bytes() {
            [] => break,
            [b'#', ..] | [b'/', b'/', ..] | [b';', b';', b' ', ..] => cursor.skip_line(),
            [b';', ..] if starts_line => cursor.skip_line(),
            [b'/', b'*', ..] => _ = cursor.skip_past("*/"),
            [b'{', ..] => _ = cursor.skip_past("}"),
            _ => {
                if cursor.take_characters_while(is_name_like).is_empty() {
                    cursor.take_character();
                }
                tokens.push(&rest[..rest.len() - cursor.rest().len()]);
            }
        }
    }
    tokens
}

pub(super) fn has_extension(path: &Path, known: &[&str]) -> bool {
    path.extension().is_some_and(|its| known.iter().any(|known| its.eq_ignore_ascii_case(known)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(text: &str) -> Choice {
        Choice::of_text(None, text).unwrap()
    }

    fn check(text: &str, expected: Language) {
        assert_eq!(guess(text).language, expected, "{text}");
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
    fn a_correct_program_keeps_its_language_whatever_its_words() {
        check("", Language::Calc);
        check("program = 1 ;", Language::Calc);
        check("assign = 1 ;", Language::Calc);
        check("programs = 1 ;", Language::Calc);
        check("val = 1 ; print ( val + ( val + ( val + 1 ) ) ) ;", Language::Calc);
        check("# a note\n program p: output 1 end p.", Language::Structured);
        check("\u{A0}(+ 1 2)", Language::Impcore);
        check("{ a } program p # b\n : { c } var", Language::Procedural);
        check("program begin: assign var := begin", Language::Structured);
        check("program = begin ;", Language::Calc);
        check(";; a note", Language::Impcore);
        check("(f) ; x = 1 ; print x ; end p.", Language::Impcore);
        check("; a note\nprogram", Language::Impcore);
        check("#!/usr/bin/env tiny\n(f)", Language::Impcore);
        check("#!/usr/bin/env tiny\nprint 1 ;", Language::Calc);
    }

    #[test]
    fn the_rest_of_the_text_outvotes_a_wrong_start() {
        check("assign x := 1", Language::Structured);
        check("/* mine */ program p: output 1 end p.", Language::Structured);
        check("(* mine *) program p: if 1 = 1 then output 1 fi end p.", Language::Structured);
        check("porgram p: output 1 end p.", Language::Structured);
        check("program p(input); Begin writeln(1) End.", Language::Procedural);
        check("(* mine *) porgram p: var n : integer; begin end p.", Language::Procedural);
        check("// mine\n(+ 1 2)", Language::Impcore);
        check("x = ( + 1 ( * 2 3 ) ) ;", Language::Calc);
        check("set = 1 ;\nx = ( set + ( set * ( set", Language::Calc);
        check("( 3 * 4 ) ;", Language::Calc);
        check("; x\nx = ( 1 + 2 ) ;\nprint x ;", Language::Calc);
        check("define twice (n) (+ n n))", Language::Impcore);
    }

    #[test]
    fn only_weak_evidence_leaves_a_doubt() {
        assert!(guess("hello").is_doubtful);
        assert!(guess("porgram p: output 1 end p.").is_doubtful);
        assert!(!guess("x = 1 ; print y").is_doubtful);
        assert!(!guess("(val x)").is_doubtful);
    }
}
