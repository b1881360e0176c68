//! The pass manager: runs passes, keeps analyses for as long as they hold, and logs for the views.

use std::rc::Rc;

use la_arena::ArenaMap;

use super::Pass;
use crate::base::source::Span;
use crate::middle::analysis::call_graph::CallGraph;
use crate::middle::analysis::frequency::{self, Frequency};
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::Callers;
use crate::middle::core_tree::{Code, Entry, FunctionId, NodeId, Printer, Program};

/// What a pass works with.
pub struct Context<'a> {
    pub code: &'a mut Code,
    pub entry: &'a Entry,
    pub callers: Callers,
    calls: Option<Rc<CallGraph>>,
    ranges: Option<Rc<Ranges>>,
    /// Whether the running pass has left every node with the value that it had.
    keeps_analyses: bool,
    pass: &'static str,
    log: Option<&'a mut Log>,
}

/// What the passes did, for those who want to see it.
#[derive(Default)]
pub struct Log {
    pub remarks: Vec<Remark>,
    /// The printed tree as it was lowered.
    pub start: String,
    /// The name of each pass that changed it, with the result.
    pub steps: Vec<(&'static str, String)>,
}

pub struct Remark {
    pub pass: &'static str,
    pub outcome: Outcome,
    pub function: Option<FunctionId>,
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Passed,
    Missed,
}

impl<'a> Context<'a> {
    pub fn new(
        Program { code, entry }: &'a mut Program,
        callers: Callers,
        mut log: Option<&'a mut Log>,
    ) -> Self {
        if let Some(log) = &mut log {
            log.start = Printer::whole(code, entry);
        }
        let (calls, ranges, keeps_analyses, pass) = Default::default();
        Context { code, entry, callers, calls, ranges, keeps_analyses, pass, log }
    }

    /// Returns whether the pass changed the program.
    pub fn run(&mut self, pass: &Pass) -> bool {
        (self.pass, self.keeps_analyses) = (pass.name, false);
        let has_changed = (pass.run)(self);
        self.code.verify_after(pass.name);
        if has_changed && !self.keeps_analyses {
            self.forget_analyses();
        }
        if let Some(log) = self.log.as_mut().filter(|_| has_changed) {
            log.steps.push((pass.name, Printer::whole(self.code, self.entry)));
        }
        has_changed
    }

    pub fn calls(&mut self) -> Rc<CallGraph> {
        self.calls.get_or_insert_with(|| CallGraph::of(self.code).into()).clone()
    }

    pub fn ranges(&mut self) -> Rc<Ranges> {
        let calls = self.calls();
        let analyze = || Ranges::of(self.code, self.entry, &calls, self.callers).into();
        self.ranges.get_or_insert_with(analyze).clone()
    }

    pub fn frequencies(&mut self) -> ArenaMap<FunctionId, Frequency> {
        frequency::of_functions(&self.calls(), self.entry.function())
    }

    /// For a pass that needs analyses of what it has done so far.
    pub fn forget_analyses(&mut self) {
        (self.calls, self.ranges) = (None, None);
    }

    /// For a pass that moves no node, and adds none that computes anything.
    pub fn keep_analyses(&mut self) {
        self.keeps_analyses = true;
    }

    /// Whether anyone will read the remarks.
    pub fn is_watched(&self) -> bool {
        self.log.is_some()
    }

    /// Says what the pass has done to a node.
    pub fn passed(&mut self, function: FunctionId, node: NodeId, message: impl Into<String>) {
        self.remark(Outcome::Passed, Some(function), self.code.nodes[node].span, message.into());
    }

    pub fn remark(
        &mut self,
        outcome: Outcome,
        function: Option<FunctionId>,
        span: Span,
        message: String,
    ) {
        if let Some(log) = &mut self.log {
            log.remarks.push(Remark { pass: self.pass, outcome, function, span, message });
        }
    }
}
