//! People bring habits from other languages. Nearly any text is a series of Impcore names, so one
//! habit could cause many messages. This module recognizes a habit, and says how far it reaches.

use super::basis;
use super::lexer::Lexer;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{SourceFile, Span};
use crate::front::common::indentation::block_extent;
use crate::front::common::scan::{Cursor, is_name_like};

const DEFINE: &str = "a function is defined with `define`, as in `(define f (x) body)`";
const VAL: &str = "a variable is made with `(val x 1)`, and changed with `(set x 2)`";
pub const TYPED: &str = "this is Typed Impcore, which is not supported";
const ONE_NAME: &str =
    "this is all one name; an operator comes first, in brackets, as in `(+ n 1)`";
const NO_ARRAYS: &str = "Impcore has no arrays; square brackets mean the same as round ones";

/// Text that starts with a name, but was not meant as Impcore reads it.
#[derive(Clone, Copy)]
pub struct ForeignText {
    pub first: Span,
    pub extent: Span,
    /// What the text is, such as "a comment".
    pub what: &'static str,
    pub advice: &'static str,
}

impl ForeignText {
    /// Recognizes such text from its `first` word, which is not a known variable.
    pub fn at(file: &SourceFile, first: Span) -> Option<ForeignText> {
        const COMMENT: (&str, &str) = ("a comment", "a comment starts with `;`");
        let word = file.slice(first);
        let mut rest = Cursor::at(file, first.end);
        rest.take_while(|byte| byte == b' ');
        let is_before_name = rest.rest().starts_with(is_name_like);
        let is_assigned = ["= ", ":= "].iter().any(|sign| rest.rest().starts_with(sign));
        let through = |mark: &str| {
            let mut cursor = Cursor::at(file, first.start);
            cursor.take_character();
            cursor.skip_past(mark);
            cursor.span_from(first.start)
        };
        let function = || (("a function", DEFINE), block_extent(file, first));
        let ((what, advice), extent) = match word.to_ascii_lowercase().as_str() {
            "#t" | "#f" => return None,
            "#include" => (("C", "a file is brought in with `(use name.imp)`"), through("\n")),
            _ if word.starts_with("/*") => (COMMENT, through("*/")),
            _ if word.starts_with("#|") => (COMMENT, through("|#")),
            _ if word == "--" || word.starts_with("//") || word.starts_with('#') => {
                (COMMENT, through("\n"))
            }
            _ if word.starts_with('"') => {
                let advice = "there are no strings; `printu` writes one character";
                let mut string = Cursor::at(file, first.start + 1);
                string.take_while(|byte| !b"\"\n".contains(&byte));
                string.take(b'"');
                (("a string", advice), string.span_from(first.start))
            }
            _ if is_assigned => (("an assignment", VAL), through("\n")),
            _ if !is_before_name => return None,
            "program" => {
                let advice = "for Tiny, give the file a name that ends in `.tiny`, and no `--lang`";
                (("a program", advice), first.to(file.span()))
            }
            _ if file.position(first.start).column > 1 => return None,
            "assign" => (("an assignment", VAL), through("\n")),
            "def" | "function" | "procedure" | "fun" | "func" | "fn" | "public" => function(),
            "int" | "long" | "void" if is_heading(file, first) => function(),
            "int" | "long" | "integer" | "float" | "double" | "bool" | "var" | "const" => {
                (("a declaration", VAL), through("\n"))
            }
            "while" | "for" | "do" | "repeat" | "loop" => {
                (("a loop", "the only loop is `(while test body)`"), block_extent(file, first))
            }
            _ => return None,
        };
        Some(ForeignText { first, extent, what, advice })
    }
}

/// Whether a name and `(` follow the word at `first`, as in C's `int f(`.
fn is_heading(file: &SourceFile, first: Span) -> bool {
    let mut rest = Cursor::at(file, first.end);
    rest.take_while(|byte| byte == b' ');
    !rest.take_characters_while(is_name_like).is_empty() && rest.take(b'(')
}

/// Gives the text of the habit, if any, that starts with the unbound variable at `name`.
pub fn extent(file: &SourceFile, name: Span) -> Option<Span> {
    ForeignText::at(file, name).map(|text| text.extent).or_else(|| list_after(file, name))
}

/// Gives advice for an unbound variable whose name shows a habit from another language.
pub fn variable_advice(name: &str) -> Option<&'static str> {
    let is_numeric = name.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit());
    Some(match name {
        basis::IT => "`it` is the value of the latest top-level expression, and there is none yet",
        "true" | "false" | "#t" | "#f" => "there are no booleans: 0 is false, and all else is true",
        _ if name.ends_with(',') => "separate arguments with spaces alone",
        _ if name.starts_with('\'') => {
            "there are no quotations; `printu` writes a character from its code"
        }
        _ if is_numeric && !name.contains(['+', '*', '/']) => {
            "the only numbers are decimal integers"
        }
        _ if name.starts_with('-') => "only a literal takes a sign; write `(negated x)` for `-x`",
        _ if looks_like_arithmetic(name) => ONE_NAME,
        _ => return None,
    })
}

/// Gives advice for an undefined function whose name shows a habit from another language.
pub fn function_advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "==" | "eq?" | "equal?" => "equality is `=`",
        "%" | "modulo" | "remainder" => "the remainder is `mod`",
        "!" => "negation is `not`",
        "<>" | "/=" => "inequality is `!=`",
        "set!" | ":=" => "assignment is `set`",
        "return" => "a function gives the value of its body, with no `return`",
        "progn" => "a series of expressions is a `begin`",
        "car" | "cdr" | "cons" | "list" | "null?" => {
            "there are no lists; every value is an integer"
        }
        "make-array" | "array-at" | "array-put" | "array-size" => TYPED,
        "read" | "input" => "there is no input; put the numbers in the program",
        "display" | "printf" | "output" | "write" => "write a number with `print` or `println`",
        _ if name.starts_with(char::is_alphanumeric) && looks_like_arithmetic(name) => ONE_NAME,
        _ => return form_advice(name),
    })
}

/// Gives advice if other languages have a form that starts with `head`, and whose parts are not
/// arguments.
pub fn form_advice(head: &str) -> Option<&'static str> {
    Some(match head {
        "defun" | "def" | "defn" | "fun" | "func" | "function" | "lambda" => DEFINE,
        "defvar" | "defparameter" | "var" | "int" | "setq" | "setf" | "assign" => VAL,
        "cond" | "case" | "when" | "unless" => {
            "choose with `(if condition true-branch false-branch)`"
        }
        "let" | "let*" | "letrec" | "local" | "locals" => {
            "declare locals as in `(define f (x) (locals a b) body)`"
        }
        "for" | "do" | "loop" | "dotimes" => "the only loop is `(while condition body)`",
        "check-type-error" | "check-function-type" => TYPED,
        _ => return None,
    })
}

/// If a bracket touches the end of `name`, as in `f(x)`, gives the list that it opens.
pub fn list_after(file: &SourceFile, name: Span) -> Option<Span> {
    let mut cursor = Cursor::at(file, name.end);
    (cursor.take(b'(') || cursor.take(b'['))
        .then(|| name.end_point().to(Lexer::new(cursor).skip_list()))
}

/// Replaces the help of a diagnostic if `list` touches a name, as in `f(3)`, `(f(3))` or `a[0]`.
pub fn explain_list(diagnostic: Diagnostic, file: &SourceFile, list: Span) -> Diagnostic {
    let before = file.slice(file.span().start_point().to(list.start_point()));
    let ahead =
        before.trim_end_matches(|next: char| !next.is_whitespace() && !"()[]".contains(next));
    let name = &before[ahead.len()..];
    if !name.starts_with(char::is_alphabetic) {
        return diagnostic;
    }
    let Some(inside) = file.slice(list).strip_prefix('(') else {
        return diagnostic.help(NO_ARRAYS);
    };
    let Some(inside) = inside.strip_suffix(')') else { return diagnostic };
    let is_infix =
        inside.split_whitespace().skip(1).any(|word| basis::usual_arity(word) == Some(2));
    let arguments = inside.replace(", ", " ").replace(',', " ");
    let advice = "in a call, the function and its arguments share one pair of brackets";
    if is_infix {
        diagnostic
    } else if ahead.trim_end().ends_with(['(', '[']) {
        diagnostic.repair(advice, list, arguments)
    } else {
        let call = Span::new(list.start - name.len() as u32, list.end);
        diagnostic.repair(advice, call, format!("({})", [name, &arguments].join(" ").trim_end()))
    }
}

/// If `list` is how older editions of the textbook declare the locals of the function whose `body`
/// follows, gives their names.
pub fn older_locals<'a>(list: &'a str, body: &str) -> Option<&'a str> {
    let names = list.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?.trim();
    let names =
        ["local ", "var ", "vars "].iter().find_map(|it| names.strip_prefix(it)).unwrap_or(names);
    // A call's first word is a function, so the body would not use it as a variable.
    let first = names.split_whitespace().next()?;
    let is_variable = body.split([' ', '\t', '\n', ')', ']']).any(|word| word == first);
    (is_variable && !names.contains(['(', '['])).then_some(names)
}

fn looks_like_arithmetic(name: &str) -> bool {
    name.contains(['+', '*', '/'])
        || name.rsplit_once('-').is_some_and(|(_, last)| last.parse::<u32>().is_ok())
}
