//! Loop invariants by induction: ranges that hold at the start of every iteration.
//!
//! It first supposes that no variable leaves the value that it starts with, and follows one iteration. An
//! end that the iteration oversteps is moved to where the iteration left the variable, or else given up. That
//! is repeated until an iteration keeps all the ends that remain.

use std::collections::BTreeMap;

use super::iteration::{Iteration, State};
use super::linear::{Atoms, Side};
use super::range::{Assumption, Assumptions, End, Range};
use crate::middle::analysis::effects::Effects;
use crate::middle::core_tree::{Code, Direction, NodeId, Op, Slot};

/// No check in the list can fail if all the assumptions hold as the loop starts.
pub struct Proof {
    pub needless_checks: Vec<NodeId>,
    pub assumptions: Assumptions,
    pub atoms: Atoms,
}

/// Each supposed end comes with what it takes to hold for the first iteration.
type Hypotheses = BTreeMap<(Slot, Side), End>;

/// `calls` are the effects of the loop's calls. The bounds of a `for` must have no side effects.
pub fn analyze(code: &Code, node: NodeId, calls: Effects) -> Proof {
    let own = Effects::of(code, node);
    let changing = own.writes.iter().filter(|&slot| !calls.writes.contains(slot));
    let mut known: State = changing.map(|slot| (slot, Range::default())).collect();
    let (atoms, ranges, proofs) = Default::default();
    let mut iteration = Iteration { code, own, calls, atoms, state: None, ranges, proofs };

    let ends = known.keys().flat_map(|&slot| Side::BOTH.map(|side| (slot, side)));
    let mut hypotheses: Hypotheses =
        ends.map(|end| (end, iteration.value_at_start(end.0))).collect();
    if let Op::For(variable, direction, [first, last, _]) = *code.op(node)
        && let Some(range) = known.get_mut(&variable)
    {
        hypotheses.retain(|&(slot, _), _| slot != variable);
        iteration.state = Some(State::new());
        let [first, last] = [first, last].map(|bound| iteration.evaluate(bound).as_exact());
        let (low, high) = if direction == Direction::Up { (first, last) } else { (last, first) };
        *range = Range { low, high };
    }
    loop {
        iteration.follow(node, &known, &hypotheses);
        if let Some(reasons) = iteration.confirm(&mut hypotheses) {
            return iteration.conclude(&reasons);
        }
    }
}

impl Iteration<'_> {
    /// Follows one iteration, up to the start of the next.
    fn follow(&mut self, node: NodeId, known: &State, hypotheses: &Hypotheses) {
        let mut state = known.clone();
        for (&(slot, side), end) in hypotheses {
            let mut end = end.clone();
            end.needs.insert(Assumption::Invariant(slot, side));
            *state.entry(slot).or_default().end_mut(side) = Some(end);
        }
        self.state = Some(state);
        self.proofs.clear();
        self.ranges.clear();
        match self.code.nodes[node].op {
            Op::While([condition, body]) => {
                self.evaluate(condition);
                self.learn(condition, true);
                self.evaluate(body);
            }
            Op::Repeat([body, condition]) => {
                self.evaluate(body);
                self.evaluate(condition);
                self.learn(condition, false);
            }
            Op::For(.., [_, _, body]) | Op::Loop(body) => drop(self.evaluate(body)),
            _ => unreachable!("the node is a loop"),
        }
    }

    /// If the iteration kept every hypothesis, gives all that each rests on. If not, revises the others.
    fn confirm(&mut self, hypotheses: &mut Hypotheses) -> Option<Reasons> {
        let state = self.state.take();
        let mut reasons = Reasons::new();
        let count = hypotheses.len();
        for ((slot, side), supposed) in std::mem::take(hypotheses) {
            let start = self.value_at_start(slot);
            // A loop that never gets to a second iteration keeps them all.
            let reached = state.as_ref().map_or(Some(&supposed), |state| state[&slot].end(side));
            let Some(reached) = reached else { continue };
            let is_free_of_start = |end: &End| {
                start.value.terms.keys().all(|atom| !end.value.terms.contains_key(atom))
            };
            // A margin such as the `step` of `i := i + step` is most likely not negative.
            let is_likely = |margin: &End| {
                is_free_of_start(margin) && margin.value.terms.values().all(|&it| it > 0)
            };
            let margin = side.margin(reached, &supposed).filter(is_likely);
            if let Some(needs) = margin.and_then(End::assume_not_negative) {
                reasons.insert((slot, side), needs);
                hypotheses.insert((slot, side), supposed);
            } else if supposed.value == start.value
                && is_free_of_start(reached)
                && let Some(needs) = side.margin(&start, reached).and_then(End::assume_not_negative)
            {
                let needs = needs.into_iter().filter(|it| !matches!(it, Assumption::Invariant(..)));
                hypotheses.insert(
                    (slot, side),
                    End { value: reached.value.clone(), needs: needs.collect() },
                );
            }
        }
        (reasons.len() == count).then_some(reasons)
    }

    /// Gathers the assumptions of the proofs, and those of the invariants that they use.
    fn conclude(self, reasons: &Reasons) -> Proof {
        let mut assumptions = Assumptions::new();
        let mut waiting: Vec<_> = self.proofs.values().flatten().collect();
        while let Some(assumption) = waiting.pop() {
            if assumptions.insert(assumption.clone())
                && let Assumption::Invariant(slot, side) = *assumption
            {
                waiting.extend(&reasons[&(slot, side)]);
            }
        }
        Proof { needless_checks: self.proofs.into_keys().collect(), assumptions, atoms: self.atoms }
    }
}

/// What it takes for each end to hold for every iteration.
type Reasons = BTreeMap<(Slot, Side), Assumptions>;
