//! Outlining cuts a function that is too long, or nests too deep, into parts that it calls.

use rustc_hash::FxHashSet;

use super::frequency::Straight;
use super::{Goal, exits, frame};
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
/// LLVM's time grows with the square of a run of `and` or `or`, and faster in a loop. So each of
/// those is weighed as the limit divided by this, and a part keeps a few hundred at most.
const LOGIC_DIVISOR: usize = 400;
/// A part of a few nodes would be no lighter than the call that replaces it.
const MIN_NODES: usize = 8;
/// LLVM's time grows with the square of the nesting of branches, and faster with that of loops.
const MAX_NESTING: usize = 256;
const NESTING_OF_LOOP: usize = 16;

/// Tells whether LLVM would be slow on a program even if it has few nodes. That is so if it nests
/// too deep, or if one of its loops holds dozens of others or hundreds of conditions.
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

/// Cuts up the functions, and gives those of them and of their parts that run only a few times. A
/// routine that is `seldom` called is treated as top-level code is.
pub fn split(
    code: &mut Code,
    limit: usize,
    seldom: &FxHashSet<FunctionId>,
    goal: Goal,
) -> FxHashSet<FunctionId> {
    let mut run_once = FxHashSet::default();
    for owner in code.function_ids() {
        let Function { body, role, .. } = code.functions[owner];
        let role = if seldom.contains(&owner) { Role::TopLevel } else { role };
        let straight = (goal == Goal::Optimized && role == Role::TopLevel)
            .then(|| Straight::of_function(code, owner))
            .filter(Straight::outweighs_its_loops);
        let (parts, run_once) = (Vec::new(), &mut run_once);
        let mut splitter = Splitter { code, owner, limit, straight, parts, run_once, exit: None };
        let weight = splitter.shrink(body, role);
        splitter.classify(owner, role, weight);
        let parts = splitter.parts;
        if !parts.is_empty() {
            frame::share_locals(code, owner, &parts);
        }
    }
    run_once
}

struct Splitter<'a> {
    code: &'a mut Code,
    owner: FunctionId,
    limit: usize,
    /// If this is set, each of its loops becomes a part, and what is left runs only once.
    straight: Option<Straight>,
    parts: Vec<FunctionId>,
    run_once: &'a mut FxHashSet<FunctionId>,
    /// This local of the owner says by which jump a part ends.
    exit: Option<Slot>,
}

/// This says how much a subtree adds to its function.
#[derive(Clone, Copy, Default)]
struct Weight {
    nodes: usize,
    nesting: usize,
    has_loop: bool,
}

/// A subtree is the id of its root, together with its weight.
type Subtree = (NodeId, Weight);

/// This is the weight of most operations, and so of the call that replaces a part.
const PLAIN: Weight = Weight { nodes: 1, nesting: 0, has_loop: false };
const BRANCH: Weight = Weight { nesting: 1, ..PLAIN };

impl Splitter<'_> {
    /// Moves code from below `node` into parts until the rest is within the limits, and returns the
    /// weight of that rest. New parts get `role`, except that code in a loop is no longer
    /// top-level.
    fn shrink(&mut self, node: NodeId, role: Role) -> Weight {
        let op = &self.code.nodes[node].op;
        let is_brief = self.straight.as_ref().is_some_and(|it| it.brief_loops.contains(&node));
        let own = if is_brief { BRANCH } else { Weight::of(op, self.limit) };
        let inner_role = if own.has_loop { Role::Defined } else { role };
        let mut operands: Vec<_> = op.operands().iter().map(|&id| (id, PLAIN)).collect();
        for (operand, weight) in &mut operands {
            *weight = self.shrink(*operand, inner_role);
            if weight.nesting + own.nesting > MAX_NESTING {
                *weight = self.outline((*operand, *weight), inner_role);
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
        let weight = own.above(total(&operands));
        let is_outermost_loop = role != inner_role;
        if is_outermost_loop && self.straight.is_some() {
            return self.outline((node, weight), inner_role);
        }
        weight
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
            lighter.push((sequence, self.outline((sequence, total(run)), role)));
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
            nodes -= weight.nodes - PLAIN.nodes;
            *weight = self.outline((*operand, *weight), role);
        }
    }

    /// Turns `node` into a call of a new part that does what it did.
    fn outline(&mut self, (node, weight): Subtree, role: Role) -> Weight {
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
        self.classify(part, role, weight);
        PLAIN
    }

    fn classify(&mut self, function: FunctionId, role: Role, body: Weight) {
        if role == Role::TopLevel && !body.has_loop {
            self.run_once.insert(function);
        }
    }

    fn max_nodes(&self, role: Role) -> usize {
        let most = if role == Role::TopLevel { self.limit / TOP_LEVEL_DIVISOR } else { self.limit };
        most.max(MIN_NODES)
    }
}

impl Weight {
    /// Returns the weight of an operation without its operands.
    fn of(op: &Op, limit: usize) -> Weight {
        let share = |divisor| 1 + limit.min(DEFAULT_LIMIT) / divisor;
        match op {
            Op::While(_) | Op::Repeat(_) => {
                Weight { nodes: share(LOOP_DIVISOR), nesting: NESTING_OF_LOOP, has_loop: true }
            }
            Op::Logic(..) => Weight { nodes: share(LOGIC_DIVISOR), ..PLAIN },
            // A division counts as a branch, because it checks its operands.
            Op::If(_) | Op::Switch(..) | Op::Divide { .. } => BRANCH,
            _ => PLAIN,
        }
    }

    /// Returns the weight of two subtrees that stand side by side.
    fn beside(self, other: Weight) -> Weight {
        Weight {
            nodes: self.nodes + other.nodes,
            nesting: self.nesting.max(other.nesting),
            has_loop: self.has_loop || other.has_loop,
        }
    }

    fn above(self, operands: Weight) -> Weight {
        Weight { nesting: self.nesting + operands.nesting, ..self.beside(operands) }
    }
}

fn total(operands: &[Subtree]) -> Weight {
    operands.iter().fold(Weight::default(), |sum, &(_, weight)| sum.beside(weight))
}

fn ids(operands: &[Subtree]) -> Box<[NodeId]> {
    operands.iter().map(|&(id, _)| id).collect()
}
