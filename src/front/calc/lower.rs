//! Lowering turns the syntax tree into a core tree of one function, with a local for each variable.

use super::ast::{self, Action, ExprId, ExprKind, Operator};
use crate::base::source::Sources;
use crate::front::common::main_function::MainFunction;
use crate::front::common::names::Names;
use crate::middle::core_tree::{Arithmetic, Format, NodeId, Op, Program};
use crate::semantics::options::LanguageOptions;

pub fn lower(
    program: &ast::Program,
    names: &Names,
    sources: &Sources,
    options: &LanguageOptions,
) -> Program {
    let main = MainFunction::new(program.span, names, sources, options);
    let mut lowering = Lowering { program, main };
    let statements =
        program.statements.iter().map(|statement| lowering.statement(statement)).collect();
    let body = lowering.main.code.source_node(Op::Sequence(statements), program.span);
    lowering.main.finish(body)
}

struct Lowering<'a> {
    program: &'a ast::Program,
    main: MainFunction<'a>,
}

impl Lowering<'_> {
    fn statement(&mut self, statement: &ast::Statement) -> NodeId {
        let value = self.expression(statement.value);
        let op = match statement.action {
            Action::Assign(target) => Op::Store(self.main.slot(target.name, target.span), value),
            Action::Print => Op::Output(Format::Line, value),
        };
        self.main.code.source_node(op, statement.span)
    }

    fn expression(&mut self, id: ExprId) -> NodeId {
        let ast::Expr { kind, span } = self.program.expressions[id];
        let op = match kind {
            ExprKind::Number(number) => Op::Constant(number),
            ExprKind::Variable(name) => Op::Load(self.main.slot(name, span)),
            ExprKind::Input => self.main.input(span),
            ExprKind::Binary(operator, left, right) => {
                let operator = match operator {
                    Operator::Add => Arithmetic::Add,
                    Operator::Multiply => Arithmetic::Multiply,
                };
                let operands = [self.expression(left), self.expression(right)];
                self.main.arithmetic(operator, operands, span)
            }
            ExprKind::Group(inner) => return self.expression(inner),
            ExprKind::Error => unreachable!("a program with syntax errors is not lowered"),
        };
        self.main.code.source_node(op, span)
    }
}
