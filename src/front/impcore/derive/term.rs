//! A term is abstract syntax as the slides write it, with `…` for the parts that are too deep to
//! fit.

use crate::front::common::names::{Identifier, Name};
use crate::front::impcore::ast::{ExprId, ExprKind, FunctionId, Syntax};
use crate::semantics::derivation::{Formula, MAX_PHRASE_WIDTH, formula};

/// A term lists at most this many operands or formals.
const MAX_ITEMS: usize = 4;

#[derive(Clone, Copy)]
pub enum Term<'a> {
    Expression(ExprId),
    /// A constructor is applied to a name, if it has one, and to some expressions.
    Node(&'static str, Option<Name>, &'a [ExprId]),
    Define(FunctionId),
    /// The value that φ holds for a function.
    User(FunctionId),
}

impl Term<'_> {
    /// Writes the term with as many levels of nesting as fit in a phrase.
    pub fn formula(self, syntax: &Syntax) -> Formula {
        let mut best = self.to_depth(0, syntax);
        for depth in 1.. {
            let deeper = self.to_depth(depth, syntax);
            if deeper == best || deeper.width() > MAX_PHRASE_WIDTH {
                break;
            }
            best = deeper;
        }
        best
    }

    fn to_depth(self, depth: usize, syntax: &Syntax) -> Formula {
        let code = |name| Formula::code(&syntax.names[name]);
        let part = |&id: &ExprId| match depth.checked_sub(1) {
            Some(depth) => Term::Expression(id).to_depth(depth, syntax),
            None => formula!("…"),
        };
        let function = |id: FunctionId| {
            let function = &syntax.functions[id];
            let (formals, locals) = function.variables.split_at(function.arity);
            let lists = [formals].into_iter().chain((!locals.is_empty()).then_some(locals));
            let lists = lists.map(|list| formula!("⟨{}⟩", names(syntax, list)));
            list(lists.chain([part(&function.body)]))
        };
        match self {
            Term::Expression(id) => {
                let kind = &syntax.expressions[id].kind;
                let constructor = match *kind {
                    ExprKind::Literal(value) => return formula!("LITERAL({value})"),
                    ExprKind::Variable(_) => "VAR",
                    ExprKind::Set(..) => "SET",
                    ExprKind::If(_) => "IF",
                    ExprKind::While(_) => "WHILE",
                    ExprKind::Begin(_) => "BEGIN",
                    ExprKind::Apply(..) => "APPLY",
                };
                Term::Node(constructor, kind.name(), kind.operands()).to_depth(depth, syntax)
            }
            Term::Node(constructor, name, operands) => {
                let shown = if depth == 0 { operands.len().min(1) } else { operands.len() };
                let parts = name.map(code).into_iter().chain(operands[..shown].iter().map(part));
                formula!("{constructor}({})", list(parts))
            }
            Term::Define(id) => {
                formula!("DEFINE({}, {})", code(syntax.functions[id].name.name), function(id))
            }
            Term::User(id) => formula!("USER({})", function(id)),
        }
    }
}

pub fn names(syntax: &Syntax, variables: &[Identifier]) -> Formula {
    list(variables.iter().map(|variable| Formula::code(&syntax.names[variable.name])))
}

fn list(items: impl Iterator<Item = Formula>) -> Formula {
    Formula::list(items, ", ", MAX_ITEMS)
}
