//! Run-time errors, and where each is placed.

use super::Lowering;
use crate::base::source::Span;
use crate::middle::core_tree::{Failure, NodeId, Op, SiteId, Slot};

impl Lowering<'_> {
    /// The site of an error at `span`. Within a predefined function, that is the program's
    /// call of it.
    pub fn site(&mut self, span: Span) -> Option<SiteId> {
        if !self.shows_places {
            return None;
        }
        let syntax = &self.program.syntax;
        let name = self.body.map(|body| &syntax.names[syntax.functions[body.source].name.name]);
        self.body.and_then(|body| body.call).or_else(|| Some(self.code.site(span, name)))
    }

    pub fn failure(&mut self, message: &str, span: Span) -> Failure {
        let site = self.site(span);
        self.code.failure(message, site)
    }

    /// Builds code that runs `effects` and then fails.
    pub fn fail(&mut self, mut effects: Vec<NodeId>, message: &str, span: Span) -> NodeId {
        let failure = self.failure(message, span);
        let failure = self.code.node(Op::Fail(failure), span);
        if effects.is_empty() {
            return failure;
        }
        effects.push(failure);
        self.code.node(Op::Sequence(effects.into()), span)
    }

    /// Builds code that gives `value` if `slot` is true, and otherwise a run-time error.
    pub fn guarded(&mut self, slot: Slot, value: NodeId, message: &str, span: Span) -> NodeId {
        let failure = self.fail(Vec::new(), message, span);
        self.code.at(span).if_else(slot, value, failure)
    }
}
