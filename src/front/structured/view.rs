//! Tokens and trees, under the names that the notes give them.

use super::ast::{ExprId, ExprKind, Program, StatementId, StatementKind};
use super::lexer::Lexer;
use super::{Structured, parser};
use crate::base::source::SourceFile;
use crate::front::common::names::{Identifier, Names};
use crate::front::common::parse_tree::{NoSink, TreeBuilder};
use crate::front::common::view::{Label, Lexeme, Tree, View};
use crate::front::common::without_errors;

impl View for Structured {
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme> {
        Lexer::all_tokens(file)
    }

    fn parse_tree(&self, file: &SourceFile) -> Option<Tree> {
        TreeBuilder::build(file, |sink, errors| {
            parser::parse(file, false, &mut Names::default(), sink, errors)
        })
    }

    fn syntax_tree(&self, file: &SourceFile) -> Option<Tree> {
        let mut names = Names::default();
        let program =
            without_errors(|errors| parser::parse(file, false, &mut names, &mut NoSink, errors))?;
        let printer = Printer { program: &program, names: &names };
        let mut tree = Tree::default();
        tree.open(Label::Symbol("program"), program.span);
        printer.identifier(program.name?, &mut tree);
        printer.block(&program.body, &mut tree);
        printer.identifier(program.end_name?, &mut tree);
        Some(tree)
    }
}

struct Printer<'a> {
    program: &'a Program,
    names: &'a Names,
}

impl Printer<'_> {
    fn block(&self, block: &[StatementId], tree: &mut Tree) {
        match *block {
            [only] => self.statement(only, tree),
            _ => tree.node(Label::Series(";"), self.program.block_span(block), |tree| {
                block.iter().for_each(|&statement| self.statement(statement, tree));
            }),
        }
    }

    fn statement(&self, id: StatementId, tree: &mut Tree) {
        let span = self.program[id].span;
        match self.program[id].kind {
            StatementKind::Assign(target, value) => {
                tree.open(Label::Symbol("assign"), span);
                self.identifier(target, tree);
                self.expression(value, tree);
            }
            StatementKind::Output(value) => {
                tree.open(Label::Symbol("output"), span);
                self.expression(value, tree);
            }
            StatementKind::If { condition, ref then, ref otherwise } => {
                tree.open(Label::Symbol("if"), span);
                self.expression(condition, tree);
                self.block(then, tree);
                otherwise.iter().for_each(|otherwise| self.block(otherwise, tree));
            }
            StatementKind::While { condition, ref body } => {
                tree.open(Label::Symbol("while"), span);
                self.expression(condition, tree);
                self.block(body, tree);
            }
            StatementKind::Error => unreachable!("a program with syntax errors is not shown"),
        }
        tree.close();
    }

    fn expression(&self, id: ExprId, tree: &mut Tree) {
        let span = self.program[id].span;
        let mut operation = |symbol, operands: &[ExprId]| {
            tree.node(Label::Symbol(symbol), span, |tree| {
                operands.iter().for_each(|&operand| self.expression(operand, tree));
            });
        };
        match self.program[id].kind {
            ExprKind::Read => operation("read", &[]),
            ExprKind::Negate(operand) => operation("-", &[operand]),
            ExprKind::Not(operand) => operation("not", &[operand]),
            ExprKind::Equal(left, right) => operation("=", &[left, right]),
            ExprKind::Number(number) => {
                tree.leaf(Label::Holding("<integer>", number.to_string()), span);
            }
            ExprKind::Variable(name) => self.identifier(Identifier { name, span }, tree),
            ExprKind::Group(inner) => self.expression(inner, tree),
            ExprKind::Sum(first, ref addends) => {
                for addend in addends.iter().rev() {
                    let span = span.to(self.program[addend.operand].span);
                    tree.open(Label::Symbol(addend.operator.symbol()), span);
                }
                self.expression(first, tree);
                for addend in addends {
                    self.expression(addend.operand, tree);
                    tree.close();
                }
            }
            ExprKind::Error => unreachable!("a program with syntax errors is not shown"),
        }
    }

    fn identifier(&self, Identifier { name, span }: Identifier, tree: &mut Tree) {
        tree.leaf(Label::Holding("<identifier>", self.names[name].into()), span);
    }
}
