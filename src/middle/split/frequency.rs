//! This analysis finds the code that runs too seldom to be worth optimizing: that which no long loop
//! and no recursion can reach.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use super::brief;
use crate::middle::core_tree::{Code, FunctionId, NodeId, Op, Program, Role};

/// Optimizing an operation takes longer than running it this many times.
const MAX_RUNS: usize = 1_000;
/// A node weighs 1. These weights say how much longer LLVM takes over a branch and over a loop.
const WEIGHT_OF_BRANCH: usize = 4;
const WEIGHT_OF_LOOP: usize = 20;
/// Giving a loop a function of its own costs about as much as optimizing code of this weight.
const WEIGHT_OF_OUTLINING: usize = 60;

/// This describes the part of some code that lies outside its loops. Brief loops do not count.
#[derive(Default)]
pub struct Straight {
    pub weight: usize,
    /// This many arithmetic operations are in it.
    pub arithmetic: usize,
    pub brief_loops: FxHashSet<NodeId>,
    /// These are the outermost of the other loops.
    pub loops: Vec<NodeId>,
    callees: Vec<FunctionId>,
}

impl Straight {
    /// Describes a function that is called seldom.
    pub fn of_function(code: &Code, function: FunctionId) -> Straight {
        let body = code.functions[function].body;
        Straight::new(code, &[body], brief::loops(code, body))
    }

    /// Describes code that may run often, so that none of its loops is brief.
    pub fn of(code: &Code, roots: &[NodeId]) -> Straight {
        Straight::new(code, roots, FxHashSet::default())
    }

    fn new(code: &Code, roots: &[NodeId], brief_loops: FxHashSet<NodeId>) -> Straight {
        let mut straight = Straight { brief_loops, ..Straight::default() };
        let mut waiting = roots.to_vec();
        while let Some(node) = waiting.pop() {
            let op = &code.nodes[node].op;
            match *op {
                _ if op.is_loop() && !straight.brief_loops.contains(&node) => {
                    straight.loops.push(node);
                    continue;
                }
                Op::Call(callee, _) => straight.callees.push(callee),
                Op::Arithmetic(..) => straight.arithmetic += 1,
                _ => {}
            }
            straight.weight += match op {
                _ if op.is_loop() => WEIGHT_OF_LOOP,
                _ if op.can_fail() || matches!(op, Op::If(_) | Op::Switch(..)) => WEIGHT_OF_BRANCH,
                _ => 1,
            };
            waiting.extend(op.operands());
        }
        straight
    }

    /// Tells whether it pays to take the loops out, so that only they need be optimized.
    pub fn outweighs_its_loops(&self) -> bool {
        self.weight >= WEIGHT_OF_OUTLINING * self.loops.len()
    }
}

/// Finds the routines that the program calls, but only a few times.
pub fn seldom_called(program: &Program) -> FxHashSet<FunctionId> {
    let code = &program.code;
    // A function is settled once each call of it has been counted. That never happens to one that
    // is called in a loop, or that recursion reaches.
    let mut uncounted = ArenaMap::<FunctionId, usize>::default();
    for function in code.functions.values() {
        code.callees(function.body).for_each(|callee| *uncounted.entry(callee).or_default() += 1);
    }
    let mut runs = ArenaMap::<FunctionId, usize>::default();
    let mut settled = vec![(program.entry.function(), 1)];
    let mut seldom = FxHashSet::default();
    while let Some((id, count)) = settled.pop() {
        if code.functions[id].role == Role::Defined {
            seldom.insert(id);
        }
        for callee in Straight::of(code, &[code.functions[id].body]).callees {
            *runs.entry(callee).or_default() += count;
            uncounted[callee] -= 1;
            if uncounted[callee] == 0 && runs[callee] <= MAX_RUNS {
                settled.push((callee, runs[callee]));
            }
        }
    }
    seldom
}
