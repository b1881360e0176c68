//! Building and rewriting trees.
//!
//! An operand may be a node, a number, a variable or an [`Op`], so `total := total + 1` is
//!
//! ```text
//! let sum = code.at(span).wrapping(Arithmetic::Add, total, 1);
//! code.at(span).store(total, sum)
//! ```

use rustc_hash::FxHashMap;

use super::function::{FunctionId, Slot, Variable};
use super::op::{Arithmetic, Bounds, Choices, Comparison, LabelId, NodeId, OnOverflow, Op};
use super::program::Code;
use crate::base::source::Span;

/// Adds nodes that all have one span.
pub struct Builder<'a> {
    pub code: &'a mut Code,
    span: Span,
}

pub trait Operand {
    fn add_to(self, builder: &mut Builder) -> NodeId;
}

impl Builder<'_> {
    pub fn node(&mut self, operand: impl Operand) -> NodeId {
        operand.add_to(self)
    }

    pub fn store(&mut self, slot: Slot, value: impl Operand) -> NodeId {
        let value = self.node(value);
        self.node(Op::Store(slot, value))
    }

    pub fn wrapping(&mut self, how: Arithmetic, left: impl Operand, right: impl Operand) -> NodeId {
        let operands = [self.node(left), self.node(right)];
        self.node(Op::Arithmetic(how, OnOverflow::Wrap, operands))
    }

    pub fn compare(&mut self, how: Comparison, left: impl Operand, right: impl Operand) -> NodeId {
        let operands = [self.node(left), self.node(right)];
        self.node(Op::Compare(how, operands))
    }

    pub fn if_else(&mut self, test: impl Operand, yes: impl Operand, no: impl Operand) -> NodeId {
        let operands = [self.node(test), self.node(yes), self.node(no)];
        self.node(Op::If(operands))
    }

    pub fn select(&mut self, test: impl Operand, yes: impl Operand, no: impl Operand) -> NodeId {
        let operands = [self.node(test), self.node(yes), self.node(no)];
        self.node(Op::Select(operands))
    }

    pub fn is_within(&mut self, value: impl Operand, bounds: impl Into<Bounds>) -> NodeId {
        let value = self.node(value);
        self.node(Op::IsWithin(value, bounds.into()))
    }

    pub fn switch(&mut self, choices: Choices, selector: impl Operand, arms: &[NodeId]) -> NodeId {
        let operands = [&[self.node(selector)], arms].concat();
        self.node(Op::Switch(choices.into(), operands.into()))
    }

    pub fn sequence(&mut self, steps: impl Into<Box<[NodeId]>>) -> NodeId {
        self.node(Op::Sequence(steps.into()))
    }
}

impl Code {
    pub fn at(&mut self, span: Span) -> Builder<'_> {
        Builder { code: self, span }
    }

    /// For code that stands in for `node`, and so has its place in the source.
    pub fn at_node(&mut self, node: NodeId) -> Builder<'_> {
        self.at(self.nodes[node].span)
    }

    /// For code that is put around `node`, and has no line of its own in a debugger.
    pub fn around(&mut self, node: NodeId) -> Builder<'_> {
        self.at(self.nodes[node].span.start_point())
    }

    /// Adds a local of the compiler's own.
    pub fn temporary(&mut self, function: FunctionId, name: &str) -> Slot {
        self.functions[function].add_local(Variable::hidden(name))
    }

    /// Makes `node` a sequence of these steps.
    pub fn replace_by_steps(&mut self, node: NodeId, steps: impl Into<Box<[NodeId]>>) {
        self.nodes[node].op = Op::Sequence(steps.into());
    }

    /// Makes `node` do what `replacement` does. The parent of `node` need not change.
    pub fn replace(&mut self, node: NodeId, replacement: NodeId) {
        self.nodes[node].op = std::mem::replace(&mut self.nodes[replacement].op, Op::Constant(0));
    }

    /// Moves the operation of `node` to a new node, so that other code can be put around it.
    pub fn take(&mut self, node: NodeId) -> NodeId {
        let moved = self.node(Op::Constant(0), self.nodes[node].span);
        self.replace(moved, node);
        moved
    }

    /// Copies a subtree. Its blocks get new labels.
    pub fn copy(&mut self, root: NodeId) -> NodeId {
        self.copy_relabelled(root, &mut FxHashMap::default())
    }

    fn copy_relabelled(&mut self, root: NodeId, new: &mut FxHashMap<LabelId, LabelId>) -> NodeId {
        let mut op = self.op(root).clone();
        match &mut op {
            Op::Block(label, _) => {
                let fresh = self.labels.alloc(self.labels[*label]);
                new.insert(std::mem::replace(label, fresh), fresh);
            }
            Op::Leave(label) => *label = new.get(label).copied().unwrap_or(*label),
            _ => {}
        }
        for operand in op.operands_mut() {
            *operand = self.copy_relabelled(*operand, new);
        }
        self.node(op, self.nodes[root].span)
    }
}

impl Operand for NodeId {
    fn add_to(self, _: &mut Builder) -> NodeId {
        self
    }
}

impl Operand for Op {
    fn add_to(self, builder: &mut Builder) -> NodeId {
        builder.code.node(self, builder.span)
    }
}

impl Operand for i64 {
    fn add_to(self, builder: &mut Builder) -> NodeId {
        builder.node(Op::Constant(self))
    }
}

impl Operand for Slot {
    fn add_to(self, builder: &mut Builder) -> NodeId {
        builder.node(Op::Load(self))
    }
}
