//! This module finds ranges that hold at the start of every turn of a loop, by induction.
//!
//! It first supposes that no variable leaves the value that it starts with, and follows one turn. An
//! end that the turn oversteps is moved to where the turn left the variable, or else given up. That
//! is repeated until a turn keeps all the ends that remain.

use std::collections::BTreeMap;

use super::linear::{Atoms, Side};
use super::range::{Assumption, Assumptions, End, Range};
use super::turn::{State, Turn};
use crate::middle::core_tree::{Code, Counting, NodeId, Op, Slot};
use crate::middle::effects::Effects;

/// No check in the list can fail if all the assumptions hold as the loop starts.
pub struct Proof {
    pub needless_checks: Vec<NodeId>,
    pub assumptions: Assumptions,
    pub atoms: Atoms,
}

/// Each supposed end comes with what it takes to hold for the first turn.
type Hypotheses = BTreeMap<(Slot, Side), End>;

pub fn analyze(code: &Code, node: NodeId) -> Option<Proof> {
    let (own, calls) = (Effects::of(code, node), Effects::of_calls(code, node)?);
    let changing = own.written.iter().filter(|slot| !calls.written.contains(*slot));
    let mut known: State = changing.map(|&slot| (slot, Range::default())).collect();
    let (atoms, ranges, proofs) = Default::default();
    let mut turn = Turn { code, own, calls, atoms, state: None, ranges, proofs };

    let ends = known.keys().flat_map(|&slot| Side::BOTH.map(|side| (slot, side)));
    let mut hypotheses: Hypotheses = ends.map(|end| (end, turn.value_at_start(end.0))).collect();
    if let Some(&counting) = code.counting_loops.get(&node) {
        let (counter, range) = turn.counter(counting);
        hypotheses.retain(|&(slot, _), _| slot != counter);
        known.insert(counter, range);
    }
    loop {
        turn.follow(node, &known, &hypotheses);
        if let Some(reasons) = turn.confirm(&mut hypotheses) {
            return Some(turn.conclude(&reasons));
        }
    }
}

impl Turn<'_> {
    /// Gives the variable with which a loop counts, and its range.
    fn counter(&mut self, Counting { first, last, counts_up }: Counting) -> (Slot, Range) {
        let stores = [first, last].map(|store| match self.code.nodes[store].op {
            Op::Store(slot, value) => (slot, value),
            _ => unreachable!("a counting loop starts with stores"),
        });
        // An expression says more than the variable that holds it, if it still has the same value.
        let has_effect = |op: &Op| matches!(op, Op::Store(..) | Op::Call(..));
        let are_pure = stores.iter().all(|&(_, value)| !self.code.contains(value, has_effect));
        let [first, last] = stores.map(|(slot, value)| {
            self.state = Some(State::new());
            let exact = are_pure.then(|| self.evaluate(value).as_exact()).flatten();
            Some(exact.unwrap_or_else(|| self.value_at_start(slot)))
        });
        let (low, high) = if counts_up { (first, last) } else { (last, first) };
        (stores[0].0, Range { low, high })
    }

    /// Follows one turn, up to the start of the next.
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
            _ => unreachable!("the node is a loop"),
        }
    }

    /// If the turn kept every hypothesis, gives all that each rests on. If not, revises the others.
    fn confirm(&mut self, hypotheses: &mut Hypotheses) -> Option<Reasons> {
        let state = self.state.take();
        let mut reasons = Reasons::new();
        let count = hypotheses.len();
        for ((slot, side), supposed) in std::mem::take(hypotheses) {
            let start = self.value_at_start(slot);
            // A loop that never gets to a second turn keeps them all.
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

/// This says what it takes for each end to hold for every turn.
type Reasons = BTreeMap<(Slot, Side), Assumptions>;
