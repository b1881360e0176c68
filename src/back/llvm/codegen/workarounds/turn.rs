//! What a loop or a recursion does each time round.

use crate::middle::core_tree::{Code, Logic, MAX_FOLLOWED_NODES, NodeId, Op};

/// The operations of one turn. Those of its callees count too, since they may be inlined.
pub struct Turn<'a> {
    pub code: &'a Code,
    /// The loop, or the body of the function that recurs.
    pub root: NodeId,
    /// The operations below the root.
    pub own: Vec<&'a Op>,
    pub called: Vec<&'a Op>,
    /// A turn with too many operations to look at has just the first of its own.
    pub is_whole: bool,
}

impl<'a> Turn<'a> {
    pub fn of(code: &'a Code, root: NodeId) -> Self {
        let mut below = code.descendants(root).skip(1).map(|node| &code.nodes[node].op);
        let own = below.by_ref().take(MAX_FOLLOWED_NODES - 1).collect();
        let is_small = below.next().is_none();
        let called = is_small.then(|| code.called_ops(root)).flatten();
        Turn { code, root, own, is_whole: called.is_some(), called: called.unwrap_or_default() }
    }

    pub fn ops(&self) -> impl Iterator<Item = &'a Op> {
        self.own.iter().chain(&self.called).copied()
    }
}

pub fn is_choice(op: &Op) -> bool {
    op.is_loop() || matches!(op, Op::If(_) | Op::Switch(..) | Op::Logic(Logic::And | Logic::Or, _))
}
