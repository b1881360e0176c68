//! What error recovery knows of the calculator, and of the habits that people bring to it.

use super::ast::Operator;
use super::errors::*;
use super::lexer::Kind;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::front::common::grammar::Wanted;
use crate::front::common::recovery::{Block, Fault, Finding, Habit, Match, Recover, Role};

const STATEMENT_FORMS: &str = "a statement is `name = expression ;` or `print expression ;`";
const ONLY_OPERATORS: &str = "only `+` and `*` exist";

impl Recover for Kind {
    const UNEXPECTED_TOKEN: Code = UNEXPECTED_TOKEN;
    const OPERATOR: Kind = Kind::Operator(Operator::Add);
    const SEMICOLON: Kind = Kind::Semicolon;
    const SPACES_ALL_TOKENS: bool = true;
    const BLOCKS: &[Block<Kind>] = &[];
    const HABITS: &[&[Habit]] = &[STATEMENTS, EXPRESSIONS];

    fn vocabulary() -> impl Iterator<Item = (&'static str, Kind)> {
        use Kind::*;
        let operators = [("+", Self::OPERATOR), ("*", Operator(self::Operator::Multiply))];
        let others = [(";", Semicolon), ("=", Equals), (")", Close), ("(", Open)];
        others.into_iter().chain(operators).chain([("print", Print), ("input", Input)])
    }

    fn role(self) -> Role {
        match self {
            Kind::Name => Role::Name,
            Kind::Number | Kind::Input | Kind::Error => Role::Value,
            Kind::Operator(_) => Role::Operator,
            Kind::Print => Role::Keyword,
            Kind::Equals | Kind::Semicolon | Kind::Open | Kind::Close => Role::Punctuation,
            Kind::Foreign => Role::Foreign,
            Kind::End => Role::EndOfFile,
        }
    }

    fn reword(fault: Fault<Kind>, diagnostic: Diagnostic) -> Diagnostic {
        match fault {
            Fault::Missing(Kind::Semicolon) => {
                diagnostic.coded(MISSING_SEMICOLON).saying("this statement does not end in `;`")
            }
            Fault::Missing(Kind::Equals)
            | Fault::Wanted(Wanted::Phrase("a statement") | Wanted::Token(Kind::Equals)) => {
                diagnostic.note(STATEMENT_FORMS)
            }
            Fault::Unpaired(_) => diagnostic.coded(UNBALANCED_PARENTHESES),
            Fault::KeywordAsName => diagnostic.coded(BAD_NAME),
            _ => diagnostic,
        }
    }
}

const fn habit(pattern: &'static str, message: &'static str, label: &'static str) -> Habit {
    Habit::new(UNEXPECTED_TOKEN, pattern, message).label(label)
}

/// A statement that the calculator has nothing like.
const fn lacks(pattern: &'static str, message: &'static str, label: &'static str) -> Habit {
    habit(pattern, message, label).note(STATEMENT_FORMS).read_as("?")
}

const NO_SUCH: &str = "the calculator has no `$0`";
const NO_UPDATES: &str = "the calculator has no signs such as `+=` and `++`";
const NO_DECLARATIONS: &str = "the calculator has no declarations";
const NO_FUNCTIONS: &str = "the calculator has no functions";
const IN_FULL: &str = "write the assignment in full";
const STRAIGHT: &str = "each statement runs once, from top to bottom";

#[rustfmt::skip]
const STATEMENTS: &[Habit] = &[
    habit("program NAME FILE", "the calculator has no `program` heading", "this is how structured and procedural Tiny start")
        .help("pass `--lang structured` or `--lang procedural`"),
    habit("; « ; »", "one `;` is enough", "no statement comes before this").write(""),
    habit("assign NAME :=|=", "the calculator has no `assign`", "this is how structured Tiny assigns").write("$1 ="),
    habit("NAME « :=|<-|== »", "assignment is written `=`, not `$0`", "expected `=` here").wanting("`=`").write("="),
    habit("NAME +|* = OPERAND STOP", NO_UPDATES, IN_FULL).write("$1 = ( $1 $2 $3 )"),
    habit("NAME ++ STOP", NO_UPDATES, IN_FULL).write("$1 = ( $1 + 1 )"),
    habit("NAME -- STOP", NO_UPDATES, IN_FULL).write("$1 = ( $1 + -1 )"),
    habit("++ NAME STOP", NO_UPDATES, IN_FULL).write("$1 = ( $1 + 1 )"),
    habit("NAME +=|-=|*=|/=|%= REST", NO_UPDATES, IN_FULL).help("write it as in `n = ( n + 1 ) ;`"),
    habit("NAME , NAME ANY = REST", "an assignment sets only one variable", "expected one name before this")
        .help("write one assignment for each; to swap two, keep one in a third variable"),
    habit("= NAME « HERE = EXPR »", "assignments do not chain", "a second `=`")
        .help("write one assignment for each variable").read_as(""),
    lacks("TYPE NAME ( ANY ) BLOCK", NO_FUNCTIONS, "a program is one series of statements"),
    lacks("DEFINE NAME BLOCK", NO_FUNCTIONS, "a program is one series of statements"),
    habit("TYPE NAME =", NO_DECLARATIONS, "a variable is made by assigning it").write("$2 ="),
    habit("var|let|const|set NAME =", NO_DECLARATIONS, "a variable is made by assigning it").write("$2 ="),
    lacks("TYPE NAME REST", NO_DECLARATIONS, "a variable is made by assigning it"),
    lacks("var|let|const NAME REST", NO_DECLARATIONS, "a variable is made by assigning it"),
    habit("print « LIST » ;", "`print` writes only one number", "this is a list").refine(is_list),
    habit("print « ( LIST ) »", "`print` writes only one number", "this is a list").refine(is_list),
    habit("« output|println|write|writeln|echo|display » EXPR ;", NO_SUCH, "a number is written by `print`").write("print"),
    lacks("printf|println|output|write|writeln|puts|echo|cout|console|system REST", NO_SUCH, "a number is written by `print`"),
    habit("input|read|readln NAME", "`$1` is not a statement", "`input` is an expression, which gives a number").write("$2 = input"),
    habit("input|read|readln ( NAME )", "`$1` is not a statement", "`input` is an expression, which gives a number").write("$2 = input"),
    lacks("read|readln|scanf|cin REST", NO_SUCH, "take a number with `x = input ;`"),
    lacks("if|else|switch|case|while|for|do|repeat|loop|begin BLOCK", NO_SUCH, STRAIGHT),
    lacks("JUMP REST", NO_SUCH, STRAIGHT),
    lacks("IMPORT REST", NO_SUCH, "a program is one file, and needs no library"),
    Habit::new(MISSING_SEMICOLON, "« HERE , » NAME =", "this statement does not end in `;`").label("expected `;` here").wanting("`;`").write(" ;"),
    habit("« EXPR » ;", "a value alone is not a statement", "nothing is done with this")
        .note(STATEMENT_FORMS).help("to show the value, print it").write("print $1"),
];

const SIDE_BY_SIDE: Habit = habit(
    "OPERAND HERE OPERAND",
    "an operator is missing between two operands",
    "expected `+` or `*` between these",
)
.help("write each operator, with parentheses of its own, as in `( 2 * x )`");

#[rustfmt::skip]
const EXPRESSIONS: &[Habit] = &[
    habit("int ( input ( ANY ) )", "`int(input())` is Python", "`input` alone reads a number").write("input"),
    habit("input ( )", "`input` takes no parentheses", "it is not a function").write("input"),
    habit("input ( ANY )", "`input` takes no parentheses", "it is not a function")
        .help("write the word alone, as in `x = input ;`"),
    habit("( HERE +|* OPERAND OPERAND ANY )", "an operator goes between its operands", "it comes first in Impcore and Lisp, but not here")
        .help("write it as in `( 1 + 2 )`"),
    habit("NAME HERE [ ANY ]", "the calculator has no arrays", "a variable holds one integer").read_as("_"),
    habit("NAME HERE . OPERAND", "the calculator has no records or fields", "a variable holds one integer").read_as("_"),
    habit("HERE [ ANY ]", "the calculator has no square brackets", "only round parentheses group"),
    Habit::new(MISSING_PARENTHESES, "EXPR", "").refine(parenthesize),
    lacks("NAME HERE TOUCH ( ANY ) REST", NO_FUNCTIONS, "this looks like a call").wanting("`=`"),
    habit("NAME HERE TOUCH ( ANY )", NO_FUNCTIONS, "this looks like a call")
        .help("if a product was meant, write the operator, as in `( a * ( b + c ) )`"),
    SIDE_BY_SIDE.wanting("`;`"),
    SIDE_BY_SIDE.wanting("`)`"),
];

fn is_list(found: &mut Match, finding: Finding) -> Option<Finding> {
    let diagnostic = finding.diagnostic.help("write one `print` for each");
    (found.site.text(found.site.stuck) == ",").then_some(Finding { diagnostic, ..finding })
}

/// Explains an expression in the usual notation, such as `1 + 2 * 3` or `a - 1`.
fn parenthesize(found: &mut Match, finding: Finding) -> Option<Finding> {
    let (site, words) = (found.site, found.words.clone());
    let stuck = site.infix(site.stuck).filter(|_| words.contains(&site.stuck));
    let stuck = found.span(site.stuck..stuck?.1);
    let whole = found.replaced();
    let mut reader = Reader { found, next: words.start };
    let rewrite = reader.sum().filter(|_| reader.next == words.end);
    let lacking = |at: usize| {
        let (text, end) = site.infix(at).filter(|it| !matches!(it.0, "+" | "*"))?;
        let message = format!("there is no `{text}` operator");
        let place = reader.found.span(at..end);
        Some(Diagnostic::new(UNKNOWN_OPERATOR, message).label(place, ONLY_OPERATORS))
    };
    let Some(rewrite) = rewrite else {
        return Some(Finding { diagnostic: lacking(reader.next)?, ..finding });
    };
    let diagnostic = if let Some(minus) = words.clone().find(|&at| site.text(at) == "-") {
        let is_negation = minus == words.start || site.words[minus - 1].role == Role::Operator;
        let help = if is_negation { "multiply by -1" } else { "add the negative instead" };
        lacking(minus)?.help(help)
    } else if site.operand(words.start) == Some(words.end) {
        Diagnostic::new(MISSING_PARENTHESES, "each operator needs its own parentheses")
            .label(stuck, "its parentheses already hold an operator")
            .help("group the operands in pairs")
    } else {
        Diagnostic::new(MISSING_PARENTHESES, "an operator needs parentheses around it")
            .label(whole, "not in parentheses")
            .help("add them")
    };
    Some(Finding { diagnostic, ..finding }.write(rewrite))
}

/// Reads an expression with the usual precedence, and writes it as the calculator wants it.
struct Reader<'a, 'b> {
    found: &'a mut Match<'b>,
    next: usize,
}

impl Reader<'_, '_> {
    /// `Sum ::= Product (('+' | '-') Product)*`
    fn sum(&mut self) -> Option<String> {
        let mut sum = self.product()?;
        loop {
            let addend = match () {
                _ if self.take("+") => self.product()?,
                _ if self.take("-") => self.negated(Self::product)?,
                _ => return Some(sum),
            };
            sum = format!("( {sum} + {addend} )");
        }
    }

    /// `Product ::= Factor ('*' Factor)*`
    fn product(&mut self) -> Option<String> {
        let mut product = self.factor()?;
        while self.take("*") {
            product = format!("( {product} * {} )", self.factor()?);
        }
        Some(product)
    }

    /// `Factor ::= '-' Factor | '(' Sum ')' | N | V | 'input'`
    fn factor(&mut self) -> Option<String> {
        if self.take("-") {
            return self.negated(Self::factor);
        }
        if self.take("(") {
            return self.sum().filter(|_| self.take(")"));
        }
        let at = self.next;
        matches!(self.found.site.words.get(at)?.role, Role::Name | Role::Value).then(|| {
            self.next += 1;
            self.found.capture(at..at + 1)
        })
    }

    fn negated(&mut self, rule: fn(&mut Self) -> Option<String>) -> Option<String> {
        let at = self.next;
        let operand = rule(self)?;
        let number = self.found.source(at..self.next).parse().ok().and_then(i64::checked_neg);
        Some(number.map_or(format!("( -1 * {operand} )"), |number| number.to_string()))
    }

    fn take(&mut self, text: &str) -> bool {
        let site = self.found.site;
        let is_next = site.infix(self.next).map_or(site.text(self.next), |it| it.0) == text;
        self.next += usize::from(is_next);
        is_next
    }
}
