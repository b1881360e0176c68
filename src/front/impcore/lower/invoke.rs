//! A call passes on the depth that is left, and checks that there is some.

use super::{Lowering, Place, Target};
use crate::base::source::Span;
use crate::front::impcore::ast::{self, Author};
use crate::front::impcore::runtime_messages;
use crate::middle::core_tree::{Arithmetic, NodeId, OnOverflow, Op, Slot};

/// Each kind of caller has a local that holds its depth, if any of its calls needs that.
#[derive(Clone, Copy)]
pub enum Caller {
    TopLevel(Option<Slot>),
    /// A function of the program uses up one level of depth.
    Counted(Option<Slot>),
    Uncounted(Option<Slot>),
}

impl Lowering<'_> {
    pub fn target(&mut self, function: ast::FunctionId) -> Target {
        Target {
            function: self.function(function),
            takes_depth: self.depths.is_passed(function),
            is_checked: self.depths.is_checked(function),
        }
    }

    pub fn caller(&self, place: &Place) -> Caller {
        match place.function.map(|caller| self.program.syntax.functions[caller].author) {
            None => Caller::TopLevel(place.depth),
            Some(Author::Program) => Caller::Counted(place.depth),
            Some(Author::Basis) => Caller::Uncounted(place.depth),
        }
    }

    /// Builds a call. The check of the depth is part of the last argument, so it comes after the
    /// effects of the other arguments.
    pub fn invoke(
        &mut self,
        target: Target,
        mut arguments: Vec<NodeId>,
        caller: Caller,
        span: Span,
    ) -> NodeId {
        if target.takes_depth {
            let mut depth = self.depth_left(caller, span);
            let has_room = matches!(caller, Caller::TopLevel(_)) && !self.depths.allows_no_calls;
            if target.is_checked && !has_room {
                let message = self.code.text(runtime_messages::TOO_DEEP);
                depth = self.code.node(Op::Require(depth, message), span);
            }
            arguments.push(depth);
        }
        self.code.node(Op::Call(target.function, arguments.into()), span)
    }

    fn depth_left(&mut self, caller: Caller, span: Span) -> NodeId {
        let (Caller::TopLevel(slot) | Caller::Counted(slot) | Caller::Uncounted(slot)) = caller;
        let slot = slot.expect("a caller has the depth if its call needs it");
        let depth = self.code.node(Op::Load(slot), span);
        let Caller::Counted(_) = caller else { return depth };
        let operands = [depth, self.constant(1, span)];
        self.code.node(Op::Arithmetic(Arithmetic::Subtract, OnOverflow::Wrap, operands), span)
    }
}
