//! What an interpreter reports as it runs.

use crate::semantics::host::Halt;

/// Hears of each evaluation of a `Subject`: a definition, a statement or an expression.
pub trait Recorder<Subject> {
    /// Whether nothing is kept, so that an interpreter may skip steps whose result it knows.
    const IS_OFF: bool = false;

    /// An evaluation starts, within the latest one that has not ended. An error ends the run.
    fn enter(&mut self, subject: Subject) -> Result<(), Halt>;

    /// That evaluation ends. What has no value of its own gives 0.
    fn leave(&mut self, value: i64);

    /// That evaluation is stuck. It ends, as do all around it but the outermost, which may go on.
    fn fail(&mut self, reason: impl FnOnce() -> String);
}

/// The recorder of an ordinary run. It compiles to nothing.
pub struct NoRecorder;

impl<Subject> Recorder<Subject> for NoRecorder {
    const IS_OFF: bool = true;

    #[inline(always)]
    fn enter(&mut self, _: Subject) -> Result<(), Halt> {
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self, _: i64) {}

    #[inline(always)]
    fn fail(&mut self, _: impl FnOnce() -> String) {}
}

/// The tree of a run's evaluations, up to a limit on their number.
pub struct Trace<Subject> {
    /// Each comes before those within it.
    evaluations: Vec<Evaluation<Subject>>,
    open: Vec<usize>,
    limit: usize,
}

struct Evaluation<Subject> {
    subject: Subject,
    outcome: Outcome,
    /// The index after the last evaluation within it, once it has ended.
    end: Option<usize>,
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
        let is_cut = self.evaluations.len() >= self.limit;
        let outcome = if is_cut { Outcome::CutAfter(self.limit) } else { Outcome::Abandoned };
        self.open.push(self.evaluations.len());
        self.evaluations.push(Evaluation { subject, outcome, end: None });
        if is_cut { Err(Halt::Cut) } else { Ok(()) }
    }

    fn leave(&mut self, value: i64) {
        self.end(Outcome::Value(value));
    }

    fn fail(&mut self, reason: impl FnOnce() -> String) {
        self.end(Outcome::Stuck(reason().into()));
        while self.open.len() > 1 {
            self.end(Outcome::Abandoned);
        }
    }
}

impl<Subject> Trace<Subject> {
    fn end(&mut self, outcome: Outcome) {
        let end = Some(self.evaluations.len());
        let ended = &mut self.evaluations[self.open.pop().expect("an evaluation has started")];
        (ended.outcome, ended.end) = (outcome, end);
    }

    /// The index after the last evaluation within that at `index`.
    fn after(&self, index: usize) -> usize {
        self.evaluations[index].end.unwrap_or(self.evaluations.len())
    }
}

impl<Subject: Copy> Trace<Subject> {
    pub fn new(limit: usize) -> Trace<Subject> {
        Trace { evaluations: Vec::new(), open: Vec::new(), limit }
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
            next = self.after(next);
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
        self.trace.siblings(self.index + 1, self.trace.after(self.index))
    }

    pub(super) fn outcome(self) -> &'a Outcome {
        &self.trace.evaluations[self.index].outcome
    }
}
