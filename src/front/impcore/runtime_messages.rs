//! Run-time errors have the same text as in the textbook's interpreter.

use super::ast::{ExprId, ExprKind, Syntax};
use crate::base::diagnostic::counted;
pub use crate::base::runtime::{FULL_STACK, TOO_DEEP};

pub const OVERFLOW: &str = "Arithmetic overflow";
/// The code is shown in place of the `{}`.
pub const NOT_A_CODE_POINT: &str = "{} does not represent a Unicode code point";

/// A message quotes at most this much of an expression. A compiled program holds a message for each
/// division, so without a limit nested divisions would take quadratic space.
const MAX_QUOTED_BYTES: usize = 2000;

/// Gives the message for a variable, a `set` or a call whose name stands for nothing.
pub fn unbound(syntax: &Syntax, id: ExprId) -> String {
    let (what, name) = match syntax.expressions[id].kind {
        ExprKind::Variable(used) => {
            return format!("unbound variable {}", &syntax.names[used.name]);
        }
        ExprKind::Set(target, _) => ("tried to set unbound variable", target.name),
        ExprKind::Apply(function, _) => ("call to undefined function", function.name),
        _ => unreachable!("no other expression has a name"),
    };
    format!("{what} {} in {}", &syntax.names[name], normal_form(syntax, id))
}

pub fn wrong_count(syntax: &Syntax, call: ExprId, expected: usize) -> String {
    let found = syntax.expressions[call].kind.operands().len();
    let expected = counted(expected, "argument");
    format!("in {}, expected {expected} but found {found}", normal_form(syntax, call))
}

pub fn division_by_zero(syntax: &Syntax, call: ExprId) -> String {
    format!("division by zero in {}", normal_form(syntax, call))
}

/// Writes an expression with round brackets and single spaces. A very long one is cut, and ends in
/// `...`.
pub fn normal_form(syntax: &Syntax, id: ExprId) -> String {
    let mut printer = Printer { syntax, text: String::new() };
    if printer.expression(id).is_none() {
        printer.text.push_str("...");
    }
    printer.text
}

/// The printer's methods give `None` once the text has reached its limit.
struct Printer<'a> {
    syntax: &'a Syntax,
    text: String,
}

impl Printer<'_> {
    fn expression(&mut self, id: ExprId) -> Option<()> {
        let Syntax { names, expressions, .. } = self.syntax;
        let kind = &expressions[id].kind;
        let (opening, name) = match *kind {
            ExprKind::Literal(value) => return self.write(&value.to_string()),
            ExprKind::Variable(used) => return self.write(&names[used.name]),
            ExprKind::Set(target, _) => ("(set ", &names[target.name]),
            ExprKind::If(_) => ("(if", ""),
            ExprKind::While(_) => ("(while", ""),
            ExprKind::Begin(_) => ("(begin", ""),
            ExprKind::Apply(function, _) => ("(", &names[function.name]),
        };
        self.write(opening)?;
        self.write(name)?;
        for &operand in kind.operands() {
            self.write(" ")?;
            self.expression(operand)?;
        }
        self.write(")")
    }

    fn write(&mut self, piece: &str) -> Option<()> {
        let fitting = piece.floor_char_boundary(MAX_QUOTED_BYTES - self.text.len());
        self.text.push_str(&piece[..fitting]);
        (fitting == piece.len()).then_some(())
    }
}
