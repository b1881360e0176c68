//! This module has a program evaluate the expressions of its script, on a stack with room for the
//! deepest recursion. A run-time error or a full stack abandons only the current expression.

use crate::constants::Texts;
use crate::portable::{Fault, Place, TOO_DEEP};
use crate::script::{Raised, Script};
use crate::{os, process, stack};

/// The program's function that takes an expression's number and the call depth that is allowed.
pub type Evaluator = extern "C" fn(u32, u32) -> i32;

struct Evaluation {
    script: Script,
    evaluator: Evaluator,
    max_depth: u32,
    stack_bytes: u64,
    /// This says why the latest expression was abandoned.
    interruption: Option<Interruption>,
}

enum Interruption {
    Error(Raised),
    FullStack,
}

static mut EVALUATION: Option<Evaluation> = None;

unsafe extern "C" {
    /// Calls `evaluator`, having noted the registers for `tiny_abandon`.
    safe fn tiny_attempt(expression: u32, max_depth: u32, evaluator: Evaluator) -> i32;
    /// Returns from the `tiny_attempt` that is under way.
    fn tiny_abandon() -> !;
}

/// Runs a script. Each level of calls needs at most `frame_bytes` of stack.
pub fn run(steps: Texts, evaluator: Evaluator, max_depth: u32, frame_bytes: u32) -> ! {
    let stack_bytes = stack::bytes_for(max_depth, frame_bytes);
    let script = Script::start(steps);
    let evaluation = Evaluation { script, evaluator, max_depth, stack_bytes, interruption: None };
    // SAFETY: only one thread runs at a time.
    unsafe { EVALUATION = Some(evaluation) };
    stack::move_to_new(stack_bytes, evaluate_all);
    evaluate_all()
}

/// Takes the value of the current expression, and gives the number of the next.
pub fn deliver(value: i32) -> u32 {
    let next = with_evaluation(|Evaluation { script, .. }| {
        script.accept(Ok(value));
        script.expression
    });
    next.unwrap_or_default()
}

/// Ends the expression that a script is evaluating or, if there is no script, the program.
pub fn raise(fault: Fault<'static>, place: Option<Place<'static>>) -> ! {
    abandon(Interruption::Error(Raised { fault, place }));
    process::stop(fault, place)
}

/// The system's handler of a stack overflow comes here.
pub fn on_full_stack() -> ! {
    abandon(Interruption::FullStack);
    process::crash(TOO_DEEP.as_bytes())
}

/// The script's last step ends the program, and with it this loop.
extern "C" fn evaluate_all() -> ! {
    while let Some((expression, max_depth, evaluator)) =
        with_evaluation(|it| (it.script.expression, it.max_depth, it.evaluator))
    {
        let value = tiny_attempt(expression, max_depth, evaluator);
        if let Some(Some(bytes)) = with_evaluation(|evaluation| evaluation.conclude(value)) {
            stack::move_to_new(bytes, evaluate_all);
        }
    }
    process::finish()
}

impl Evaluation {
    /// Hands the outcome of an attempt to the script. If the attempt has spoilt the stack, it gives
    /// the size of the one that must replace it.
    fn conclude(&mut self, value: i32) -> Option<u64> {
        let interruption = self.interruption.take();
        self.script.accept(match interruption {
            None => Ok(value),
            Some(Interruption::Error(raised)) => Err(raised),
            // Nothing says which call filled the stack, so the error is placed at the step.
            Some(Interruption::FullStack) => {
                Err(Raised { fault: Fault::Message(TOO_DEEP.as_bytes()), place: self.script.place })
            }
        });
        let was_full = matches!(interruption, Some(Interruption::FullStack));
        (was_full && !os::STACK_SURVIVES_OVERFLOW).then_some(self.stack_bytes)
    }
}

/// Returns from the current attempt. If there is no script, it returns to its own caller.
fn abandon(interruption: Interruption) {
    if with_evaluation(|evaluation| evaluation.interruption = Some(interruption)).is_some() {
        // SAFETY: while a script runs, the program's code is only entered through `tiny_attempt`,
        // and no frame above that has anything to drop.
        unsafe { tiny_abandon() }
    }
}

/// Lends the evaluation to `work`, which must not call the program. Only a script has one.
fn with_evaluation<T>(work: impl FnOnce(&mut Evaluation) -> T) -> Option<T> {
    let evaluation = &raw mut EVALUATION;
    // SAFETY: only one thread runs at a time, and calls of this function do not nest.
    unsafe { &mut *evaluation }.as_mut().map(work)
}
