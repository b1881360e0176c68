//! A call whose function is known becomes one operation, a direct call, or an error.

use super::Lowering;
use crate::base::source::Span;
use crate::front::common::names::Name;
use crate::front::impcore::ast::{Author, ExprId, ExprKind, FunctionId};
use crate::front::impcore::basis::{Callee, MAX_CHARACTER_CODE, Operator, Predefined, Printer};
use crate::front::impcore::binding::Resolution;
use crate::front::impcore::{Program, runtime_messages};
use crate::middle::core_tree::{
    self, Arithmetic, Comparison, Division, Format, Logic, NodeId, OnOverflow, Op,
};

impl Lowering<'_> {
    pub fn call(&mut self, call: ExprId, name: Name) -> NodeId {
        let syntax = &self.program.syntax;
        match self.program.bindings.function(name, self.period) {
            Resolution::Undefined => {
                let message = runtime_messages::unbound(syntax, call);
                self.fail(Vec::new(), &message, syntax.expressions[call].span)
            }
            Resolution::Fixed(callee) => {
                let arguments = self.operands(call);
                self.apply(call, callee, arguments)
            }
            Resolution::Changing => self.dispatch(call, name),
        }
    }

    pub fn apply(&mut self, call: ExprId, callee: Callee, arguments: Vec<NodeId>) -> NodeId {
        let syntax = &self.program.syntax;
        let span = syntax.expressions[call].span;
        let arity = callee.arity(syntax);
        if arguments.len() != arity {
            let message = runtime_messages::wrong_count(syntax, call, arity);
            return self.fail(arguments, &message, span);
        }
        let op = match callee {
            Callee::Operator(operator) => {
                self.operator(call, operator, [arguments[0], arguments[1]], span)
            }
            Callee::Printer(printer) => self.print(printer, arguments[0], span),
            Callee::Function(function) => match self.as_original(function) {
                Some(predefined) => self.predefined(function, predefined, &arguments, span),
                None if syntax.functions[function].author == Author::Program => {
                    let callee = self.function(function);
                    return self.counted_call(callee, arguments, span);
                }
                // Each call has its own copy of a predefined function, so that its errors can be
                // placed there. It is always inlined, so the copies cost no more code.
                None => match self.site(span) {
                    None => Op::Call(self.function(function), arguments.into()),
                    site => Op::Call(self.declare(function, site), arguments.into()),
                },
            },
        };
        self.code.node(op, span)
    }

    /// A call of one of the program's own functions, which uses up a level of depth.
    pub fn counted_call(
        &mut self,
        callee: core_tree::FunctionId,
        arguments: Vec<NodeId>,
        span: Span,
    ) -> NodeId {
        let call = self.code.node(Op::Call(callee, arguments.into()), span);
        let too_deep = self.failure(runtime_messages::TOO_DEEP, span);
        self.calls.insert(call, too_deep);
        call
    }

    /// If the operator divides by zero, its error names the call `quoted`. Errors are placed at `span`.
    fn operator(
        &mut self,
        quoted: ExprId,
        operator: Operator,
        operands: [NodeId; 2],
        span: Span,
    ) -> Op {
        match operator {
            Operator::Add => self.checked(Arithmetic::Add, operands, span),
            Operator::Subtract => self.checked(Arithmetic::Subtract, operands, span),
            Operator::Multiply => self.checked(Arithmetic::Multiply, operands, span),
            Operator::Divide => self.divide(quoted, Division::Quotient, operands, span),
            Operator::Less => Op::Compare(Comparison::Less, operands),
            Operator::Greater => Op::Compare(Comparison::Greater, operands),
            Operator::Equal => Op::Compare(Comparison::Equal, operands),
            Operator::And => Op::Logic(Logic::And, operands),
            Operator::Or => Op::Logic(Logic::Or, operands),
            Operator::LessOrEqual => Op::Compare(Comparison::LessOrEqual, operands),
            Operator::GreaterOrEqual => Op::Compare(Comparison::GreaterOrEqual, operands),
            Operator::NotEqual => Op::Compare(Comparison::NotEqual, operands),
            Operator::Mod => self.divide(quoted, Division::Remainder, operands, span),
        }
    }

    /// Says which predefined function this is, unless something that it calls is redefined in
    /// the current period.
    fn as_original(&self, function: FunctionId) -> Option<Predefined> {
        let Program { syntax, bindings, .. } = self.program;
        let is_original = |&called: &Name| match bindings.function(called, self.period) {
            Resolution::Fixed(Callee::Operator(_) | Callee::Printer(_)) => true,
            Resolution::Fixed(Callee::Function(inner)) => self.as_original(inner).is_some(),
            Resolution::Undefined | Resolution::Changing => false,
        };
        let definition = &syntax.functions[function];
        let is_intact =
            definition.author == Author::Basis && bindings.calls(function).iter().all(is_original);
        Predefined::named(&syntax.names[definition.name.name]).filter(|_| is_intact)
    }

    /// The one operation that does what a predefined function's body does.
    fn predefined(
        &mut self,
        function: FunctionId,
        predefined: Predefined,
        arguments: &[NodeId],
        span: Span,
    ) -> Op {
        match predefined {
            Predefined::Operator(operator) => {
                let quoted = self.innermost_call(self.program.syntax.functions[function].body);
                self.operator(quoted, operator, [arguments[0], arguments[1]], span)
            }
            Predefined::Not => Op::Not(arguments[0]),
            Predefined::Negated => {
                let operands = [self.code.at(span).node(0), arguments[0]];
                self.checked(Arithmetic::Subtract, operands, span)
            }
        }
    }

    /// Finds the most deeply nested call. In the body of `mod`, that is the division which an error
    /// must quote.
    fn innermost_call(&self, id: ExprId) -> ExprId {
        let expressions = &self.program.syntax.expressions;
        let is_call =
            |&&operand: &&ExprId| matches!(expressions[operand].kind, ExprKind::Apply(..));
        let inner = expressions[id].kind.operands().iter().find(is_call);
        inner.map_or(id, |&inner| self.innermost_call(inner))
    }

    fn checked(&mut self, arithmetic: Arithmetic, operands: [NodeId; 2], span: Span) -> Op {
        let overflow = self.failure(runtime_messages::OVERFLOW, span);
        Op::Arithmetic(arithmetic, OnOverflow::Fail(overflow), operands)
    }

    fn divide(
        &mut self,
        quoted: ExprId,
        result: Division,
        operands: [NodeId; 2],
        span: Span,
    ) -> Op {
        let overflow = self.failure(runtime_messages::OVERFLOW, span);
        let message = runtime_messages::division_by_zero(&self.program.syntax, quoted);
        let by_zero = self.code.failure(&message, overflow.site);
        Op::Divide { result, operands, by_zero, overflow: OnOverflow::Fail(overflow) }
    }

    fn print(&mut self, printer: Printer, value: NodeId, span: Span) -> Op {
        match printer {
            Printer::Print => Op::Output(Format::Bare, value),
            Printer::Println => Op::Output(Format::Line, value),
            Printer::Printu => {
                let failure = self.failure(runtime_messages::NOT_A_CODE_POINT, span);
                let code = Op::Within { value, bounds: [0, MAX_CHARACTER_CODE.into()], failure };
                Op::Output(Format::Character, self.code.node(code, span))
            }
        }
    }
}
