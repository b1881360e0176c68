//! Function outlining, the opposite of inlining: moves code into a new function, and calls that.
//!
//! It works bottom-up, and outlines operands until no subtree costs more than the limit. It also
//! takes each long-running loop out of cold code, so that only the loop need be optimized.

use std::cmp::Reverse;

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use super::{Goal, exits, frame};
use crate::middle::analysis::cost::{self, Cost, MIN_OUTLINED};
use crate::middle::analysis::frequency::Frequency;
use crate::middle::analysis::short_loops;
use crate::middle::core_tree::{Code, Frame, FunctionId, NodeId, Op, Role, Slot};

pub type Frequencies = ArenaMap<FunctionId, Frequency>;

/// Returns the peak of each function, old or new: the frequency of its hottest code.
pub fn run(code: &mut Code, frequencies: &Frequencies, limit: Cost, goal: Goal) -> Frequencies {
    let mut peaks = Frequencies::default();
    for (owner, &frequency) in frequencies.iter() {
        let body = code.functions[owner].body;
        let is_cold = goal == Goal::Optimized && frequency.is_cold();
        let short_loops = if is_cold { short_loops::find(code, body) } else { Default::default() };
        let mut outliner = Outliner {
            takes_loops_out: is_cold && outweighs_its_loops(code, body, &short_loops),
            code,
            owner,
            limit,
            short_loops,
            outlined: Vec::new(),
            peaks: &mut peaks,
            exit: None,
        };
        let rest = outliner.shrink(body, frequency);
        let outlined = outliner.outlined;
        peaks.insert(owner, rest.peak);
        if !outlined.is_empty() {
            frame::share_locals(code, owner, &outlined);
        }
    }
    peaks
}

/// Whether the code around the long-running loops costs more than a function for each would.
fn outweighs_its_loops(code: &Code, body: NodeId, short_loops: &FxHashSet<NodeId>) -> bool {
    let (mut around, mut loops, mut pending) = (0, 0, vec![body]);
    while let Some(node) = pending.pop() {
        let op = code.op(node);
        if op.is_loop() && !short_loops.contains(&node) {
            loops += 1;
        } else {
            around += cost::above(code, op, 0);
            pending.extend(op.operands());
        }
    }
    around >= loops * cost::FUNCTION
}

struct Outliner<'a> {
    code: &'a mut Code,
    owner: FunctionId,
    limit: Cost,
    takes_loops_out: bool,
    short_loops: FxHashSet<NodeId>,
    /// The new functions, each after those that it calls.
    outlined: Vec<FunctionId>,
    peaks: &'a mut Frequencies,
    /// The owner's local that says by which jump an outlined function ended.
    exit: Option<Slot>,
}

#[derive(Clone, Copy)]
struct Subtree {
    root: NodeId,
    cost: Cost,
    /// How often the root runs, and how often the hottest code below it.
    frequency: Frequency,
    peak: Frequency,
}

impl Outliner<'_> {
    /// Outlines code below `root` until the rest is within the limit, and returns that rest.
    fn shrink(&mut self, root: NodeId, frequency: Frequency) -> Subtree {
        let op = self.code.op(root);
        let is_long_loop = op.is_loop() && !self.short_loops.contains(&root);
        let inner = frequency.in_loops(is_long_loop.into());
        let operands = op.operands().to_vec().into_iter().map(|it| self.shrink(it, inner));
        let mut operands = Vec::from_iter(operands);
        if total(&operands) > self.limit {
            if let Op::Sequence(_) = self.code.op(root) {
                while total(&operands) > self.limit {
                    operands = self.outline_runs(&operands);
                }
                self.code.nodes[root].op = Op::Sequence(roots(&operands));
            } else {
                self.outline_costliest(&mut operands);
            }
        }
        let subtree = self.join(root, frequency, &operands);
        let leaves_cold_code = is_long_loop && frequency.is_cold() && self.takes_loops_out;
        if leaves_cold_code { self.outline(subtree) } else { subtree }
    }

    fn join(&self, root: NodeId, frequency: Frequency, operands: &[Subtree]) -> Subtree {
        let cost = cost::above(self.code, self.code.op(root), total(operands));
        let peak = operands.iter().map(|it| it.peak).fold(frequency, Frequency::max);
        Subtree { root, cost, frequency, peak }
    }

    /// Outlines the steps of a sequence in runs that fill a function. A short run stays, as it may
    /// be the hot path beside a long, cold branch.
    fn outline_runs(&mut self, mut steps: &[Subtree]) -> Vec<Subtree> {
        let mut rest = Vec::new();
        while !steps.is_empty() {
            let mut cost = 0;
            let fitting = steps.iter().take_while(|step| {
                cost += step.cost;
                cost <= self.limit
            });
            let run;
            (run, steps) = steps.split_at(fitting.count().max(1));
            if total(run) < self.limit / 2 {
                rest.extend(run);
            } else {
                let sequence = self.code.at_node(run[0].root).sequence(roots(run));
                rest.push(self.outline(self.join(sequence, run[0].frequency, run)));
            }
        }
        rest
    }

    fn outline_costliest(&mut self, operands: &mut [Subtree]) {
        let mut cost = total(operands);
        operands.sort_by_key(|operand| Reverse(operand.cost));
        for operand in operands {
            if cost <= self.limit || operand.cost < MIN_OUTLINED {
                break;
            }
            cost -= operand.cost;
            *operand = self.outline(*operand);
        }
    }

    /// Turns the subtree into a call of a new function that does what it did.
    fn outline(&mut self, Subtree { root, frequency, peak, .. }: Subtree) -> Subtree {
        let code = &mut *self.code;
        let name =
            format!("{}.outlined{}", code.functions[self.owner].name, self.outlined.len() + 1);
        let role = if frequency.is_cold() { Role::TopLevel } else { Role::Defined };
        let function = code.declare(&name, code.nodes[root].span, role, Vec::new());
        code.functions[function].frame = Frame::Borrowed(self.owner);
        code.replace(code.functions[function].body, root);
        code.nodes[root].op = Op::Call(function, [].into());
        exits::pass_to_caller(code, function, root, |code| {
            let add = || code.temporary(self.owner, "exit");
            *self.exit.get_or_insert_with(add)
        });
        self.outlined.push(function);
        self.peaks.insert(function, peak);
        Subtree { root, cost: 1, frequency, peak: frequency }
    }
}

fn total(subtrees: &[Subtree]) -> Cost {
    subtrees.iter().map(|it| it.cost).sum()
}

fn roots(subtrees: &[Subtree]) -> Box<[NodeId]> {
    subtrees.iter().map(|it| it.root).collect()
}
