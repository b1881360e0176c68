//! Traces: the evaluations that an interpreter reports as it runs, kept as a tree.

use crate::semantics::host::Halt;

/// An observer of evaluations. The `Event` names the definition, statement or expression.
pub trait Recorder<Event> {
    /// Whether nothing is recorded. An interpreter may then skip steps whose result it knows.
    const IS_OFF: bool = false;

    /// Starts an evaluation within the innermost one that is still open. An error ends the run.
    fn enter(&mut self, event: Event) -> Result<(), Halt>;

    /// Ends the innermost evaluation. A statement, which has no value, passes 0.
    fn leave(&mut self, value: i64);

    /// Ends the innermost evaluation as stuck, and abandons those around it. Only the outermost
    /// stays open, since it may be a test that expects the error.
    fn fail(&mut self, reason: impl FnOnce() -> String);
}

/// The recorder of an ordinary run. It does nothing, so its calls are optimized away.
pub struct NoRecorder;

impl<Event> Recorder<Event> for NoRecorder {
    const IS_OFF: bool = true;

    #[inline]
    fn enter(&mut self, _: Event) -> Result<(), Halt> {
        Ok(())
    }

    #[inline]
    fn leave(&mut self, _: i64) {}

    fn fail(&mut self, _: impl FnOnce() -> String) {}
}

/// The tree of a run's evaluations, up to a limit on their number.
pub struct Trace<Event> {
    /// In preorder.
    evaluations: Vec<Evaluation<Event>>,
    roots: Vec<usize>,
    /// Evaluations that have not ended, innermost last.
    open: Vec<usize>,
    limit: usize,
}

struct Evaluation<Event> {
    event: Event,
    outcome: Outcome,
    /// The indices of the evaluations directly within it.
    premises: Vec<usize>,
}

pub(super) enum Outcome {
    Value(i64),
    /// An evaluation within it did not finish.
    Abandoned,
    Stuck(Box<str>),
    CutAfter(usize),
}

/// A reference to one evaluation in a trace.
#[derive(Clone, Copy)]
pub struct Visit<'a, Event> {
    trace: &'a Trace<Event>,
    index: usize,
}

impl<Event> Recorder<Event> for Trace<Event> {
    fn enter(&mut self, event: Event) -> Result<(), Halt> {
        let is_cut = self.evaluations.len() >= self.limit;
        let outcome = if is_cut { Outcome::CutAfter(self.limit) } else { Outcome::Abandoned };
        let index = self.evaluations.len();
        match self.open.last() {
            Some(&parent) => self.evaluations[parent].premises.push(index),
            None => self.roots.push(index),
        }
        self.open.push(index);
        self.evaluations.push(Evaluation { event, outcome, premises: Vec::new() });
        if is_cut { Err(Halt::Cut) } else { Ok(()) }
    }

    fn leave(&mut self, value: i64) {
        let index = self.open.pop().expect("an evaluation has started");
        self.evaluations[index].outcome = Outcome::Value(value);
    }

    fn fail(&mut self, reason: impl FnOnce() -> String) {
        let index = self.open.pop().expect("an evaluation has started");
        self.evaluations[index].outcome = Outcome::Stuck(reason().into());
        self.open.truncate(1);
    }
}

impl<Event: Copy> Trace<Event> {
    pub fn new(limit: usize) -> Trace<Event> {
        Trace { evaluations: Vec::new(), roots: Vec::new(), open: Vec::new(), limit }
    }

    pub fn roots(&self) -> impl Iterator<Item = Visit<'_, Event>> {
        self.roots.iter().map(|&index| Visit { trace: self, index })
    }

    pub fn visits(&self) -> impl Iterator<Item = Visit<'_, Event>> {
        (0..self.evaluations.len()).map(|index| Visit { trace: self, index })
    }
}

impl<'a, Event: Copy> Visit<'a, Event> {
    pub fn event(self) -> Event {
        self.trace.evaluations[self.index].event
    }

    pub fn value(self) -> Option<i64> {
        match *self.outcome() {
            Outcome::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn premises(self) -> impl Iterator<Item = Visit<'a, Event>> {
        self.trace.evaluations[self.index]
            .premises
            .iter()
            .map(move |&index| Visit { index, ..self })
    }

    pub(super) fn outcome(self) -> &'a Outcome {
        &self.trace.evaluations[self.index].outcome
    }
}
