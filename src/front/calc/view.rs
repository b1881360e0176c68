//! The views show tokens and trees under the names that the handout gives them.

use super::Calc;
use super::ast::{Action, Expr, ExprId, ExprKind, Operator, Program, Statement};
use super::lexer::{Kind, Lexer};
use crate::base::source::SourceFile;
use crate::front::common::grammar;
use crate::front::common::names::Names;
use crate::front::common::parse_tree::NoSink;
use crate::front::common::view::{Label, Lexeme, Tree, View};

impl View for Calc {
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme> {
        Lexer::all_tokens(file)
    }

    fn parse_tree(&self, file: &SourceFile) -> Option<Tree> {
        grammar::parse_tree::<Kind>(file)
    }

    fn syntax_tree(&self, file: &SourceFile) -> Option<Tree> {
        let mut names = Names::default();
        let program = grammar::parse_correct::<Kind>(file, false, &mut names, &mut NoSink)?;
        let printer = Printer { program: &program, names: &names };
        let mut tree = Tree::default();
        tree.node(Label::Series("Program"), file.span(), |tree| {
            program.statements.iter().for_each(|statement| printer.statement(statement, tree));
        });
        Some(tree)
    }
}

struct Printer<'a> {
    program: &'a Program,
    names: &'a Names,
}

impl Printer<'_> {
    fn statement(&self, statement: &Statement, tree: &mut Tree) {
        let label = match statement.action {
            Action::Assign(target) => Label::Holding("Assign", self.names[target.name].into()),
            Action::Print => Label::Symbol("Print"),
        };
        tree.node(label, statement.span, |tree| self.expression(statement.value, tree));
    }

    fn expression(&self, id: ExprId, tree: &mut Tree) {
        let Expr { kind, span } = self.program.expressions[id];
        match kind {
            ExprKind::Number(number) => tree.leaf(Label::Holding("Num", number.to_string()), span),
            ExprKind::Variable(name) => {
                tree.leaf(Label::Holding("Var", self.names[name].into()), span);
            }
            ExprKind::Input => tree.leaf(Label::Symbol("Input"), span),
            ExprKind::Binary(operator, left, right) => {
                let constructor = match operator {
                    Operator::Add => "Plus",
                    Operator::Multiply => "Times",
                };
                tree.node(Label::Symbol(constructor), span, |tree| {
                    self.expression(left, tree);
                    self.expression(right, tree);
                });
            }
            ExprKind::Group(inner) => self.expression(inner, tree),
            ExprKind::Error => unreachable!("a program with syntax errors is not shown"),
        }
    }
}
