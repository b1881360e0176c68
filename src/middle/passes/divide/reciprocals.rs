//! Where to compute the reciprocal of a divisor, so that many divisions share it: before the
//! outermost loop that leaves the divisor alone, or else wherever a global divisor is assigned.

use std::rc::Rc;

use indexmap::IndexMap;
use la_arena::ArenaMap;
use rustc_hash::FxBuildHasher;

use crate::middle::analysis::call_graph::CallGraph;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{LoopId, Origin, ValueId};
use crate::middle::core_tree::{
    Arithmetic, Builder, Code, Division, FunctionId, GlobalId, NodeId, Op, Slot, Unsigned,
    Variable, Width,
};
use crate::middle::passes::Context;

pub struct Reciprocals {
    calls: Rc<CallGraph>,
    /// The stores of each global, or `None` if it is assigned often.
    stores: ArenaMap<GlobalId, Option<Vec<NodeId>>>,
    /// The variable that holds the reciprocal of a global, and of a variable as a loop starts.
    of_globals: IndexMap<GlobalId, Slot, FxBuildHasher>,
    before_loops: IndexMap<(NodeId, Slot), Slot, FxBuildHasher>,
}

impl Reciprocals {
    pub fn new(context: &mut Context) -> Reciprocals {
        let (calls, ranges, frequencies) =
            (context.calls(), context.ranges(), context.frequencies());
        let code = &*context.code;
        let mut stores = ArenaMap::<_, Option<Vec<_>>>::default();
        for (function, node) in code.find_all(|op| matches!(op, Op::Store(..) | Op::For(..))) {
            let Some(Slot::Global(global)) = code.op(node).slot() else { continue };
            let loops = ranges.graph.loops_around(node).len() as u32;
            let is_rare = frequencies[function].in_loops(loops).is_cold()
                && ranges.graph.functions[function].is_followed;
            let known = stores.entry(global).or_insert(Some(Vec::new()));
            known.take_if(|_| !is_rare || code.op(node).is_loop());
            known.iter_mut().for_each(|stores| stores.push(node));
        }
        let (of_globals, before_loops) = Default::default();
        Reciprocals { calls, stores, of_globals, before_loops }
    }

    /// The variable that will hold the reciprocal of a division's divisor, if one is worth having.
    pub fn of(
        &mut self,
        code: &mut Code,
        ranges: &Ranges,
        function: FunctionId,
        division: NodeId,
        [dividend, divisor]: [ValueId; 2],
    ) -> Option<Slot> {
        let graph = &ranges.graph;
        let loops = graph.loops_around(division);
        // LLVM moves a division out of the loop if nothing in it changes.
        let is_moved = |&innermost: &LoopId| {
            [dividend, divisor].iter().all(|&it| graph.is_invariant(it, innermost))
        };
        if code.width == Width::Bits32 || loops.last().is_some_and(is_moved) {
            return None;
        }
        if let Origin::Inherited(global) = *graph.origin(divisor)
            && self.stores.get(global).is_some_and(Option::is_some)
            && !self.calls[function].effects.writes.contains(Slot::Global(global))
        {
            let name = format!("{}.reciprocal", code.globals[global].name);
            let add = || Slot::Global(code.globals.alloc(Variable::hidden(&name)));
            return Some(*self.of_globals.entry(global).or_insert_with(add));
        }
        let holder = |id: LoopId| Some((id, graph.loops[id].holders.get(&divisor)?.0));
        let (id, holder) = loops.iter().copied().find_map(holder)?;
        if Some(&id) == loops.last() && ends_by_dividing(code, ranges, id, divisor) {
            return None;
        }
        let add = || code.temporary(function, "reciprocal");
        Some(*self.before_loops.entry((graph.loops[id].node, holder)).or_insert_with(add))
    }

    /// Adds the code that computes all the reciprocals that were promised.
    pub fn compute(self, code: &mut Code) {
        for ((start, divisor), reciprocal) in self.before_loops {
            let mut b = code.around(start);
            let steps = [assign(&mut b, reciprocal, divisor), b.code.take(start)];
            code.replace_by_steps(start, steps);
        }
        for (global, reciprocal) in self.of_globals {
            for &store in self.stores[global].iter().flatten() {
                let mut b = code.at_node(store);
                let divisor = Slot::Global(global);
                let steps =
                    [b.code.take(store), assign(&mut b, reciprocal, divisor), b.node(divisor)];
                code.replace_by_steps(store, steps);
            }
        }
    }
}

/// A loop such as `while n mod p = 0` seldom has enough iterations to pay for a reciprocal.
fn ends_by_dividing(code: &Code, ranges: &Ranges, id: LoopId, divisor: ValueId) -> bool {
    let graph = &ranges.graph;
    let (Op::While([condition, _]) | Op::Repeat([_, condition])) = *code.op(graph.loops[id].node)
    else {
        return false;
    };
    let is_division = |it| matches!(*graph.origin(it), Origin::Divide(_, [_, by]) if by == divisor);
    graph.value_of(condition).is_some_and(|condition| graph.depends_on(condition, is_division))
}

/// `reciprocal := (2^64 - 1) / divisor + 1`. That of 0 is never used, but must not trap.
fn assign(b: &mut Builder, reciprocal: Slot, divisor: Slot) -> NodeId {
    let not_zero = b.select(divisor, divisor, 1);
    let operands = [b.node(-1), not_zero];
    let rounded_down = Op::Unsigned(Unsigned::Divide(Division::Quotient), Width::Bits64, operands);
    let rounded_up = b.wrapping(Arithmetic::Add, rounded_down, 1);
    b.store(reciprocal, rounded_up)
}
