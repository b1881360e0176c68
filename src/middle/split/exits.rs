//! Jumps out of an outlined function.
//!
//! A jump cannot leave a function. So the callee returns a number, and its caller makes the jump:
//!
//! ```text
//! (leave loop)       becomes    (begin (set exit 0) (leave outlined))
//! (call outlined)    becomes    (switch (call outlined) (case 0 (leave loop)) (case 1 0))
//! ```
//!
//! The result is free for this, since nothing uses the value of code that may jump.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::middle::core_tree::{Choices, Code, FunctionId, LabelId, NodeId, Op, Slot};

/// Mends the jumps from `callee` to the blocks around `call`. `exit` makes a local for the number.
pub fn pass_to_caller(
    code: &mut Code,
    callee: FunctionId,
    call: NodeId,
    exit: impl FnOnce(&mut Code) -> Slot,
) {
    let body = code.functions[callee].body;
    let jumps = code.outward_jumps(body);
    if jumps.is_empty() {
        return;
    }
    let (exit, end) = (exit(code), code.labels.alloc("outlined"));
    let mut targets = IndexSet::<LabelId, FxBuildHasher>::default();
    for (jump, target) in jumps {
        let mut b = code.at_node(jump);
        let steps = [b.store(exit, targets.insert_full(target).0 as i64), b.node(Op::Leave(end))];
        code.replace_by_steps(jump, steps);
    }

    let mut b = code.around(call);
    let steps = [body, b.store(exit, targets.len() as i64)];
    let whole = b.sequence(steps);
    let steps = [b.node(Op::Block(end, whole)), b.node(exit)];
    b.code.functions[callee].body = b.sequence(steps);

    let mut arms = Vec::from_iter(targets.iter().map(|&target| b.node(Op::Leave(target))));
    arms.push(b.node(0));
    let number = b.code.take(call);
    let switch = b.switch(Choices::numbered(0, arms.len()), number, &arms);
    code.replace(call, switch);
}
