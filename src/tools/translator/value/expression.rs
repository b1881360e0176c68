//! The expressions on the right side of axioms, and their evaluator.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use super::{Complaint, Function, Value};
use crate::base::source::Span;

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Constant(Value),
    /// Index into the attributes that the axiom reads.
    Input(usize),
    /// The `x` of a `'<class>:x'` at this position.
    TextAt(usize),
    If(Box<[Expr; 3]>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    /// As in the notes, `a = b = c` means that each neighbouring pair is equal.
    Compare(Box<Expr>, Vec<(Comparison, Expr)>),
    Apply(Function, Vec<Expr>),
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Equal,
    Unequal,
    Ordered(fn(Ordering) -> bool),
}

/// The content of a register: a value, or the fault that kept its axiom from giving one. A fault
/// spreads only to the axioms that use it, so it matters only if the result needs it, whichever
/// evaluator runs.
#[derive(Clone)]
pub struct Outcome(pub Result<Value, Rc<Fault>>);

pub struct Fault {
    pub complaint: Complaint,
    pub in_grammar: Span,
    pub in_source: Span,
}

/// What an axiom can see of the node at which it applies.
pub struct Context<'a> {
    pub inputs: &'a [Outcome],
    pub text_at: &'a dyn Fn(usize) -> &'a str,
    pub span: Span,
}

impl Expr {
    pub fn evaluate(&self, context: &Context) -> Result<Value, Rc<Fault>> {
        let fault = |complaint| self.fault(complaint, context);
        Ok(match &self.kind {
            ExprKind::Constant(value) => value.clone(),
            ExprKind::Input(index) => context.inputs[*index].0.clone()?,
            ExprKind::TextAt(position) => Value::Text((context.text_at)(*position).into()),
            ExprKind::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                if condition.holds(context)? { then } else { otherwise }.evaluate(context)?
            }
            ExprKind::And(both) => Value::Truth(both[0].holds(context)? && both[1].holds(context)?),
            ExprKind::Or(both) => Value::Truth(both[0].holds(context)? || both[1].holds(context)?),
            ExprKind::Compare(first, others) => {
                let mut left = first.evaluate(context)?;
                for (comparison, next) in others {
                    let right = next.evaluate(context)?;
                    if !comparison.holds(&left, &right).map_err(fault)? {
                        return Ok(Value::Truth(false));
                    }
                    left = right;
                }
                Value::Truth(true)
            }
            ExprKind::Apply(function, arguments) => {
                let values = arguments.iter().map(|argument| argument.evaluate(context));
                let values: Vec<_> = values.collect::<Result<_, _>>()?;
                function.apply(&values, context.span).map_err(fault)?
            }
        })
    }

    fn holds(&self, context: &Context) -> Result<bool, Rc<Fault>> {
        self.evaluate(context)?.truth().map_err(|complaint| self.fault(complaint, context))
    }

    fn fault(&self, complaint: Complaint, context: &Context) -> Rc<Fault> {
        Rc::new(Fault { complaint, in_grammar: self.span, in_source: context.span })
    }
}

impl Comparison {
    pub const ALL: [(&str, Comparison); 6] = [
        ("=", Comparison::Equal),
        ("<>", Comparison::Unequal),
        ("<", Comparison::Ordered(Ordering::is_lt)),
        ("<=", Comparison::Ordered(Ordering::is_le)),
        (">", Comparison::Ordered(Ordering::is_gt)),
        (">=", Comparison::Ordered(Ordering::is_ge)),
    ];

    fn holds(self, left: &Value, right: &Value) -> Result<bool, Complaint> {
        match self {
            Comparison::Equal => are_equal(left, right),
            Comparison::Unequal => are_equal(left, right).map(|equal| !equal),
            Comparison::Ordered(is_wanted) => left.order(right).map(is_wanted),
        }
    }
}

/// Values of different kinds are unequal, so that `lookup(…) = 0` works whatever a table holds.
fn are_equal(left: &Value, right: &Value) -> Result<bool, Complaint> {
    Ok(match (left, right) {
        (Value::Whole(a), Value::Whole(b)) => a == b,
        (Value::Fraction(a), Value::Fraction(b)) => a == b,
        (Value::Truth(a), Value::Truth(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => a.len() == b.len() && left.order(right)?.is_eq(),
        (Value::File(_), Value::File(_)) | (Value::Table(_), Value::Table(_)) => {
            return Err("two files or two tables cannot be compared".into());
        }
        _ => false,
    })
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Ok(value) => value.fmt(f),
            Err(_) => f.write_str("failed"),
        }
    }
}
