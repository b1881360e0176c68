//! From the syntax tree to the core tree: one function, with a local for each variable.

use super::ast::{self, Action, ExprId, ExprKind, Operator};
use crate::core_tree::{
    Arithmetic, Code, Entry, Format, FunctionId, NodeId, Op, Program, Role, Slot, Variable, Width,
};
use crate::lang::Options;
use crate::lang::names::Names;
use crate::source::Sources;

pub fn lower(
    program: &ast::Program,
    names: &Names,
    sources: &Sources,
    options: &Options,
) -> Program {
    let mut code = Code::new(Width::Bits64);
    let main = code.declare("main", program.span, Role::TopLevel, Vec::new());
    let slots = vec![None; names.len()];
    let mut lowering = Lowering { program, names, sources, options, code, main, slots };
    let statements =
        program.statements.iter().map(|statement| lowering.statement(statement)).collect();

    let mut code = lowering.code;
    code.functions[main].body = code.node(Op::Sequence(statements), program.span);
    Program { code, entry: Entry::Function { main, prompts: options.prompts } }
}

struct Lowering<'a> {
    program: &'a ast::Program,
    names: &'a Names,
    sources: &'a Sources,
    options: &'a Options,
    code: Code,
    main: FunctionId,
    slots: Vec<Option<Slot>>,
}

impl Lowering<'_> {
    fn statement(&mut self, statement: &ast::Statement) -> NodeId {
        let value = self.expression(statement.value);
        let op = match statement.action {
            Action::Assign(target) => Op::Store(self.slot(target), value),
            Action::Print => Op::Output(Format::Line, value),
        };
        self.code.node(op, statement.span)
    }

    fn expression(&mut self, id: ExprId) -> NodeId {
        let ast::Expr { kind, span } = self.program.expressions[id];
        let op = match kind {
            ExprKind::Number(number) => Op::Constant(number),
            ExprKind::Variable(name) => Op::Load(self.slot(ast::Variable { name, span })),
            ExprKind::Input => Op::Input,
            ExprKind::Binary(operator, left, right) => {
                let operator = match operator {
                    Operator::Add => Arithmetic::Add,
                    Operator::Multiply => Arithmetic::Multiply,
                };
                let on_overflow = self.options.overflow.lower(&mut self.code, self.sources, span);
                Op::Arithmetic(
                    operator,
                    on_overflow,
                    [self.expression(left), self.expression(right)],
                )
            }
            ExprKind::Group(inner) => return self.expression(inner),
            ExprKind::Error => unreachable!("a program with syntax errors is not lowered"),
        };
        self.code.node(op, span)
    }

    fn slot(&mut self, ast::Variable { name, span }: ast::Variable) -> Slot {
        let main = &mut self.code.functions[self.main];
        *self.slots[name.index()]
            .get_or_insert_with(|| main.add_local(Variable::named(&self.names[name], span)))
    }
}
