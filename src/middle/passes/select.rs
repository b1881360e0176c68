//! If-conversion: turns a short `if` on data into straight code, so that there is no branch to
//! mispredict, and the loop may be vectorized.
//!
//! ```text
//! if a[i] > best[j] then best[j] := a[i]    becomes    best[j] := select(a[i] > best[j], a[i], best[j])
//! ```
//!
//! LLVM does that for variables, but not for memory: in C, writing the old value back could undo the
//! work of another thread. Both arms are computed, so nothing in them may fail unless it is chosen.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Context, Outcome};
use crate::middle::analysis::cost::{self, MAX_SELECTED};
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::Origin;
use crate::middle::core_tree::{
    Builder, Code, FunctionId, GlobalId, NodeId, OnOverflow, Op, Slot, Variable,
};

pub const SUMMARY: &str = "replaced branches by selects";

pub fn run(context: &mut Context) -> bool {
    if !context.code.globals.values().any(Variable::is_array) {
        return false;
    }
    let ranges = context.ranges();
    let mut has_changed = false;
    for function in context.code.function_ids() {
        let mut branches = Vec::new();
        find_branches(context.code, context.code.functions[function].body, false, &mut branches);
        for node in branches {
            if is_worth_converting(context.code, &ranges, node) {
                convert(context.code, function, node);
                has_changed = true;
                context.remark(Outcome::Passed, Some(function), context.code.nodes[node].span, |_| {
                    "branch replaced by a select: it depends on data, so it may be hard to predict".into()
                });
            }
        }
    }
    has_changed
}

/// The `if`s whose value is not used, inner ones first.
fn find_branches(code: &Code, node: NodeId, is_unused: bool, found: &mut Vec<NodeId>) {
    let op = code.op(node);
    for (index, &operand) in op.operands().iter().enumerate() {
        let is_dropped = match op {
            Op::Sequence(steps) => is_unused || index + 1 < steps.len(),
            _ => {
                op.has_statement(index)
                    && (is_unused || op.is_loop() || matches!(op, Op::Block(..)))
            }
        };
        find_branches(code, operand, is_dropped, found);
    }
    if is_unused && matches!(op, Op::If(_)) {
        found.push(node);
    }
}

fn is_worth_converting(code: &Code, ranges: &Ranges, node: NodeId) -> bool {
    let (graph, &Op::If([condition, then, otherwise])) = (&ranges.graph, code.op(node)) else {
        return false;
    };
    let Some(innermost) = graph.nodes.get(condition).and_then(|it| it.inside) else { return false };
    let is_data =
        |it| matches!(graph.origin(it), Origin::Element(..)) && !graph.is_invariant(it, innermost);
    let is_cheap = |op: &Op| match op {
        Op::Constant(_) | Op::Load(_) | Op::LoadElement(..) | Op::Within { .. } => true,
        Op::Arithmetic(_, on_overflow, _) => *on_overflow == OnOverflow::Wrap,
        Op::Compare(..) | Op::Not(_) | Op::Logic(..) | Op::IsWithin(..) | Op::Select(_) => true,
        Op::Store(..) | Op::StoreElement(..) | Op::Sequence(_) | Op::Inlined(..) => true,
        _ => false,
    };
    let arms = [then, otherwise];
    let costs = arms.map(|arm| cost::within(code, arm, MAX_SELECTED));
    costs.into_iter().sum::<Option<_>>().is_some_and(|cost: u64| cost <= MAX_SELECTED)
        && arms.iter().all(|&arm| !code.contains(arm, |op| !is_cheap(op)))
        && arms.iter().any(|&arm| code.contains(arm, |op| matches!(op, Op::StoreElement(..))))
        && graph.value_of(condition).is_some_and(|it| graph.depends_on(it, is_data))
}

fn convert(code: &mut Code, function: FunctionId, node: NodeId) {
    let Op::If([condition, then, otherwise]) = *code.op(node) else { return };
    let test = code.functions[function].add_local(Variable::hidden("test"));
    let mut b = code.at(code.nodes[node].span);
    let mut steps = vec![b.store(test, condition)];
    let mut commits = Vec::new();
    for (root, holds) in [(then, true), (otherwise, false)] {
        let b = b.code.at(b.code.nodes[root].span);
        let mut arm = Arm { b, function, test, holds, drafts: IndexMap::default() };
        arm.speculate(root);
        steps.push(root);
        for (variable, draft) in std::mem::take(&mut arm.drafts) {
            let operands = [draft, variable].map(|it| arm.b.node(it));
            let chosen = arm.if_taken(operands);
            commits.push(arm.b.store(variable, chosen));
        }
    }
    code.nodes[node].op = Op::Sequence([steps, commits].concat().into());
}

/// One arm of an `if`, which is made to run whether it is taken or not.
struct Arm<'a> {
    b: Builder<'a>,
    function: FunctionId,
    test: Slot,
    /// The value of the test for which it is taken.
    holds: bool,
    /// For each variable that it assigns, a local that takes its place until both arms are done.
    drafts: IndexMap<Slot, Slot, FxBuildHasher>,
}

impl Arm<'_> {
    fn speculate(&mut self, node: NodeId) {
        let mut op = self.b.code.op(node).clone();
        op.operands().iter().for_each(|&operand| self.speculate(operand));
        match op {
            Op::Load(ref mut slot) => *slot = self.drafts.get(slot).copied().unwrap_or(*slot),
            Op::Store(ref mut slot, _) => *slot = self.draft_of(*slot),
            Op::Within { ref mut value, bounds: [low, _], .. } => {
                let harmless = self.b.node(low);
                *value = self.if_taken([*value, harmless]);
            }
            Op::LoadElement(array, ref mut indices) => drop(self.make_safe(array, indices)),
            Op::StoreElement(array, ref mut operands) => {
                let indices =
                    self.make_safe(array, operands).into_iter().map(|it| self.b.node(it)).collect();
                let old = self.b.node(Op::LoadElement(array, indices));
                let value = operands.last_mut().expect("a store has a value");
                *value = self.if_taken([*value, old]);
            }
            _ => {}
        }
        self.b.code.nodes[node].op = op;
    }

    /// The proof that an index is in bounds may have used the test. So each is replaced by the first
    /// index if it is not, which `annotate` often shows to be needless. Returns locals that hold them.
    fn make_safe(&mut self, array: GlobalId, operands: &mut [NodeId]) -> Vec<Slot> {
        let mut locals = Vec::new();
        for (index, bounds) in
            operands.iter_mut().zip(self.b.code.globals[array].dimensions.clone())
        {
            let local = self.b.code.functions[self.function].add_local(Variable::hidden("index"));
            let stored = self.b.store(local, *index);
            let choice = [
                self.b.node(Op::IsWithin(stored, bounds)),
                self.b.node(local),
                self.b.node(bounds[0]),
            ];
            *index = self.b.store(local, Op::Select(choice));
            locals.push(local);
        }
        locals
    }

    fn draft_of(&mut self, variable: Slot) -> Slot {
        let add = || self.b.code.functions[self.function].add_local(Variable::hidden("draft"));
        *self.drafts.entry(variable).or_insert_with(add)
    }

    fn if_taken(&mut self, [taken, not_taken]: [NodeId; 2]) -> NodeId {
        let [yes, no] = if self.holds { [taken, not_taken] } else { [not_taken, taken] };
        let test = self.b.node(self.test);
        self.b.node(Op::Select([test, yes, no]))
    }
}
