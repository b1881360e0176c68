//! Translation to stack code by an attribute grammar. This file builds the tree that the grammar
//! describes, and `axioms` has the grammar.

mod axioms;
mod code;

use self::axioms::{Attributes, Productions};
use super::ast::{ExprId, ExprKind, Operator, Program, StatementId, StatementKind};
use crate::attribute::{Error, Evaluator, Grammar, Graph, Node, Production, Tree};
use crate::base::source::Span;
use crate::front::common::decorated::DecoratedTree;
use crate::front::common::names::{Name, Names};
use crate::semantics::stack_code::Listing;

pub fn listing(program: &Program, names: &Names) -> Listing {
    evaluate(program, names, Evaluator::Lazy, code_of)
}

/// The data-flow evaluator gives a value even to the attributes that nothing needs.
pub fn decorated_tree(program: &Program, names: &Names) -> DecoratedTree {
    let describe = |token: &Token| match token.lexeme {
        Lexeme::None => (token.span, None),
        Lexeme::Number(number) => (token.span, Some(number.to_string())),
        Lexeme::Variable { name, .. } => (token.span, Some(names[name].to_owned())),
    };
    evaluate(program, names, Evaluator::DataFlow, |graph, _| DecoratedTree::of(graph, describe))
}

fn code_of(graph: &Graph<Token>, attributes: Attributes) -> Listing {
    let code = graph.synthesized(graph.root(), attributes.code);
    code.expect("the root's attributes are evaluated").listing()
}

fn evaluate<T>(
    program: &Program,
    names: &Names,
    evaluator: Evaluator,
    read: impl FnOnce(&Graph<Token>, Attributes) -> T,
) -> T {
    let attempt = || {
        let mut grammar = Grammar::new();
        let (attributes, productions) = axioms::define(&mut grammar)?;
        let (tree, slots) = (Tree::new(&grammar), vec![None; names.len()]);
        let mut graph = Builder { program, productions, tree, slots, slot_count: 0 }.graph()?;
        graph.evaluate(evaluator)?;
        Ok::<T, Error>(read(&graph, attributes))
    };
    attempt().unwrap_or_else(|error| panic!("Tiny's attribute grammar is faulty: {error}"))
}

/// What the axioms know of a node, apart from its attributes.
struct Token {
    span: Span,
    lexeme: Lexeme,
}

enum Lexeme {
    None,
    Number(i64),
    Variable { name: Name, slot: u32 },
}

impl Token {
    fn number(&self) -> i64 {
        let Lexeme::Number(number) = self.lexeme else { unreachable!("the node is an integer") };
        number
    }

    /// The notes' `lookup`.
    fn slot(&self) -> u32 {
        let Lexeme::Variable { slot, .. } = self.lexeme else {
            unreachable!("the node has a name")
        };
        slot
    }
}

struct Builder<'a> {
    program: &'a Program,
    productions: Productions,
    tree: Tree<'a, Token>,
    /// The notes' declaration table. Their axioms fill it as a side effect, which makes the result
    /// depend on the evaluator. Here variables are numbered beforehand, in the order of the text.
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
        let (production, kids) = match self.program[id].kind {
            StatementKind::Assign(target, value) => {
                let (lexeme, value) = (self.variable(target.name), self.expression(value)?);
                return self.tree.node(self.productions.assign, Token { span, lexeme }, &[value]);
            }
            StatementKind::Output(value) => {
                (self.productions.output, vec![self.expression(value)?])
            }
            StatementKind::If { condition, ref then, otherwise: None } => {
                (self.productions.if_only, vec![self.expression(condition)?, self.block(then)?])
            }
            StatementKind::If { condition, ref then, otherwise: Some(ref otherwise) } => (
                self.productions.if_else,
                vec![self.expression(condition)?, self.block(then)?, self.block(otherwise)?],
            ),
            StatementKind::While { condition, ref body } => {
                (self.productions.while_loop, vec![self.expression(condition)?, self.block(body)?])
            }
            StatementKind::Error => unreachable!("a program with syntax errors is not translated"),
        };
        self.node(production, span, &kids)
    }

    fn expression(&mut self, id: ExprId) -> Built {
        let span = self.program[id].span;
        let (production, lexeme) = match self.program[id].kind {
            ExprKind::Number(number) => (self.productions.integer, Lexeme::Number(number)),
            ExprKind::Variable(name) => (self.productions.identifier, self.variable(name)),
            ExprKind::Read => (self.productions.read, Lexeme::None),
            ExprKind::Negate(operand) => {
                return self.operation(self.productions.negate, span, &[operand]);
            }
            ExprKind::Not(operand) => {
                return self.operation(self.productions.not, span, &[operand]);
            }
            ExprKind::Equal(left, right) => {
                return self.operation(self.productions.equal, span, &[left, right]);
            }
            ExprKind::Sum(first, ref addends) => {
                return addends.iter().try_fold(self.expression(first)?, |left, addend| {
                    let production = match addend.operator {
                        Operator::Add => self.productions.add,
                        Operator::Subtract => self.productions.subtract,
                    };
                    let right = self.expression(addend.operand)?;
                    self.node(
                        production,
                        span.to(self.program[addend.operand].span),
                        &[left, right],
                    )
                });
            }
            ExprKind::Group(inner) => return self.expression(inner),
            ExprKind::Error => unreachable!("a program with syntax errors is not translated"),
        };
        self.tree.node(production, Token { span, lexeme }, &[])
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
