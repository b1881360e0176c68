//! This module puts a run-time error into words, and finds out all that `tiny` says of its site.

use super::evaluate::{Abandoned, Environment, Stuck};
use crate::base::diagnostic::quote;
use crate::base::runtime::Fault;
use crate::front::impcore::ast::{Author, ExprId, FunctionId, Syntax};
use crate::front::impcore::basis::Callee;
use crate::front::impcore::runtime_messages;
use crate::semantics::host::{Call, ErrorSite, Halt};

pub struct Error {
    message: String,
    /// The message shows this code, which `printu` has refused.
    bad_code: Option<i32>,
    /// This expression is the one that failed.
    pub at: ExprId,
    /// These calls were under way, the latest first.
    calls: Vec<ExprId>,
    /// The evaluation of this top-level expression led to the error.
    pub root: ExprId,
    /// If this is set, the checker may have a warning about the same mistake.
    pub concerns_a_name: bool,
    /// Then the program has done nothing wrong, so no test may count this as its error.
    pub is_full_stack: bool,
}

/// These are the definitions that were in force when an error arose.
#[derive(Clone, Copy)]
pub struct Definitions<'a> {
    pub syntax: &'a Syntax,
    pub environment: &'a Environment,
}

impl Error {
    /// Gives the error that ended the evaluation of `root`, unless that was halted.
    pub fn new(
        root: ExprId,
        Abandoned { stuck, calls }: Abandoned,
        known: Definitions,
    ) -> Result<Error, Halt> {
        let syntax = known.syntax;
        let (at, message) = match stuck {
            Stuck::Halt(halt) => return Err(halt),
            Stuck::Unbound(at) => (at, runtime_messages::unbound(syntax, at)),
            Stuck::WrongCount(at) => {
                (at, runtime_messages::wrong_count(syntax, at, known.callee(at).arity(syntax)))
            }
            Stuck::DivisionByZero(at) => (at, runtime_messages::division_by_zero(syntax, at)),
            Stuck::Overflow(at) => (at, runtime_messages::OVERFLOW.into()),
            Stuck::TooDeep(at) => (at, runtime_messages::TOO_DEEP.into()),
            Stuck::FullStack(at) => (at, runtime_messages::FULL_STACK.into()),
            Stuck::NotACodePoint(at, _) => (at, runtime_messages::NOT_A_CODE_POINT.into()),
        };
        let concerns_a_name = matches!(stuck, Stuck::Unbound(_) | Stuck::WrongCount(_));
        let bad_code = if let Stuck::NotACodePoint(_, code) = stuck { Some(code) } else { None };
        let is_full_stack = matches!(stuck, Stuck::FullStack(_));
        Ok(Error { message, bad_code, at, calls, root, concerns_a_name, is_full_stack })
    }

    pub fn fault(&self) -> Fault<'_> {
        let message = self.message.as_bytes();
        self.bad_code.map_or(Fault::Message(message), |code| Fault::WithValue(message, code.into()))
    }

    /// Says why no rule applies, in the words of a derivation.
    pub fn reason(&self) -> String {
        let not_a_code_point = |code| format!("{code} is not a code point");
        self.bad_code.map_or_else(|| self.message.clone(), not_a_code_point)
    }

    /// Gives the function in whose body the error arose, unless that was at the top level.
    pub fn function(&self, known: Definitions) -> Option<FunctionId> {
        self.calls.first().map(|&call| known.function(call))
    }

    /// Places the error and its calls. Whatever happens within a predefined function is placed at
    /// the program's call of that.
    pub fn site<'a>(&self, known: Definitions<'a>) -> ErrorSite<'a> {
        let Syntax { names, expressions, .. } = known.syntax;
        let mut site = ErrorSite::at(expressions[self.at].span);
        for &call in &self.calls {
            let span = expressions[call].span;
            let function = &known.syntax.functions[known.function(call)];
            let callee = &names[function.name.name];
            match (function.author, site.calls.last_mut()) {
                (Author::Program, _) => site.calls.push(Call { span, callee }),
                (Author::Basis, Some(inner)) => inner.span = span,
                (Author::Basis, None) => {
                    let body = runtime_messages::normal_form(known.syntax, function.body);
                    site.notes =
                        vec![format!("{} is predefined as {}", quote(callee), quote(&body))];
                    site.span = span;
                }
            }
        }
        site
    }
}

impl Definitions<'_> {
    fn callee(self, call: ExprId) -> Callee {
        let name = self.syntax.expressions[call].kind.name();
        let callee = name.and_then(|name| self.environment.functions[name.index()]);
        callee.expect("the call has found its function")
    }

    fn function(self, call: ExprId) -> FunctionId {
        self.callee(call).function().expect("the call has entered a body")
    }
}
