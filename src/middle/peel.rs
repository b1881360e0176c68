//! This pass saves recursive calls, by making each check for the function's base cases first.
//!
//! When a function calls itself twice or more, at least half of all its calls are base cases, and
//! LLVM never inlines a function into itself. So the base cases are copied into a small function,
//! which it does inline:
//!
//! ```text
//! fib(n)            = if n < 2 then n else fib.base_cases(n - 1) + fib.base_cases(n - 2)
//! fib.base_cases(n) = if n < 2 then n else fib(n)
//! ```
//!
//! A small function is then unrolled in the same way: its calls go to a copy of its whole body.

use super::core_tree::{Code, Function, FunctionId, LabelId, NodeId, OnOverflow, Op, Role, Slot};

/// Base cases are looked for under at most this many nested tests.
const MAX_TESTS: usize = 3;
/// A base case is copied only if it has at most this many steps.
const MAX_STEPS: usize = 4;
/// A test or a step is copied only if it has at most this many nodes.
const MAX_NODES: usize = 12;
/// If a function calls itself more often than this, the copies would cost more than they save.
const MAX_CALLS: usize = 8;
/// A function is unrolled at most this often, and to at most this many nodes.
const MAX_UNROLLINGS: usize = 2;
const MAX_UNROLLED_NODES: usize = 600;

/// This is something that is still to be done on a path through a function.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Node(NodeId),
    EndOfBlock(LabelId),
}

impl Code {
    pub fn peel_base_cases(&mut self) -> bool {
        let functions = self.function_ids();
        functions.iter().for_each(|&function| self.peel(function));
        self.functions.len() > functions.len()
    }

    fn peel(&mut self, id: FunctionId) {
        let is_recursive =
            |&node: &NodeId| matches!(self.nodes[node].op, Op::Call(callee, _) if callee == id);
        let body = self.functions[id].body;
        let calls: Vec<_> = self.descendants(body).filter(is_recursive).collect();
        if !matches!(calls.len(), 2..=MAX_CALLS) {
            return;
        }
        let Some(base_cases) = self.base_cases(id, vec![Pending::Node(body)], MAX_TESTS) else {
            return;
        };
        let peeled = self.add_version(id, "base_cases", base_cases);
        self.redirect(&calls, peeled);
        self.unroll(id, &calls);
    }

    fn unroll(&mut self, id: FunctionId, calls: &[NodeId]) {
        let body = self.functions[id].body;
        // A loop outweighs the calls, and checks for overflow make each copy slow to compile.
        let is_dear =
            |op: &Op| op.is_loop() || matches!(op, Op::Arithmetic(_, OnOverflow::Fail(_), _));
        if self.contains(body, is_dear) {
            return;
        }
        let own = self.descendants(body).count();
        let sizes = std::iter::successors(Some(own), |inner| Some(own + calls.len() * inner));
        for _ in sizes.skip(1).take(MAX_UNROLLINGS).take_while(|&size| size <= MAX_UNROLLED_NODES) {
            let copy = self.copy(body);
            let unrolled = self.add_version(id, "unrolled", copy);
            self.redirect(calls, unrolled);
        }
    }

    /// Adds a function that does what `id` does, and that LLVM always inlines.
    fn add_version(&mut self, id: FunctionId, suffix: &str, body: NodeId) -> FunctionId {
        let original = self.functions[id].clone();
        let name = format!("{}.{suffix}", original.name);
        self.functions.alloc(Function { name, role: Role::Library, body, ..original })
    }

    fn redirect(&mut self, calls: &[NodeId], function: FunctionId) {
        for &call in calls {
            if let Op::Call(callee, _) = &mut self.nodes[call].op {
                *callee = function;
            }
        }
    }

    /// Copies the base cases on a path and the tests that lead to them, and puts a call of
    /// `function` in place of the rest. Returns `None` if there are no base cases. `path` is a
    /// stack, whose top runs first.
    fn base_cases(
        &mut self,
        function: FunctionId,
        mut path: Vec<Pending>,
        tests: usize,
    ) -> Option<NodeId> {
        let mut steps = Vec::new();
        let mut gives_zero = true;
        while let Some(next) = path.pop() {
            gives_zero = true;
            let Pending::Node(node) = next else { continue };
            match self.nodes[node].op {
                Op::Sequence(ref inner) => {
                    path.extend(inner.iter().rev().map(|&it| Pending::Node(it)))
                }
                Op::Block(label, body) => {
                    path.extend([Pending::EndOfBlock(label), Pending::Node(body)])
                }
                Op::Leave(label) => {
                    while path.pop_if(|it| *it != Pending::EndOfBlock(label)).is_some() {}
                }
                // The original function starts afresh, so nothing may have been done before a test.
                Op::If(_)
                    if steps.is_empty()
                        && !(path.is_empty() && self.is_small_and(node, is_quick)) =>
                {
                    return self.tested_cases(function, node, &path, tests);
                }
                _ if steps.len() < MAX_STEPS && self.is_small_and(node, is_quick) => {
                    steps.push(node);
                    gives_zero = false;
                }
                _ => return None,
            }
        }
        let span = self.functions[function].span;
        let mut copies: Vec<_> = steps.into_iter().map(|step| self.copy(step)).collect();
        copies.extend(gives_zero.then(|| self.node(Op::Constant(0), span)));
        Some(if let [only] = copies[..] {
            only
        } else {
            self.node(Op::Sequence(copies.into()), span)
        })
    }

    /// Does the same for a path that starts with the branch `node`, and goes on with `rest`.
    fn tested_cases(
        &mut self,
        function: FunctionId,
        node: NodeId,
        rest: &[Pending],
        tests: usize,
    ) -> Option<NodeId> {
        let Op::If([test, then, otherwise]) = self.nodes[node].op else { return None };
        // The original function repeats the test, so the test must have no side effects.
        if tests == 0 || !self.is_small_and(test, |op| is_quick(op) && !has_effect(op)) {
            return None;
        }
        let branches = [then, otherwise].map(|branch| {
            self.base_cases(function, [rest, &[Pending::Node(branch)]].concat(), tests - 1)
        });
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
}

/// Tells whether an operation takes little time, and has no label that a copy would repeat.
fn is_quick(op: &Op) -> bool {
    !op.is_loop() && !matches!(op, Op::Call(..) | Op::Block(..) | Op::Leave(_))
}

fn has_effect(op: &Op) -> bool {
    matches!(op, Op::Store(..) | Op::StoreElement(..)) || op.is_input_or_output()
}
