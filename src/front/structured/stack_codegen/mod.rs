//! An attribute grammar translates the program to stack code. This file builds the tree that the
//! grammar describes, and `axioms` has the grammar.

mod axioms;
mod code;
mod token;

use self::axioms::{Attributes, Productions};
use self::token::{Lexeme, Token};
use super::ast::{ExprId, ExprKind, Operator, Program, StatementId, StatementKind};
use crate::attribute::{Error, Evaluator, Grammar, Graph, Node, Production, Tree};
use crate::base::source::Span;
use crate::front::common::decorated::DecoratedTree;
use crate::front::common::names::Name;
use crate::semantics::stack_code::Listing;

pub fn listing(program: &Program) -> Listing {
    evaluate(program, Evaluator::Lazy, code_of)
}

/// The data-flow evaluator gives a value even to the attributes that nothing needs.
pub fn decorated_tree(program: &Program) -> DecoratedTree {
    let describe = |token: &Token| match token.lexeme {
        Lexeme::None => (token.span, None),
        Lexeme::Number(number) => (token.span, Some(number.to_string())),
        Lexeme::Variable { name, .. } => (token.span, Some(program.names[name].to_owned())),
    };
    evaluate(program, Evaluator::DataFlow, |graph, _| DecoratedTree::of(graph, describe))
}

fn code_of(graph: &Graph<Token>, attributes: Attributes) -> Listing {
    let code = graph.synthesized(graph.root(), attributes.code);
    code.expect("the root's attributes are evaluated").listing()
}

fn evaluate<T>(
    program: &Program,
    evaluator: Evaluator,
    read: impl FnOnce(&Graph<Token>, Attributes) -> T,
) -> T {
    let attempt = || {
        let mut grammar = Grammar::new();
        let (attributes, ref productions) = axioms::define(&mut grammar)?;
        let tree = Tree::new(&grammar);
        let slots = vec![None; program.names.len()];
        let mut graph = Builder { program, productions, tree, slots, slot_count: 0 }.graph()?;
        graph.evaluate(evaluator)?;
        Ok::<T, Error>(read(&graph, attributes))
    };
    attempt().unwrap_or_else(|error| panic!("Tiny's attribute grammar is faulty: {error}"))
}

struct Builder<'a> {
    program: &'a Program,
    productions: &'a Productions,
    tree: Tree<'a, Token>,
    /// The notes' declaration table. Their axioms fill it as a side effect, which makes the
    /// result depend on the evaluator. Here variables are numbered beforehand, in the order of the
    /// text.
    slots: Vec<Option<u32>>,
    slot_count: u32,
}

type Built = Result<Node, Error>;

impl<'a> Builder<'a> {
    fn graph(mut self) -> Result<Graph<'a, Token>, Error> {
        let body = self.block(&self.program.body)?;
        self.node(self.productions.program, self.program.span, &[body])?;
        self.tree.into_graph()
    }

    fn block(&mut self, block: &[StatementId]) -> Built {
        let kids = block.iter().map(|&id| self.statement(id)).collect::<Result<Vec<_>, _>>()?;
        match kids[..] {
            [only] => Ok(only),
            _ => self.node(self.productions.sequence, self.program.block_span(block), &kids),
        }
    }

    fn statement(&mut self, id: StatementId) -> Built {
        let span = self.program[id].span;
        match self.program[id].kind {
            StatementKind::Assign(target, value) => {
                let token = Token { span, lexeme: self.variable(target.name) };
                let value = self.expression(value)?;
                self.tree.node(self.productions.assign, token, &[value])
            }
            StatementKind::Output(value) => self.operation(self.productions.output, span, &[value]),
            StatementKind::If { condition, ref then, otherwise: None } => {
                let kids = [self.expression(condition)?, self.block(then)?];
                self.node(self.productions.if_only, span, &kids)
            }
            StatementKind::If { condition, ref then, otherwise: Some(ref otherwise) } => {
                let kids = [self.expression(condition)?, self.block(then)?, self.block(otherwise)?];
                self.node(self.productions.if_else, span, &kids)
            }
            StatementKind::While { condition, ref body } => {
                let kids = [self.expression(condition)?, self.block(body)?];
                self.node(self.productions.while_loop, span, &kids)
            }
            StatementKind::Error => unreachable!("a program with syntax errors is not translated"),
        }
    }

    fn expression(&mut self, id: ExprId) -> Built {
        let span = self.program[id].span;
        let productions = self.productions;
        match self.program[id].kind {
            ExprKind::Number(number) => {
                let lexeme = Lexeme::Number(number);
                self.tree.node(productions.integer, Token { span, lexeme }, &[])
            }
            ExprKind::Variable(name) => {
                let lexeme = self.variable(name);
                self.tree.node(productions.identifier, Token { span, lexeme }, &[])
            }
            ExprKind::Read => self.node(productions.read, span, &[]),
            ExprKind::Negate(operand) => self.operation(productions.negate, span, &[operand]),
            ExprKind::Not(operand) => self.operation(productions.not, span, &[operand]),
            ExprKind::Equal(left, right) => self.operation(productions.equal, span, &[left, right]),
            ExprKind::Sum(first, ref addends) => {
                addends.iter().try_fold(self.expression(first)?, |left, addend| {
                    let production = match addend.operator {
                        Operator::Add => productions.add,
                        Operator::Subtract => productions.subtract,
                    };
                    let kids = [left, self.expression(addend.operand)?];
                    self.node(production, span.to(self.program[addend.operand].span), &kids)
                })
            }
            ExprKind::Group(inner) => self.expression(inner),
            ExprKind::Error => unreachable!("a program with syntax errors is not translated"),
        }
    }

    fn operation(&mut self, production: Production, span: Span, operands: &[ExprId]) -> Built {
        let kids = operands.iter().map(|&id| self.expression(id)).collect::<Result<Vec<_>, _>>()?;
        self.node(production, span, &kids)
    }

    fn node(&mut self, production: Production, span: Span, kids: &[Node]) -> Built {
        self.tree.node(production, Token { span, lexeme: Lexeme::None }, kids)
    }

    fn variable(&mut self, name: Name) -> Lexeme {
        let slot = *self.slots[name.index()].get_or_insert_with(|| {
            self.slot_count += 1;
            self.slot_count
        });
        Lexeme::Variable { name, slot }
    }
}

#[cfg(test)]
mod tests;
