//! What error recovery knows of structured Tiny, and of the habits that people bring to it.

use super::ast::Operator;
use super::errors::*;
use super::lexer::{Keyword, Kind};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::front::common::grammar::Wanted;
use crate::front::common::recovery::{Block, Fault, Habit, Recover, Role};

const PROGRAM_FORM: &str = "a program is `program name: statements end name.`";

impl Recover for Kind {
    const UNEXPECTED_TOKEN: Code = UNEXPECTED_TOKEN;
    const OPERATOR: Kind = Kind::Operator(Operator::Add);
    const SEMICOLON: Kind = Kind::Semicolon;
    const BLOCKS: &[Block<Kind>] = {
        use {Keyword::*, Kind::Keyword as K};
        &[
            Block { opener: K(If), inner: &[K(Then), K(Else)], closer: K(Fi) },
            Block { opener: K(While), inner: &[K(Do)], closer: K(Od) },
        ]
    };
    const HABITS: &[&[Habit]] = &[FRAME, ASSIGNMENTS, BLOCKS, OTHER_STATEMENTS, EXPRESSIONS];

    fn vocabulary() -> impl Iterator<Item = (&'static str, Kind)> {
        use Kind::{Becomes, Close, Colon, Dot, Equals, Open, Semicolon};
        let operators =
            [("+", Self::OPERATOR), ("-", Kind::Operator(Operator::Subtract)), ("=", Equals)];
        let others = [
            (";", Semicolon),
            (":=", Becomes),
            (")", Close),
            ("(", Open),
            (":", Colon),
            (".", Dot),
        ];
        let keywords = Keyword::ALL.iter().map(|&keyword| (keyword.text(), keyword.into()));
        others.into_iter().chain(operators).chain(keywords)
    }

    fn role(self) -> Role {
        use Keyword::*;
        match self {
            Kind::Name => Role::Name,
            Kind::Number | Kind::Keyword(Read) | Kind::Error => Role::Value,
            Kind::Operator(_) | Kind::Equals | Kind::Keyword(Not) => Role::Operator,
            Kind::Keyword(Output | If | Else | While) => Role::Keyword,
            Kind::Foreign => Role::Foreign,
            Kind::End => Role::EndOfFile,
            _ => Role::Punctuation,
        }
    }

    fn reword(fault: Fault<Kind>, diagnostic: Diagnostic) -> Diagnostic {
        let frame = |it: Diagnostic, message| {
            it.coded(BAD_HEADING_OR_ENDING).saying(message).note(PROGRAM_FORM)
        };
        match fault {
            Fault::Missing(Kind::Semicolon) => {
                diagnostic.coded(SEMICOLON).saying("two statements need a `;` between them")
            }
            Fault::Wanted(Wanted::Token(Kind::Keyword(Keyword::Program))) => {
                frame(diagnostic, "the program has no heading")
            }
            Fault::Wanted(Wanted::Token(Kind::End)) => {
                frame(diagnostic, "there is more text after the end of the program")
            }
            Fault::Wanted(Wanted::Phrase("a statement")) => {
                diagnostic.note("a statement starts with `assign`, `output`, `if` or `while`")
            }
            Fault::Unpaired(Kind::Close) => diagnostic.coded(UNBALANCED_PARENTHESES),
            Fault::Unpaired(_) => diagnostic.coded(UNPAIRED_KEYWORD),
            Fault::KeywordAsName => diagnostic.coded(BAD_NAME),
            _ => diagnostic,
        }
    }
}

const fn habit(
    code: Code,
    pattern: &'static str,
    message: &'static str,
    label: &'static str,
) -> Habit {
    Habit::new(code, pattern, message).label(label)
}

/// A statement that Tiny has nothing like.
const fn lacks(pattern: &'static str, message: &'static str, label: &'static str) -> Habit {
    habit(UNEXPECTED_TOKEN, pattern, message, label).read_as("output ?;")
}

const fn spelling(pattern: &'static str, ours: &'static str) -> Habit {
    habit(UNEXPECTED_TOKEN, pattern, NO_SUCH, "not how Tiny spells it").write(ours)
}

const fn update(pattern: &'static str) -> Habit {
    habit(
        BAD_ASSIGNMENT,
        pattern,
        "Tiny has no signs such as `+=` and `++`",
        "only `:=` changes a variable",
    )
}

const fn operator(pattern: &'static str) -> Habit {
    habit(
        UNKNOWN_OPERATOR,
        pattern,
        "there is no `$0` operator",
        "only `+`, `-`, `=` and `not` exist",
    )
}

const NO_SUCH: &str = "Tiny has no `$0`";
const IF_FORM: &str = "the form is `if … then … else … fi`";
const WHILE_FORM: &str = "the form is `while … do … od`";
const NO_DECLARING: &str = "a variable is made by its first `assign`, and holds an integer";
const ONE_SERIES: &str = "a program is one series of statements";

#[rustfmt::skip]
const FRAME: &[Habit] = &[
    habit(BAD_HEADING_OR_ENDING, "program NAME « ; » var|const|uses|begin|function|procedure", "a heading that ends in `;`", "expected `:` here")
        .from("Pascal").note(PROGRAM_FORM).write(":"),
    habit(BAD_HEADING_OR_ENDING, "program NAME « ( ANY ) ; »", "a heading with files", "expected `:` here")
        .from("Pascal").note(PROGRAM_FORM).write(":"),
    habit(BAD_HEADING_OR_ENDING, "« end .|; » EOF", "`end` must repeat the program's name", "expected the name after `end`").write("end $N."),
    habit(BAD_HEADING_OR_ENDING, "« end » EOF", "`end` must repeat the program's name", "expected the name after this").write("end $N."),
    habit(BAD_HEADING_OR_ENDING, "« » HERE EOF", "the program has no `end`", "the file stops here").help("end it").write("\nend $N."),
    habit(SEMICOLON, "« HERE , » assign|output|if|while", "two statements need a `;` between them", "expected `;` here").write(";"),
    habit(SEMICOLON, "; « ; »", "one `;` is enough", "no statement comes before this").write(""),
];

#[rustfmt::skip]
const ASSIGNMENTS: &[Habit] = &[
    update("assign « NAME +|- = EXPR »").write("$1 := $1 $2 $(3)"),
    update("NAME +|- = EXPR").write("assign $1 := $1 $2 $(3)"),
    update("assign « NAME ++ » STOP").write("$1 := $1 + 1"),
    update("assign « NAME -- » STOP").write("$1 := $1 - 1"),
    update("NAME ++ STOP").write("assign $1 := $1 + 1"),
    update("NAME -- STOP").write("assign $1 := $1 - 1"),
    update("++ NAME STOP").write("assign $1 := $1 + 1"),
    update("assign « NAME *=|/=|%= EXPR »").read_as("$1 := ?"),
    update("NAME *=|/=|%= EXPR").read_as("assign $1 := ?"),
    habit(BAD_ASSIGNMENT, "assign NAME « : = »", "assignment is written `:=`, not `$0`", "expected `:=` here").write(":="),
    habit(BAD_ASSIGNMENT, "assign NAME « =:|==|=|<-|≔ »", "assignment is written `:=`, not `$0`", "expected `:=` here").write(":="),
    habit(BAD_ASSIGNMENT, "let|set NAME :=|=", "an assignment starts with `assign`", "not how Tiny assigns").write("assign $2 :="),
    habit(BAD_ASSIGNMENT, "NAME :=", "an assignment starts with `assign`", "expected `assign` before the variable").write("assign $1 :="),
    habit(BAD_ASSIGNMENT, "NAME =|<-", "an assignment starts with `assign`, and uses `:=`", "a lone `=` compares").write("assign $1 :="),
    habit(BAD_ASSIGNMENT, "if|while|( SUM « := »", "an expression cannot assign", "`:=` belongs to the `assign` statement")
        .help("to compare, write `=`").write("="),
    habit(BAD_ASSIGNMENT, ":= NAME « := EXPR »", "assignments do not chain", "a second `:=`")
        .help("write one `assign` for each variable").read_as(""),
    habit(BAD_ASSIGNMENT, "assign « NAME , NAME ANY :=|= LIST »", "an assignment sets only one variable", "expected one name before the sign")
        .help("write one `assign` for each; to swap two, keep one in a third variable").read_as("_ := ?"),
    habit(BAD_ASSIGNMENT, "NAME , NAME ANY :=|= LIST", "an assignment sets only one variable", "expected one name before the sign")
        .help("write one `assign` for each; to swap two, keep one in a third variable"),
];

#[rustfmt::skip]
const BLOCKS: &[Habit] = &[
    lacks("if EXPR BRACE UNPAIRED BLOCK", "Tiny groups statements with `then` and `fi`, not braces", IF_FORM),
    lacks("if EXPR then BRACE UNPAIRED BLOCK", "Tiny groups statements with `then` and `fi`, not braces", IF_FORM),
    lacks("while EXPR BRACE UNPAIRED BLOCK", "Tiny groups statements with `do` and `od`, not braces", WHILE_FORM),
    lacks("while EXPR do BRACE UNPAIRED BLOCK", "Tiny groups statements with `do` and `od`, not braces", WHILE_FORM),
    lacks("if EXPR : UNPAIRED BLOCK", "Tiny groups statements with `then` and `fi`, not `:` and indentation", IF_FORM),
    lacks("while EXPR : UNPAIRED BLOCK", "Tiny groups statements with `do` and `od`, not `:` and indentation", WHILE_FORM),
    lacks("« if EXPR then » begin UNPAIRED BLOCK", "Tiny groups statements with `then` and `fi`, not `begin` and `end`", IF_FORM),
    lacks("« while EXPR do » begin UNPAIRED BLOCK", "Tiny groups statements with `do` and `od`, not `begin` and `end`", WHILE_FORM),
    lacks("then|do|else « begin BLOCK »", NO_SUCH, "statements need no `begin` and `end` to group them").help("remove both words"),
    habit(UNEXPECTED_TOKEN, "begin", NO_SUCH, "statements need no `begin` and `end` to group them").write(""),
    habit(UNPAIRED_KEYWORD, "end if", "`if` is closed by `fi`, not `$0`", "expected `fi` here").write("fi"),
    habit(UNPAIRED_KEYWORD, "endif|end_if", "`if` is closed by `fi`, not `$0`", "expected `fi` here").write("fi"),
    habit(UNPAIRED_KEYWORD, "end while|do", "`while` is closed by `od`, not `$0`", "expected `od` here").write("od"),
    habit(UNPAIRED_KEYWORD, "done|endwhile|end_while|enddo|wend", "`while` is closed by `od`, not `$0`", "expected `od` here").write("od"),
    habit(UNPAIRED_KEYWORD, "« end » HERE ;", "this `end` closes nothing", "only the program is closed by `end`").write(""),
    habit(UNPAIRED_KEYWORD, "« fi » HERE else", "this `fi` comes before the `else`", "it ends the whole `if`").note(IF_FORM).write(""),
    lacks("; « ELIF EXPR then »", "Tiny has no `$1`", "expected `else` or `fi` here").read_as("")
        .help("write `else if`, and close the new `if` with a `fi` of its own"),
    lacks("ELIF EXPR then", "Tiny has no `$1`", "expected `else` or `fi` here").read_as(";")
        .help("write `else if`, and close the new `if` with a `fi` of its own"),
];

#[rustfmt::skip]
const OTHER_STATEMENTS: &[Habit] = &[
    habit(UNEXPECTED_TOKEN, "read|readln|input NAME", "`$1` is not a statement", "`read` is an expression, which gives a number").write("assign $2 := read"),
    habit(UNEXPECTED_TOKEN, "read|readln|input ( NAME )", "`$1` is not a statement", "`read` is an expression, which gives a number").write("assign $2 := read"),
    lacks("read|readln|scanf|cin REST", "`$0` is not a statement", "take a number with `assign x := read`"),
    spelling("« print|println|write|writeln|echo » EXPR", "output"),
    lacks("printf|print|println|write|writeln|puts|echo|cout|console|system REST", NO_SUCH, "write a number with `output`"),
    habit(UNEXPECTED_TOKEN, "output EXPR « , LIST »", "`output` writes only one number", "a second one follows")
        .help("write one `output` for each").read_as(""),
    habit(UNEXPECTED_TOKEN, "output ( EXPR « , LIST » )", "`output` writes only one number", "a second one follows")
        .help("write one `output` for each").read_as(""),
    lacks("TYPE NAME ( ANY ) BLOCK", "Tiny has no functions", ONE_SERIES),
    lacks("DEFINE NAME BLOCK", "Tiny has no functions", ONE_SERIES),
    lacks("TYPE NAME REST", "Tiny has no declarations", NO_DECLARING),
    lacks("var|const NAME BLOCK", "Tiny has no declarations", NO_DECLARING),
    lacks("for|repeat|loop BLOCK", NO_SUCH, "the only loop is `while`")
        .help("assign the counter first, test it with `while`, and add to it in the body"),
    lacks("do BRACE TEXT while EXPR REST", "Tiny has no `do` … `while`", "the only loop is `while`, which tests first"),
    lacks("switch|case BLOCK", NO_SUCH, "the only choice is `if … then … else … fi`"),
    lacks("JUMP REST", NO_SUCH, "a loop ends by its condition, and the program at its `end`"),
    lacks("IMPORT REST", NO_SUCH, "a program is one file, and needs no library"),
];

#[rustfmt::skip]
const EXPRESSIONS: &[Habit] = &[
    habit(CHAINED_EQUALS, "SUM = SUM « HERE =|==|<>|!= EXPR »", "comparisons do not chain", "a second comparison").read_as("")
        .help("to test both, put one `if` inside another; to compare their results, add parentheses"),
    spelling("==", "="),
    operator("SUM <>|!=|/=|≠ SUM").help("use `not` and `=`").write("not ($1 = $3)"),
    spelling("!|¬", "not "),
    operator("OPERAND <<|>>|**|^ EXPR"),
    operator("OPERAND <=|>=|=<|=>|<|>|≤|≥ EXPR").help("count towards the limit until it is reached: `while not (i = n) do`"),
    operator("OPERAND * EXPR").help("multiply by adding in a loop"),
    operator("OPERAND //|/|%|div|mod EXPR").help("divide by counting in a loop"),
    operator("OPERAND and|&&|& EXPR").help("put one `if` inside another"),
    operator("OPERAND or EXPR").help("test the second condition in an `else` branch"),
    operator("OPERAND || EXPR").help("test the second condition in an `else` branch"),
    habit(UNKNOWN_OPERATOR, "OPERAND ? EXPR : EXPR", "there is no `?` … `:` operator", "this is how C chooses").help("choose with `if … then … else … fi`"),
    habit(UNEXPECTED_TOKEN, "int ( input ( ANY ) )", "`int(input())`", "`read` alone reads a number").from("Python").write("read"),
    habit(UNEXPECTED_TOKEN, "read|input ( )", "a number is read by `read`, without parentheses", "it is not a function").write("read"),
    habit(UNEXPECTED_TOKEN, "( HERE +|=|* OPERAND OPERAND ANY )", "an operator goes between its operands", "it comes first in Impcore and Lisp, but not here")
        .help("write it as in `1 + 2`"),
    habit(UNEXPECTED_TOKEN, "NAME HERE [ ANY ]", "Tiny has no arrays", "a variable holds one integer").read_as("_"),
    habit(UNEXPECTED_TOKEN, "NAME HERE . OPERAND", "Tiny has no records or fields", "a variable holds one integer").read_as("_"),
    habit(UNEXPECTED_TOKEN, "NAME HERE ( ANY )", "Tiny has no functions", "this looks like a call"),
    habit(UNEXPECTED_TOKEN, "HERE [ ANY ]", "Tiny has no lists", "only round parentheses group"),
    lacks("HERE NAME TOUCH ( ANY ) REST", "Tiny has no functions", "this looks like a call"),
    lacks("HERE NAME [ ANY ] REST", "Tiny has no arrays", "a variable holds one integer"),
    lacks("HERE NAME . NAME REST", "Tiny has no records or fields", "a variable holds one integer"),
];
