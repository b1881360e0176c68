//! The syntax tree, under the names that the notes give its nodes.

use super::ast::{ExprId, ExprKind, Program, StatementId, StatementKind};
use crate::front::common::names::Identifier;
use crate::front::common::view::{Label, Tree};

pub fn syntax_tree(program: &Program) -> Tree {
    let mut tree = Tree::default();
    tree.open(Label::Symbol("program"), program.span);
    identifier(program, program.name, &mut tree);
    block(program, &program.body, &mut tree);
    identifier(program, program.end_name, &mut tree);
    tree
}

fn block(program: &Program, statements: &[StatementId], tree: &mut Tree) {
    match *statements {
        [only] => statement(program, only, tree),
        _ => tree.node(Label::Series(";"), program.block_span(statements), |tree| {
            statements.iter().for_each(|&id| statement(program, id, tree));
        }),
    }
}

fn statement(program: &Program, id: StatementId, tree: &mut Tree) {
    let span = program[id].span;
    match program[id].kind {
        StatementKind::Assign(target, value) => {
            tree.open(Label::Symbol("assign"), span);
            identifier(program, target, tree);
            expression(program, value, tree);
        }
        StatementKind::Output(value) => {
            tree.open(Label::Symbol("output"), span);
            expression(program, value, tree);
        }
        StatementKind::If { condition, ref then, ref otherwise } => {
            tree.open(Label::Symbol("if"), span);
            expression(program, condition, tree);
            block(program, then, tree);
            otherwise.iter().for_each(|otherwise| block(program, otherwise, tree));
        }
        StatementKind::While { condition, ref body } => {
            tree.open(Label::Symbol("while"), span);
            expression(program, condition, tree);
            block(program, body, tree);
        }
        StatementKind::Error => unreachable!("a program with syntax errors is not shown"),
    }
    tree.close();
}

fn expression(program: &Program, id: ExprId, tree: &mut Tree) {
    let span = program[id].span;
    let mut operation = |symbol, operands: &[ExprId]| {
        tree.node(Label::Symbol(symbol), span, |tree| {
            operands.iter().for_each(|&operand| expression(program, operand, tree));
        });
    };
    match program[id].kind {
        ExprKind::Read => operation("read", &[]),
        ExprKind::Negate(operand) => operation("-", &[operand]),
        ExprKind::Not(operand) => operation("not", &[operand]),
        ExprKind::Equal(left, right) => operation("=", &[left, right]),
        ExprKind::Number(number) => {
            tree.leaf(Label::Holding("<integer>", number.to_string()), span);
        }
        ExprKind::Variable(name) => identifier(program, Identifier { name, span }, tree),
        ExprKind::Group(inner) => expression(program, inner, tree),
        ExprKind::Sum(first, ref addends) => {
            for addend in addends.iter().rev() {
                let span = span.to(program[addend.operand].span);
                tree.open(Label::Symbol(addend.operator.symbol()), span);
            }
            expression(program, first, tree);
            for addend in addends {
                expression(program, addend.operand, tree);
                tree.close();
            }
        }
        ExprKind::Error => unreachable!("a program with syntax errors is not shown"),
    }
}

fn identifier(program: &Program, Identifier { name, span }: Identifier, tree: &mut Tree) {
    tree.leaf(Label::Holding("<identifier>", program.names[name].into()), span);
}
