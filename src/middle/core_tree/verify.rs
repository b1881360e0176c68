//! The verifier: checks the rules that passes and code generation rely on.
//!
//! It runs after lowering and after each pass in a debug build, and so in every test. A broken tree
//! is then blamed on the pass that broke it, and not found as a wrong answer much later.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use super::function::{Frame, Function, GlobalId, Slot};
use super::op::{Choices, LabelId, NodeId, Op};
use super::program::{Code, Width};

type Verdict = Result<(), &'static str>;

impl Code {
    /// In a debug build, panics if `stage` has left the tree broken.
    pub fn verify_after(&self, stage: &str) {
        if cfg!(debug_assertions)
            && let Err(fault) = self.verify()
        {
            panic!("invalid core tree after {stage}: {fault}");
        }
    }

    fn verify(&self) -> Result<(), String> {
        let (mut nodes, mut labels) = Default::default();
        for function in self.functions.values() {
            let (nodes, labels) = (&mut nodes, &mut labels);
            let mut verifier = Verifier { code: self, function, nodes, labels, blocks: Vec::new() };
            let verdict = verifier.function();
            verdict.map_err(|fault| format!("in `{}`, {fault}", function.name))?;
        }
        Ok(())
    }
}

struct Verifier<'a> {
    code: &'a Code,
    function: &'a Function,
    /// The nodes and the labels seen so far, in any function.
    nodes: &'a mut ArenaMap<NodeId, ()>,
    labels: &'a mut FxHashSet<LabelId>,
    /// The blocks that a jump from the current node may leave.
    blocks: Vec<LabelId>,
}

impl Verifier<'_> {
    fn function(&mut self) -> Verdict {
        let Function { parameters, ref locals, body, .. } = *self.function;
        require(parameters <= locals.len(), "there are more parameters than locals")?;
        require(!locals.iter().any(|local| local.is_array()), "a local is an array")?;
        self.node(body)
    }

    fn node(&mut self, node: NodeId) -> Verdict {
        require(self.nodes.insert(node, ()).is_none(), "a node has two parents")?;
        let op = self.code.op(node);
        self.operation(op)?;
        for (index, &operand) in op.operands().iter().enumerate() {
            match *op {
                Op::Block(label, _) => {
                    self.blocks.push(label);
                    self.node(operand)?;
                    self.blocks.pop();
                }
                _ if op.has_statement(index) => self.node(operand)?,
                // A jump out of here would abandon a half-evaluated expression.
                _ => {
                    let outer = std::mem::take(&mut self.blocks);
                    self.node(operand)?;
                    self.blocks = outer;
                }
            }
        }
        Ok(())
    }

    fn operation(&mut self, op: &Op) -> Verdict {
        match *op {
            Op::Constant(value) => {
                let fits = self.code.width == Width::Bits64 || i32::try_from(value).is_ok();
                require(fits, "a constant is too wide")
            }
            Op::Load(slot) | Op::Store(slot, _) | Op::For(slot, ..) => self.variable(slot),
            Op::LoadElement(array, ref indices) => self.element(array, indices.len()),
            Op::StoreElement(array, ref operands) => {
                self.element(array, operands.len().saturating_sub(1))
            }
            Op::Within { bounds: [low, high], .. } | Op::IsWithin(_, [low, high]) => {
                require(low <= high, "a range is empty")
            }
            Op::Switch(ref choices, ref operands) => switch(choices, operands.len()),
            Op::Block(label, _) => require(self.labels.insert(label), "two blocks share a label"),
            Op::Leave(label) => {
                require(self.blocks.contains(&label), "a jump is no statement of its block")
            }
            Op::Call(callee, ref arguments) => {
                let parameters = self.code.functions[callee].parameters;
                require(arguments.len() == parameters, "a call has the wrong number of arguments")
            }
            _ => Ok(()),
        }
    }

    fn variable(&self, slot: Slot) -> Verdict {
        let shared = match self.function.frame {
            Frame::Borrowed(owner) => &self.code.functions[owner].shared,
            Frame::Own | Frame::None => &self.function.shared,
        };
        let variable = match slot {
            Slot::Local(index) => self.function.locals.get(index as usize),
            Slot::Shared(index) => shared.get(index as usize),
            Slot::Global(id) => Some(&self.code.globals[id]),
        };
        let variable = variable.ok_or("a variable does not exist")?;
        require(!variable.is_array(), "an array is used without indices")
    }

    fn element(&self, array: GlobalId, indices: usize) -> Verdict {
        let dimensions = self.code.globals[array].dimensions.len();
        require(indices > 0 && indices == dimensions, "an element has the wrong number of indices")
    }
}

fn switch(Choices { ranges, .. }: &Choices, operands: usize) -> Verdict {
    let has_arms = operands > 1 && ranges.iter().all(|choice| choice.arm < operands - 1);
    require(has_arms, "a switch lacks an arm")?;
    let is_ordered = ranges.iter().all(|choice| choice.values[0] <= choice.values[1])
        && ranges.windows(2).all(|pair| pair[0].values[1] < pair[1].values[0]);
    require(is_ordered, "the ranges of a switch are out of order")
}

fn require(holds: bool, fault: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(fault) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::Span;
    use crate::middle::core_tree::{Arithmetic, Builder, Role, Variable};

    const X: Slot = Slot::Local(0);

    /// Verifies a function of one parameter with this body.
    #[track_caller]
    fn check(expected: Option<&str>, body: impl FnOnce(&mut Builder) -> NodeId) {
        let (mut code, span) = (Code::new(Width::Bits32), Span::new(0, 0));
        let function = code.declare("f", span, Role::Defined, vec![Variable::hidden("x")]);
        code.functions[function].body = body(&mut code.at(span));
        assert_eq!(code.verify().err(), expected.map(|fault| format!("in `f`, {fault}")));
    }

    fn block(b: &mut Builder, around_jump: fn(&mut Builder, NodeId) -> NodeId) -> NodeId {
        let label = b.code.labels.alloc("end");
        let jump = b.node(Op::Leave(label));
        let body = around_jump(b, jump);
        b.node(Op::Block(label, body))
    }

    #[test]
    fn a_jump_must_be_a_statement() {
        check(None, |b| block(b, |b, jump| b.if_else(X, jump, 0)));
        check(Some("a jump is no statement of its block"), |b| block(b, |b, it| b.store(X, it)));
    }

    #[test]
    fn a_subtree_may_be_copied_but_not_shared() {
        let twice = |b: &mut Builder, again: fn(&mut Code, NodeId) -> NodeId| {
            let first = block(b, |_, jump| jump);
            let second = again(b.code, first);
            b.wrapping(Arithmetic::Add, first, second)
        };
        check(None, |b| twice(b, Code::copy));
        check(Some("a node has two parents"), |b| twice(b, |_, same| same));
    }

    #[test]
    fn operands_must_fit_their_operation() {
        check(Some("a constant is too wide"), |b| b.node(1 << 31));
        check(Some("a variable does not exist"), |b| b.node(Slot::Local(1)));
        check(Some("a switch lacks an arm"), |b| {
            let arm = b.node(0);
            b.switch(Choices::numbered(0, 2), X, &[arm])
        });
        check(Some("a call has the wrong number of arguments"), |b| {
            b.node(Op::Call(b.code.function_ids()[0], [].into()))
        });
    }
}
