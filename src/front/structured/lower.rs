//! Lowering turns the syntax tree into a core tree of one function, with a local for each variable.

use super::ast::{self, Addend, ExprId, ExprKind, Operator, StatementId, StatementKind};
use crate::base::source::{Sources, Span};
use crate::front::common::main_function::MainFunction;
use crate::middle::core_tree::{Arithmetic, Comparison, Format, NodeId, Op, Program, Slot};
use crate::semantics::options::LanguageOptions;

/// Chains of `+` and `-` may make the core tree this deep. Longer ones keep a running total.
const MAX_CHAIN_DEPTH: usize = 32;

pub fn lower(program: &ast::Program, sources: &Sources, options: &LanguageOptions) -> Program {
    let main = MainFunction::new(program.span, &program.names, sources, options);
    let mut lowering = Lowering { program, main, total: None, chain_depth: 0 };
    let body = lowering.block(&program.body, program.span);
    lowering.main.finish(body)
}

struct Lowering<'a> {
    program: &'a ast::Program,
    main: MainFunction<'a>,
    /// The running total of long chains.
    total: Option<Slot>,
    chain_depth: usize,
}

impl Lowering<'_> {
    fn block(&mut self, block: &[StatementId], span: Span) -> NodeId {
        let statements = block.iter().map(|&id| self.statement(id)).collect();
        self.main.code.source_node(Op::Sequence(statements), span)
    }

    fn statement(&mut self, id: StatementId) -> NodeId {
        let span = self.program[id].span;
        let op = match self.program[id].kind {
            StatementKind::Assign(target, value) => {
                Op::Store(self.main.slot(target.name, target.span), self.expression(value))
            }
            StatementKind::Output(value) => Op::Output(Format::Line, self.expression(value)),
            StatementKind::If { condition, ref then, ref otherwise } => Op::If([
                self.expression(condition),
                self.block(then, span),
                self.block(otherwise.as_deref().unwrap_or_default(), span),
            ]),
            StatementKind::While { condition, ref body } => {
                Op::While([self.expression(condition), self.block(body, span)])
            }
            StatementKind::Error => unreachable!("a program with syntax errors is not lowered"),
        };
        self.main.code.source_node(op, span)
    }

    fn expression(&mut self, id: ExprId) -> NodeId {
        let span = self.program[id].span;
        let op = match self.program[id].kind {
            ExprKind::Number(number) => Op::Constant(number),
            ExprKind::Variable(name) => Op::Load(self.main.slot(name, span)),
            ExprKind::Read => self.main.input(span),
            ExprKind::Negate(operand) => {
                let zero = self.main.code.node(Op::Constant(0), span);
                let addend = Addend { operator: Operator::Subtract, operator_span: span, operand };
                return self.arithmetic(zero, &addend, span);
            }
            ExprKind::Not(operand) => Op::Not(self.expression(operand)),
            ExprKind::Sum(first, ref addends) => return self.sum(first, addends, span),
            ExprKind::Equal(left, right) => {
                Op::Compare(Comparison::Equal, [self.expression(left), self.expression(right)])
            }
            ExprKind::Group(inner) => return self.expression(inner),
            ExprKind::Error => unreachable!("a program with syntax errors is not lowered"),
        };
        self.main.code.source_node(op, span)
    }

    fn sum(&mut self, first: ExprId, addends: &[Addend], span: Span) -> NodeId {
        let added_depth = addends.len() - 1;
        if self.chain_depth + added_depth > MAX_CHAIN_DEPTH {
            return self.running_total(first, addends, span);
        }
        self.chain_depth += added_depth;
        let sum = addends.iter().fold(self.expression(first), |left, addend| {
            self.arithmetic(left, addend, span.to(self.program[addend.operand].span))
        });
        self.chain_depth -= added_depth;
        sum
    }

    /// Lowers a chain to `total := first; total := total + addend; …`. One local serves every
    /// chain, even one within an addend, because the total is loaded before the addend is
    /// evaluated.
    fn running_total(&mut self, first: ExprId, addends: &[Addend], span: Span) -> NodeId {
        let total = *self.total.get_or_insert_with(|| self.main.hidden_slot("total"));
        let first = self.expression(first);
        let mut steps = vec![self.main.code.node(Op::Store(total, first), span)];
        for addend in addends {
            let span = addend.operator_span.to(self.program[addend.operand].span);
            let left = self.main.code.node(Op::Load(total), span);
            let sum = self.arithmetic(left, addend, span);
            steps.push(self.main.code.node(Op::Store(total, sum), span));
        }
        let sequence = self.main.code.node(Op::Sequence(steps.into()), span);
        self.main.code.expansion(sequence)
    }

    fn arithmetic(&mut self, left: NodeId, addend: &Addend, span: Span) -> NodeId {
        let operator = match addend.operator {
            Operator::Add => Arithmetic::Add,
            Operator::Subtract => Arithmetic::Subtract,
        };
        let operands = [left, self.expression(addend.operand)];
        let op = self.main.arithmetic(operator, operands, addend.operator_span);
        self.main.code.source_node(op, span)
    }
}
