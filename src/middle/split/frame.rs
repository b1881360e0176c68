//! The variables of a function that was outlined from. They move to one frame in memory, which all
//! its outlined functions share.
//!
//! So that they can still live in registers, each function works on local copies. It reloads them
//! from the frame when it starts, and spills the changed ones when it ends. Around a call of
//! another outlined function, it spills and reloads those that the callee uses. A function with
//! too many calls and variables for that works directly in the frame.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::source::Span;
use crate::middle::analysis::cost::MAX_MOVES_PER_NODE;
use crate::middle::core_tree::{Code, Frame, Function, FunctionId, NodeId, Op, Slot, Variable};

/// The variables that each function uses, itself or through the outlined functions that it calls.
type Footprints = FxHashMap<FunctionId, FxHashSet<u32>>;

/// Gives `owner` a frame, and renumbers the locals in `outlined`, which until now are the owner's.
/// Callees come first in `outlined`.
pub fn share_locals(code: &mut Code, owner: FunctionId, outlined: &[FunctionId]) {
    let variables = std::mem::take(&mut code.functions[owner].locals);
    code.functions[owner].frame = Frame::Own;
    let mut footprints = Footprints::default();
    for &function in outlined.iter().chain([&owner]) {
        let nodes: Vec<_> = code.descendants(code.functions[function].body).collect();
        // An outlined function has just one call, so its footprint is not needed again.
        let calls: Vec<_> = (nodes.iter())
            .filter_map(|&node| match *code.op(node) {
                Op::Call(callee, _) => Some((node, footprints.remove(&callee)?)),
                _ => None,
            })
            .collect();
        let mut footprint: FxHashSet<_> = (0..code.functions[function].parameters as u32).collect();
        footprint.extend(nodes.iter().filter_map(|&node| match code.op(node).slot() {
            Some(Slot::Local(number)) => Some(number),
            _ => None,
        }));
        let moves: usize =
            calls.iter().map(|(_, used)| used.intersection(&footprint).count()).sum();
        if moves > MAX_MOVES_PER_NODE * nodes.len() {
            work_in_frame(code, function, &nodes, &variables);
        } else {
            work_on_copies(code, function, &nodes, &calls, &variables);
        }
        footprint.extend(calls.into_iter().flat_map(|(_, used)| used));
        footprints.insert(function, footprint);
    }
    code.functions[owner].shared = variables;
}

fn work_on_copies(
    code: &mut Code,
    function: FunctionId,
    nodes: &[NodeId],
    calls: &[(NodeId, FxHashSet<u32>)],
    variables: &[Variable],
) {
    let mut copies = Copies::of_parameters(code.functions[function].parameters);
    nodes.iter().for_each(|&node| copies.renumber(&mut code.nodes[node].op));
    let locals = copies.0.keys().map(|&shared| variables[shared as usize].clone());
    code.functions[function].locals = locals.collect();
    let result = code.temporary(function, "result");
    for (call, used) in calls {
        let is_moved = |shared| used.contains(&shared);
        copies.surround(code, *call, result, [Move::Spill, Move::Reload], is_moved);
    }
    if code.functions[function].is_outlined() {
        let body = code.functions[function].body;
        copies.surround(code, body, result, [Move::Reload, Move::Spill], |_| true);
    }
}

/// Makes a function use the frame directly. Its only locals are then its parameters, which it
/// stores in the frame on entry.
fn work_in_frame(code: &mut Code, function: FunctionId, nodes: &[NodeId], variables: &[Variable]) {
    for &node in nodes {
        if let Some(slot) = code.nodes[node].op.slot_mut()
            && let Slot::Local(number) = *slot
        {
            *slot = Slot::Shared(number);
        }
    }
    let Function { parameters, body, span, .. } = code.functions[function];
    let mut steps =
        Copies::of_parameters(parameters).moves(code, Move::Spill, span.start_point(), |_| true);
    steps.push(body);
    code.functions[function].locals = variables[..parameters].to_vec();
    code.functions[function].body = code.at_node(body).sequence(steps);
}

/// The variables of the frame that one function has copies of, in the order of its locals.
struct Copies(IndexMap<u32, Use, FxBuildHasher>);

/// A copy that the function only reads never needs to be spilled.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    ReadOnly,
    Written,
}

#[derive(Clone, Copy)]
enum Move {
    Reload,
    Spill,
}

impl Copies {
    /// Starts with the parameters. Their values are not in the frame yet, so they count as written.
    fn of_parameters(count: usize) -> Copies {
        Copies((0..count as u32).map(|parameter| (parameter, Use::Written)).collect())
    }

    /// Makes `op` use the copy of its variable, and adds that copy if this is its first use.
    fn renumber(&mut self, op: &mut Op) {
        let is_store = op.is_write();
        if let Some(Slot::Local(number)) = op.slot_mut() {
            let copy = self.0.entry(*number);
            *number = copy.index() as u32;
            let usage = copy.or_insert(Use::ReadOnly);
            if is_store {
                *usage = Use::Written;
            }
        }
    }

    /// Puts moves before and after `node`. Its value waits in `result` during the later ones.
    fn surround(
        &self,
        code: &mut Code,
        node: NodeId,
        result: Slot,
        [before, after]: [Move; 2],
        is_moved: impl Fn(u32) -> bool + Copy,
    ) {
        let span = code.nodes[node].span;
        let inner = code.take(node);
        let mut steps = self.moves(code, before, span, is_moved);
        steps.push(code.at(span).store(result, inner));
        steps.extend(self.moves(code, after, span, is_moved));
        steps.push(code.at(span).node(result));
        code.replace_by_steps(node, steps);
    }

    fn moves(
        &self,
        code: &mut Code,
        direction: Move,
        span: Span,
        is_moved: impl Fn(u32) -> bool,
    ) -> Vec<NodeId> {
        let copies = (0..).zip(&self.0).filter(|&(_, (&shared, _))| is_moved(shared));
        let moves = copies.filter_map(|(local, (&shared, &usage))| {
            let (to, from) = match direction {
                Move::Reload => (Slot::Local(local), Slot::Shared(shared)),
                Move::Spill if usage == Use::Written => (Slot::Shared(shared), Slot::Local(local)),
                Move::Spill => return None,
            };
            Some(code.at(span).store(to, from))
        });
        moves.collect()
    }
}
