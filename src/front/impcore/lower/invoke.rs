//! A call passes on the depth that is left, and checks that there is some.

use super::{Lowering, Place, Target};
use crate::base::source::Span;
use crate::front::impcore::ast::{self, Author};
use crate::front::impcore::runtime_messages;
use crate::middle::core_tree::{Arithmetic, NodeId, OnOverflow, Op};

impl Lowering<'_> {
    pub fn target(&mut self, function: ast::FunctionId) -> Target {
        Target {
            function: self.function(function),
            takes_depth: self.depths.is_passed(function),
            is_checked: self.depths.is_checked(function),
        }
    }

    /// Gives the target of the call at `span`. A predefined function is copied for each call, so
    /// that its errors can be placed there. It is always inlined, so the copies cost no more code.
    pub fn target_of_call(
        &mut self,
        function: ast::FunctionId,
        span: Span,
        place: &Place,
    ) -> Target {
        if self.program.syntax.functions[function].author == Author::Program || !self.shows_places {
            return self.target(function);
        }
        let call = self.site(span, place);
        let takes_depth = self.depths.is_passed(function);
        Target { function: self.declare(function, call), takes_depth, is_checked: false }
    }

    /// Builds a call. The check of the depth is part of the last argument, so it comes after the
    /// effects of the other arguments.
    pub fn invoke(
        &mut self,
        target: Target,
        mut arguments: Vec<NodeId>,
        span: Span,
        place: &Place,
    ) -> NodeId {
        if target.takes_depth {
            let mut depth = self.depth_left(span, place);
            let has_room = place.body.is_none() && !self.depths.allows_no_calls;
            if target.is_checked && !has_room {
                let failure = self.failure(runtime_messages::TOO_DEEP, span, place);
                depth = self.code.node(Op::Require(depth, failure), span);
            }
            arguments.push(depth);
        }
        self.code.node(Op::Call(target.function, arguments.into()), span)
    }

    /// Only a function of the program uses up a level of depth.
    fn depth_left(&mut self, span: Span, place: &Place) -> NodeId {
        let slot = place.depth.expect("a caller has the depth if its call needs it");
        let depth = self.code.node(Op::Load(slot), span);
        let author = place.body.map(|body| self.program.syntax.functions[body.source].author);
        if author != Some(Author::Program) {
            return depth;
        }
        let operands = [depth, self.constant(1, span)];
        self.code.node(Op::Arithmetic(Arithmetic::Subtract, OnOverflow::Wrap, operands), span)
    }
}
