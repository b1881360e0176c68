//! Recursion peeling and unrolling.
//!
//! When a function calls itself twice or more, at least half of its calls are base cases, and LLVM
//! never inlines a function into itself. So the base cases are copied into a small function, which
//! it does inline:
//!
//! ```text
//! fib(n)            = if n < 2 then n else fib.base_cases(n - 1) + fib.base_cases(n - 2)
//! fib.base_cases(n) = if n < 2 then n else fib(n)
//! ```
//!
//! A small function is then unrolled in the same way: its calls go to a copy of its whole body.

use super::Context;
use crate::middle::analysis::cost::{self, Cost, MAX_BASE_CASES, MAX_UNROLLED};
use crate::middle::core_tree::{
    Code, Function, FunctionId, LabelId, NodeId, OnOverflow, Op, Role, Slot,
};

pub const SUMMARY: &str = "peeled recursive calls";

pub fn run(Context { code, .. }: &mut Context) -> bool {
    let before = code.functions.len();
    for function in code.function_ids() {
        let body = code.functions[function].body;
        let calls = code.find(body, |op| matches!(*op, Op::Call(callee, _) if callee == function));
        if calls.len() < 2 || calls.len() as Cost * MAX_BASE_CASES > MAX_UNROLLED {
            continue;
        }
        let mut peeler = Peeler { code, function, budget: MAX_BASE_CASES };
        if let Some(base_cases) = peeler.base_cases(vec![Pending::Node(body)]) {
            let own_cost = cost::of(code, body);
            redirect(code, function, &calls, "base_cases", base_cases);
            unroll(code, function, &calls, own_cost);
        }
    }
    code.functions.len() > before
}

fn unroll(code: &mut Code, function: FunctionId, calls: &[NodeId], own_cost: Cost) {
    let body = code.functions[function].body;
    // A loop outweighs the calls, and checks for overflow make each copy slow to compile.
    let is_dear = |op: &Op| op.is_loop() || matches!(op, Op::Arithmetic(_, OnOverflow::Fail(_), _));
    if code.contains(body, is_dear) {
        return;
    }
    let once = own_cost.saturating_mul(1 + calls.len() as Cost);
    let twice = once.saturating_mul(calls.len() as Cost).saturating_add(own_cost);
    for _ in [once, twice].into_iter().filter(|&cost| cost <= MAX_UNROLLED) {
        let copy = code.copy(body);
        redirect(code, function, calls, "unrolled", copy);
    }
}

/// Sends `calls` to a new version of `function` with this body, which LLVM always inlines.
fn redirect(code: &mut Code, function: FunctionId, calls: &[NodeId], suffix: &str, body: NodeId) {
    let original = code.functions[function].clone();
    let name = format!("{}.{suffix}", original.name);
    let version = code.functions.alloc(Function { name, role: Role::Library, body, ..original });
    for &call in calls {
        if let Op::Call(callee, _) = &mut code.nodes[call].op {
            *callee = version;
        }
    }
}

struct Peeler<'a> {
    code: &'a mut Code,
    function: FunctionId,
    /// How much more may be copied.
    budget: Cost,
}

/// What is still to run on a path through the function.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Node(NodeId),
    EndOfBlock(LabelId),
}

impl Peeler<'_> {
    /// Copies the base cases on a path and the tests that lead to them, with a call of the function
    /// in place of the rest. `None` if there are none. `path` is a stack, whose top runs first.
    fn base_cases(&mut self, mut path: Vec<Pending>) -> Option<NodeId> {
        let mut steps = Vec::new();
        let mut has_value = false;
        while let Some(next) = path.pop() {
            has_value = false;
            let Pending::Node(node) = next else { continue };
            match *self.code.op(node) {
                Op::Sequence(ref inner) => {
                    path.extend(inner.iter().rev().map(|&it| Pending::Node(it)))
                }
                Op::Block(label, body) => {
                    path.extend([Pending::EndOfBlock(label), Pending::Node(body)])
                }
                Op::Leave(label) => {
                    while path.pop_if(|it| *it != Pending::EndOfBlock(label)).is_some() {}
                }
                // The function starts afresh if the test fails, so nothing may have run before it.
                Op::If(operands) if steps.is_empty() => return self.branch(operands, &path),
                _ => {
                    steps.push(self.copy(node)?);
                    has_value = true;
                }
            }
        }
        let mut b = self.code.at(self.code.functions[self.function].span);
        steps.extend((!has_value).then(|| b.node(0)));
        Some(if let [only] = steps[..] { only } else { b.sequence(steps) })
    }

    fn branch(&mut self, [test, arms @ ..]: [NodeId; 3], rest: &[Pending]) -> Option<NodeId> {
        let test = self.copy(test)?;
        // The function repeats the test.
        if self.code.contains(test, |op| op.is_write() || op.is_io()) {
            return None;
        }
        let arms = arms.map(|arm| self.base_cases([rest, &[Pending::Node(arm)]].concat()));
        if arms == [None, None] {
            return None;
        }
        let [then, otherwise] = arms.map(|arm| arm.unwrap_or_else(|| self.forward()));
        Some(self.code.at_node(test).if_else(test, then, otherwise))
    }

    /// Copies straight code, if the budget allows.
    fn copy(&mut self, node: NodeId) -> Option<NodeId> {
        let cost = cost::within(self.code, node, self.budget)?;
        if self.code.contains(node, |op| op.is_loop() || matches!(op, Op::Call(..) | Op::Leave(_)))
        {
            return None;
        }
        self.budget -= cost;
        Some(self.code.copy(node))
    }

    /// A call of the function with the caller's own arguments.
    fn forward(&mut self) -> NodeId {
        let Function { parameters, span, .. } = self.code.functions[self.function];
        let mut b = self.code.at(span);
        let arguments = (0..parameters as u32).map(|index| b.node(Slot::Local(index))).collect();
        b.node(Op::Call(self.function, arguments))
    }
}
