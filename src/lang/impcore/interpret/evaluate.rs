//! The big-step rules for expressions: ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩.

use super::Subject;
use crate::derivation::Recorder;
use crate::host::{Halt, Host};
use crate::interrupt;
use crate::lang::impcore::ast::{Author, ExprId, ExprKind, Function, Scope, Syntax, Variable};
use crate::lang::impcore::basis::{Callee, Operator, Primitive, Printer};
use crate::lang::names::Name;
use crate::runtime::OutputError;

/// The stack that must be left at a call: enough for a body that nests as deep as the parser allows.
const RED_ZONE: usize = if cfg!(debug_assertions) { 32 << 20 } else { 4 << 20 };

/// What lasts from one definition to the next. Both tables are indexed by name.
#[derive(Default)]
pub struct Environment {
    /// ξ
    pub globals: Vec<Option<i32>>,
    /// φ
    pub functions: Vec<Option<Callee>>,
}

/// Why no rule applies. It is small, so that an [`Outcome`] fits in a register.
#[derive(Clone, Copy)]
pub enum Stuck {
    /// The name in this variable, `set` or call stands for nothing.
    Unbound(ExprId),
    WrongCount(ExprId),
    DivisionByZero(ExprId),
    Overflow,
    TooDeep,
    NotACodePoint(i32),
    Halt(Halt),
}

pub type Outcome = Result<i32, Stuck>;

/// Evaluates a top-level expression, within which calls may nest `max_depth` deep.
pub fn evaluate(
    id: ExprId,
    syntax: &Syntax,
    environment: &mut Environment,
    max_depth: u32,
    host: &mut Host,
    recorder: &mut impl Recorder<Subject>,
) -> Outcome {
    let room = stacker::remaining_stack().unwrap_or(0);
    let mut evaluator = Evaluator {
        syntax,
        globals: &mut environment.globals,
        functions: &environment.functions,
        host,
        recorder,
        values: Vec::new(),
        frame: 0,
        depth_left: max_depth,
        stack_floor: stack_address().saturating_sub(room - RED_ZONE.min(room / 2)),
    };
    evaluator.evaluate(id)
}

struct Evaluator<'a, R> {
    syntax: &'a Syntax,
    globals: &'a mut [Option<i32>],
    functions: &'a [Option<Callee>],
    host: &'a mut Host,
    recorder: &'a mut R,
    /// The formals and locals of all active calls.
    values: Vec<i32>,
    /// Where ρ, those of the innermost call, starts in `values`.
    frame: usize,
    depth_left: u32,
    /// The address below which the machine's stack has no room for another call.
    stack_floor: usize,
}

impl<R: Recorder<Subject>> Evaluator<'_, R> {
    /// Half of all expressions are leaves, so their rules are inlined into every premise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evaluate(&mut self, id: ExprId) -> Outcome {
        self.recorder.enter(Subject::Expression(id)).map_err(Stuck::Halt)?;
        let value = match &self.syntax.expressions[id].kind {
            ExprKind::Literal(value) => Ok(*value),
            ExprKind::Variable(used) => self.variable(used).copied().ok_or(Stuck::Unbound(id)),
            compound => self.compound(id, compound),
        }?;
        self.recorder.leave(value.into());
        Ok(value)
    }

    fn compound(&mut self, id: ExprId, kind: &ExprKind) -> Outcome {
        match *kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) => self.evaluate(id),
            ExprKind::Set(ref target, value) => {
                let value = self.evaluate(value)?;
                *self.variable(target).ok_or(Stuck::Unbound(id))? = value;
                Ok(value)
            }
            ExprKind::If([condition, if_true, if_false]) => {
                let branch = if self.evaluate(condition)? != 0 { if_true } else { if_false };
                self.evaluate(branch)
            }
            ExprKind::While([condition, body]) => {
                while self.evaluate(condition)? != 0 {
                    self.evaluate(body)?;
                    poll_interrupt()?;
                }
                Ok(0)
            }
            ExprKind::Begin(ref steps) => {
                let mut value = 0;
                for &step in steps {
                    value = self.evaluate(step)?;
                }
                Ok(value)
            }
            ExprKind::Apply(function, ref arguments) => self.apply(id, function.name, arguments),
        }
    }

    #[inline]
    fn variable(&mut self, variable: &Variable) -> Option<&mut i32> {
        match variable.scope {
            Scope::Formal(index) => Some(&mut self.values[self.frame + index as usize]),
            Scope::Global => self.globals[variable.name.index()].as_mut(),
        }
    }

    #[inline]
    fn apply(&mut self, call: ExprId, name: Name, arguments: &[ExprId]) -> Outcome {
        let syntax = self.syntax;
        match (self.functions[name.index()].ok_or(Stuck::Unbound(call))?, arguments) {
            (Callee::Primitive(Primitive::Operator(operator)), &[left, right]) => {
                let left = self.evaluate(left)?;
                operate(call, operator, left, self.evaluate(right)?)
            }
            (Callee::Primitive(Primitive::Printer(printer)), &[argument]) => {
                let value = self.evaluate(argument)?;
                self.print(printer, value)
            }
            (Callee::Function(id), _) if syntax.functions[id].arity == arguments.len() => {
                self.apply_user(&syntax.functions[id], arguments)
            }
            _ => {
                for &argument in arguments {
                    self.evaluate(argument)?;
                }
                Err(Stuck::WrongCount(call))
            }
        }
    }

    /// An error ends the whole evaluation, so it need not restore the caller's state.
    #[inline]
    fn apply_user(&mut self, function: &Function, arguments: &[ExprId]) -> Outcome {
        let frame = self.values.len();
        for &argument in arguments {
            let value = self.evaluate(argument)?;
            self.values.push(value);
        }
        if function.variables.len() > function.arity {
            self.values.resize(frame + function.variables.len(), 0);
        }
        poll_interrupt()?;
        let caller = (self.frame, self.depth_left);
        if function.author == Author::Program {
            if self.depth_left == 0 || stack_address() < self.stack_floor {
                return Err(Stuck::TooDeep);
            }
            self.depth_left -= 1;
        }
        self.frame = frame;
        let value = self.evaluate(function.body)?;
        (self.frame, self.depth_left) = caller;
        self.values.truncate(frame);
        Ok(value)
    }

    #[inline(never)]
    fn print(&mut self, printer: Printer, value: i32) -> Outcome {
        let console = &mut self.host.console;
        match printer {
            Printer::Print => console.print(value.into())?,
            Printer::Println => console.print_line(value.into())?,
            Printer::Printu => {
                console.print_character(value).ok_or(Stuck::NotACodePoint(value))??
            }
        }
        Ok(value)
    }
}

#[inline]
fn operate(call: ExprId, operator: Operator, left: i32, right: i32) -> Outcome {
    let result = match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide if right == 0 => return Err(Stuck::DivisionByZero(call)),
        Operator::Divide => left.checked_div(right),
        Operator::Less => Some((left < right).into()),
        Operator::Greater => Some((left > right).into()),
        Operator::Equal => Some((left == right).into()),
    };
    result.ok_or(Stuck::Overflow)
}

#[inline]
fn poll_interrupt() -> Result<(), Stuck> {
    if interrupt::is_pending() { Err(Stuck::Halt(Halt::Interrupted)) } else { Ok(()) }
}

/// Roughly where the stack has grown down to.
#[inline]
fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl From<OutputError> for Stuck {
    fn from(error: OutputError) -> Stuck {
        Stuck::Halt(error.into())
    }
}
