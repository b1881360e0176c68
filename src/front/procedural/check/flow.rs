//! Finds the functions that can end without having set their result.

use la_arena::{Arena, Idx};

use crate::front::procedural::typed::{
    Enumeration, Expr, ExprKind, Place, Routine, Statement, StatementKind, Variable,
};

pub fn may_lack_result(routine: &Routine, enumerations: &Arena<Enumeration>) -> bool {
    routine.result.is_some_and(|result| {
        let ways = Flow { result, enumerations }.ways(&routine.body);
        ways.goes_on || ways.returns
    })
}

/// The ways in which a statement can end with the result still not set.
#[derive(Clone, Copy)]
struct Ways {
    goes_on: bool,
    exits: bool,
    returns: bool,
}

const NONE: Ways = Ways { goes_on: false, exits: false, returns: false };
const GOES_ON: Ways = Ways { goes_on: true, ..NONE };

impl Ways {
    fn or(self, other: Ways) -> Ways {
        Ways {
            goes_on: self.goes_on || other.goes_on,
            exits: self.exits || other.exits,
            returns: self.returns || other.returns,
        }
    }
}

struct Flow<'a> {
    result: Idx<Variable>,
    enumerations: &'a Arena<Enumeration>,
}

impl Flow<'_> {
    fn ways(&self, statement: &Statement) -> Ways {
        use StatementKind::*;
        let is_result = |place: &Place| matches!(*place, Place::Local(id) if id == self.result);
        let is_always = |it: &Expr, value| matches!(it.kind, ExprKind::Constant(c) if c == value);
        let optional = |branch: Option<&Statement>| branch.map_or(GOES_ON, |it| self.ways(it));
        match &statement.kind {
            Assign(place, _) if is_result(place) => NONE,
            Swap(left, right) if is_result(left) || is_result(right) => NONE,
            Read(inputs) if inputs.iter().any(|input| is_result(&input.place)) => NONE,
            Assign(..) | Swap(..) | Read(_) | Discard(_) | Call(_) | Output(_) => GOES_ON,
            Exit => Ways { exits: true, ..NONE },
            Return => Ways { returns: true, ..NONE },
            Block(body) => body.iter().fold(GOES_ON, |before, next| match before.goes_on {
                true => Ways { goes_on: false, ..before }.or(self.ways(next)),
                false => before,
            }),
            If(_, then, otherwise) => self.ways(then).or(optional(otherwise.as_deref())),
            While(condition, body) => Ways { goes_on: !is_always(condition, 1), ..self.ways(body) },
            Repeat(body, until) if is_always(until, 0) => {
                Ways { goes_on: false, ..self.ways(body) }
            }
            Repeat(body, _) => self.ways(body),
            For(counting) => self.ways(&counting.body).or(GOES_ON),
            Loop(body) => {
                let body = self.ways(body);
                Ways { goes_on: body.exits, exits: false, returns: body.returns }
            }
            Case(case) => {
                let chosen: u128 = case.choices.iter().map(|choice| choice.values.count()).sum();
                let is_complete = chosen == case.selector.ty.bounds(self.enumerations).count();
                let rest = if is_complete { NONE } else { optional(case.otherwise.as_ref()) };
                case.arms.iter().map(|arm| self.ways(arm)).fold(rest, Ways::or)
            }
        }
    }
}
