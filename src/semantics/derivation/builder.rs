//! Builds a derivation as one does on paper: the left side of a judgment, then its premises, then
//! its right side.

use rustc_hash::FxHashMap;

use super::formula::{Formula, formula};
use super::proof::{Abbreviation, Derivation, Node, NodeId, Rule, Status};
use super::trace::{Outcome, Visit};
use crate::base::diagnostic::clip;
use crate::base::source::Span;

/// The reason why a run is stuck may quote the program at length, so it is cut to this width.
const MAX_REASON_WIDTH: usize = 100;

#[derive(Default)]
pub struct Builder {
    derivation: Derivation,
    /// The judgments that have no right side yet, outermost first.
    open: Vec<NodeId>,
    names_given: FxHashMap<&'static str, usize>,
}

/// The run got stuck or was cut, so the open judgments will have no proof.
pub struct Unfinished;

impl Builder {
    /// Starts a judgment, as a premise of the innermost open one. `left` ends with its arrow.
    pub fn open(&mut self, rule: Option<Rule>, span: Span, left: Formula) {
        let id = self.add(left, Status::Unfinished(rule), span);
        self.open.push(id);
    }

    /// Adds a premise that is not a judgment.
    pub fn require(&mut self, condition: Formula) {
        let span = self.innermost().span;
        self.add(condition, Status::Condition, span);
    }

    /// The value of the evaluation that the innermost judgment is about. If there is none, records
    /// why in that judgment.
    pub fn outcome<Event: Copy>(&mut self, visit: Visit<Event>) -> Result<i64, Unfinished> {
        match *visit.outcome() {
            Outcome::Value(value) => return Ok(value),
            Outcome::Abandoned => {}
            Outcome::Stuck(ref reason) => return Err(self.stuck(reason)),
            Outcome::CutAfter(limit) => {
                self.innermost().status = Status::Cut;
                self.derivation.cut_after = Some(limit);
            }
        }
        Err(Unfinished)
    }

    /// Records that no rule applies to the innermost judgment.
    pub fn stuck(&mut self, reason: &str) -> Unfinished {
        self.innermost().status = Status::Stuck(clip(reason.chars(), MAX_REASON_WIDTH));
        Unfinished
    }

    /// Proves the innermost judgment.
    pub fn close(&mut self, value: Option<i64>, right: &Formula) {
        let node = self.innermost();
        let Status::Unfinished(Some(rule)) = node.status else {
            unreachable!("an evaluation that finished has a rule");
        };
        node.formula = formula!("{} {right}", node.formula);
        node.status = Status::Proved(rule);
        node.value = value;
        self.open.pop();
    }

    /// Proves the open judgments above `depth`. Each has the next as its last premise, and shares
    /// its result.
    pub fn close_to(&mut self, depth: usize, value: Option<i64>, right: &Formula) {
        while self.depth() > depth {
            self.close(value, right);
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Gives up on the open judgments above `depth`.
    pub fn abandon(&mut self, depth: usize) {
        for id in self.open.drain(depth..) {
            let node = &mut self.derivation.nodes[id];
            node.formula = formula!("{} ?", node.formula);
        }
    }

    /// Adds `meaning` to the legend, and returns its name: `letter` with the next subscript.
    pub fn abbreviate(&mut self, letter: &'static str, meaning: Formula) -> Formula {
        let count = self.names_given.entry(letter).or_default();
        *count += 1;
        let name = Formula::subscripted(letter, *count);
        self.derivation.legend.push(Abbreviation { name: name.clone(), meaning });
        name
    }

    pub fn finish(mut self) -> Derivation {
        self.abandon(0);
        self.derivation
    }

    fn innermost(&mut self) -> &mut Node {
        &mut self.derivation.nodes[*self.open.last().expect("a judgment is open")]
    }

    fn add(&mut self, formula: Formula, status: Status, span: Span) -> NodeId {
        let Derivation { nodes, roots, .. } = &mut self.derivation;
        let id = nodes.len();
        self.open.last().map_or(roots, |&parent| &mut nodes[parent].premises).push(id);
        nodes.push(Node { formula, status, value: None, span, premises: Vec::new() });
        id
    }
}
