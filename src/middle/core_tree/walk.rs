//! These methods answer questions about a whole subtree.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::code::Code;
use super::tree::{Function, FunctionId, LabelId, NodeId, Op, Slot};

/// Calls are followed for this many nodes, so that a large program does not take quadratic time.
pub const MAX_FOLLOWED_NODES: usize = 5_000;

impl Code {
    /// Visits `root` and all the nodes below it in preorder.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        let mut waiting = vec![root];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(self.nodes[node].op.operands().iter().rev());
            Some(node)
        })
    }

    /// Tells whether there are more than `limit` nodes from `root` down, without counting them all.
    pub fn is_larger(&self, root: NodeId, limit: usize) -> bool {
        self.descendants(root).nth(limit).is_some()
    }

    pub fn contains(&self, root: NodeId, is_wanted: impl Fn(&Op) -> bool) -> bool {
        self.descendants(root).any(|node| is_wanted(&self.nodes[node].op))
    }

    /// Gives the function that each call below `root` calls.
    pub fn callees(&self, root: NodeId) -> impl Iterator<Item = FunctionId> {
        self.descendants(root).filter_map(|node| match self.nodes[node].op {
            Op::Call(callee, _) => Some(callee),
            _ => None,
        })
    }

    /// Gives the operations of all the functions that the calls below `root` lead to, unless there
    /// are too many to look at.
    pub fn called_ops(&self, root: NodeId) -> Option<Vec<&Op>> {
        let mut callees: IndexSet<_, FxBuildHasher> = self.callees(root).collect();
        let mut ops = Vec::new();
        let mut next = 0;
        while let Some(&callee) = callees.get_index(next) {
            next += 1;
            for op in self.descendants(self.functions[callee].body).map(|it| &self.nodes[it].op) {
                if ops.len() == MAX_FOLLOWED_NODES {
                    return None;
                }
                if let Op::Call(callee, _) = *op {
                    callees.insert(callee);
                }
                ops.push(op);
            }
        }
        Some(ops)
    }

    /// Finds the jumps below `root` whose blocks are not below it.
    pub fn outward_jumps(&self, root: NodeId) -> Vec<(NodeId, LabelId)> {
        let mut inner = FxHashSet::default();
        let mut jumps = Vec::new();
        for node in self.descendants(root) {
            match self.nodes[node].op {
                Op::Block(label, _) => drop(inner.insert(label)),
                Op::Leave(label) if !inner.contains(&label) => jumps.push((node, label)),
                _ => {}
            }
        }
        jumps
    }

    /// Returns the outermost nodes in the subtrees at `roots` that stand for something in the
    /// source. This looks through the nodes that the compiler has put around them.
    pub fn source_nodes(&self, roots: &[NodeId]) -> Vec<NodeId> {
        let outermost = |&node: &NodeId| match self.provenance.get(node) {
            Some(_) => vec![node],
            None => self.source_nodes(self.nodes[node].op.operands()),
        };
        roots.iter().flat_map(outermost).collect()
    }

    /// Tells for each local whether its initial 0 may be read. That is ruled out when the local is
    /// first mentioned by a store that always runs.
    pub fn needs_initial_value(&self, function: &Function) -> Vec<bool> {
        let mut needs = vec![None; function.locals.len()];
        self.note_first_mentions(function.body, true, &mut needs);
        needs.into_iter().map(|needs| needs.unwrap_or(true)).collect()
    }

    fn note_first_mentions(&self, node: NodeId, always_runs: bool, needs: &mut [Option<bool>]) {
        let op = &self.nodes[node].op;
        if let Op::Load(Slot::Local(local)) = *op {
            needs[local as usize].get_or_insert(true);
        }
        for (index, &operand) in op.operands().iter().enumerate() {
            let may_be_skipped = match op {
                Op::If(_) | Op::While(_) | Op::Switch(..) => index > 0,
                // A jump may pass over any part of a block.
                Op::Block(..) => true,
                _ => false,
            };
            self.note_first_mentions(operand, always_runs && !may_be_skipped, needs);
        }
        if let Op::Store(Slot::Local(local), _) = *op {
            needs[local as usize].get_or_insert(!always_runs);
        }
    }
}
