//! This pass takes bounds checks out of innermost loops.
//!
//! It works out the range of each index, in terms of values that the loop does not change. A check
//! that can never fail is dropped. If that depends on those values, one test before the loop chooses
//! between two versions of it:
//!
//! ```text
//! for i := 1 to n do a[i] := a[i + 1]        with a: array [1..100]
//!
//! if n <= 99 then the loop without its checks else the loop as it was
//! ```
//!
//! A program that fails takes the second version, so it fails where it always did.
//!
//! `linear` and `range` define the values that the analysis computes with. `turn` follows one turn
//! of the loop, `invariants` finds what holds for all the turns, and `guard` builds the test.

mod guard;
mod invariants;
mod linear;
mod range;
mod turn;

use std::cmp::Reverse;

use super::core_tree::{Code, FunctionId, NodeId, Op};
use guard::Guard;

/// A larger loop spends little of its time on checks.
const MAX_LOOP_NODES: usize = 500;
/// Each copy takes time to compile, so a program gets at most this many nodes of them.
const MAX_COPIED_NODES: usize = 2_500;

struct Loop {
    function: FunctionId,
    node: NodeId,
    /// This many loops lie around it.
    depth: usize,
}

impl Code {
    pub fn hoist_bounds_checks(&mut self) -> bool {
        let mut loops = Vec::new();
        for (id, function) in self.functions.iter() {
            self.find_innermost_loops(id, function.body, 0, &mut loops);
        }
        loops.retain(|it| self.is_worth_analyzing(it.node));
        // The deepest loops are likely to run most often, so they get the copies first.
        loops.sort_by_key(|it| Reverse(it.depth));
        let limit = self.nodes.len() + MAX_COPIED_NODES;
        let mut dropped = 0;
        for Loop { function, node, .. } in loops {
            let Some(proof) = invariants::analyze(self, node) else { continue };
            let Some(guard) = Guard::new(&proof.assumptions) else { continue };
            if !guard.is_empty() {
                if self.nodes.len() > limit {
                    continue;
                }
                let test = guard.build(self, function, &proof.atoms, self.nodes[node].span);
                let checked = self.copy(node);
                self.nodes[node].op = Op::If([test, self.push_down(node), checked]);
            }
            proof.needless_checks.iter().for_each(|&check| self.drop_check(check));
            dropped += proof.needless_checks.len();
        }
        dropped > 0
    }

    fn find_innermost_loops(
        &self,
        function: FunctionId,
        node: NodeId,
        depth: usize,
        found: &mut Vec<Loop>,
    ) {
        let op = &self.nodes[node].op;
        let known = found.len();
        for &operand in op.operands() {
            self.find_innermost_loops(function, operand, depth + usize::from(op.is_loop()), found);
        }
        if op.is_loop() && found.len() == known {
            found.push(Loop { function, node, depth });
        }
    }

    /// Input and output take far longer than checks do, and a block cannot be copied.
    fn is_worth_analyzing(&self, node: NodeId) -> bool {
        !self.is_larger(node, MAX_LOOP_NODES)
            && self.contains(node, |op| matches!(op, Op::Within { .. }))
            && !self.contains(node, |op| op.is_input_or_output() || matches!(op, Op::Block(..)))
    }

    fn drop_check(&mut self, check: NodeId) {
        let value = self.nodes[check].op.operands()[0];
        self.nodes[check].op = self.nodes[value].op.clone();
    }
}
