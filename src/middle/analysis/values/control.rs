//! Branches and loops in the value graph: where paths part, and the phis where they meet.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::build::Builder;
use super::scope::{Key, Mark, Path};
use super::{CellId, Equation, Loop, LoopId, Origin};
use crate::middle::analysis::effects::{Effects, Variables};
use crate::middle::core_tree::{Choices, Direction, Interval, LabelId, NodeId, Op, Slot, Type};

impl Builder<'_> {
    pub fn conditional(&mut self, [condition, then, otherwise]: [NodeId; 3]) -> Option<CellId> {
        let condition = self.evaluate(condition)?;
        self.branch([(true, then), (false, otherwise)], |this, (holds, arm)| {
            this.assume(condition, holds)?;
            this.evaluate(arm)
        })
    }

    pub fn select(&mut self, operands: &[CellId]) -> Option<CellId> {
        self.branch([(true, operands[1]), (false, operands[2])], |this, (holds, chosen)| {
            this.assume(operands[0], holds).map(|()| chosen)
        })
    }

    pub fn switch(&mut self, choices: &Choices, operands: &[NodeId]) -> Option<CellId> {
        let (selector, arms) = (self.evaluate(operands[0])?, &operands[1..]);
        let mut labels = vec![Interval::EMPTY; arms.len()];
        choices.ranges.iter().for_each(|it| labels[it.arm] = labels[it.arm].join(it.values.into()));
        labels[arms.len() - 1] = self.code.values_of(Type::Integer);
        self.branch(arms.iter().zip(labels), |this, (&arm, labels)| {
            this.confine(selector, labels);
            this.evaluate(arm)
        })
    }

    /// Follows each of several ways from here, and goes on where they meet.
    fn branch<Way>(
        &mut self,
        ways: impl IntoIterator<Item = Way>,
        follow: impl Fn(&mut Self, Way) -> Option<CellId>,
    ) -> Option<CellId> {
        let start = self.scope.mark();
        let paths = ways.into_iter().filter_map(|way| {
            let result = follow(self, way).map(|result| self.scope.set(Key::Result, result));
            self.end_path(start, result)
        });
        let paths = paths.collect();
        self.merge(paths)?;
        self.scope.get(Key::Result).map(|result| self.latest(result))
    }

    pub fn block(&mut self, label: LabelId, body: NodeId) -> Option<CellId> {
        let start = self.scope.mark();
        self.blocks.insert(label, (start, Vec::new()));
        let end = self.evaluate(body);
        let (_, mut paths) = self.blocks.remove(&label).expect("it was put there");
        paths.extend(self.end_path(start, end));
        self.merge(paths).map(|()| self.constant(0))
    }

    pub fn leave(&mut self, label: LabelId) -> Option<CellId> {
        let (start, paths) = self.blocks.get_mut(&label).expect("a jump is within its block");
        paths.push(self.scope.path_since(*start));
        None
    }

    /// Goes back to `start`. Returns the path from there, if it has reached its `end`.
    fn end_path<T>(&mut self, start: Mark, end: Option<T>) -> Option<Path> {
        let path = end.map(|_| self.scope.path_since(start));
        self.scope.rewind(start);
        path
    }

    /// Takes one of these paths from here. `None` if there is none.
    fn merge(&mut self, paths: Vec<Path>) -> Option<()> {
        if let [only] = &paths[..] {
            only.iter().for_each(|(&key, &cell)| self.scope.set(key, cell));
            return Some(());
        }
        let mut merged = Vec::new();
        let keys = IndexSet::<_, FxBuildHasher>::from_iter(paths.iter().flat_map(Path::keys));
        for &key in keys {
            let at_end = |path: &Path| {
                let get = |key| path.get(&key).copied().or_else(|| self.scope.get(key));
                let cell = get(key)?;
                get(Key::Value(self.value(cell))).or(Some(cell))
            };
            // What only some of the paths have computed is forgotten.
            let Some(inputs) = Option::<Vec<_>>::from_iter(paths.iter().map(at_end)) else {
                continue;
            };
            let values = || inputs.iter().map(|&input| self.value(input));
            let common = values().next().filter(|&first| values().all(|it| it == first));
            match (key, common) {
                (Key::Value(value), _) if paths.iter().all(|path| path.contains_key(&key)) => {
                    merged.push((key, self.cell(value, Equation::Join(inputs))));
                }
                (Key::Value(_), _) => {}
                (_, Some(_)) => merged.push((key, inputs[0])),
                (_, None) => {
                    let phi = self.phi(inputs, &paths);
                    merged.extend([(key, phi), (Key::Value(self.value(phi)), phi)]);
                }
            }
        }
        merged.into_iter().for_each(|(key, cell)| self.scope.set(key, cell));
        (!paths.is_empty()).then_some(())
    }

    fn phi(&mut self, inputs: Vec<CellId>, paths: &[Path]) -> CellId {
        /// More paths than this are no condition, and would be costly to keep.
        const MAX_CHOICES: usize = 8;
        let value = self.number(Origin::Phi);
        let is_truth =
            |&it: &CellId| matches!(self.graph.origin(self.value(it)), Origin::Constant(0 | 1));
        if inputs.len() <= MAX_CHOICES && inputs.iter().any(is_truth) {
            self.choices.insert(value, inputs.iter().copied().zip(paths.iter().cloned()).collect());
        }
        self.cell(value, Equation::Join(inputs))
    }

    /// Any loop. `None` if only a jump or an error can end it.
    pub fn any_loop(&mut self, node: NodeId) -> Option<CellId> {
        let (op, own) = (self.code.op(node), Effects::of(self.code, node));
        let holder = |slot| (self.value(self.variable(slot)), (slot, self.variable(slot)));
        let found = Loop {
            node,
            function: self.function,
            parent: self.inside,
            holders: own.reads.iter().map(holder).collect(),
            last_outside: self.number(Origin::Unknown),
            carried: Vec::new(),
            count: None,
        };
        let id = self.graph.loops.alloc(found);
        let bounds = match *op {
            Op::For(_, _, [first, last, _]) => Some([self.evaluate(first)?, self.evaluate(last)?]),
            _ => None,
        };
        let heads = self.add_heads(id, &own.writes);

        let parent = self.inside.replace(id);
        let go_back = |this: &mut Self| {
            heads.iter().for_each(|&(slot, it)| this.flow(this.variable(slot), it))
        };
        let iterate = |this: &mut Self, body| this.evaluate(body).map(|_| go_back(this));
        let ends = match (op, bounds) {
            (&Op::For(variable, direction, [.., body]), Some(bounds)) => {
                self.count(variable, direction, bounds, |this| iterate(this, body))
            }
            (&Op::While([condition, body]), _) => {
                self.test(condition, true, |this| _ = iterate(this, body))
            }
            (&Op::Repeat([body, condition]), _) => {
                self.evaluate(body).and_then(|_| self.test(condition, false, go_back))
            }
            _ => iterate(self, op.operands()[0]).and(None),
        };
        self.inside = parent;
        ends.map(|()| self.constant(0))
    }

    /// Gives each variable that a loop changes a phi at its head, before the body is seen.
    fn add_heads(&mut self, id: LoopId, written: &Variables) -> Vec<(Slot, CellId)> {
        let calls = self.calls.effects_of_calls(self.code, self.graph.loops[id].node);
        let mut changed = IndexSet::<_, FxBuildHasher>::from_iter(written.iter());
        match calls.is_listed() {
            true => changed.extend(calls.writes.iter()),
            false => changed.extend(self.code.globals.iter().map(|it| Slot::Global(it.0))),
        }
        let mut heads = Vec::new();
        for slot in changed {
            match slot {
                Slot::Global(array) if self.code.globals[array].is_array() => self.renew(array),
                _ if self.scope.get(Key::Variable(slot)).is_none() => {}
                _ => {
                    let head =
                        self.compute(Origin::Phi, Equation::Carried(id, vec![self.variable(slot)]));
                    self.scope.set(Key::Variable(slot), head);
                    self.graph.loops[id].carried.push((slot, self.graph.cells[head].value));
                    heads.push((slot, head));
                }
            }
        }
        heads
    }

    /// Follows the `rest` of an iteration where the condition is so, and goes on where it is not.
    fn test(&mut self, condition: NodeId, holds: bool, rest: impl FnOnce(&mut Self)) -> Option<()> {
        let condition = self.evaluate(condition)?;
        let test = self.scope.mark();
        if self.assume(condition, holds).is_some() {
            rest(self);
        }
        self.scope.rewind(test);
        self.assume(condition, !holds)
    }

    /// A `for`. The `body` gives `None` if it never gets to its end.
    fn count(
        &mut self,
        variable: Slot,
        direction: Direction,
        [first, last]: [CellId; 2],
        body: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let up_to = direction.up_to();
        let head = self.scope.mark();
        self.relate(first, up_to, last);
        let count = self.any(Type::Integer);
        self.relate(first, up_to, count);
        self.relate(count, up_to, last);
        self.assign(variable, self.latest(count));
        self.graph.loops[self.inside.expect("this is a loop")].count = Some(self.latest(count));
        let survivors = body(self).map(|()| self.latest(count));
        self.scope.rewind(head);

        // After the loop, either it has had no iteration, or one has got through with `last` as its
        // count. So `for i := 1 to n do a[i] := 0` leaves `n` within the array.
        let [first, last] = [first, last].map(|it| self.latest(it));
        let value = self.value(last);
        let mut cell = |equation| self.cell(value, equation);
        let mut ways = vec![cell(Equation::Tested(up_to.swapped().negated(), [last, first]))];
        ways.extend(survivors.map(|it| cell(Equation::AnyOf(vec![it]))));
        let either = cell(Equation::Join(ways));
        self.refine(last, Equation::Both([last, either]));
        Some(())
    }
}
