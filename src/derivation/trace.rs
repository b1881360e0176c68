//! What an interpreter reports as it runs.

use crate::host::Halt;

/// Hears of each evaluation of a `Subject`: a definition, a statement or an expression.
pub trait Recorder<Subject> {
    /// An evaluation starts, within the latest one that has not ended. An error ends the run.
    fn enter(&mut self, subject: Subject) -> Result<(), Halt>;

    /// That evaluation ends, with no value if it failed. What has no value of its own gives 0.
    fn leave(&mut self, value: Option<i64>);

    /// Says why the latest failure began.
    fn explain(&mut self, reason: impl FnOnce() -> String);
}

/// The recorder of an ordinary run. It compiles to nothing.
pub struct Off;

impl<Subject> Recorder<Subject> for Off {
    #[inline(always)]
    fn enter(&mut self, _: Subject) -> Result<(), Halt> {
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self, _: Option<i64>) {}

    #[inline(always)]
    fn explain(&mut self, _: impl FnOnce() -> String) {}
}

/// The tree of a run's evaluations, up to a limit on their number.
pub struct Trace<Subject> {
    /// Each comes before those within it.
    evaluations: Vec<Evaluation<Subject>>,
    open: Vec<usize>,
    /// Where a failure began that has yet to be explained.
    culprit: Option<usize>,
    limit: usize,
}

struct Evaluation<Subject> {
    subject: Subject,
    outcome: Outcome,
    /// The index after the last evaluation within it.
    end: usize,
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
pub struct Visit<'a, Subject> {
    trace: &'a Trace<Subject>,
    index: usize,
}

impl<Subject> Recorder<Subject> for Trace<Subject> {
    fn enter(&mut self, subject: Subject) -> Result<(), Halt> {
        let index = self.evaluations.len();
        let is_cut = index >= self.limit;
        let outcome = if is_cut { Outcome::CutAfter(self.limit) } else { Outcome::Abandoned };
        self.evaluations.push(Evaluation { subject, outcome, end: index + 1 });
        if is_cut {
            self.culprit = Some(index);
            return Err(Halt::Cut);
        }
        self.open.push(index);
        Ok(())
    }

    fn leave(&mut self, value: Option<i64>) {
        let index = self.open.pop().expect("each evaluation is entered before it is left");
        self.evaluations[index].end = self.evaluations.len();
        match value {
            Some(value) => self.evaluations[index].outcome = Outcome::Value(value),
            None => self.culprit = self.culprit.or(Some(index)),
        }
    }

    fn explain(&mut self, reason: impl FnOnce() -> String) {
        let culprit = self.culprit.take().expect("only failures are explained");
        self.evaluations[culprit].outcome = Outcome::Stuck(reason().into());
    }
}

impl<Subject: Copy> Trace<Subject> {
    pub fn new(limit: usize) -> Trace<Subject> {
        Trace { evaluations: Vec::new(), open: Vec::new(), culprit: None, limit }
    }

    pub fn roots(&self) -> impl Iterator<Item = Visit<'_, Subject>> {
        self.siblings(0, self.evaluations.len())
    }

    /// Every evaluation, in the order in which they began.
    pub fn visits(&self) -> impl Iterator<Item = Visit<'_, Subject>> {
        (0..self.evaluations.len()).map(|index| Visit { trace: self, index })
    }

    fn siblings(&self, mut next: usize, end: usize) -> impl Iterator<Item = Visit<'_, Subject>> {
        std::iter::from_fn(move || {
            let visit = (next < end).then_some(Visit { trace: self, index: next })?;
            next = self.evaluations[next].end;
            Some(visit)
        })
    }
}

impl<'a, Subject: Copy> Visit<'a, Subject> {
    pub fn subject(self) -> Subject {
        self.trace.evaluations[self.index].subject
    }

    pub fn value(self) -> Option<i64> {
        match *self.outcome() {
            Outcome::Value(value) => Some(value),
            _ => None,
        }
    }

    /// The evaluations directly within this one.
    pub fn premises(self) -> impl Iterator<Item = Visit<'a, Subject>> {
        self.trace.siblings(self.index + 1, self.trace.evaluations[self.index].end)
    }

    pub(super) fn outcome(self) -> &'a Outcome {
        &self.trace.evaluations[self.index].outcome
    }
}
