//! What a loop or a recursion does each time round.

use crate::middle::core_tree::{Code, Logic, MAX_FOLLOWED_NODES, NodeId, Op};

/// The operations of one turn. Those of its callees count too, since they may be inlined.
pub struct Turn<'a> {
    pub code: &'a Code,
    pub own: Vec<&'a Op>,
    pub called: Vec<&'a Op>,
    /// A turn with too many operations to look at has just the first of its own.
    pub is_whole: bool,
}

impl<'a> Turn<'a> {
    pub fn of(code: &'a Code, root: NodeId) -> Self {
        let own = code.descendants(root).take(MAX_FOLLOWED_NODES).map(|node| &code.nodes[node].op);
        let is_small = !code.is_larger(root, MAX_FOLLOWED_NODES);
        let called = is_small.then(|| code.called_ops(root)).flatten();
        Turn {
            code,
            own: own.skip(1).collect(),
            is_whole: called.is_some(),
            called: called.unwrap_or_default(),
        }
    }

    pub fn ops(&self) -> impl Iterator<Item = &'a Op> {
        self.own.iter().chain(&self.called).copied()
    }
}

pub fn is_choice(op: &Op) -> bool {
    op.is_loop() || matches!(op, Op::If(_) | Op::Switch(..) | Op::Logic(Logic::And | Logic::Or, _))
}
