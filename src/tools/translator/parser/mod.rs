//! The string-to-tree parser: a table-driven LR parser, made from the second part of a grammar
//! file.

mod build;
mod conflicts;
mod grammar;
mod table;
mod useless;

use super::errors::{self, Fallible};
use super::notation::ast::Rule;
use super::scanner::Token;
use super::trace::Trace;
use super::tree::Tree;
use super::vocabulary::{END, Vocabulary};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::SourceFile;
use build::TreeBuilder;
use grammar::{Grammar, Symbol};
use table::{Action, START_STATE, Table};
use useless::Examples;

/// A resolved conflict can leave the parser in a cycle of reductions. It is stopped after this many
/// that neither read a token nor reach deeper into the stack.
const MAX_IDLE_REDUCTIONS: usize = 10_000;

pub struct Parser {
    grammar: Grammar,
    table: Table,
}

#[derive(Clone, Copy)]
enum Step {
    Shift(Token),
    /// The production is reduced, and the token comes next.
    Reduce(usize, Token),
}

/// Why the parser cannot take a token.
enum Stuck {
    Unexpected,
    /// One of the productions in a cycle of reductions.
    Cycle(usize),
}

impl Parser {
    /// `None` if there are no rules, or they have errors.
    pub(super) fn new(
        rules: &[Rule],
        vocabulary: &Vocabulary,
        file: &SourceFile,
        diagnostics: &mut Diagnostics,
    ) -> Option<Parser> {
        let grammar = Grammar::new(rules, vocabulary, file, diagnostics)?;
        let table = errors::report(Table::new(&grammar), diagnostics)?;
        let examples = Examples::new(&grammar);
        useless::report(&grammar, &examples, diagnostics);
        conflicts::report(&grammar, &table, &examples, diagnostics);
        Some(Parser { grammar, table })
    }

    pub fn parse<'a>(&self, tokens: &[Token], file: &'a SourceFile) -> Fallible<Tree<'a>> {
        let Grammar { terminals, productions, .. } = &self.grammar;
        let mut builder = TreeBuilder::default();
        self.run(tokens, file, |step| match step {
            Step::Shift(token) => builder.shift(terminals[token.terminal()], token.span),
            Step::Reduce(production, next) => builder.reduce(&productions[production], next.span),
        })?;
        Ok(Tree { file, nodes: builder.finish() })
    }

    /// The steps that `parse` takes, up to any error.
    pub fn trace(&self, tokens: &[Token], file: &SourceFile) -> Trace {
        let mut trace = Trace::default();
        let _ = self.run(tokens, file, |step| match step {
            Step::Shift(token) if token.terminal() == END => trace.accept(),
            Step::Shift(token) => {
                let symbol = self.grammar.terminals[token.terminal()].written();
                trace.shift(file.slice(token.span), symbol);
            }
            Step::Reduce(index, _) => {
                let production = &self.grammar.productions[index];
                let name = self.grammar.symbol_name(Symbol::Rule(production.rule));
                trace.reduce(self.grammar.written(index), production.symbols.len(), 0, name);
            }
        });
        trace
    }

    /// The last token is the end of the source, and to shift that is to accept.
    fn run(
        &self,
        tokens: &[Token],
        file: &SourceFile,
        mut listen: impl FnMut(Step),
    ) -> Fallible<()> {
        let mut stack = vec![START_STATE];
        for (index, &token) in tokens.iter().enumerate() {
            match self.feed(&mut stack, token.terminal(), |it| listen(Step::Reduce(it, token))) {
                Ok(()) => listen(Step::Shift(token)),
                Err(Stuck::Unexpected) => {
                    return Err(self.unexpected(&tokens[..index], token, file).into());
                }
                Err(Stuck::Cycle(production)) => {
                    let span = self.grammar.productions[production].span;
                    return Err(errors::source::circle(token.span, span).into());
                }
            }
        }
        Ok(())
    }

    /// Makes the reductions that a terminal calls for, and shifts it.
    fn feed(
        &self,
        stack: &mut Vec<u32>,
        terminal: usize,
        mut reduced: impl FnMut(usize),
    ) -> Result<(), Stuck> {
        let act = |stack: &[u32], symbol| self.table.action(stack[stack.len() - 1], symbol);
        let (mut lowest, mut idle) = (stack.len(), 0);
        loop {
            let index = match act(stack, Symbol::Token(terminal)) {
                Action::Error => return Err(Stuck::Unexpected),
                Action::Reduce(production) => production as usize,
                Action::Shift(state) => {
                    stack.push(state);
                    return Ok(());
                }
            };
            let production = &self.grammar.productions[index];
            stack.truncate(stack.len() - production.symbols.len());
            idle = if stack.len() < lowest { 0 } else { idle + 1 };
            lowest = lowest.min(stack.len());
            if idle > MAX_IDLE_REDUCTIONS {
                return Err(Stuck::Cycle(index));
            }
            let Action::Shift(state) = act(stack, Symbol::Rule(production.rule)) else {
                unreachable!("the state that started a production has a way on from its rule")
            };
            stack.push(state);
            reduced(index);
        }
    }

    /// The wrong token may have caused reductions that rule out other tokens. So this parses the
    /// good ones again, and then tries each terminal in turn.
    fn unexpected(&self, good: &[Token], found: Token, file: &SourceFile) -> Diagnostic {
        let mut stack = vec![START_STATE];
        for token in good {
            let _ = self.feed(&mut stack, token.terminal(), |_| {});
        }
        let terminals = self.grammar.terminals.iter().enumerate();
        let possible =
            terminals.filter(|&(index, _)| self.feed(&mut stack.clone(), index, |_| {}).is_ok());
        let possible: Vec<_> = possible.map(|(_, &terminal)| terminal).collect();
        found.error(file).unwrap_or_else(|| errors::source::unexpected(found.span, &possible, file))
    }
}
