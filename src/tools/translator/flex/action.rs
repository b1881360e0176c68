//! Finds what an action does. It is C, of which only `return`, `BEGIN` and `yyerror` matter.

use super::Reader;
use crate::tools::translator::errors::{Fallible, flex as error};
use crate::tools::translator::notation::ast::Word;

/// With one of these, a `return` or a `BEGIN` might not always run.
const BRANCHES: [&str; 7] = ["if", "while", "for", "switch", "goto", "break", "?"];
/// These change what is scanned next.
const FLEX_CALLS: [&str; 8] = [
    "REJECT",
    "yymore",
    "yyless",
    "unput",
    "input",
    "yyterminate",
    "yy_push_state",
    "yy_pop_state",
];

pub struct Action {
    pub effect: Effect,
    /// The start condition that `BEGIN` chooses.
    pub next: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum Effect {
    Skip,
    Error,
    /// `return rule(yytext[0]);`
    Character,
    /// `return rule(NAME);` makes no tree.
    Token(Word),
    /// `return node(NAME);` makes a leaf.
    Leaf(Word),
}

impl Reader<'_> {
    pub(super) fn action(&mut self) -> Fallible<Action> {
        let words = self.words()?;
        let texts = Vec::from_iter(words.iter().map(|word| word.text));
        let mut action = Action { effect: Effect::Skip, next: None };
        let mut branch = None;
        for (at, word) in words.iter().enumerate() {
            match texts[at..] {
                [first, ..] if FLEX_CALLS.contains(&first) || texts == ["|"] => {
                    return Err(error::beyond(word.span, "an action cannot use this"));
                }
                [first, ..] if BRANCHES.contains(&first) => branch = Some(word.span),
                ["return" | "BEGIN" | "yyerror", ..] if let Some(span) = branch => {
                    return Err(error::beyond(span, "an action must always do the same"));
                }
                ["yyerror", ..] => return Ok(Action { effect: Effect::Error, ..action }),
                ["return", ..] => return Ok(Action { effect: returned(&words[at..])?, ..action }),
                ["BEGIN", "(", "0", ..] | ["BEGIN", "0", ..] => action.next = Some(0),
                ["BEGIN", "(", _, ..] => action.next = Some(self.condition_named(words[at + 2])?),
                ["BEGIN", _, ..] => action.next = Some(self.condition_named(words[at + 1])?),
                _ => {}
            }
        }
        Ok(action)
    }

    /// C's tokens, up to the first line end that is outside all braces.
    fn words(&mut self) -> Fallible<Vec<Word>> {
        let (mut words, mut open) = (Vec::new(), Vec::new());
        let is_letter = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        while let Some(next) = self.cursor.peek().filter(|&it| it != b'\n' || !open.is_empty()) {
            let word = self.word(|reader| {
                let (start, cursor) = (reader.cursor.offset(), &mut reader.cursor);
                match next {
                    b'/' if cursor.rest().starts_with("/*") && cursor.skip_past("*/") => return "",
                    b'/' if cursor.rest().starts_with("//") => {
                        cursor.skip_line();
                        return "";
                    }
                    b'"' | b'\'' => {
                        cursor.skip_byte();
                        while !cursor.take(next) && cursor.peek().is_some_and(|it| it != b'\n') {
                            cursor.take(b'\\');
                            cursor.take_character();
                        }
                    }
                    _ if is_letter(next) => _ = cursor.take_while(is_letter),
                    _ => _ = cursor.take_character(),
                }
                reader.file.slice(reader.cursor.span_from(start)).trim()
            });
            match word.text {
                "" => continue,
                "{" => open.push(word.span),
                "}" => _ = open.pop(),
                _ => {}
            }
            words.push(word);
        }
        open.first().map_or(Ok(words), |&brace| Err(error::wrong(brace, "this is never closed")))
    }
}

/// `words` start with `return`. Students copy the course's helpers, as `node1` or `rule2`.
fn returned(words: &[Word]) -> Fallible<Effect> {
    let statement = words.iter().take_while(|word| word.text != ";" && word.text != "}");
    let statement = Vec::from_iter(statement.filter(|word| word.text != "(" && word.text != ")"));
    let span = words[0].span.to(statement[statement.len() - 1].span);
    let is_name =
        |text: &str| text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    match Vec::from_iter(statement.iter().map(|word| word.text))[1..] {
        [helper, "yytext", "[", "0", "]"] if helper.starts_with("rule") => Ok(Effect::Character),
        [helper, name] if is_name(helper) && is_name(name) => match helper.get(..4) {
            Some("rule") => Ok(Effect::Token(*statement[2])),
            Some("node") => Ok(Effect::Leaf(*statement[2])),
            _ => Err(error::unknown_helper(*statement[1])),
        },
        _ => Err(error::beyond(
            span,
            "only `rule(NAME)`, `node(NAME)` or `rule(yytext[0])` can be returned",
        )),
    }
}
