//! Evaluation of a script's expressions, with recovery in the style of `setjmp`: a run-time error
//! abandons only the current expression.

use crate::constants::Texts;
use crate::portable::{Fault, Place};
use crate::script::{Raised, Script};
use crate::{process, stack};

/// The compiled function that evaluates the expression with a given number.
pub type Evaluator = extern "C" fn(u32) -> i32;

struct Evaluation {
    script: Script,
    evaluator: Evaluator,
    /// The error that abandoned the latest expression.
    raised: Option<Raised>,
}

static mut EVALUATION: Option<Evaluation> = None;

unsafe extern "C" {
    /// Saves the registers for `tiny_abandon`, then calls `evaluator`.
    safe fn tiny_attempt(expression: u32, evaluator: Evaluator) -> i32;
    /// Returns from the `tiny_attempt` that is under way.
    fn tiny_abandon() -> !;
}

/// Runs a script. Each level of calls needs at most `frame_bytes` of stack.
pub fn run(steps: Texts, evaluator: Evaluator, max_depth: u32, frame_bytes: u32) -> ! {
    let script = Script::start(steps);
    // SAFETY: only one thread runs at a time.
    unsafe { EVALUATION = Some(Evaluation { script, evaluator, raised: None }) };
    stack::run_deep(max_depth, frame_bytes, evaluate_all)
}

/// Accepts the value of the current expression, and returns the number of the next.
pub fn deliver(value: i32) -> u32 {
    let next = with_evaluation(|Evaluation { script, .. }| {
        script.accept(Ok(value));
        script.expression
    });
    next.unwrap_or_default()
}

/// Ends the expression that a script is evaluating or, if there is no script, the program.
pub fn raise(fault: Fault<'static>, place: Option<Place<'static>>) -> ! {
    if with_evaluation(|evaluation| evaluation.raised = Some(Raised { fault, place })).is_some() {
        // SAFETY: while a script runs, the program's code is only entered through `tiny_attempt`,
        // and no frame above that has anything to drop.
        unsafe { tiny_abandon() }
    }
    process::stop(fault, place)
}

/// Ends the script, and then the program, whose destructors run outside any attempt.
pub fn finish() -> ! {
    // SAFETY: only one thread runs at a time, and no borrower of the evaluation is returned to.
    unsafe { EVALUATION = None };
    process::finish()
}

/// The script's last step ends the program, and with it this loop.
extern "C" fn evaluate_all() -> ! {
    while let Some((expression, evaluator)) =
        with_evaluation(|it| (it.script.expression, it.evaluator))
    {
        let value = tiny_attempt(expression, evaluator);
        with_evaluation(|it| it.script.accept(it.raised.take().map_or(Ok(value), Err)));
    }
    finish()
}

/// Lends the evaluation to `work`, which must not call the program. Only a script has one.
fn with_evaluation<T>(work: impl FnOnce(&mut Evaluation) -> T) -> Option<T> {
    let evaluation = &raw mut EVALUATION;
    // SAFETY: only one thread runs at a time, and calls of this function do not nest.
    unsafe { &mut *evaluation }.as_mut().map(work)
}
