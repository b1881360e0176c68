//! A jump cannot leave a function. So a part that leaves a block around its call returns a number
//! instead, and the caller makes the jump:
//!
//! ```text
//! (leave loop)    becomes    (begin (set exit 0) (leave part))
//! (call part)     becomes    (switch (call part) (case 0 (leave loop)) (case 1 0))
//! ```
//!
//! The part's result is free for this, since code that leaves a block has no value that is used.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::middle::core_tree::{Code, FunctionId, LabelId, Node, NodeId, Op, Slot};

/// Mends the jumps from `part` to the blocks around `call`. `exit` gives a local for the number.
pub fn pass_to_caller(
    code: &mut Code,
    part: FunctionId,
    call: NodeId,
    exit: impl FnOnce(&mut Code) -> Slot,
) {
    let body = code.functions[part].body;
    let jumps = code.outward_jumps(body);
    if jumps.is_empty() {
        return;
    }
    let exit = exit(code);
    let end = code.labels.alloc("part");
    let mut targets = IndexSet::<LabelId, FxBuildHasher>::default();
    for (jump, target) in jumps {
        let span = code.nodes[jump].span;
        let number = code.node(Op::Constant(targets.insert_full(target).0 as i64), span);
        let steps = [Op::Store(exit, number), Op::Leave(end)].map(|op| code.node(op, span));
        code.nodes[jump].op = Op::Sequence(steps.into());
    }

    let nowhere = code.nodes[call].span.start_point();
    let no_jump = code.node(Op::Constant(targets.len() as i64), nowhere);
    let steps = [body, code.node(Op::Store(exit, no_jump), nowhere)];
    let whole = code.node(Op::Sequence(steps.into()), nowhere);
    let steps = [Op::Block(end, whole), Op::Load(exit)].map(|op| code.node(op, nowhere));
    code.functions[part].body = code.node(Op::Sequence(steps.into()), code.nodes[body].span);

    let arms = targets.iter().map(|&target| Op::Leave(target)).chain([Op::Constant(0)]);
    let arms: Vec<_> = arms.map(|arm| code.node(arm, nowhere)).collect();
    let Node { op, span } = &code.nodes[call];
    code.nodes[call].op = code.numbered_switch(op.clone(), &arms, *span);
}
