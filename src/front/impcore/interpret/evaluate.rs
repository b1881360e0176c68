//! The evaluator follows the big-step rules for expressions: ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩.

use super::error::{Error, Stuck};
use super::operation::Operations;
use crate::base::os::interrupt;
use crate::base::os::native_stack::Floor;
use crate::base::source::Span;
use crate::front::common::names::Name;
use crate::front::impcore::ast::{
    Author, ExprId, ExprKind, Function, FunctionId, Scope, Syntax, Test, Variable,
};
use crate::front::impcore::basis::{self, Callee, MAX_CHARACTER_CODE, Operator, Printer};
use crate::semantics::derivation::Recorder;
use crate::semantics::host::{Halt, Host};

/// A call needs this much native stack to be left, which is enough for a body that nests as deep as
/// the parser allows.
const RED_ZONE: usize = if cfg!(debug_assertions) { 32 << 20 } else { 4 << 20 };

/// The environment lasts from one definition to the next. The two tables are indexed by name.
#[derive(Default)]
pub struct Environment {
    /// The ξ of the rules.
    pub globals: Vec<Option<i32>>,
    /// The φ of the rules.
    pub functions: Vec<Option<Callee>>,
    pub operations: Operations,
}

impl Environment {
    /// The initial basis, which is all that `syntax` holds so far.
    pub fn initial(syntax: &Syntax, takes_shortcuts: bool) -> Environment {
        let mut functions = vec![None; syntax.names.len()];
        basis::callees(syntax).for_each(|(name, callee)| functions[name.index()] = Some(callee));
        let operations = Operations::new(syntax, takes_shortcuts);
        Environment { globals: Vec::new(), functions, operations }
    }
}

/// An event is a step of the run, which the interpreter reports to its recorder.
#[derive(Clone, Copy)]
pub enum TraceEvent {
    Expression(ExprId),
    Val(Name, ExprId, Span),
    /// An expression stands in the place of a definition.
    TopLevel(ExprId),
    Define(FunctionId),
    /// The value of this event says whether the test passed.
    Test(Test),
}

/// The evaluation has stopped, and the evaluator holds the reason. An error without data lets each
/// result fit in registers, which makes the interpreter faster.
struct Stopped;

type Outcome = Result<i32, Stopped>;

/// Evaluates a top-level expression, within which calls may nest `max_depth` deep.
pub fn evaluate(
    id: ExprId,
    syntax: &Syntax,
    environment: &mut Environment,
    max_depth: u32,
    host: &mut Host,
    recorder: &mut impl Recorder<TraceEvent>,
) -> Result<Result<i32, Error>, Halt> {
    let mut evaluator = Evaluator {
        syntax,
        globals: &mut environment.globals,
        functions: &environment.functions,
        operations: environment.operations.table(),
        host,
        recorder,
        values: Vec::new(),
        frame: 0,
        depth_left: max_depth,
        reason: None,
        floor: Floor::leaving(RED_ZONE),
    };
    match evaluator.evaluate(id) {
        Ok(value) => Ok(Ok(value)),
        Err(Stopped) => evaluator.reason.expect("the reason has been kept").map(Err),
    }
}

struct Evaluator<'a, R> {
    syntax: &'a Syntax,
    globals: &'a mut [Option<i32>],
    functions: &'a [Option<Callee>],
    operations: &'a [Option<Operator>],
    host: &'a mut Host,
    recorder: &'a mut R,
    /// The formals and locals of all active calls, as a stack.
    values: Vec<i32>,
    /// The variables of the innermost call, which the rules call ρ, start at this index of
    /// `values`.
    frame: usize,
    depth_left: u32,
    floor: Floor,
    /// Why the evaluation has stopped: an error of the program, or a halt of the whole run.
    reason: Option<Result<Error, Halt>>,
}

impl<R: Recorder<TraceEvent>> Evaluator<'_, R> {
    /// Evaluates an expression. It is inlined for speed, so that a literal or a variable costs no
    /// call. Each other rule has a function of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evaluate(&mut self, id: ExprId) -> Outcome {
        self.recorder.enter(TraceEvent::Expression(id)).map_err(|halt| self.halt(halt))?;
        let value = match &self.syntax.expressions[id].kind {
            ExprKind::Literal(value) => *value,
            ExprKind::Variable(used) => match self.variable(used) {
                Some(value) => *value,
                None => return Err(self.fail(Stuck::Unbound, id)),
            },
            ExprKind::Apply(function, arguments) => self.apply(id, function.name, arguments)?,
            ExprKind::If(operands) => self.choose(operands)?,
            ExprKind::Set(target, value) => self.set(id, target, *value)?,
            ExprKind::While(operands) => self.repeat(operands)?,
            ExprKind::Begin(steps) => self.sequence(steps)?,
        };
        self.recorder.leave(value.into());
        Ok(value)
    }

    fn set(&mut self, id: ExprId, target: &Variable, value: ExprId) -> Outcome {
        let value = self.evaluate(value)?;
        match self.variable(target) {
            Some(variable) => *variable = value,
            None => return Err(self.fail(Stuck::Unbound, id)),
        }
        Ok(value)
    }

    fn choose(&mut self, &[condition, if_true, if_false]: &[ExprId; 3]) -> Outcome {
        if self.evaluate(condition)? != 0 {
            self.evaluate(if_true)
        } else {
            self.evaluate(if_false)
        }
    }

    fn repeat(&mut self, &[condition, body]: &[ExprId; 2]) -> Outcome {
        while self.evaluate(condition)? != 0 {
            self.evaluate(body)?;
            self.poll_interrupt()?;
        }
        Ok(0)
    }

    fn sequence(&mut self, steps: &[ExprId]) -> Outcome {
        steps.iter().try_fold(0, |_, &step| self.evaluate(step))
    }

    #[inline]
    fn variable(&mut self, variable: &Variable) -> Option<&mut i32> {
        match variable.scope {
            Scope::Formal(index) => Some(&mut self.values[self.frame + index as usize]),
            Scope::Global => self.globals[variable.name.index()].as_mut(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply(&mut self, call: ExprId, name: Name, arguments: &[ExprId]) -> Outcome {
        match (self.operations.get(name.index()), arguments) {
            (Some(&Some(operator)), &[left, right]) => {
                self.apply_operation(call, operator, left, right)
            }
            _ => self.apply_function(call, name, arguments),
        }
    }

    fn apply_operation(
        &mut self,
        call: ExprId,
        operator: Operator,
        left: ExprId,
        right: ExprId,
    ) -> Outcome {
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        operator.result(left, right).map_or_else(|| self.fail_operation(call, left, right), Ok)
    }

    #[cold]
    fn fail_operation(&mut self, call: ExprId, left: i32, right: i32) -> Outcome {
        // The message for a predefined function quotes its body, so the body must run after all.
        if let Some(id) = self.function_called(call) {
            let frame = self.values.len();
            self.values.extend([left, right]);
            return self.enter(call, &self.syntax.functions[id], frame);
        }
        // Only a division can fail when its right operand is 0.
        Err(self.fail(if right == 0 { Stuck::DivisionByZero } else { Stuck::Overflow }, call))
    }

    fn apply_function(&mut self, call: ExprId, name: Name, arguments: &[ExprId]) -> Outcome {
        match self.functions[name.index()] {
            Some(Callee::Function(id)) if self.syntax.functions[id].arity == arguments.len() => {
                self.apply_user(call, &self.syntax.functions[id], arguments)
            }
            callee => self.apply_other(call, callee, arguments),
        }
    }

    fn apply_user(&mut self, call: ExprId, function: &Function, arguments: &[ExprId]) -> Outcome {
        let frame = self.values.len();
        for &argument in arguments {
            let value = self.evaluate(argument)?;
            self.values.push(value);
        }
        self.values.resize(frame + function.variables.len(), 0);
        self.enter(call, function, frame)
    }

    /// Runs a body whose variables start at `frame`. An error ends the whole evaluation, so it need
    /// not restore the caller's state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, call: ExprId, function: &Function, frame: usize) -> Outcome {
        self.poll_interrupt()?;
        let caller = (self.frame, self.depth_left);
        if function.author == Author::Program {
            if self.depth_left == 0 || self.floor.is_reached() {
                let stuck = if self.depth_left == 0 { Stuck::TooDeep } else { Stuck::FullStack };
                return Err(self.fail(stuck, call));
            }
            self.depth_left -= 1;
        }
        self.frame = frame;
        let value = self.evaluate(function.body).map_err(|Stopped| self.abandon(call))?;
        (self.frame, self.depth_left) = caller;
        self.values.truncate(frame);
        Ok(value)
    }

    /// Applies a printer, or reports a call that is an error.
    #[inline(never)]
    fn apply_other(
        &mut self,
        call: ExprId,
        callee: Option<Callee>,
        arguments: &[ExprId],
    ) -> Outcome {
        let callee = callee.ok_or_else(|| self.fail(Stuck::Unbound, call))?;
        let last = self.sequence(arguments)?;
        match (callee, arguments) {
            (Callee::Printer(printer), [_]) => self.print(call, printer, last),
            _ => Err(self.fail(Stuck::WrongCount(callee.arity(self.syntax)), call)),
        }
    }

    fn print(&mut self, call: ExprId, printer: Printer, value: i32) -> Outcome {
        let console = &mut self.host.console;
        let written = match printer {
            Printer::Print => console.print(value.into()),
            Printer::Println => console.print_unlabelled_line(value.into()),
            Printer::Printu if (0..=MAX_CHARACTER_CODE).contains(&value) => {
                console.print_character(value)
            }
            Printer::Printu => return Err(self.fail(Stuck::NotACodePoint(value), call)),
        };
        written.map(|()| value).map_err(|error| self.halt(error.into()))
    }

    fn function_called(&self, call: ExprId) -> Option<FunctionId> {
        self.functions[self.syntax.expressions[call].kind.name()?.index()]?.function()
    }

    #[inline]
    fn poll_interrupt(&mut self) -> Result<(), Stopped> {
        if interrupt::is_pending() { Err(self.halt(Halt::Interrupted)) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, stuck: Stuck, at: ExprId) -> Stopped {
        self.reason = Some(Ok(Error::new(stuck, at, self.syntax)));
        Stopped
    }

    #[cold]
    #[inline(never)]
    fn halt(&mut self, halt: Halt) -> Stopped {
        self.reason = Some(Err(halt));
        Stopped
    }

    /// Calls are listed only as an error leaves them, so a run without errors keeps no list.
    #[cold]
    #[inline(never)]
    fn abandon(&mut self, call: ExprId) -> Stopped {
        let function = self.function_called(call).expect("the call has entered a body");
        if let Some(Ok(error)) = &mut self.reason {
            error.calls.push((call, function));
        }
        Stopped
    }
}
