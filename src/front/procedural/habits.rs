//! What error recovery knows of procedural Tiny, and of the habits that people bring to it.

use std::ops::Range;

use super::errors::*;
use super::token::{Keyword, Kind, PLUS, SYMBOLS};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::front::common::indentation::indentation;
use crate::front::common::recovery::{Block, Fault, Finding, Habit, Match, Recover, Role};

impl Recover for Kind {
    const UNEXPECTED_TOKEN: Code = UNEXPECTED_TOKEN;
    const OPERATOR: Kind = PLUS;
    const SEMICOLON: Kind = Kind::Semicolon;
    const BLOCKS: &[Block<Kind>] = {
        use {Keyword::*, Kind::Keyword as K};
        &[
            Block { opener: K(Begin), inner: &[], closer: K(End) },
            Block { opener: K(Case), inner: &[K(Of), K(Otherwise)], closer: K(End) },
            Block { opener: K(Loop), inner: &[], closer: K(Pool) },
            Block { opener: K(Repeat), inner: &[], closer: K(Until) },
        ]
    };
    const HABITS: &[&[Habit]] =
        &[DECLARATIONS, ASSIGNMENTS, CONTROL, WORDS, INPUT_AND_OUTPUT, EXPRESSIONS];

    fn vocabulary() -> impl Iterator<Item = (&'static str, Kind)> {
        SYMBOLS
            .into_iter()
            .chain(Keyword::ALL.iter().map(|&keyword| (keyword.text(), keyword.into())))
    }

    fn role(self) -> Role {
        use Keyword::*;
        match self {
            Kind::Name => Role::Name,
            Kind::Number | Kind::Character | Kind::String | Kind::Error => Role::Value,
            Kind::Keyword(Read | Eof | Succ | Pred | Ord | Chr) => Role::Value,
            Kind::Operator(_) | Kind::Swap | Kind::Dots => Role::Operator,
            Kind::Keyword(And | Or | Not | Mod) => Role::Operator,
            Kind::Keyword(Program | Var | Begin | End | Then | Do | Of | Pool) => Role::Punctuation,
            Kind::Keyword(_) => Role::Keyword,
            Kind::Foreign => Role::Foreign,
            Kind::EndOfFile => Role::EndOfFile,
            _ => Role::Punctuation,
        }
    }

    fn reword(fault: Fault<Kind>, diagnostic: Diagnostic) -> Diagnostic {
        match fault {
            Fault::KeywordAsName => diagnostic.coded(BAD_WORD),
            _ => diagnostic,
        }
    }
}

const C: &str = "C";
const PASCAL: &str = "Pascal";
const PYTHON: &str = "Python";

/// The message reads "`what` is `language`, not Tiny".
const fn foreign(language: &'static str, pattern: &'static str, what: &'static str) -> Habit {
    Habit::new(HABIT, pattern, what).from(language).label("Tiny does not have this")
}

const fn spelling(language: &'static str, pattern: &'static str, ours: &'static str) -> Habit {
    foreign(language, pattern, "`$0`").label("Tiny spells this another way").write(ours)
}

/// A word for which Tiny has only advice.
const fn word(language: &'static str, pattern: &'static str, advice: &'static str) -> Habit {
    foreign(language, pattern, "`$0`").help(advice)
}

/// Something that many languages have.
const fn lacks(pattern: &'static str, message: &'static str) -> Habit {
    Habit::new(HABIT, pattern, message).label("other languages have this")
}

const fn mistake(pattern: &'static str, message: &'static str, label: &'static str) -> Habit {
    Habit::new(UNEXPECTED_TOKEN, pattern, message).label(label)
}

const fn constant_array(pattern: &'static str) -> Habit {
    Habit::new(BAD_ARRAY, pattern, "a constant cannot be an array")
        .label("a constant is one value")
        .help("declare it under `var`, and assign its elements one by one")
}

const fn array(pattern: &'static str) -> Habit {
    Habit::new(
        BAD_ARRAY,
        pattern,
        "an array is declared only in the program's own `var`, with bounds",
    )
    .help("declare it as in `var a : array [1..10] of integer;`")
}

const DECLARE: &str = "declare it as in `var n : integer;`, before `begin`";
const ROUTINE: &str =
    "write `function f(n : integer) : integer; begin … end f;`, before the main `begin`";
const GROUP: &str = "put the statements between `begin` and `end`";
const BRACES: &str = "in Tiny, `{ }` is a comment";
const NO_FIELDS: &str = "Tiny has no records or fields";

#[rustfmt::skip]
const DECLARATIONS: &[Habit] = &[
    foreign(PASCAL, "program NAME « ; »", "a heading that ends in `;`").write(":"),
    foreign(PASCAL, "program NAME « ( ANY ) ; »", "a heading that ends in `;`").write(":"),
    foreign(PASCAL, "« end » HERE .|;", "a last `end` without a name").help("repeat the heading's name").write("end $N"),
    foreign(PASCAL, "« var » NAME", "a `var` parameter").wanting("a name").note("arguments are always passed by value")
        .help("give the value back as a function's result, or keep it in a global variable").read_as(""),
    foreign(PASCAL, "function|procedure ANY ; forward ;", "a `forward` declaration").help("remove it: a routine may call any other").read_as(""),
    mistake("HERE function|procedure NAME TEXT end $2 ;", "routines do not nest", "this is inside another routine").wanting("`begin`")
        .help("move it out; a routine may call any other").read_as(""),
    mistake("procedure NAME ANY « HERE : NAME »", "a procedure has no result", "only a function has a type").help("declare it with `function`").read_as(""),
    lacks("IMPORT NAME REST", "Tiny has no `$0`").help("a program is one file, and needs no library").read_as(""),
    mistake("; « var » NAME", "one `var` covers all the variables", "this is a second one").wanting("`begin`").write(""),
    mistake("const|type|var NAME REST", "declarations go before `begin`", "this is among the statements")
        .help("move it to the `$1` section, before the `begin` of its routine or program").read_as("output(?);"),
    mistake("« HERE const|type|var NAME TEXT » begin|function|procedure", "this `$1` is out of order", "it comes too late")
        .note("the order is `const`, `type`, `var`, each at most once, and then the routines").read_as(""),
    constant_array("NAME « HERE : array ANY = ANY » ;").wanting("`=`").read_as("= ?"),
    constant_array("NAME « HERE [ ANY ] = ANY » ;").wanting("`=`").read_as("= ?"),
    constant_array("HERE [ EXPR , LIST ]").wanting("a constant"),
    constant_array("const|;|, NAME = « ( EXPR HERE , LIST ) »"),
    constant_array("HERE BRACE").wanting("a constant").note(BRACES),
    foreign(PASCAL, "NAME « HERE : NAME » =", "a constant with a type").wanting("`=`").write(""),
    mistake("NAME « HERE := »", "a constant or a type is defined with `=`", "`:=` assigns a variable").wanting("`=`").write("="),
    lacks(": NAME « HERE =|:= EXPR »", "a declaration cannot give a value").wanting("`;`")
        .help("assign it after `begin`; until then it is 0").read_as(""),
    word(PASCAL, "string [ ANY ]", "keep text in an array of `char`").read_as("_"),
    array("array [ ANY ] of").label("no type or parameter can be an array").read_as(""),
    array("array of").label("the bounds are missing").read_as(""),
    array("array ( ANY ) of").label("the bounds go in `[ ]`").read_as(""),
    array("NAME « HERE [ ANY ] » :").label("the bounds belong to the type").read_as(""),
    array(": « NAME HERE [ ANY ] »").wanting("`;`").label("only `array` takes bounds").read_as("_"),
    foreign(PASCAL, "OPERAND .. OPERAND", "a subrange type").wanting("a type").help("use `integer` or `char`").read_as("_"),
    lacks("record TEXT end", NO_FIELDS).help("keep each field in a variable or an array of its own").read_as("_"),
    foreign(PASCAL, "set of NAME", "a set").help("use an array of `boolean`").read_as("_"),
    lacks("^|* NAME", "Tiny has no pointers").wanting("a type").help("use an index into an array").read_as("_"),
    foreign(C, "TYPE NAME ( ANY ) BLOCK", "a routine that starts with its type").help(ROUTINE).read_as(""),
    foreign(PYTHON, "def NAME BLOCK", "`def`").help(ROUTINE).read_as(""),
    foreign(C, "for ( « TYPE » NAME", "a declaration inside `for`").help(DECLARE).read_as(""),
    foreign(C, "( « TYPE NAME ANY » )", "a type before a name").wanting("`:`")
        .help("write parameters as in `(a, b : integer; c : char)`").read_as("_ : _"),
    mistake("( « NAME ANY » HERE )", "a parameter needs a type", "expected `:` and a type after this").wanting("`:`")
        .help("write parameters as in `(a, b : integer; c : char)`").read_as("_ : _"),
    foreign(C, "const « TYPE » NAME =", "a type before a name").write(""),
    foreign(C, "TYPE NAME REST", "a type before a name").help(DECLARE).refine(starts_declaration).read_as(""),
    mistake("NAME HERE : TYPE REST", "declarations go before `begin`", "this is among the statements").help(DECLARE).read_as("output(?);"),
];

#[rustfmt::skip]
const ASSIGNMENTS: &[Habit] = &[
    foreign(C, "PLACE +|-|*|/|** = EXPR", "`$0`").write("$1 := $1 $2 $(3)"),
    foreign(C, "PLACE %= EXPR", "`$0`").write("$1 := $1 mod $(2)"),
    foreign(PYTHON, "PLACE //= EXPR", "`$0`").write("$1 := $1 / $(2)"),
    foreign(C, "PLACE ++ STOP", "`$0`").write("$1 := $1 + 1"),
    foreign(C, "PLACE -- STOP", "`$0`").write("$1 := $1 - 1"),
    foreign(C, "« ++ PLACE » ;|)|end|else", "`$0`").write("$1 := $1 + 1"),
    foreign(C, "« -- PLACE » ;|)|end|else", "`$0`").write("$1 := $1 - 1"),
    word(C, "OPERAND +=|-=|*=|/=|%=|&=|^=|<<=|>>= EXPR", "write the assignment in full").read_as("_ := ?"),
    word(C, "OPERAND ++|--", "change the variable in a statement of its own, as in `n := n + 1`").read_as("_"),
    foreign("Ada", "HERE -- REST", "a comment after `--`").help("start it with `#`").read_as(""),
    foreign(PYTHON, "PLACE , PLACE :=|= $2 , $1 STOP", "a swap by `a, b = b, a`").write("$1 :=: $2"),
    foreign(PYTHON, "PLACE , LIST :=|= LIST", "assigning several variables at once").help("write one assignment for each").read_as("_ := ?"),
    lacks(":= PLACE « HERE := EXPR »", "assignments do not chain").help("write one assignment for each variable").read_as(""),
    lacks("let|set|assign PLACE :=|=", "an assignment starts with its variable, not with `$1`").write("$2 :="),
    foreign(C, "OPERAND « HERE = »", "assigning with `=`").label("Tiny assigns with `:=`").write(":="),
    foreign(C, "OPERAND « HERE == »", "`==`").help("assign with `:=`, or compare with `=`").read_as(":="),
    mistake("OPERAND « HERE : = »", "assignment is written `:=`, not `$0`", "expected `:=` here").write(":="),
    mistake("OPERAND « HERE =:|<- »", "assignment is written `:=`, not `$0`", "expected `:=` here").write(":="),
    mistake("if|while|until|( SUM « HERE := »", "an expression cannot assign", "`:=` makes a statement").help("to compare, write `=`").write("="),
];

#[rustfmt::skip]
const CONTROL: &[Habit] = &[
    foreign(PASCAL, "HERE else", "`else` in a `case`").write("otherwise"),
    mistake("« ; » HERE else", "there is no `;` before `else`", "this ends the whole `if`").write(""),
    mistake("; « HERE else »", "this `else` has no `if`", "the `;` before it has ended any `if`").read_as(""),
    mistake("HERE else", "this `else` has no `if`", "an `if` takes only one statement before its `else`").help(GROUP).read_as(";"),
    spelling(PYTHON, "elif", "else if"),
    spelling("Ada", "elsif|elseif", "else if"),
    lacks("ELIF", "Tiny has no `$0`").help("write `else if`, with no `;` before it").read_as("if"),
    foreign(C, "if EXPR BRACE BLOCK", "a body in braces").label(BRACES).help("write `if … then begin … end`").read_as("output(?);"),
    foreign(C, "while EXPR BRACE BLOCK", "a body in braces").label(BRACES).help("write `while … do begin … end`").read_as("output(?);"),
    foreign(C, "HERE do TEXT while EXPR", "`do` … `while`").help("write `repeat … until`, with the opposite condition").read_as("output(?)"),
    foreign(PYTHON, "for NAME « in range ( LIST ) »", "`in range(…)`").read_as(":= ? to ?")
        .help("count with `for i := first to last do`, which includes `last`").refine(counting_range),
    foreign("Ada", "for NAME « in EXPR .. EXPR »", "`for` with `in`").write(":= $2 to $3"),
    foreign(PYTHON, "for NAME « in EXPR »", "`for` with `in`").help("count through the indices: `for i := 1 to n do`").read_as(":= ? to ?"),
    mistake("down to", "`downto` is one word", "there is a space here").write("downto"),
    mistake("for NAME « from »", "a `for` starts its count with `:=`", "expected `:=` here").write(":="),
    mistake("for « ( ANY , ANY , ANY ) »", "the three parts of a `for` have `;` between them", "these have `,`").write("($1; $2; $3)"),
    foreign("Ada", "exit when EXPR", "`exit when`").write("if $1 then exit"),
    lacks("with EXPR do", NO_FIELDS).read_as(""),
    foreign("BASIC", "to|downto EXPR « step|by EXPR »", "a `for` with a step").help("write it as in `for (i := 1; i <= n; i := i + 2)`").read_as(""),
    foreign(PYTHON, "if EXPR « HERE : »", "`:` before a body").write(" then").refine(one_line_body),
    foreign(PYTHON, "while|to|downto EXPR « HERE : »", "`:` before a body").write(" do").refine(one_line_body),
    foreign(PYTHON, "else « HERE : »", "`:` before a body").write("").refine(one_line_body),
    lacks("end if|while|for|case|loop STOP", "no block ends with `$0`").help(GROUP).read_as("").refine(ends_its_line),
    foreign("BASIC", "goto OPERAND", "`goto`").help("use a `loop` … `pool` with `exit`, or an `if`").read_as(""),
];

/// Words that parse as names. The checker also looks here when a name is not declared.
#[rustfmt::skip]
pub const WORDS: &[Habit] = &[
    foreign(PYTHON, "PLACE :=|= int ( input ( ) )", "`int(input())`").write("read($1)"),
    foreign(PYTHON, "int ( input ( ANY ) )", "`int(input())`").help("ask with `output(\"…\")`, and then `read(x)`"),
    word(PYTHON, "input ( ANY )", "read a number or a character with `read(x)`"),
    foreign(C, "printf ( STRING ANY )", "`printf`").note("`output` has no formats: it writes its items in turn, and ends the line")
        .read_as("output(?)").refine(without_format),
    foreign(C, "scanf ( STRING , & PLACE )", "`scanf`").write("read($2)"),
    foreign(C, "scanf ( ANY )", "`scanf`").help("write `read(a, b)`").read_as("output(?)"),
    foreign(PASCAL, "writeln ( )", "`writeln`").write("output(\"\")"),
    foreign(PYTHON, "print ( )", "`print`").write("output(\"\")"),
    foreign(PASCAL, "« writeln » ;|end|else", "`writeln`").write("output(\"\")"),
    spelling(PASCAL, "« writeln » (", "output"),
    spelling(PYTHON, "« print » (", "output"),
    spelling(C, "« printf|puts » (", "output"),
    spelling("Java", "« println » (", "output"),
    spelling(PASCAL, "« readln » (", "read"),
    word(PASCAL, "readln", "`read(x)` skips line ends by itself"),
    foreign(PASCAL, "inc ( PLACE )", "`inc`").write("$1 := $1 + 1"),
    foreign(PASCAL, "dec ( PLACE )", "`dec`").write("$1 := $1 - 1"),
    foreign(PASCAL, "inc ( PLACE , EXPR )", "`inc`").write("$1 := $1 + $(2)"),
    foreign(PASCAL, "dec ( PLACE , EXPR )", "`dec`").write("$1 := $1 - $(2)"),
    spelling(PASCAL, "longint|int64", "integer"),
    spelling(PASCAL, "maxint", "9223372036854775807"),
    word(C, "« int|long » (", "`ord` gives the number of a character or a boolean"),
    spelling(C, "int|long", "integer"),
    spelling(C, "bool", "boolean"),
    foreign(C, "switch EXPR BRACE BLOCK", "`switch`").help("write `case n of 1: …; 2: …; otherwise … end`").read_as("output(?);"),
    spelling(C, "switch", "case"),
    spelling(C, "default :", "otherwise"),
    word(PASCAL, "real", "the only numbers are integers"),
    word(C, "float|double", "the only numbers are integers"),
    word(PASCAL, "string", "keep text in an array of `char`"),
    word(PASCAL, "« odd » (", "write `n mod 2 <> 0`"),
    word(PASCAL, "« sqr » (", "write `n ** 2`"),
    word(C, "« pow » (", "write `a ** b`"),
    word(PASCAL, "halt", "a program ends only at its last `end`, so put the rest under an `if`"),
    word(PASCAL, "« result » :=", "assign to the function's own name, or write `return`"),
    word(C, "continue", "put the rest of the loop's body under an `if`"),
    word(PYTHON, "pass", "a statement may be empty, so write nothing"),
    lacks("« abs|min|max|sqrt|round|trunc|random » (", "Tiny has no built-in `$0`").help("declare a function of your own"),
    lacks("« len|length|sizeof|high|low » (", "Tiny has no built-in `$0`").help("keep an array's length in a constant"),
    lacks("fi|od|endif|endwhile|endfor|done|wend", "no block ends with `$0`").help(GROUP).read_as(""),
];

#[rustfmt::skip]
const INPUT_AND_OUTPUT: &[Habit] = &[
    mistake("output ( )", "`output` needs something to write", "there is no item").help("for an empty line, write `output(\"\")`").write("output(\"\")"),
    mistake("« output » HERE ;|end|else", "`output` needs something to write", "there is no item").help("for an empty line, write `output(\"\")`").write("output(\"\")"),
    mistake("output LIST", "`output` takes its items in parentheses", "expected `(` after this").write("output($1)").refine(lacks_parentheses),
    mistake("read LIST", "the `read` statement takes its variables in parentheses", "expected `(` after this").write("read($1)").refine(lacks_parentheses),
    foreign(PYTHON, "print LIST", "`print`").write("output($1)").refine(lacks_parentheses),
    mistake("eof|read ( )", "`$1` takes no parentheses in an expression", "it is not a function").write("$1"),
    mistake("read HERE ( ANY )", "`read` takes no parentheses in an expression", "the word alone reads a number")
        .help("write `x := read`, or the statement `read(x)`"),
    foreign(PYTHON, "read ( « STRING , »", "a prompt inside `read`").help("write it with `output` first").read_as(""),
    mistake("exit ( ANY )", "`exit` takes no value, and only leaves a `loop`", "in C and Python it would end the program").read_as("output(?)")
        .help("a program ends only at its last `end`, so put the rest under an `if`"),
    foreign("C++", "cout REST", "`cout`").help("write `output(a, b)`").read_as("output(?);"),
    foreign("C++", "cin REST", "`cin`").help("write `read(a, b)`").read_as("output(?);"),
    spelling("Java", "system . out . println|print", "output"),
    spelling("JavaScript", "console . log", "output"),
    foreign(PASCAL, "OPERAND « HERE : NUMBER » )|,", "a field width").wanting("`)`").write(""),
    foreign(PYTHON, ", end|sep = STRING", "`$1=`").help("`write` leaves the line open; it and `output` add only a space after a number").read_as(""),
    foreign(PYTHON, "f STRING", "a formatted string").help("list the parts, as in `output(\"n = \", n)`"),
    foreign(PYTHON, "STRING %|. EXPR", "a formatted string").help("list the parts, as in `output(\"n = \", n)`"),
    lacks("STRING « + »", "`+` does not join strings").help("separate the items of `output` with `,`").write(","),
    lacks("« + » STRING", "`+` does not join strings").help("separate the items of `output` with `,`").write(","),
];

#[rustfmt::skip]
const EXPRESSIONS: &[Habit] = &[
    mistake("=<", "`=<` is written `<=`", "the `=` comes second").write("<="),
    mistake("=>", "`=>` is written `>=`", "the `=` comes second").write(">="),
    mistake("< =", "`<=` has no space inside", "these are two operators").write("<="),
    mistake("> =", "`>=` has no space inside", "these are two operators").write(">="),
    lacks("SUM << SUM", "Tiny has no shifts").help("multiply by a power of 2").refine(shift_left),
    lacks("SUM >> SUM", "Tiny has no shifts").help("divide by a power of 2, as in `x / 2`; that rounds a negative number up"),
    Habit::new(CHAINED_COMPARISON, "EXPR", "").refine(comparisons),
    spelling("JavaScript", "===", "="),
    spelling(C, "==", "="),
    spelling(C, "!=", "<>"),
    spelling("Ada", "/=", "<>"),
    spelling(C, "&&", "and"),
    spelling(C, "||", "or"),
    spelling(C, "!", "not "),
    spelling(C, "%", "mod"),
    spelling(PASCAL, "div", "/"),
    spelling(PYTHON, "//", "/").note("`/` divides integers, and rounds towards 0"),
    spelling("BASIC", "^", "**").note("`**` is a power; Tiny has no operators on bits"),
    spelling("mathematics", "≠", "<>"),
    spelling("mathematics", "≤", "<="),
    spelling("mathematics", "≥", ">="),
    word(C, "OPERAND & EXPR", "`and` takes booleans; for the lowest bit of `n`, write `n mod 2`"),
    word(C, "OPERAND | EXPR", "`or` takes booleans, and there are no operators on bits"),
    word(PASCAL, "OPERAND xor EXPR", "for booleans, write `a <> b`"),
    word(PASCAL, "OPERAND shl|shr EXPR", "multiply or divide by a power of 2"),
    word(PYTHON, "SUM is EXPR", "compare with `=` or `<>`"),
    lacks("SUM in OPERAND", "Tiny has no `in`").help("compare with each value, or use `case`"),
    lacks("SUM not in OPERAND", "Tiny has no `in`").help("compare with each value, or use `case`"),
    foreign(C, "EXPR ? EXPR : EXPR", "`?` … `:`").help("choose with an `if` statement"),
    foreign(PYTHON, "EXPR HERE if EXPR else EXPR", "`if` inside an expression").help("choose with an `if` statement"),
    foreign(C, "( TYPE ) HERE OPERAND", "a cast").help("convert with `ord` or `chr`"),
    lacks("OPERAND HERE . NAME", NO_FIELDS).help("keep each field in a variable or an array of its own").read_as("_"),
    lacks("PLACE -> NAME", NO_FIELDS).help("keep each field in a variable or an array of its own").read_as("_"),
    lacks("HERE & NAME", "Tiny has no pointers").help("write the variable alone").read_as("$1"),
    foreign(PYTHON, "HERE [ ANY ]", "a list").wanting("an expression").help("assign the elements of an array one by one"),
    foreign(PYTHON, "NAME [ ANY HERE : ANY ]", "a slice").help("an array is used one element at a time").read_as("_"),
    Habit::new(BAD_TEXT, "HERE STRING", "a string stands only as an item of `output` or `write`").label("a string is not a value").refine(as_character),
];

/// In `x : integer y`, the type is where it belongs.
fn starts_declaration(found: &mut Match, finding: Finding) -> Option<Finding> {
    let before = found.words.start.checked_sub(1).map(|at| found.site.text(at));
    let is_type = matches!(before, Some(":" | "of" | "="))
        && !found.site.words[found.words.start].starts_line;
    (!is_type).then_some(finding)
}

/// `output(x` lacks only its `)`, which is a slip rather than this habit.
fn lacks_parentheses(found: &mut Match, finding: Finding) -> Option<Finding> {
    let items = found.captures[0].clone();
    let is_group =
        found.site.text(items.start) == "(" && found.site.operand(items.start) == Some(items.end);
    (!is_group).then_some(finding)
}

/// In `end if x then`, the `if` starts the next statement.
fn ends_its_line(found: &mut Match, finding: Finding) -> Option<Finding> {
    let next = found.site.words[found.words.end];
    (next.starts_line || next.text == ";").then_some(finding)
}

/// Keeps the repair of a Python `:` only if one statement is indented under it.
fn one_line_body(found: &mut Match, finding: Finding) -> Option<Finding> {
    let depth = |span| indentation(found.site.file, span).len();
    let outer = depth(found.replaced());
    let lines = found.site.words[found.words.end..].iter().filter(|word| word.starts_line);
    if lines.take_while(|word| depth(word.span) > outer).count() <= 1 {
        return Some(finding);
    }
    let opener = finding.rewrite.clone() + " begin";
    let help = format!("write `{}`, and `end` after the indented lines", opener.trim_start());
    let diagnostic = finding.diagnostic.help(help);
    Some(Finding { diagnostic, is_exact: false, ..finding })
}

/// Splits the words of a capture at the operators or commas that `is_separator` accepts.
fn split(
    found: &Match,
    words: Range<usize>,
    is_separator: impl Fn(&str) -> bool,
) -> Vec<(Range<usize>, &'static str)> {
    let (mut parts, mut start, mut at) = (Vec::new(), words.start, words.start);
    while let Some(end) = found.site.operand(at).filter(|&end| end < words.end) {
        let (operator, next) = found.site.infix(end).unwrap_or((",", end + 1));
        if is_separator(operator) {
            parts.push((start..end, operator));
            start = next;
        }
        at = next;
    }
    parts.push((start..words.end, ""));
    parts
}

/// `range(a, b)` counts from `a` to `b - 1`.
fn counting_range(found: &mut Match, finding: Finding) -> Option<Finding> {
    let (first, limit) = match &split(found, found.captures[1].clone(), |it| it == ",")[..] {
        [(limit, _)] => ("0".into(), limit.clone()),
        [(first, _), (limit, _)] => (found.capture(first.clone()), limit.clone()),
        _ => return Some(finding),
    };
    let adds_one =
        limit.len() > 2 && [2, 1].map(|back| found.site.text(limit.end - back)) == ["+", "1"];
    let last = match found.source(limit.clone()).parse::<u32>() {
        Ok(number) => (i64::from(number) - 1).to_string(),
        Err(_) if adds_one => found.capture(limit.start..limit.end - 2),
        Err(_) => found.capture(limit) + " - 1",
    };
    Some(finding.write(format!(":= {first} to {last}")))
}

fn shift_left(found: &mut Match, finding: Finding) -> Option<Finding> {
    Some(match found.source(found.captures[1].clone()).parse::<u32>() {
        Ok(bits @ ..=16) => finding.write(format!("$(1) * {}", 1 << bits)),
        _ => finding.write("$(1) * 2 ** $(2)".into()),
    })
}

/// Explains `a = 1 or a = 2`, where `or` binds more tightly than `=`, and `0 < n < 9`.
fn comparisons(found: &mut Match, finding: Finding) -> Option<Finding> {
    let in_tiny = |operator| match operator {
        "==" => "=",
        "!=" => "<>",
        "&&" => "and",
        "||" => "or",
        _ => operator,
    };
    let is_comparison = |it: &str| ["=", "==", "<>", "!=", "<", "<=", ">", ">="].contains(&it);
    let (site, words) = (found.site, found.words.clone());
    let (stuck, end) = site.infix(site.stuck).or_else(|| site.infix(site.stuck.checked_sub(1)?))?;
    let (mut rewrite, mut count, mut from_c) = (String::new(), 0, Vec::new());
    for (part, connective) in
        split(found, words.clone(), |it| ["and", "or", "&&", "||"].contains(&it))
    {
        rewrite += &match &split(found, part.clone(), is_comparison)[..] {
            [_] => found.capture(part),
            [(left, operator), (right, _)] => {
                count += 1;
                from_c.push(*operator);
                let [left, right] = [left, right].map(|side| found.capture(side.clone()));
                format!("({left} {} {right})", in_tiny(*operator))
            }
            [_, (middle, _), (last, _), ..] => {
                let diagnostic =
                    Diagnostic::new(CHAINED_COMPARISON, "comparisons cannot be chained")
                        .label(found.span(middle.end..last.start), "this is the second comparison")
                        .help("make two, as in `(a < b) and (b < c)`");
                return (middle.end == site.stuck).then_some(Finding { diagnostic, ..finding });
            }
            [] => return None,
        };
        from_c.push(connective);
        rewrite += &format!(" {} ", in_tiny(connective));
    }
    from_c.retain(|&it| in_tiny(it) != it);
    let has_c_connective = from_c.iter().any(|it| matches!(*it, "&&" | "||"));
    let is_at_fault = end <= words.end && (is_comparison(stuck) || in_tiny(stuck) != stuck);
    if !is_at_fault || count + usize::from(has_c_connective) < 2 {
        return None;
    }
    let mut diagnostic =
        Diagnostic::new(CHAINED_COMPARISON, "each comparison needs its own parentheses")
            .label(found.replaced(), "`and` and `or` bind more tightly than a comparison")
            .help("put each in parentheses");
    from_c.sort();
    from_c.dedup();
    for theirs in from_c {
        diagnostic =
            diagnostic.note(format!("`{theirs}` is C, and Tiny writes `{}`", in_tiny(theirs)));
    }
    Some(Finding { diagnostic, ..finding }.write(rewrite.trim_end().into()))
}

/// Turns `printf("n = %d\n", n)` into `output("n = ", n)`, if that writes the same line.
fn without_format(found: &mut Match, finding: Finding) -> Option<Finding> {
    Some(match output_items(found) {
        Some(items) => finding.write(format!("output({})", items.join(", "))),
        None => Finding {
            diagnostic: finding.diagnostic.help("list the parts, as in `output(\"n = \", n)`"),
            ..finding
        },
    })
}

fn output_items(found: &mut Match) -> Option<Vec<String>> {
    let (format, rest) = (found.source(found.captures[0].clone()), found.captures[1].clone());
    let format = format.trim_matches('"');
    let format =
        format.strip_suffix(r"\n").unwrap_or(format).replace("%ld", "%d").replace("%i", "%d");
    let values = if rest.is_empty() {
        Vec::new()
    } else {
        split(found, rest.start + 1..rest.end, |it| it == ",")
    };
    let (mut values, mut texts) = (values.into_iter(), format.split('%').peekable());
    let mut items = vec![format!("\"{}\"", texts.next()?)];
    while let Some(text) = texts.next() {
        items.push(found.capture(values.next()?.0));
        // `output` puts a space after each integer but the last.
        let is_last = text == "d" && texts.peek().is_none();
        let text = text.strip_prefix("d ").or(text.strip_prefix('c')).or(is_last.then_some(""))?;
        items.push(format!("\"{text}\""));
    }
    if items.len() > 1 {
        items.retain(|item| item != "\"\"");
    }
    values.next().is_none().then_some(items)
}

fn as_character(found: &mut Match, finding: Finding) -> Option<Finding> {
    let diagnostic = match *found.site.text(found.words.start).as_bytes() {
        [_, only @ (b' '..=b'&' | b'('..=b'~'), _] => {
            let character = format!("'{}'", char::from(only));
            finding.diagnostic.repair("a character has single quotes", found.replaced(), character)
        }
        _ => finding.diagnostic,
    };
    Some(Finding { diagnostic, ..finding })
}
