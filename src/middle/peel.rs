//! This pass makes each recursive call check for the function's base cases first.
//!
//! When a function calls itself twice or more, at least half of all its calls are base cases, and
//! LLVM never inlines a function into itself. So the base cases are copied into a small function,
//! which it does inline:
//!
//! ```text
//! fib(n)            = if n < 2 then n else fib.base_cases(n - 1) + fib.base_cases(n - 2)
//! fib.base_cases(n) = if n < 2 then n else fib(n)
//! ```

use super::core_tree::{Code, Function, FunctionId, NodeId, Op, Role, Slot};

/// Base cases are looked for under at most this many nested tests.
const MAX_TESTS: usize = 3;
/// A test or a base case is copied only if it has at most this many nodes.
const MAX_NODES: usize = 12;
/// If a function calls itself more often than this, the copies would cost more than they save.
const MAX_CALLS: usize = 8;

impl Code {
    pub fn peel_base_cases(&mut self) {
        let functions: Vec<_> = self.functions.iter().map(|(id, _)| id).collect();
        functions.into_iter().for_each(|function| self.peel(function));
    }

    fn peel(&mut self, id: FunctionId) {
        let is_recursive =
            |&node: &NodeId| matches!(self.nodes[node].op, Op::Call(callee, _) if callee == id);
        let body = self.functions[id].body;
        let calls: Vec<_> = self.descendants(body).filter(is_recursive).collect();
        if !matches!(calls.len(), 2..=MAX_CALLS) {
            return;
        }
        let Some(base_cases) = self.base_cases(id, body, MAX_TESTS) else { return };
        let mut peeled = self.functions[id].clone();
        peeled.name += ".base_cases";
        peeled.role = Role::Library;
        peeled.body = base_cases;
        let peeled = self.functions.alloc(peeled);
        for call in calls {
            if let Op::Call(callee, _) = &mut self.nodes[call].op {
                *callee = peeled;
            }
        }
    }

    /// Copies the base cases in `node` and the tests that lead to them, and puts a call of
    /// `function` in place of the rest. Returns `None` if there are no base cases.
    fn base_cases(&mut self, function: FunctionId, node: NodeId, tests: usize) -> Option<NodeId> {
        let is_quick = |op: &Op| !matches!(op, Op::Call(..) | Op::While(_));
        if self.is_small_and(node, is_quick) {
            return Some(self.copy(node));
        }
        let Op::If([test, then, otherwise]) = self.nodes[node].op else { return None };
        // The original function repeats the test, so the test must have no side effects.
        let has_no_effect =
            |op: &Op| is_quick(op) && !matches!(op, Op::Store(..) | Op::Input(_) | Op::Output(..));
        if tests == 0 || !self.is_small_and(test, has_no_effect) {
            return None;
        }
        let branches = [then, otherwise].map(|branch| self.base_cases(function, branch, tests - 1));
        if branches == [None, None] {
            return None;
        }
        let [then, otherwise] =
            branches.map(|branch| branch.unwrap_or_else(|| self.forward(function)));
        let op = Op::If([self.copy(test), then, otherwise]);
        Some(self.node(op, self.nodes[node].span))
    }

    fn is_small_and(&self, root: NodeId, holds: impl Fn(&Op) -> bool) -> bool {
        let mut nodes = self.descendants(root).enumerate();
        nodes.all(|(count, node)| count < MAX_NODES && holds(&self.nodes[node].op))
    }

    /// Makes a call of `function` with the caller's own arguments.
    fn forward(&mut self, function: FunctionId) -> NodeId {
        let Function { parameters, span, .. } = self.functions[function];
        let arguments =
            (0..parameters as u32).map(|index| self.node(Op::Load(Slot::Local(index)), span));
        let call = Op::Call(function, arguments.collect());
        self.node(call, span)
    }

    fn copy(&mut self, node: NodeId) -> NodeId {
        let mut op = self.nodes[node].op.clone();
        op.operands_mut().iter_mut().for_each(|operand| *operand = self.copy(*operand));
        self.node(op, self.nodes[node].span)
    }
}
