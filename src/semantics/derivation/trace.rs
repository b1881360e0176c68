//! What an interpreter reports as it runs.

use crate::semantics::host::Halt;

/// Hears of each evaluation of a `Event`: a definition, a statement or an expression.
pub trait Recorder<Event> {
    /// Whether nothing is kept, so that an interpreter may skip steps whose result it knows.
    const IS_OFF: bool = false;

    /// An evaluation starts, within the latest one that has not ended. An error ends the run.
    fn enter(&mut self, event: Event) -> Result<(), Halt>;

    /// That evaluation ends. What has no value of its own gives 0.
    fn leave(&mut self, value: i64);

    /// That evaluation is stuck. It ends, as do all around it but the outermost, which may go on.
    fn fail(&mut self, reason: impl FnOnce() -> String);
}

/// The recorder of an ordinary run. It compiles to nothing.
pub struct NoRecorder;

impl<Event> Recorder<Event> for NoRecorder {
    const IS_OFF: bool = true;

    fn enter(&mut self, _: Event) -> Result<(), Halt> {
        Ok(())
    }

    fn leave(&mut self, _: i64) {}

    fn fail(&mut self, _: impl FnOnce() -> String) {}
}

/// The tree of a run's evaluations, up to a limit on their number.
pub struct Trace<Event> {
    /// Each comes before those within it.
    evaluations: Vec<Evaluation<Event>>,
    roots: Vec<usize>,
    /// These evaluations have not ended yet. The innermost is last.
    open: Vec<usize>,
    limit: usize,
}

struct Evaluation<Event> {
    event: Event,
    outcome: Outcome,
    /// These are the indices of the evaluations directly within it.
    premises: Vec<usize>,
}

pub(super) enum Outcome {
    Value(i64),
    /// An evaluation within it did not finish.
    Abandoned,
    Stuck(Box<str>),
    CutAfter(usize),
}

/// One evaluation in a trace.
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

    /// Every evaluation, in the order in which they began.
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

    /// The evaluations directly within this one.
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
