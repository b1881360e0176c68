//! Checks expressions, places and calls.

use la_arena::{Idx, RawIdx};

use super::Checker;
use super::scope::Meaning;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::front::common::names::Identifier;
use crate::front::procedural::ast::{self, Unary};
use crate::front::procedural::errors::semantic::{self, Sort};
use crate::front::procedural::typed::{
    Call, Conversion, Expr, ExprKind, Operation, Operator, Place, Type,
};
use crate::middle::core_tree::Arithmetic;

impl Checker<'_> {
    pub(super) fn expression(&mut self, expression: &ast::Expr) -> Option<Expr> {
        let span = expression.span;
        let (kind, ty) = match &expression.kind {
            ast::ExprKind::Integer(_) | ast::ExprKind::Character(_) => self.literal(expression)?,
            ast::ExprKind::Unary(Unary::Minus, operand)
                if matches!(operand.kind, ast::ExprKind::Integer(_)) =>
            {
                self.literal(expression)?
            }
            ast::ExprKind::Unary(prefix, operand) => self.unary(*prefix, operand, span)?,
            ast::ExprKind::Group(inner) => self.expression(inner).map(|it| (it.kind, it.ty))?,
            ast::ExprKind::Chain(first, operations) => self.chain(first, operations)?,
            ast::ExprKind::Place(place) => self.named_value(place)?,
            ast::ExprKind::Call(name, arguments) => self.function_call(*name, arguments, span)?,
            ast::ExprKind::Read => (ExprKind::Read, Type::Integer),
            ast::ExprKind::Eof => (ExprKind::Eof, Type::Boolean),
            ast::ExprKind::String(_) => return self.fail(|_| semantic::string_argument(span)),
            ast::ExprKind::Error => return None,
        };
        Some(Expr { kind, ty, span })
    }

    /// Checks an expression that must have a type which the language fixes.
    pub(super) fn typed(&mut self, expression: &ast::Expr, wanted: Type) -> Option<Expr> {
        match self.expression(expression)? {
            found if found.ty == wanted => Some(found),
            found => self.fail(|c| c.mismatch(found.span, found.ty, wanted)),
        }
    }

    /// Checks an expression that must have the type of something else, if that is known.
    pub(super) fn like(&mut self, value: &ast::Expr, other: Option<(Type, Span)>) -> Option<Expr> {
        match (self.expression(value)?, other?) {
            (found, (wanted, _)) if found.ty == wanted => Some(found),
            (found, (wanted, other)) => self.fail(|c| c.clash(found.span, found.ty, wanted, other)),
        }
    }

    /// Checks a variable or an element whose name has been found to have this `meaning`.
    pub(super) fn place(
        &mut self,
        place: &ast::Place,
        meaning: Option<Meaning>,
    ) -> Option<(Place, Type)> {
        let indices = &place.indices;
        match meaning {
            Some(Meaning::Global(id)) if indices.is_empty() => {
                Some((Place::Global(id), self.globals[id].ty))
            }
            Some(Meaning::Local(id)) if indices.is_empty() => {
                Some((Place::Local(id), self.body.locals[id].ty))
            }
            Some(Meaning::Array(id)) if indices.len() == self.arrays[id].dimensions.len() => {
                let indices =
                    Vec::from_iter(indices.iter().enumerate().map(|(at, index)| {
                        self.typed(index, self.arrays[id].dimensions[at].index)
                    }));
                Some((Place::Element(id, Option::from_iter(indices)?), self.arrays[id].element))
            }
            Some(Meaning::Array(id)) => {
                self.check_alone(indices);
                self.fail(|c| semantic::index_count(c.text(place.name.span), place, &c.arrays[id]))
            }
            _ => {
                self.check_alone(indices);
                let wanted = if indices.is_empty() { Sort::Variable } else { Sort::Array };
                self.misused(place.name, wanted)
            }
        }
    }

    /// Checks a call of a function or of a procedure, whichever is wanted.
    pub(super) fn call(
        &mut self,
        name: Identifier,
        arguments: &[ast::Expr],
        span: Span,
        sort: Sort,
    ) -> Option<(Call, Option<Type>)> {
        let id = match self.look_up(name) {
            Some(Meaning::Routine(id)) if self.signatures[id].sort == sort => id,
            _ => {
                self.check_alone(arguments);
                return self.misused(name, sort);
            }
        };
        let wanted = self.signatures[id].parameters.len();
        if arguments.len() != wanted {
            self.check_alone(arguments);
            let heading = self.signatures[id].name.span;
            return self.fail(|c| {
                semantic::argument_count(c.text(name.span), span, arguments.len(), wanted, heading)
            });
        }
        let arguments = Vec::from_iter(arguments.iter().enumerate().map(|(at, argument)| {
            let (parameter, ty) = self.signatures[id].parameters[at];
            self.like(argument, ty.map(|ty| (ty, parameter.span)))
        }));
        let routine = Idx::from_raw(RawIdx::from_u32(id as u32));
        let call = Call { routine, arguments: Option::from_iter(arguments)?, span };
        Some((call, self.signatures[id].result))
    }

    pub(super) fn mismatch(&self, span: Span, found: Type, wanted: Type) -> Diagnostic {
        let [found, wanted] = [found, wanted].map(|ty| (ty, self.type_name(ty)));
        semantic::mismatch(span, self.text(span), found, wanted)
    }

    /// Describes a mismatch with the type of what stands at `other`.
    pub(super) fn clash(&self, span: Span, found: Type, wanted: Type, other: Span) -> Diagnostic {
        let label = format!("this has type `{}`", self.type_name(wanted));
        self.mismatch(span, found, wanted).label(other, label)
    }

    pub(super) fn type_name(&self, ty: Type) -> &str {
        match ty {
            Type::Integer => "integer",
            Type::Boolean => "boolean",
            Type::Char => "char",
            Type::Enumeration(id) => &self.names[self.enumerations[id].name.name],
        }
    }

    /// Looks for mistakes inside expressions whose surroundings are already wrong.
    fn check_alone(&mut self, expressions: &[ast::Expr]) {
        for expression in expressions {
            match &expression.kind {
                // Nothing says what sort of name is wanted here, as in `len(a)`.
                ast::ExprKind::Place(place) if place.indices.is_empty() => {
                    _ = self.look_up(place.name)
                }
                ast::ExprKind::String(_) => {}
                _ => _ = self.expression(expression),
            }
        }
    }

    fn literal(&mut self, literal: &ast::Expr) -> Option<(ExprKind, Type)> {
        self.constant(literal).map(|(ty, value)| (ExprKind::Constant(value), ty))
    }

    fn named_value(&mut self, place: &ast::Place) -> Option<(ExprKind, Type)> {
        match (self.look_up(place.name), &place.indices[..]) {
            (Some(Meaning::Constant(ty, value)), []) => Some((ExprKind::Constant(value), ty)),
            (Some(Meaning::Routine(_) | Meaning::Write), []) => {
                self.function_call(place.name, &[], place.span)
            }
            (Some(Meaning::Type(_)), []) => self.misused(place.name, Sort::Value),
            (meaning, _) => self.place(place, meaning).map(|(it, ty)| (ExprKind::Load(it), ty)),
        }
    }

    fn function_call(
        &mut self,
        name: Identifier,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Option<(ExprKind, Type)> {
        let (call, result) = self.call(name, arguments, span, Sort::Function)?;
        Some((ExprKind::Call(call), result?))
    }

    fn unary(
        &mut self,
        prefix: Unary,
        operand: &ast::Expr,
        span: Span,
    ) -> Option<(ExprKind, Type)> {
        let operand = Box::new(match prefix {
            Unary::Plus | Unary::Minus | Unary::Chr => self.typed(operand, Type::Integer)?,
            Unary::Not => self.typed(operand, Type::Boolean)?,
            Unary::Succ | Unary::Pred | Unary::Ord => self.expression(operand)?,
        });
        let ty = operand.ty;
        let by_one = |arithmetic| {
            let operand = Expr { kind: ExprKind::Constant(1), ty, span };
            Box::new([Operation { operator: Operator::Arithmetic(arithmetic), operand, span }])
        };
        Some(match (prefix, ty) {
            (Unary::Plus, _) => (operand.kind, ty),
            (Unary::Minus, _) => (ExprKind::Negate(operand), ty),
            (Unary::Not, _) => (ExprKind::Not(operand), ty),
            (Unary::Ord, _) => (ExprKind::Ord(operand), Type::Integer),
            (Unary::Chr, _) => (ExprKind::Convert(Conversion::Chr, operand), Type::Char),
            (Unary::Succ, Type::Integer) => (ExprKind::Chain(operand, by_one(Arithmetic::Add)), ty),
            (Unary::Pred, Type::Integer) => {
                (ExprKind::Chain(operand, by_one(Arithmetic::Subtract)), ty)
            }
            (Unary::Succ, _) => (ExprKind::Convert(Conversion::Succ, operand), ty),
            (Unary::Pred, _) => (ExprKind::Convert(Conversion::Pred, operand), ty),
        })
    }

    fn chain(&mut self, first: &ast::Expr, rest: &[ast::Operation]) -> Option<(ExprKind, Type)> {
        let first_checked = match (&first.kind, rest) {
            (ast::ExprKind::Unary(Unary::Not, left), [comparison])
                if matches!(comparison.operator, Operator::Comparison(_)) =>
            {
                self.compared_negation(first.span, left, comparison.operand.span)
            }
            _ => self.expression(first),
        };
        let mut left = first_checked.as_ref().map(|first| (first.ty, first.span));
        let mut operations = Vec::new();
        for &ast::Operation { operator, ref operand, span } in rest {
            let checked = self.expression(operand);
            let right = checked.as_ref().map(|operand| (operand.ty, operand.span));
            let ty = self.operation(left, operator, span, right);
            left = ty.map(|ty| (ty, first.span.to(operand.span)));
            operations.extend(checked.map(|operand| Operation { operator, operand, span }));
        }
        Some((ExprKind::Chain(Box::new(first_checked?), operations.into()), left?.0))
    }

    /// Checks the `not left` of `not left = right`, which was probably meant as
    /// `not (left = right)` unless `left` is a boolean.
    fn compared_negation(&mut self, span: Span, left: &ast::Expr, right: Span) -> Option<Expr> {
        let left = self.expression(left)?;
        if left.ty != Type::Boolean {
            let whole = left.span.to(right);
            return self.fail(|c| {
                semantic::not_binds_tightly(span, whole, c.text(whole), c.type_name(left.ty))
            });
        }
        Some(Expr { kind: ExprKind::Not(Box::new(left)), ty: Type::Boolean, span })
    }

    /// Gives the type of one operation, from the types and spans of its operands.
    fn operation(
        &mut self,
        left: Option<(Type, Span)>,
        operator: Operator,
        span: Span,
        right: Option<(Type, Span)>,
    ) -> Option<Type> {
        let wanted = match operator {
            Operator::And | Operator::Or => Type::Boolean,
            Operator::Arithmetic(_) | Operator::Division(_) | Operator::Power => Type::Integer,
            Operator::Comparison(_) => {
                let ((wanted, other), (found, span)) = left.zip(right)?;
                if found != wanted {
                    return self.fail(|c| c.clash(span, found, wanted, other));
                }
                return Some(Type::Boolean);
            }
        };
        match left.into_iter().chain(right).find(|&(ty, _)| ty != wanted) {
            Some((found, operand)) => self.fail(|c| {
                let mismatch = c.mismatch(operand, found, wanted);
                semantic::of_operator(mismatch, operator.spelling(), span, wanted)
            }),
            None => left.and(right).map(|_| wanted),
        }
    }
}
