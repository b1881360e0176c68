//! Tokens and trees, under the names that the handout gives them.

use super::ast::{Action, Expr, ExprId, ExprKind, Operator, Program, Statement};
use super::lexer::{Kind, Lexer};
use super::{Calc, parser};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::front::common::names::Names;
use crate::front::common::view::{Class, Label, Lexeme, Reparser, Tree, Trees, View};
use crate::semantics::options::LanguageOptions;

struct Parsed {
    program: Program,
    names: Names,
}

impl View for Calc {
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme> {
        let mut diagnostics = Diagnostics::default();
        let mut lexer = Lexer::new(file, false, &mut diagnostics);
        let next = || {
            let token = lexer.next_token();
            let class = match token.kind {
                Kind::Number => Class::Number,
                Kind::Name => Class::Name,
                Kind::Print | Kind::Input => Class::Keyword,
                Kind::Infix(_) | Kind::Equals => Class::Operator,
                Kind::Semicolon | Kind::Open | Kind::Close => Class::Punctuation,
                Kind::Error => Class::Invalid,
                Kind::End => return None,
            };
            Some(Lexeme { class, span: token.span })
        };
        std::iter::from_fn(next).collect()
    }

    fn trees(&self, file: &SourceFile) -> Option<Box<dyn Trees>> {
        let (mut names, mut diagnostics) = Default::default();
        let program =
            parser::parse(file, &LanguageOptions::default(), &mut names, &mut diagnostics);
        (!diagnostics.has_errors()).then(|| Box::new(Parsed { program, names }) as _)
    }
}

impl Trees for Parsed {
    /// `P ::= S*`
    fn parse_tree(&self, file: &SourceFile) -> Tree {
        let mut tree = Reparser::new(file, Calc.tokens(file));
        tree.series("P", |tree| {
            self.program.statements.iter().for_each(|statement| self.derive_s(statement, tree));
        });
        tree.finish()
    }

    fn syntax_tree(&self, file: &SourceFile) -> Tree {
        let mut tree = Tree::default();
        tree.node(Label::Series("Program"), file.span(), |tree| {
            for &Statement { action, value, span } in &self.program.statements {
                let label = match action {
                    Action::Assign(target) => {
                        Label::Holding("Assign", self.names[target.name].into())
                    }
                    Action::Print => Label::Symbol("Print"),
                };
                tree.node(label, span, |tree| self.expression(value, tree));
            }
        });
        tree
    }
}

impl Parsed {
    /// `S ::= V '=' E ';' | 'print' E ';'`
    fn derive_s(&self, statement: &Statement, tree: &mut Reparser) {
        tree.rule("S", |tree| {
            if let Action::Assign(_) = statement.action {
                tree.token_as("V");
            }
            tree.tokens(1);
            self.derive_e(statement.value, tree);
            tree.tokens(1);
        });
    }

    /// `E ::= N | V | 'input' | '(' E '+' E ')' | '(' E '*' E ')' | '(' E ')'`
    fn derive_e(&self, id: ExprId, tree: &mut Reparser) {
        let bracketed = |operands: &[ExprId], tree: &mut Reparser| {
            for &operand in operands {
                tree.tokens(1);
                self.derive_e(operand, tree);
            }
            tree.tokens(1);
        };
        tree.rule("E", |tree| match self.program.expressions[id].kind {
            ExprKind::Number(_) => tree.token_as("N"),
            ExprKind::Variable(_) => tree.token_as("V"),
            ExprKind::Input => tree.tokens(1),
            ExprKind::Binary(_, left, right) => bracketed(&[left, right], tree),
            ExprKind::Group(inner) => bracketed(&[inner], tree),
            ExprKind::Error => unreachable!("a program with syntax errors is not shown"),
        });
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
