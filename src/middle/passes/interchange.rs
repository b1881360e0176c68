//! Loop interchange: makes the inner loop of a nest walk along rows, where it walked down columns.
//!
//! What the outer loop does before and after the inner one is distributed into loops of its own,
//! and a variable that lives from one part to the next is expanded into an array:
//!
//! ```text
//! for j do begin                                 for j do sum[j] := 0;
//!   sum := 0;                                    for k do
//!   for k do sum := sum + a[i, k] * b[k, j];       for j do sum[j] := sum[j] + a[i, k] * b[k, j];
//!   c[i, j] := sum                               for j do c[i, j] := sum[j]
//! end
//! ```
//!
//! That is right if the iterations of the outer loop are independent, and none can fail.

use indexmap::IndexSet;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Context, Outcome};
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP};
use crate::middle::analysis::effects::Effects;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{Loop, LoopId, ValueId};
use crate::middle::core_tree::{
    Arithmetic, Code, GlobalId, Interval, NodeId, OnOverflow, Op, Slot, Type, Variable,
};

pub const SUMMARY: &str = "interchanged loops";

/// Shorter rows are too few iterations for an inner loop, and lie close together anyway.
const MIN_ROW_LENGTH: u64 = 16;
/// An expanded variable has at most this many elements.
const MAX_EXPANSION: u64 = 1 << 16;

/// A `for` whose body has just one loop, which is a `for` too.
struct Nest<'a> {
    outer: &'a Loop,
    inner: &'a Loop,
    /// The statements before the inner loop, its body, and the statements after it.
    parts: [Vec<NodeId>; 3],
}

pub fn run(context: &mut Context) -> bool {
    if !context.code.globals.values().any(|global| global.dimensions.len() > 1) {
        return false;
    }
    let ranges = context.ranges();
    let nests =
        ranges.graph.loops.iter().filter_map(|(id, _)| Nest::around(context.code, &ranges, id));
    let nests = Vec::from_iter(nests.filter(|nest| nest.walks_down_columns(context.code, &ranges)));
    let mut read = FxHashMap::default();
    for nest in &nests {
        let (code, function) = (&*context.code, nest.outer.function);
        let loads = || code.find(code.functions[function].body, |op| matches!(op, Op::Load(_)));
        read.entry(function).or_insert_with(|| ranges.graph.values_read(loads().into_iter()));
    }
    let mut has_changed = false;
    for nest in nests {
        let Loop { function, node, .. } = *nest.outer;
        // The second version of a loop keeps its checks, and is not worth a remark.
        if context.code.descendants(node).any(|it| ranges.may_fail(context.code, it)) {
            continue;
        }
        match nest.variables_to_expand(context.code, &ranges, &read[&function]) {
            Ok(expanded) => {
                nest.interchange(context.code, &ranges, &expanded);
                has_changed = true;
                let message = "loops interchanged: the inner one now walks along rows";
                context.passed(function, node, message);
            }
            Err(reason) => {
                let message = format!("loops not interchanged: {reason}");
                context.remark(
                    Outcome::Missed,
                    Some(function),
                    context.code.nodes[node].span,
                    message,
                );
            }
        }
    }
    has_changed
}

impl<'a> Nest<'a> {
    fn around(code: &Code, ranges: &'a Ranges, inner: LoopId) -> Option<Nest<'a>> {
        let inner = &ranges.graph.loops[inner];
        let outer = &ranges.graph.loops[inner.parent?];
        let (&Op::For(.., [_, _, outer_body]), &Op::For(.., [_, _, body])) =
            (code.op(outer.node), code.op(inner.node))
        else {
            return None;
        };
        cost::within(code, outer.node, MAX_TUNED_LOOP)?;
        let steps = code.statements(outer_body);
        let at = steps.iter().position(|&step| step == inner.node)?;
        let parts = [steps[..at].to_vec(), vec![body], steps[at + 1..].to_vec()];
        (code.find(outer_body, Op::is_loop).len() == 1).then_some(Nest { outer, inner, parts })
    }

    /// Whether more accesses change their row with the inner count than with the outer.
    fn walks_down_columns(&self, code: &Code, ranges: &Ranges) -> bool {
        let [by_inner, by_outer] = [self.inner, self.outer].map(|counted| {
            let is_count = |it| Some(it) == count_of(ranges, counted);
            let changes_row = |&(_, array, indices): &(_, GlobalId, &[NodeId])| {
                let mut rows =
                    indices[..indices.len() - 1].iter().filter_map(|&it| ranges.graph.value_of(it));
                code.globals[array].lengths().next_back() >= Some(MIN_ROW_LENGTH)
                    && rows.any(|row| ranges.graph.depends_on(row, is_count))
            };
            code.accesses(self.parts[1][0]).filter(changes_row).count()
        });
        by_inner > by_outer
    }

    /// Checks that the iterations of the outer loop are independent, but for their variables.
    fn check_order(&self, code: &Code, ranges: &Ranges) -> Result<(), &'static str> {
        let (nest, count) = (self.outer.node, count_of(ranges, self.outer));
        let is_in_order = |op: &Op| op.is_io() || op.is_call();
        let outer_body = code.op(nest).operands()[2];
        if code.contains(outer_body, is_in_order) || !code.outward_jumps(nest).is_empty() {
            return Err("input, output, a call or a jump must keep its order");
        }
        let written = Effects::of(code, nest).writes;
        let is_fixed = |&bound: &NodeId| {
            !code.contains(bound, |op| op.slot().is_some_and(|it| written.contains(it)))
        };
        if !code.op(self.inner.node).operands()[..2].iter().all(is_fixed) {
            return Err("the bounds of the inner loop change");
        }
        for array in written.globals().filter(|&it| code.globals[it].is_array()) {
            let is_count = |dimension: usize| {
                let mut own = code.accesses(outer_body).filter(|access| access.1 == array);
                own.all(|(.., indices)| ranges.graph.value_of(indices[dimension]) == count)
            };
            if !(0..code.globals[array].dimensions.len()).any(is_count) {
                return Err("one iteration may use an element that another writes");
            }
        }

        Ok(())
    }

    /// The variables that need an element for each iteration of the outer loop. `read` are the
    /// values that the function loads.
    fn variables_to_expand(
        &self,
        code: &Code,
        ranges: &Ranges,
        read: &ArenaMap<ValueId, ()>,
    ) -> Result<Vec<Slot>, &'static str> {
        self.check_order(code, ranges)?;
        let outer_body = code.op(self.outer.node).operands()[2];
        let effects = self.parts.each_ref().map(|part| Effects::of_all(code, part));
        let counters = [self.outer, self.inner].map(|it| code.op(it.node).slot());
        let mut expanded = IndexSet::<_, FxBuildHasher>::default();
        for &(slot, at_head) in &self.outer.carried {
            let ty = match slot {
                Slot::Local(index) => code.functions[self.outer.function].locals[index as usize].ty,
                Slot::Global(global) => code.globals[global].ty,
                Slot::Shared(_) => unreachable!("outlining comes later"),
            };
            // In another order, the steps of a `succ` and a `pred` might leave their type.
            let is_sum = ty == Type::Integer && is_only_added_to(code, outer_body, slot);
            if is_sum && !counters.contains(&Some(slot)) {
                continue;
            }
            // Its last value would change too, so nothing after the loop may read that.
            if read.contains_idx(at_head) || !matches!(slot, Slot::Local(_)) {
                return Err(
                    "a variable carries a value from one iteration to the next, or out of the loop",
                );
            }
            let users = effects.iter().filter(|it| it.uses(slot)).count();
            let is_carried =
                self.inner.carried.iter().any(|it| it.0 == slot && read.contains_idx(it.1));
            if !counters.contains(&Some(slot)) {
                expanded.extend((users > 1 || is_carried).then_some(slot));
            } else if counters[0] == counters[1]
                || effects.iter().any(|it| it.writes.contains(slot))
                || is_carried
            {
                return Err("a counter is changed, or is used outside its loop");
            }
        }
        let Interval { low, high } = self.counts(ranges);
        if !expanded.is_empty() && (low > high || high.abs_diff(low) >= MAX_EXPANSION) {
            return Err("the outer loop may be too long to keep a variable for each iteration");
        }
        Ok(expanded.into_iter().collect())
    }

    /// The counts of the outer loop.
    fn counts(&self, ranges: &Ranges) -> Interval {
        self.outer.count.map_or(ranges.all, |count| ranges.of_cell(count))
    }

    fn interchange(&self, code: &mut Code, ranges: &Ranges, expanded: &[Slot]) {
        let (nest, dimensions) = (self.outer.node, vec![self.counts(ranges).into()]);
        let Op::For(counter, direction, [first, last, _]) = *code.op(nest) else {
            unreachable!("it counts")
        };
        let function = self.outer.function;
        let bounds = ["first", "last"].map(|name| code.temporary(function, name));
        let arrays = Vec::from_iter(expanded.iter().map(|&slot| {
            let Slot::Local(index) = slot else { unreachable!("only locals are expanded") };
            let local = code.functions[function].locals[index as usize].clone();
            let array = Variable { dimensions: dimensions.clone(), span: None, ..local };
            (slot, code.globals.alloc(array))
        }));

        let mut b = code.at_node(nest);
        let mut steps = Vec::new();
        for (number, part) in self.parts.iter().enumerate().filter(|(_, part)| !part.is_empty()) {
            let effects = Effects::of_all(b.code, part);
            let mut body = Vec::new();
            for &(slot, array) in arrays.iter().filter(|it| number > 0 && effects.uses(it.0)) {
                let element = Op::LoadElement(array, [b.node(counter)].into());
                body.push(b.store(slot, element));
            }
            body.extend(part);
            for &(slot, array) in
                arrays.iter().filter(|it| number < 2 && effects.writes.contains(it.0))
            {
                let operands = [b.node(counter), b.node(slot)];
                body.push(b.node(Op::StoreElement(array, operands.into())));
            }
            let operands = [b.node(bounds[0]), b.node(bounds[1]), b.sequence(body)];
            let mut step = b.node(Op::For(counter, direction, operands));
            if number == 1 {
                b.code.nodes[self.inner.node].op.operands_mut()[2] = step;
                step = self.inner.node;
            }
            steps.push(step);
        }
        // The inner loop's bounds may have lost their checks only because the outer loop runs.
        let (runs, steps) = (b.compare(direction.up_to(), bounds[0], bounds[1]), b.sequence(steps));
        let steps =
            [b.store(bounds[0], first), b.store(bounds[1], last), b.if_else(runs, steps, 0)];
        code.replace_by_steps(nest, steps);
    }
}

fn count_of(ranges: &Ranges, counted: &Loop) -> Option<ValueId> {
    counted.count.map(|count| ranges.graph.cells[count].value)
}

/// Whether a variable is only used as in `sum := sum + x`. The order of such steps does not matter.
fn is_only_added_to(code: &Code, root: NodeId, slot: Slot) -> bool {
    let is_step = |&node: &NodeId| {
        let Op::Store(_, mut sum) = *code.op(node) else { return false };
        while let Op::Arithmetic(operator, OnOverflow::Wrap, [left, _]) = *code.op(sum)
            && operator != Arithmetic::Multiply
        {
            sum = left;
        }
        matches!(*code.op(sum), Op::Load(it) if it == slot)
    };
    let uses = code.find(root, |op| op.slot() == Some(slot));
    uses.len() == 2 * uses.iter().filter(|it| is_step(it)).count()
}
