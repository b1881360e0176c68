//! Check elimination, with loop versioning.
//!
//! A check of an index or for overflow is dropped if it cannot fail. Sizes usually come from the
//! input, though, so many checks are safe only if those are small enough. Then one test chooses
//! between two versions of the outermost loop before which it can be made:
//!
//! ```text
//! for i := 1 to n do a[i] := a[i + 1]        with a: array [1..100]
//!
//! if n <= 99 then the loop without its checks else the loop as it was
//! ```
//!
//! A program that fails takes the second version, so it fails where it always did. The test is only
//! a guess. What drops the checks is a fresh analysis, which learns from it as from any `if`.

mod guard;
mod report;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::Context;
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP, MAX_VERSIONED};
use crate::middle::analysis::inequalities::{self, Condition, Rigour};
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{CellId, Loop, LoopId};
use crate::middle::core_tree::{Code, Failure, FunctionId, Interval, NodeId, OnOverflow, Op};
use guard::Guard;
use report::{Fate, Report};

pub const SUMMARY: &str = "removed checks";

/// A node that may fail, with its function.
type Check = (FunctionId, NodeId);

pub fn run(context: &mut Context) -> bool {
    if checks(context.code).is_empty() {
        return false;
    }
    let mut report = Report::default();
    let mut has_changed = name_bounds(context.code);
    if has_changed {
        context.forget_analyses();
    }

    // First the checks that can never fail.
    let mut ranges = context.ranges();
    for check @ (_, node) in checks(context.code) {
        if cannot_fail(context.code, &ranges, node) {
            report.note(context, &ranges, check, Fate::Removed);
            remove(context.code, node);
            has_changed = true;
        }
    }

    // Then those that a guard makes safe. Versioning leaves these nodes in the first versions.
    let left = checks(context.code);
    let versions = version_loops(context, &ranges, &left);
    if !versions.is_empty() {
        context.forget_analyses();
        ranges = context.ranges();
    }
    let checks_in = |code: &Code, root| code.find(root, |op| failure(op).is_some()).len();
    let mut useless =
        Vec::from_iter(versions.keys().map(|&first| (first, checks_in(context.code, first))));
    for check @ (function, node) in left {
        let (code, graph) = (&mut *context.code, &ranges.graph);
        let loops = graph.loops_around(node);
        let choice = |&id: &LoopId| Some((id, *versions.get(&graph.loops[id].node)?));
        let choices = Vec::from_iter(loops.iter().filter_map(choice));
        let is_safe = !choices.is_empty() && cannot_fail(code, &ranges, node)
            || choices.iter().any(|&(id, choice)| strengthen(code, &ranges, node, id, choice));
        let fate = match loops[..] {
            _ if is_safe => Fate::Hoisted,
            _ if !graph.functions[function].is_followed => Fate::NotAnalyzed,
            [] => Fate::KeptOutsideLoops,
            _ => Fate::KeptInLoop,
        };
        report.note(context, &ranges, check, fate);
        if is_safe {
            remove(context.code, node);
            has_changed = true;
        }
    }

    // A loop that has lost no check, in its body or in its bounds, needs no second version.
    useless.retain(|&(first, count)| checks_in(context.code, first) == count);
    useless.into_iter().for_each(|(first, _)| context.code.replace(versions[&first], first));
    // Even a pass that ends with no change has moved nodes.
    context.forget_analyses();
    report.finish(context);
    has_changed
}

/// A test before a `for` cannot look at a bound that reads or calls. So such bounds move into locals.
fn name_bounds(code: &mut Code) -> bool {
    let mut has_changed = false;
    for (function, node) in code.find_all(Op::is_loop) {
        let Op::For(variable, direction, [first, last, body]) = *code.op(node) else { continue };
        let is_hidden = |&bound| code.contains(bound, |op| op.is_io() || op.is_call());
        if [first, last].iter().any(is_hidden)
            && code.contains(body, |op| matches!(op, Op::Within { .. }))
        {
            let names = ["first", "last"].map(|it| code.temporary(function, it));
            let mut b = code.at_node(node);
            let counted = Op::For(variable, direction, [b.node(names[0]), b.node(names[1]), body]);
            let steps = [b.store(names[0], first), b.store(names[1], last), b.node(counted)];
            code.replace_by_steps(node, steps);
            has_changed = true;
        }
    }
    has_changed
}

/// Inner checks come first, since removing a check moves its operand.
fn checks(code: &Code) -> Vec<Check> {
    code.find_all_inner_first(|op| failure(op).is_some())
}

fn failure(op: &Op) -> Option<Failure> {
    match *op {
        Op::Within { failure, .. }
        | Op::Require(_, failure)
        | Op::Arithmetic(_, OnOverflow::Fail(failure), _) => Some(failure),
        _ => None,
    }
}

/// The cell that a check tests, and bounds within which it passes.
fn goal(code: &Code, ranges: &Ranges, check: NodeId) -> Option<(CellId, Interval)> {
    let (value, bounds) = match *code.op(check) {
        Op::Within { value, bounds, .. } => (value, bounds),
        Op::Require(value, _) => (value, [1, ranges.all.high]),
        _ => return None,
    };
    Some((ranges.graph.cell_of(value)?, bounds.into()))
}

fn cannot_fail(code: &Code, ranges: &Ranges, check: NodeId) -> bool {
    !ranges.may_fail(code, check)
        || goal(code, ranges, check)
            .is_some_and(|(cell, bounds)| inequalities::holds(ranges, cell, bounds))
}

fn remove(code: &mut Code, check: NodeId) {
    match &mut code.nodes[check].op {
        Op::Arithmetic(_, on_overflow, _) => *on_overflow = OnOverflow::Wrap,
        op => {
            let operand = op.operands()[0];
            code.replace(check, operand);
        }
    }
}

/// Returns the `if` that chooses between each pair of versions, under the first version.
fn version_loops(
    context: &mut Context,
    ranges: &Ranges,
    checks: &[Check],
) -> FxHashMap<NodeId, NodeId> {
    let (frequencies, code, graph) = (context.frequencies(), &mut *context.code, &ranges.graph);
    let cost = |(id, it): (LoopId, &Loop)| Some((id, cost::within(code, it.node, MAX_TUNED_LOOP)?));
    let costs = ArenaMap::from_iter(graph.loops.iter().filter_map(cost));
    let mut guards = BTreeMap::<LoopId, (Guard, _)>::new();
    for &(function, node) in checks {
        let Some((cell, bounds)) = goal(code, ranges, node) else { continue };
        let loops = graph.loops_around(node);
        // A check of the call depth is nothing beside a call, so it counts only if that was inlined.
        let has_calls = |&id: &LoopId| {
            !costs.contains_idx(id) || code.contains(graph.loops[id].node, Op::is_call)
        };
        if matches!(code.op(node), Op::Require(..)) && loops.last().is_some_and(has_calls) {
            continue;
        }
        let guess = |&id: &LoopId| {
            costs.get(id)?;
            Some((id, inequalities::conditions(ranges, cell, bounds, id, Rigour::Guess)?))
        };
        if let Some((id, conditions)) = loops.iter().rev().map_while(guess).last() {
            let (guard, hottest) = guards.entry(id).or_default();
            *hottest = frequencies[function].in_loops(loops.len() as u32).max(*hottest);
            guard.require(conditions);
        }
    }

    // The hottest checks get the budget first. Then outer loops are copied before inner ones are.
    let mut chosen = Vec::from_iter(guards.into_iter().filter(|(_, (guard, _))| !guard.is_empty()));
    chosen.sort_by_key(|&(_, (_, hottest))| Reverse(hottest));
    let mut budget = MAX_VERSIONED;
    chosen.retain(|&(id, _)| budget.checked_sub(costs[id]).map(|left| budget = left).is_some());
    chosen.sort_by_key(|&(id, _)| id);
    let mut versions = FxHashMap::default();
    for (id, (mut guard, _)) in chosen {
        let choice = graph.loops[id].node;
        guard.require(positive_divisors(code, ranges, id));
        let test = guard.build(code, ranges, id);
        let [second, first] = [code.copy(choice), code.take(choice)];
        code.nodes[choice].op = Op::If([test, first, second]);
        versions.insert(first, choice);
    }
    versions
}

/// A loop that gets a test anyway may as well be rid of its checks for division by zero.
fn positive_divisors(code: &Code, ranges: &Ranges, id: LoopId) -> Vec<Condition> {
    let found = &ranges.graph.loops[id];
    let checks = code.find(found.node, |op| matches!(op, Op::Divide { .. }));
    let unsure = checks.into_iter().filter(|&it| ranges.may_fail(code, it));
    let values = unsure.filter_map(|it| ranges.graph.value_of(*code.op(it).operands().last()?));
    let testable = values.filter(|&it| inequalities::is_available(ranges, it, id));
    let positive = Interval::new(1, ranges.all.high / 2);
    testable.map(|it| Condition { terms: vec![(it, 1)], interval: positive }).collect()
}

/// Adds to a loop's test what else it takes to prove a check, such as `n + m <= 100`, which no
/// interval can express. Returns `false` if nothing would do.
fn strengthen(code: &mut Code, ranges: &Ranges, check: NodeId, id: LoopId, choice: NodeId) -> bool {
    let proof = |(cell, bounds)| inequalities::conditions(ranges, cell, bounds, id, Rigour::Proof);
    let mut guard = Guard::default();
    let is_possible = goal(code, ranges, check).and_then(proof).is_some_and(|it| guard.require(it));
    if is_possible && !guard.is_empty() {
        let (old, more) = (code.op(choice).operands()[0], guard.build(code, ranges, id));
        let both = code.at_node(old).if_else(old, more, 0);
        code.nodes[choice].op.operands_mut()[0] = both;
    }
    is_possible
}
