//! The syntax tree, under the names that the handout gives its nodes.

use super::ast::{Action, Expr, ExprId, ExprKind, Operator, Program};
use crate::base::source::SourceFile;
use crate::front::common::view::{Label, Tree};

pub fn syntax_tree(program: &Program, file: &SourceFile) -> Tree {
    let mut tree = Tree::default();
    tree.open(Label::Series("Program"), file.span());
    for statement in &program.statements {
        let label = match statement.action {
            Action::Assign(target) => Label::Holding("Assign", file.slice(target.span).into()),
            Action::Print => Label::Symbol("Print"),
        };
        tree.node(label, statement.span, |tree| expression(program, file, statement.value, tree));
    }
    tree
}

fn expression(program: &Program, file: &SourceFile, id: ExprId, tree: &mut Tree) {
    let Expr { kind, span } = program.expressions[id];
    match kind {
        ExprKind::Number(number) => tree.leaf(Label::Holding("Num", number.to_string()), span),
        ExprKind::Variable(_) => tree.leaf(Label::Holding("Var", file.slice(span).into()), span),
        ExprKind::Input => tree.leaf(Label::Symbol("Input"), span),
        ExprKind::Binary(operator, left, right) => {
            let constructor = match operator {
                Operator::Add => "Plus",
                Operator::Multiply => "Times",
            };
            tree.node(Label::Symbol(constructor), span, |tree| {
                expression(program, file, left, tree);
                expression(program, file, right, tree);
            });
        }
        ExprKind::Group(inner) => expression(program, file, inner, tree),
        ExprKind::Error => unreachable!("a program with syntax errors is not shown"),
    }
}
