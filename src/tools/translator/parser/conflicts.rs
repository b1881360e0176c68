//! This module reports the conflicts of a table, each with the start of an input that meets it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{Grammar, Symbol};
use super::table::{Action, Conflict, START_STATE, Table};
use super::useless::{Examples, cost};
use crate::base::diagnostic::Diagnostics;
use crate::tools::translator::errors::rules;

/// Gives one warning for each pair of alternatives that are in conflict.
pub fn report(
    grammar: &Grammar,
    table: &Table,
    examples: &Examples,
    diagnostics: &mut Diagnostics,
) {
    let mut pairs: IndexMap<_, Vec<Conflict>> = IndexMap::new();
    for &conflict in &table.conflicts {
        let is_shift = matches!(
            table.action(conflict.state, Symbol::Token(conflict.terminal)),
            Action::Shift(_)
        );
        let spans = [conflict.loser, conflict.winner].map(|it| grammar.productions[it].span);
        pairs.entry((spans, is_shift)).or_default().push(conflict);
    }
    for (([loser, winner], is_shift), conflicts) in pairs {
        diagnostics.warning(|| {
            let terminals: IndexSet<_> = conflicts.iter().map(|it| it.terminal).collect();
            let tokens: Vec<_> =
                terminals.iter().map(|&it| grammar.terminals[it].described()).collect();
            let word = |symbol: &Symbol| match *symbol {
                Symbol::Token(terminal) => grammar.terminals[terminal].name,
                Symbol::Rule(rule) => grammar.rules[rule].name.text,
            };
            let input = example(grammar, table, examples, conflicts[0]).map(|text| {
                let next = grammar.terminals[conflicts[0].terminal].name;
                Vec::from_iter(text.iter().map(word).chain(["•", next])).join(" ")
            });
            rules::conflict(is_shift, loser, winner, &tokens, input)
        });
    }
}

/// A point is a place in a production, in one state of the parser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Point {
    state: u32,
    production: usize,
    dot: usize,
    /// This says whether the conflict's terminal can follow the production, as it was reached.
    is_followed: bool,
}

/// Finds the shortest text after which the losing production is complete and the terminal can
/// follow it. This is Dijkstra's search: a step passes over a symbol, or goes into a rule.
fn example(
    grammar: &Grammar,
    table: &Table,
    examples: &Examples,
    conflict: Conflict,
) -> Option<Vec<Symbol>> {
    let starters = Starters::new(grammar, examples, conflict.terminal);
    let start = Point { state: START_STATE, production: 0, dot: 0, is_followed: false };
    let dot = grammar.productions[conflict.loser].symbols.len();
    let goal = Point { state: conflict.state, production: conflict.loser, dot, is_followed: true };

    let mut previous: FxHashMap<Point, Point> = FxHashMap::default();
    let mut entered = FxHashSet::default();
    let mut queue = BinaryHeap::from([Reverse((0, start, start))]);
    while !previous.contains_key(&goal) {
        let Reverse((length, point, from)) = queue.pop()?;
        if previous.contains_key(&point) {
            continue;
        }
        previous.insert(point, from);
        let [next, rest @ ..] = &grammar.productions[point.production].symbols[point.dot..] else {
            continue;
        };
        if let (Action::Shift(state), Some(text)) =
            (table.action(point.state, *next), examples.of(&[*next]))
        {
            queue.push(Reverse((
                length + cost(&text),
                Point { state, dot: point.dot + 1, ..point },
                point,
            )));
        }
        if let Symbol::Rule(rule) = *next {
            let is_followed = starters.can_start(rest, point.is_followed);
            if entered.insert((point.state, rule, is_followed)) {
                let inner = |&production| Point { production, dot: 0, is_followed, ..point };
                let points = grammar.rules[rule].productions.iter().map(inner);
                queue.extend(points.map(|inner| Reverse((length, inner, point))));
            }
        }
    }

    let path =
        std::iter::successors(Some(goal), |point| (*point != start).then(|| previous[point]));
    let passed = path.filter(|point| point.dot > 0);
    let mut symbols: Vec<_> =
        passed.map(|it| grammar.productions[it.production].symbols[it.dot - 1]).collect();
    symbols.reverse();
    examples.of(&symbols)
}

/// This knows which rules can start with one terminal.
struct Starters<'a> {
    terminal: usize,
    rules: Vec<bool>,
    examples: &'a Examples,
}

impl<'a> Starters<'a> {
    fn new(grammar: &Grammar, examples: &'a Examples, terminal: usize) -> Starters<'a> {
        let mut starters = Starters { terminal, rules: vec![false; grammar.rules.len()], examples };
        while let Some(found) = grammar.productions.iter().rev().find(|production| {
            !starters.rules[production.rule] && starters.can_start(&production.symbols, false)
        }) {
            starters.rules[found.rule] = true;
        }
        starters
    }

    /// Says whether the terminal can come first in `symbols`. If they can be empty, it may instead
    /// be what follows them.
    fn can_start(&self, symbols: &[Symbol], is_followed: bool) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(terminal) => return terminal == self.terminal,
                Symbol::Rule(rule) if self.rules[rule] => return true,
                Symbol::Rule(_) if self.examples.of(&[symbol]) == Some(Vec::new()) => {}
                Symbol::Rule(_) => return false,
            }
        }
        is_followed
    }
}
