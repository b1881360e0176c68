//! Outlining cuts a function that is too long, or nests too deep, into parts that it calls.

use super::{exits, frame};
use crate::middle::core_tree::{
    Code, Frame, Function, FunctionId, NodeId, Op, Role, Slot, Variable,
};

/// This is the number of core nodes past which a program is large. A statement has about four.
pub const DEFAULT_LIMIT: usize = 10_000;
/// Top-level code gains little from long functions, so the limit on its parts is divided by this.
const TOP_LEVEL_DIVISOR: usize = 3;
/// LLVM's loop passes slow down as the function around the loop grows. So a loop is weighed as the
/// limit divided by this, which bounds the number of loops in a function.
const LOOP_DIVISOR: usize = 40;
/// A part of a few nodes would be no lighter than the call that replaces it.
const MIN_NODES: usize = 8;
/// LLVM's time grows with the square of the nesting of branches, and faster with that of loops.
const MAX_NESTING: usize = 256;
const NESTING_OF_LOOP: usize = 16;

/// Tells whether LLVM would be slow on a program even if it has few nodes. That is so if it nests
/// too deep, or if one of its loops has dozens of others in it.
pub fn is_too_nested(code: &Code, limit: usize) -> bool {
    fn weigh(code: &Code, node: NodeId, limit: usize) -> Option<Weight> {
        let op = &code.nodes[node].op;
        let below = op.operands().iter().try_fold(Weight::default(), |sum, &operand| {
            Some(sum.beside(weigh(code, operand, limit)?))
        })?;
        let weight = Weight::of(op, limit).above(below);
        let is_heavy_loop = op.is_loop() && weight.nodes > limit;
        (weight.nesting <= MAX_NESTING && !is_heavy_loop).then_some(weight)
    }
    code.functions.values().any(|function| weigh(code, function.body, limit).is_none())
}

pub fn split(code: &mut Code, limit: usize) {
    let owners: Vec<_> = code.functions.iter().map(|(id, _)| id).collect();
    for owner in owners {
        let Function { body, role, .. } = code.functions[owner];
        let mut splitter = Splitter { code, owner, limit, parts: Vec::new(), exit: None };
        splitter.shrink(body, role);
        let parts = splitter.parts;
        if !parts.is_empty() {
            frame::share_locals(code, owner, &parts);
        }
    }
}

struct Splitter<'a> {
    code: &'a mut Code,
    owner: FunctionId,
    limit: usize,
    parts: Vec<FunctionId>,
    /// This local of the owner says by which jump a part ends.
    exit: Option<Slot>,
}

/// This says how much a subtree adds to its function.
#[derive(Clone, Copy, Default)]
struct Weight {
    nodes: usize,
    nesting: usize,
}

/// A subtree is the id of its root, together with its weight.
type Subtree = (NodeId, Weight);

const CALL: Weight = Weight { nodes: 1, nesting: 0 };

impl Splitter<'_> {
    /// Moves code from below `node` into parts until the rest is within the limits, and returns the
    /// weight of that rest. New parts get `role`, except that code in a loop is no longer
    /// top-level.
    fn shrink(&mut self, node: NodeId, role: Role) -> Weight {
        let op = &self.code.nodes[node].op;
        let own = Weight::of(op, self.limit);
        let inner_role = if op.is_loop() { Role::Defined } else { role };
        let mut operands: Vec<_> = op.operands().iter().map(|&id| (id, CALL)).collect();
        for (operand, weight) in &mut operands {
            *weight = self.shrink(*operand, inner_role);
            if weight.nesting + own.nesting > MAX_NESTING {
                *weight = self.outline(*operand, inner_role);
            }
        }

        let most = self.max_nodes(inner_role);
        if total(&operands).nodes > most {
            if let Op::Sequence(_) = self.code.nodes[node].op {
                while total(&operands).nodes > most {
                    operands = self.outline_runs(&operands, role);
                }
                self.code.nodes[node].op = Op::Sequence(ids(&operands));
            } else {
                self.outline_heaviest(&mut operands, inner_role);
            }
        }
        own.above(total(&operands))
    }

    /// Makes a part of each long run of a sequence's steps. A short run stays, as it may be the
    /// hot path beside a long, cold branch.
    fn outline_runs(&mut self, mut steps: &[Subtree], role: Role) -> Vec<Subtree> {
        let most = self.max_nodes(role);
        let mut lighter = Vec::new();
        while !steps.is_empty() {
            let mut nodes = 0;
            let fitting = steps.iter().take_while(|(_, weight)| {
                nodes += weight.nodes;
                nodes <= most
            });
            let (run, rest) = steps.split_at(fitting.count().max(1));
            steps = rest;
            if total(run).nodes < most / 2 {
                lighter.extend(run);
                continue;
            }
            let span = self.code.nodes[run[0].0].span;
            let sequence = self.code.node(Op::Sequence(ids(run)), span);
            lighter.push((sequence, self.outline(sequence, role)));
        }
        lighter
    }

    fn outline_heaviest(&mut self, operands: &mut [Subtree], role: Role) {
        let mut nodes = total(operands).nodes;
        operands.sort_by_key(|(_, weight)| std::cmp::Reverse(weight.nodes));
        for (operand, weight) in operands {
            if nodes <= self.max_nodes(role) || weight.nodes < MIN_NODES {
                break;
            }
            nodes -= weight.nodes - CALL.nodes;
            *weight = self.outline(*operand, role);
        }
    }

    /// Turns `node` into a call of a new part that does what it did.
    fn outline(&mut self, node: NodeId, role: Role) -> Weight {
        let name = format!("{}.part{}", self.code.functions[self.owner].name, self.parts.len() + 1);
        let part = self.code.declare(&name, self.code.nodes[node].span, role, Vec::new());
        let op = std::mem::replace(&mut self.code.nodes[node].op, Op::Call(part, [].into()));
        self.code.functions[part].frame = Frame::Borrowed(self.owner);
        self.code.nodes[self.code.functions[part].body].op = op;
        exits::pass_to_caller(self.code, part, node, |code| {
            let add = || code.functions[self.owner].add_local(Variable::hidden("exit"));
            *self.exit.get_or_insert_with(add)
        });
        self.parts.push(part);
        CALL
    }

    fn max_nodes(&self, role: Role) -> usize {
        let most = if role == Role::TopLevel { self.limit / TOP_LEVEL_DIVISOR } else { self.limit };
        most.max(MIN_NODES)
    }
}

impl Weight {
    /// Returns the weight of an operation without its operands.
    fn of(op: &Op, limit: usize) -> Weight {
        match op {
            Op::While(_) | Op::Repeat(_) => Weight {
                nodes: 1 + limit.min(DEFAULT_LIMIT) / LOOP_DIVISOR,
                nesting: NESTING_OF_LOOP,
            },
            // A division counts as a branch, because it checks its operands.
            Op::If(_) | Op::Switch(..) | Op::Divide { .. } => Weight { nodes: 1, nesting: 1 },
            _ => Weight { nodes: 1, nesting: 0 },
        }
    }

    /// Returns the weight of two subtrees that stand side by side.
    fn beside(self, other: Weight) -> Weight {
        Weight { nodes: self.nodes + other.nodes, nesting: self.nesting.max(other.nesting) }
    }

    fn above(self, operands: Weight) -> Weight {
        Weight { nodes: self.nodes + operands.nodes, nesting: self.nesting + operands.nesting }
    }
}

fn total(operands: &[Subtree]) -> Weight {
    operands.iter().fold(Weight::default(), |sum, &(_, weight)| sum.beside(weight))
}

fn ids(operands: &[Subtree]) -> Box<[NodeId]> {
    operands.iter().map(|&(id, _)| id).collect()
}
