//! Questions about a whole subtree.

use rustc_hash::FxHashSet;

use super::function::{Function, GlobalId, Slot};
use super::op::{LabelId, NodeId, Op};
use super::program::Code;

impl Code {
    /// `root` and all the nodes below it, in preorder.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        Preorder { code: self, pending: vec![root] }
    }

    /// The descendants whose operation passes `test`, as a list, so that the caller may change them.
    pub fn find(&self, root: NodeId, test: impl Fn(&Op) -> bool) -> Vec<NodeId> {
        self.descendants(root).filter(|&node| test(self.op(node))).collect()
    }

    pub fn contains(&self, root: NodeId, test: impl Fn(&Op) -> bool) -> bool {
        self.descendants(root).any(|node| test(self.op(node)))
    }

    /// The array and the indices, if the node reads or writes an element.
    pub fn access(&self, node: NodeId) -> Option<(GlobalId, &[NodeId])> {
        let (Op::LoadElement(array, operands) | Op::StoreElement(array, operands)) = self.op(node)
        else {
            return None;
        };
        Some((*array, &operands[..self.globals[*array].dimensions.len()]))
    }

    /// The steps of a sequence and of the sequences in it, or else just the node.
    pub fn statements(&self, node: NodeId) -> Vec<NodeId> {
        match self.op(node) {
            Op::Sequence(steps) => steps.iter().flat_map(|&step| self.statements(step)).collect(),
            _ => vec![node],
        }
    }

    /// The jumps below `root` whose blocks are not below it.
    pub fn outward_jumps(&self, root: NodeId) -> Vec<(NodeId, LabelId)> {
        let mut inner = FxHashSet::default();
        let mut jumps = Vec::new();
        for node in self.descendants(root) {
            match *self.op(node) {
                Op::Block(label, _) => drop(inner.insert(label)),
                Op::Leave(label) if !inner.contains(&label) => jumps.push((node, label)),
                _ => {}
            }
        }
        jumps
    }

    /// The outermost nodes at or below `roots` that stand for source text.
    pub fn source_nodes(&self, roots: &[NodeId]) -> Vec<NodeId> {
        let outermost = |&node: &NodeId| match self.provenance.get(node) {
            Some(_) => vec![node],
            None => self.source_nodes(self.op(node).operands()),
        };
        roots.iter().flat_map(outermost).collect()
    }

    /// For each local, whether its initial 0 may be read. It is not if the local's first mention is
    /// a store that always runs.
    pub fn needs_initial_value(&self, function: &Function) -> Vec<bool> {
        let mut needs = vec![None; function.locals.len()];
        self.note_first_mentions(function.body, true, &mut needs);
        needs.into_iter().map(|needs| needs.unwrap_or(true)).collect()
    }

    fn note_first_mentions(&self, node: NodeId, always_runs: bool, needs: &mut [Option<bool>]) {
        let op = self.op(node);
        // A `for` that has no iteration leaves its variable alone.
        if let Op::Load(Slot::Local(local)) | Op::For(Slot::Local(local), ..) = *op {
            needs[local as usize].get_or_insert(true);
        }
        for (index, &operand) in op.operands().iter().enumerate() {
            let may_be_skipped = match op {
                Op::If(_) | Op::While(_) | Op::Switch(..) => index > 0,
                Op::For(..) => op.repeats(index),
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

struct Preorder<'a> {
    code: &'a Code,
    pending: Vec<NodeId>,
}

impl Iterator for Preorder<'_> {
    type Item = NodeId;

    #[inline]
    fn next(&mut self) -> Option<NodeId> {
        let node = self.pending.pop()?;
        for &operand in self.code.op(node).operands().iter().rev() {
            self.pending.push(operand);
        }
        Some(node)
    }
}
