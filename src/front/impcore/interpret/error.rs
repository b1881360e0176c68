//! A run-time error, with its words and all that `tiny` says of its site.

use crate::base::diagnostic::quote;
use crate::base::runtime::Fault;
use crate::front::impcore::ast::{Author, ExprId, FunctionId, Syntax};
use crate::front::impcore::runtime_messages;
use crate::semantics::host::{Call, ErrorSite};

/// An evaluation is stuck when no rule applies. This says why.
#[derive(Clone, Copy, PartialEq)]
pub enum Stuck {
    /// The name in a variable, a `set` or a call stands for nothing.
    Unbound,
    /// The function takes this many arguments.
    WrongCount(usize),
    DivisionByZero,
    Overflow,
    TooDeep,
    /// The program has done nothing wrong, so no test may count this as its error.
    FullStack,
    NotACodePoint(i32),
}

pub struct Error {
    pub stuck: Stuck,
    /// The expression that failed.
    pub at: ExprId,
    /// The calls that were under way, the latest first, each with its function.
    pub calls: Vec<(ExprId, FunctionId)>,
    message: String,
}

impl Error {
    pub fn new(stuck: Stuck, at: ExprId, syntax: &Syntax) -> Error {
        let message = match stuck {
            Stuck::Unbound => runtime_messages::unbound(syntax, at),
            Stuck::WrongCount(arity) => runtime_messages::wrong_count(syntax, at, arity),
            Stuck::DivisionByZero => runtime_messages::division_by_zero(syntax, at),
            Stuck::Overflow => runtime_messages::OVERFLOW.into(),
            Stuck::TooDeep => runtime_messages::TOO_DEEP.into(),
            Stuck::FullStack => runtime_messages::FULL_STACK.into(),
            Stuck::NotACodePoint(_) => runtime_messages::NOT_A_CODE_POINT.into(),
        };
        Error { stuck, at, calls: Vec::new(), message }
    }

    pub fn fault(&self) -> Fault<'_> {
        match self.stuck {
            Stuck::NotACodePoint(code) => Fault::WithValue(self.message.as_bytes(), code.into()),
            _ => Fault::Message(self.message.as_bytes()),
        }
    }

    /// Says why no rule applies, in the words of a derivation.
    pub fn reason(&self) -> String {
        match self.stuck {
            Stuck::NotACodePoint(code) => format!("{code} is not a code point"),
            _ => self.message.clone(),
        }
    }

    /// Places the error and its calls. Whatever happens within a predefined function is placed at
    /// the program's call of that.
    pub fn site<'a>(&self, syntax: &'a Syntax) -> ErrorSite<'a> {
        let mut site = ErrorSite::at(syntax.expressions[self.at].span);
        for &(call, function) in &self.calls {
            let (span, function) = (syntax.expressions[call].span, &syntax.functions[function]);
            let callee = &syntax.names[function.name.name];
            match (function.author, site.calls.last_mut()) {
                (Author::Program, _) => site.calls.push(Call { span, callee }),
                (Author::Basis, Some(inner)) => inner.span = span,
                (Author::Basis, None) => {
                    let body = quote(&runtime_messages::normal_form(syntax, function.body));
                    site.notes = vec![format!("{} is predefined as {body}", quote(callee))];
                    site.span = span;
                }
            }
        }
        site
    }
}
