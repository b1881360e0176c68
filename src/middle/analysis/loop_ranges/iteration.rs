//! Abstract interpretation of one iteration: computes with ranges where the program has values.

use std::collections::BTreeMap;

use super::linear::{Atom, Atoms, Side};
use super::range::{Assumptions, End, Range};
use crate::middle::analysis::effects::Effects;
use crate::middle::core_tree::{
    Arithmetic, Bounds, Code, Comparison, Division, GlobalId, Logic, NodeId, Op, Slot, Type,
};

/// The ranges of the variables that the loop changes, at one point of it.
pub type State = BTreeMap<Slot, Range>;

pub struct Iteration<'a> {
    pub code: &'a Code,
    /// What the loop does itself, and what its calls do.
    pub own: Effects,
    pub calls: Effects,
    pub atoms: Atoms,
    /// `None` after a jump or an error.
    pub state: Option<State>,
    /// The range of each node that was reached.
    pub ranges: BTreeMap<NodeId, Range>,
    /// The checks that cannot fail, each with what that assumes.
    pub proofs: BTreeMap<NodeId, Assumptions>,
}

impl Iteration<'_> {
    pub fn evaluate(&mut self, node: NodeId) -> Range {
        let range =
            self.state.is_some().then(|| self.operation(node)).flatten().unwrap_or_default();
        self.ranges.insert(node, range.clone());
        range
    }

    fn operation(&mut self, node: NodeId) -> Option<Range> {
        let code = self.code;
        let op = &code.nodes[node].op;
        if let Op::If(_) | Op::Switch(..) = op {
            self.branch(node);
            return None;
        }
        let operands: Vec<_> = op.operands().iter().map(|&it| self.evaluate(it)).collect();
        match (op, &operands[..]) {
            (&Op::Constant(value), _) => Some(Range::between([value; 2])),
            (&Op::Load(slot), _) => self.load(slot),
            (&Op::Store(slot, _), [value]) => {
                *self.state.as_mut()?.get_mut(&slot)? = value.clone();
                Some(value.clone())
            }
            (&Op::LoadElement(array, _), indices) => {
                self.unchanging_element(array, indices).or_else(|| self.any_element(array))
            }
            (Op::Arithmetic(Arithmetic::Add, ..), [left, right]) => left.add(right),
            (Op::Arithmetic(Arithmetic::Subtract, ..), [left, right]) => left.subtract(right),
            (Op::Arithmetic(Arithmetic::Multiply, ..), [left, right]) => {
                left.multiply(right, &mut self.atoms)
            }
            (Op::Divide { result: Division::Quotient, .. }, [left, right]) => {
                left.divide(right, &mut self.atoms)
            }
            (Op::Divide { result: Division::Remainder, .. }, [left, right]) => {
                left.remainder(right)
            }
            (&Op::Within { bounds, .. }, [value]) => Some(self.check(node, value, bounds)),
            (Op::Leave(_) | Op::Fail(_), _) => {
                self.state = None;
                None
            }
            _ => None,
        }
    }

    fn load(&mut self, slot: Slot) -> Option<Range> {
        if self.calls.writes.contains(slot) {
            return None;
        }
        let changing = self.state.as_ref()?.get(&slot).cloned();
        Some(changing.unwrap_or_else(|| Range::exactly(self.value_at_start(slot))))
    }

    pub fn value_at_start(&mut self, slot: Slot) -> End {
        End::atom(&mut self.atoms, Atom::Variable(slot), Assumptions::new())
    }

    /// The guard may read an element that stays the same, once it has tested the indices.
    fn unchanging_element(&mut self, array: GlobalId, indices: &[Range]) -> Option<Range> {
        if [&self.own, &self.calls].iter().any(|it| it.writes.contains(Slot::Global(array))) {
            return None;
        }
        let (mut values, mut needs) = (Vec::new(), Assumptions::new());
        for (index, &bounds) in indices.iter().zip(&self.code.globals[array].dimensions) {
            values.push(index.as_exact()?.value);
            needs.extend(index.assume_within(bounds)?);
        }
        Some(Range::exactly(End::atom(&mut self.atoms, Atom::Element(array, values), needs)))
    }

    fn any_element(&self, array: GlobalId) -> Option<Range> {
        let count = match self.code.globals[array].ty {
            Type::Integer => return None,
            Type::Boolean => 2,
            Type::Character => 256,
            Type::Enumeration(id) => self.code.enumerations[id].values.len() as i64,
        };
        Some(Range::between([0, count - 1]))
    }

    /// Tries to prove a check. One that has to stay still tells what was unknown about its operand.
    fn check(&mut self, check: NodeId, value: &Range, bounds: Bounds) -> Range {
        if let Some(needs) = value.assume_within(bounds) {
            self.proofs.insert(check, needs);
            return value.clone();
        }
        let operand = self.code.nodes[check].op.operands()[0];
        let checked = Range::between(bounds);
        for side in Side::BOTH.into_iter().filter(|&side| value.end(side).is_none()) {
            self.narrow(operand, side, checked.end(side).cloned());
        }
        checked
    }

    /// Follows each way through an `if` or a `switch`, and joins the states in which they end.
    fn branch(&mut self, node: NodeId) {
        let op = &self.code.nodes[node].op;
        let (&selector, arms) = op.operands().split_first().expect("it has a selector");
        self.evaluate(selector);
        let Some(before) = self.state.clone() else { return };
        let mut ends = Vec::new();
        for (index, &arm) in arms.iter().enumerate() {
            self.state = Some(before.clone());
            if let Op::If(_) = op {
                self.learn(selector, index == 0);
            }
            self.evaluate(arm);
            ends.extend(self.state.take());
        }
        let written = Effects::of(self.code, node).writes;
        self.state = ends.into_iter().reduce(|one, other| {
            let join = |(slot, range): (Slot, Range)| match written.contains(slot) {
                true => (slot, range.join(&other[&slot], &mut self.atoms)),
                false => (slot, before[&slot].clone()),
            };
            one.into_iter().map(join).collect()
        });
    }

    /// Narrows the variables in a condition that has just been evaluated, now that its result is known.
    pub fn learn(&mut self, condition: NodeId, holds: bool) {
        let code = self.code;
        // After a store, a variable may no longer have the value that was tested.
        if code.contains(condition, |op| matches!(op, Op::Store(..))) {
            return;
        }
        match code.nodes[condition].op {
            Op::Logic(logic, operands) if holds == matches!(logic, Logic::And | Logic::BitAnd) => {
                operands.into_iter().for_each(|operand| self.learn(operand, holds))
            }
            Op::Not(operand) => self.learn(operand, !holds),
            Op::Compare(comparison, [left, right]) => {
                match if holds { comparison } else { comparison.negated() } {
                    Comparison::Less => self.order(left, right, 1),
                    Comparison::LessOrEqual => self.order(left, right, 0),
                    Comparison::Greater => self.order(right, left, 1),
                    Comparison::GreaterOrEqual => self.order(right, left, 0),
                    Comparison::NotEqual => self.exclude(left, right),
                    Comparison::Equal => {}
                }
            }
            _ => {}
        }
    }

    /// Notes that `lesser + gap <= greater`.
    fn order(&mut self, lesser: NodeId, greater: NodeId, gap: i64) {
        for (node, side, other) in [(lesser, Side::High, greater), (greater, Side::Low, lesser)] {
            let end = self.end_of(other, side).and_then(|end| end.shifted(gap * side.inward()));
            self.narrow(node, side, end);
        }
    }

    /// Notes that `node` differs from `excluded`. That tells something if it is an end of the range.
    fn exclude(&mut self, node: NodeId, excluded: NodeId) {
        let Some(excluded) = self.ranges.get(&excluded).and_then(Range::as_exact) else { return };
        for side in Side::BOTH {
            if let Some(end) = self.end_of(node, side).filter(|end| end.value == excluded.value) {
                let end = End { needs: &end.needs | &excluded.needs, ..end };
                self.narrow(node, side, end.shifted(side.inward()));
            }
        }
    }

    /// Notes a new end of the value of `node`, and so of a variable in it.
    fn narrow(&mut self, node: NodeId, side: Side, end: Option<End>) -> Option<()> {
        let mut end = end?;
        match self.code.nodes[node].op {
            Op::Load(slot) => {
                let known = self.state.as_mut()?.get_mut(&slot)?.end_mut(side);
                // If the two cannot be compared, the program's own test is likely to be the tighter.
                let margin = known.as_ref().and_then(|known| side.margin(&end, known));
                if margin.and_then(|it| it.value.as_constant()).is_none_or(|margin| margin > 0) {
                    *known = Some(end);
                }
            }
            Op::Arithmetic(
                operator @ (Arithmetic::Add | Arithmetic::Subtract),
                _,
                [left, right],
            ) => {
                // The operation has a range only if it does not wrap, and then it can be undone.
                end.needs.extend(self.end_of(node, side)?.needs);
                if operator == Arithmetic::Add {
                    for (part, rest) in [(left, right), (right, left)] {
                        self.narrow(part, side, end.plus(-1, &self.end_of(rest, side.opposite())?));
                    }
                } else {
                    self.narrow(left, side, end.plus(1, &self.end_of(right, side)?));
                }
            }
            _ => {}
        }
        Some(())
    }

    fn end_of(&self, node: NodeId, side: Side) -> Option<End> {
        self.ranges.get(&node)?.end(side).cloned()
    }
}
