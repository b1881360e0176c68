//! Tokens and trees, under the names that the notes give them.

use super::ast::{ExprId, ExprKind, Identifier, Program, StatementId, StatementKind};
use super::lexer::{Kind, Lexer};
use super::{Structured, parser};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::front::common::names::Names;
use crate::front::common::view::{Class, Label, Lexeme, Reparser, Tree, Trees, View};
use crate::semantics::options::LanguageOptions;

struct Parsed {
    program: Program,
    names: Names,
}

impl View for Structured {
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme> {
        let mut diagnostics = Diagnostics::default();
        let mut lexer = Lexer::new(file, false, &mut diagnostics);
        let next = || {
            let token = lexer.next_token();
            let class = match token.kind {
                Kind::Number => Class::Number,
                Kind::Name => Class::Name,
                Kind::Keyword(_) => Class::Keyword,
                Kind::Operator(_) | Kind::Equals | Kind::Becomes => Class::Operator,
                Kind::Colon | Kind::Semicolon | Kind::Dot | Kind::Open | Kind::Close => {
                    Class::Punctuation
                }
                Kind::Unequal | Kind::Foreign | Kind::Error => Class::Invalid,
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
    /// `Tiny → 'program' Name ':' Statement 'end' Name '.'`
    fn parse_tree(&self, file: &SourceFile) -> Tree {
        let heading = |tree: &mut Reparser| {
            tree.tokens(1);
            tree.token_as("Name");
            tree.tokens(1);
        };
        let mut tree = Reparser::new(file, Structured.tokens(file));
        tree.rule("Tiny", |tree| {
            heading(tree);
            self.derive_list(&self.program.body, tree);
            heading(tree);
        });
        tree.finish()
    }

    fn syntax_tree(&self, _: &SourceFile) -> Tree {
        let mut tree = Tree::default();
        tree.node(Label::Symbol("program"), self.program.span, |tree| {
            self.program.name.into_iter().for_each(|name| self.identifier(name, tree));
            self.block(&self.program.body, tree);
            self.program.end_name.into_iter().for_each(|name| self.identifier(name, tree));
        });
        tree
    }
}

/// The parse tree.
impl Parsed {
    /// `Statement → Statement list ';'`
    fn derive_list(&self, block: &[StatementId], tree: &mut Reparser) {
        let statements = |tree: &mut Reparser| {
            for &statement in block {
                self.derive_statement(statement, tree);
                tree.tokens(usize::from(tree.peek() == ";"));
            }
        };
        if block.len() > 1 { tree.series("Statement", statements) } else { statements(tree) }
    }

    /// `Statement → 'assign' Name ':=' Expression | 'output' Expression | 'if' … | 'while' …`
    fn derive_statement(&self, id: StatementId, tree: &mut Reparser) {
        tree.rule("Statement", |tree| {
            tree.tokens(1);
            let (expression, blocks) = self.parts(id);
            if let StatementKind::Assign(..) = self.program[id].kind {
                tree.token_as("Name");
                tree.tokens(1);
            }
            self.derive_expression(expression, tree);
            for block in &blocks {
                tree.tokens(1);
                self.derive_list(block, tree);
            }
            tree.tokens(usize::from(!blocks.is_empty()));
        });
    }

    /// `Expression → Term '=' Term | Term`
    fn derive_expression(&self, id: ExprId, tree: &mut Reparser) {
        tree.rule("Expression", |tree| match self.program[id].kind {
            ExprKind::Equal(left, right) => {
                self.derive_term(left, tree);
                tree.tokens(1);
                self.derive_term(right, tree);
            }
            _ => self.derive_term(id, tree),
        });
    }

    /// `Term → Term '+' Factor | Term '-' Factor | Factor`. A sum may be too long to recurse over.
    fn derive_term(&self, id: ExprId, tree: &mut Reparser) {
        let (first, addends) = match self.program[id].kind {
            ExprKind::Sum(first, ref addends) => (first, &**addends),
            _ => (id, &[][..]),
        };
        addends.iter().for_each(|_| tree.open(Label::Symbol("Term")));
        tree.rule("Term", |tree| self.derive_factor(first, tree));
        for addend in addends {
            tree.tokens(1);
            self.derive_factor(addend.operand, tree);
            tree.close();
        }
    }

    /// `Factor → '-' Factor | 'not' Factor | Name | 'read' | '<integer>' | '(' Expression ')'`
    fn derive_factor(&self, id: ExprId, tree: &mut Reparser) {
        tree.rule("Factor", |tree| match self.program[id].kind {
            ExprKind::Variable(_) => tree.token_as("Name"),
            ExprKind::Negate(operand) | ExprKind::Not(operand) => {
                tree.tokens(1);
                self.derive_factor(operand, tree);
            }
            ExprKind::Number(..0) => {
                tree.tokens(1);
                tree.token_as("Factor");
            }
            ExprKind::Group(inner) => {
                tree.tokens(1);
                self.derive_expression(inner, tree);
                tree.tokens(1);
            }
            _ => tree.tokens(1),
        });
    }
}

/// The syntax tree.
impl Parsed {
    fn block(&self, block: &[StatementId], tree: &mut Tree) {
        match *block {
            [only] => self.statement(only, tree),
            _ => tree.node(Label::Series(";"), self.program.block_span(block), |tree| {
                block.iter().for_each(|&statement| self.statement(statement, tree));
            }),
        }
    }

    fn statement(&self, id: StatementId, tree: &mut Tree) {
        let (symbol, target) = match self.program[id].kind {
            StatementKind::Assign(target, _) => ("assign", Some(target)),
            StatementKind::Output(_) => ("output", None),
            StatementKind::If { .. } => ("if", None),
            StatementKind::While { .. } => ("while", None),
            StatementKind::Error => unreachable!("a program with syntax errors is not shown"),
        };
        let (expression, blocks) = self.parts(id);
        tree.node(Label::Symbol(symbol), self.program[id].span, |tree| {
            target.into_iter().for_each(|target| self.identifier(target, tree));
            self.expression(expression, tree);
            blocks.into_iter().for_each(|block| self.block(block, tree));
        });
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

    /// Every statement has one expression, and then perhaps some blocks.
    fn parts(&self, id: StatementId) -> (ExprId, Vec<&[StatementId]>) {
        match &self.program[id].kind {
            StatementKind::Assign(_, value) | StatementKind::Output(value) => (*value, Vec::new()),
            StatementKind::If { condition, then, otherwise } => {
                (*condition, std::iter::once(&**then).chain(otherwise.as_deref()).collect())
            }
            StatementKind::While { condition, body } => (*condition, vec![body]),
            StatementKind::Error => unreachable!("a program with syntax errors is not shown"),
        }
    }
}
