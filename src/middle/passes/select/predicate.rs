//! Predication: rewrites an `if` so that both arms run, and only the one that is taken has any effect.
//!
//! An arm that is not taken still computes what it would have, except that it stores no element, and
//! each of its checks gives the least value that passes.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{Origin, ValueId};
use crate::middle::core_tree::{
    Bounds, Builder, Code, Comparison, FunctionId, Interval, Logic, NodeId, Op, Slot,
};

/// The value of an index, and the bounds that it must keep.
type Index = (Option<ValueId>, Bounds);

/// An arm that is being rewritten.
struct Arm {
    /// Holds 1 if it is taken.
    is_taken: Slot,
    /// For each variable that it assigns, a local that takes its place until both arms are done.
    drafts: IndexMap<Slot, Slot, FxBuildHasher>,
}

struct Rewriter<'a> {
    b: Builder<'a>,
    ranges: &'a Ranges,
    function: FunctionId,
    /// The indices that are in bounds whichever arm is taken.
    sure: Vec<Index>,
    /// The arms around the current node, from the outermost in.
    arms: Vec<Arm>,
}

pub fn run(code: &mut Code, ranges: &Ranges, function: FunctionId, node: NodeId) {
    // After a check that may fail, an index may be right only because that check has held.
    let has_checks =
        code.op(node).operands()[1..].iter().any(|&arm| code.contains(arm, Op::can_fail));
    let mut sure = if has_checks { Vec::new() } else { sure_indices(code, ranges, node) };
    // An element may differ from what an arm expects, once the other arm has stored into its array.
    sure.retain(|(value, _)| value.is_some_and(|it| is_plain_arithmetic(ranges, it, 3)));
    Rewriter { b: code.at_node(node), ranges, function, sure, arms: Vec::new() }.branch(node);
}

impl Rewriter<'_> {
    fn branch(&mut self, node: NodeId) {
        let Op::If([condition, then, otherwise]) = *self.b.code.op(node) else {
            unreachable!("it branches")
        };
        if !self.arms.is_empty() {
            self.speculate(condition);
        }
        let mut steps = Vec::new();
        let holds = self.b.compare(Comparison::NotEqual, condition, 0);
        let test = self.keep("test", holds, &mut steps);
        let tests = [self.b.node(test), self.b.compare(Comparison::Equal, test, 0)];
        let [yes, no] = [(then, tests[0]), (otherwise, tests[1])].map(|(root, mut is_taken)| {
            if let Some(outer) = self.arms.last() {
                let both = [self.b.node(outer.is_taken), is_taken];
                is_taken = self.b.node(Op::Logic(Logic::BitAnd, both));
            }
            let is_taken = self.keep("is_taken", is_taken, &mut steps);
            self.arms.push(Arm { is_taken, drafts: IndexMap::default() });
            self.speculate(root);
            (self.keep("result", root, &mut steps), self.arms.pop().expect("it was pushed"))
        });
        // The outer tests have no say here, since an outer arm has drafts of its own.
        for (holds, Arm { drafts, .. }) in [(true, yes.1), (false, no.1)] {
            for (variable, draft) in drafts {
                let old = self.source(variable);
                let [if_true, if_false] = if holds { [draft, old] } else { [old, draft] };
                let chosen = self.b.select(test, if_true, if_false);
                let target = self.target(variable);
                steps.push(self.b.store(target, chosen));
            }
        }
        steps.push(self.b.select(test, yes.0, no.0));
        self.b.code.replace_by_steps(node, steps);
    }

    fn speculate(&mut self, node: NodeId) {
        let mut op = self.b.code.op(node).clone();
        if let Op::If(_) = op {
            return self.branch(node);
        }
        let indices = indices(self.b.code, self.ranges, node);
        op.operands().iter().for_each(|&operand| self.speculate(operand));
        let is_taken = self.arms.last().expect("this is in an arm").is_taken;
        match op {
            Op::Load(ref mut slot) => *slot = self.source(*slot),
            Op::Store(ref mut slot, _) => *slot = self.target(*slot),
            Op::Within { ref mut value, bounds: [low, _], .. } => {
                *value = self.b.select(is_taken, *value, low)
            }
            Op::LoadElement(_, ref mut operands) => drop(self.make_safe(&indices, operands)),
            Op::StoreElement(array, ref mut operands) => {
                let locals = self.make_safe(&indices, operands);
                let old =
                    Op::LoadElement(array, locals.into_iter().map(|it| self.b.node(it)).collect());
                let value = operands.last_mut().expect("a store has a value");
                *value = self.b.select(is_taken, *value, old);
            }
            _ => {}
        }
        self.b.code.nodes[node].op = op;
    }

    /// The proof that an index is in bounds may have used the test. So the first index takes the
    /// place of one that is not. Returns locals that hold the results.
    fn make_safe(&mut self, indices: &[Index], operands: &mut [NodeId]) -> Vec<Slot> {
        let make_safe = |(index @ &(_, bounds), operand): (&Index, &mut NodeId)| {
            // The check may be that of a `chr` or a `succ`, whose bounds are not the array's.
            let is_checked = matches!(*self.b.code.op(*operand), Op::Within { bounds: checked, .. }
                if Interval::from(checked).is_within(bounds.into()));
            let is_safe = is_checked || self.sure.contains(index);
            let local = self.local("index");
            *operand = self.b.store(local, *operand);
            if !is_safe {
                let chosen = self.b.select(Op::IsWithin(*operand, bounds), local, bounds[0]);
                *operand = self.b.store(local, chosen);
            }
            local
        };
        indices.iter().zip(operands).map(make_safe).collect()
    }

    /// Where a variable's value is now.
    fn source(&self, variable: Slot) -> Slot {
        let draft = self.arms.iter().rev().find_map(|arm| arm.drafts.get(&variable));
        draft.copied().unwrap_or(variable)
    }

    /// Where its next value goes.
    fn target(&mut self, variable: Slot) -> Slot {
        let Some(arm) = self.arms.last_mut() else { return variable };
        let add = || self.b.code.temporary(self.function, "draft");
        *arm.drafts.entry(variable).or_insert_with(add)
    }

    /// Adds a step that stores `value` in a new local.
    fn keep(&mut self, name: &str, value: NodeId, steps: &mut Vec<NodeId>) -> Slot {
        let local = self.local(name);
        steps.push(self.b.store(local, value));
        local
    }

    fn local(&mut self, name: &str) -> Slot {
        self.b.code.temporary(self.function, name)
    }
}

/// The indices that some access uses, whichever way each `if` goes.
fn sure_indices(code: &Code, ranges: &Ranges, node: NodeId) -> Vec<Index> {
    let of = |node| sure_indices(code, ranges, node);
    match *code.op(node) {
        Op::If([condition, then, otherwise]) => {
            let otherwise = of(otherwise);
            of(then).into_iter().filter(|it| otherwise.contains(it)).chain(of(condition)).collect()
        }
        // An inlined function in a condition may skip parts of itself.
        ref op if op.is_loop() || matches!(op, Op::Block(..) | Op::Switch(..)) => Vec::new(),
        ref op => {
            op.operands().iter().flat_map(|&it| of(it)).chain(indices(code, ranges, node)).collect()
        }
    }
}

fn indices(code: &Code, ranges: &Ranges, access: NodeId) -> Vec<Index> {
    let Some((array, operands)) = code.access(access) else { return Vec::new() };
    let values = operands.iter().map(|&operand| ranges.graph.value_of(operand));
    values.zip(code.globals[array].dimensions.iter().copied()).collect()
}

fn is_plain_arithmetic(ranges: &Ranges, value: ValueId, depth: u32) -> bool {
    match ranges.graph.origin(value) {
        Origin::Arithmetic(_, operands) => {
            depth > 0 && operands.iter().all(|&it| is_plain_arithmetic(ranges, it, depth - 1))
        }
        origin => origin.operands().is_empty(),
    }
}
