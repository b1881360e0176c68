//! Sharing a split function's variables among its parts.
//!
//! The variables live in one frame. So that they can still be kept in registers, each part works on
//! local copies of those it mentions: it fetches them when it starts and after each call of another
//! part, and puts back those it changes before each such call and when it ends.

use rustc_hash::FxHashMap;

use crate::core_tree::{Code, Frame, FunctionId, NodeId, Op, Slot, Variable};
use crate::source::Span;

/// Until this has run, the locals in `parts` are numbered as those of `owner`.
pub fn share_locals(code: &mut Code, owner: FunctionId, parts: &[FunctionId]) {
    let variables = std::mem::take(&mut code.functions[owner].locals);
    code.functions[owner].frame = Frame::Own;
    for &function in parts.iter().chain([&owner]) {
        let nodes: Vec<_> = code.descendants(code.functions[function].body).collect();
        let mut copies = Copies::default();
        for parameter in 0..code.functions[function].parameters as u32 {
            copies.mention(parameter).is_changed = true;
        }
        nodes.iter().for_each(|&node| copies.renumber(&mut code.nodes[node].op));

        let locals = copies.all.iter().map(|copy| variables[copy.shared as usize].clone());
        code.functions[function].locals = locals.collect();
        let result = code.functions[function].add_local(Variable::hidden("result"));
        for node in nodes {
            if let Op::Call(callee, _) = code.nodes[node].op
                && code.functions[callee].frame == Frame::Borrowed
            {
                copies.surround(code, node, result, [Move::PutBack, Move::Fetch]);
            }
        }
        if function != owner {
            let body = code.functions[function].body;
            copies.surround(code, body, result, [Move::Fetch, Move::PutBack]);
        }
    }
    code.functions[owner].shared = variables;
}

/// One function's copies, in the order of its locals.
#[derive(Default)]
struct Copies {
    all: Vec<LocalCopy>,
    index_of_shared: FxHashMap<u32, usize>,
}

struct LocalCopy {
    local: u32,
    shared: u32,
    is_changed: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Fetch,
    PutBack,
}

impl Copies {
    fn mention(&mut self, shared: u32) -> &mut LocalCopy {
        let index = *self.index_of_shared.entry(shared).or_insert_with(|| {
            self.all.push(LocalCopy { local: self.all.len() as u32, shared, is_changed: false });
            self.all.len() - 1
        });
        &mut self.all[index]
    }

    fn renumber(&mut self, op: &mut Op) {
        let is_store = matches!(op, Op::Store(..));
        if let Op::Load(slot) | Op::Store(slot, _) | Op::Switch(slot, _) = op
            && let Slot::Local(number) = slot
        {
            let copy = self.mention(*number);
            copy.is_changed |= is_store;
            *number = copy.local;
        }
    }

    /// Puts moves before and after `node`, which keeps its value in `result` meanwhile.
    fn surround(&self, code: &mut Code, node: NodeId, result: Slot, [before, after]: [Move; 2]) {
        let span = code.nodes[node].span;
        let op = std::mem::replace(&mut code.nodes[node].op, Op::Constant(0));
        let inner = code.node(op, span);
        let mut steps = self.moves(code, before, span);
        steps.push(code.node(Op::Store(result, inner), span));
        steps.extend(self.moves(code, after, span));
        steps.push(code.node(Op::Load(result), span));
        code.nodes[node].op = Op::Sequence(steps.into());
    }

    fn moves(&self, code: &mut Code, direction: Move, span: Span) -> Vec<NodeId> {
        let moves = self.all.iter().filter_map(|copy| {
            let (local, shared) = (Slot::Local(copy.local), Slot::Shared(copy.shared));
            let (to, from) = match direction {
                Move::Fetch => (local, shared),
                Move::PutBack if copy.is_changed => (shared, local),
                Move::PutBack => return None,
            };
            let value = code.node(Op::Load(from), span);
            Some(code.node(Op::Store(to, value), span))
        });
        moves.collect()
    }
}
