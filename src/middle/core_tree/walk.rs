//! Questions about a whole subtree.

use rustc_hash::FxHashSet;

use super::function::{Function, FunctionId, GlobalId, Slot};
use super::op::{LabelId, NodeId, Op};
use super::program::Code;

impl Code {
    /// `root` and all the nodes below it, in preorder.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.op(node).operands().iter().rev());
            Some(node)
        })
    }

    /// The descendants whose operation passes `test`, as a list, so that the caller may change them.
    pub fn find(&self, root: NodeId, test: impl Fn(&Op) -> bool) -> Vec<NodeId> {
        self.descendants(root).filter(|&node| test(self.op(node))).collect()
    }

    /// The same for the whole program, with each node's function.
    pub fn find_all(&self, test: impl Fn(&Op) -> bool) -> Vec<(FunctionId, NodeId)> {
        let in_function = |id: FunctionId| {
            self.find(self.functions[id].body, &test).into_iter().map(move |node| (id, node))
        };
        self.function_ids().into_iter().flat_map(in_function).collect()
    }

    /// The same, but each node follows its operands, for a rewrite that moves those.
    pub fn find_all_inner_first(&self, test: impl Fn(&Op) -> bool) -> Vec<(FunctionId, NodeId)> {
        let mut found = self.find_all(test);
        found.chunk_by_mut(|one, other| one.0 == other.0).for_each(<[_]>::reverse);
        found
    }

    pub fn contains(&self, root: NodeId, test: impl Fn(&Op) -> bool) -> bool {
        self.descendants(root).any(|node| test(self.op(node)))
    }

    /// Whether any code may run more than once.
    pub fn has_loop_or_call(&self) -> bool {
        self.functions.values().any(|it| self.contains(it.body, |op| op.is_loop() || op.is_call()))
    }

    /// Each node below `root` that reads or writes an element, with the array and the indices.
    pub fn accesses(&self, root: NodeId) -> impl Iterator<Item = (NodeId, GlobalId, &[NodeId])> {
        self.descendants(root).filter_map(|node| self.access(node).map(|it| (node, it.0, it.1)))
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
