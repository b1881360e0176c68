//! Reports of LR conflicts, each with a counterexample: the start of an input that reaches it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{Grammar, Symbol};
use super::table::{Action, Conflict, START_STATE, Table};
use super::useless::{Examples, cost};
use crate::base::diagnostic::Diagnostics;
use crate::tools::translator::errors::rules;

/// Warns once for each pair of alternatives in conflict.
pub fn report(
    grammar: &Grammar,
    table: &Table,
    examples: &Examples,
    diagnostics: &mut Diagnostics,
) {
    let mut pairs: IndexMap<_, Vec<Conflict>> = IndexMap::new();
    for &conflict in &table.conflicts {
        let action = table.action(conflict.state, Symbol::Token(conflict.terminal));
        let is_shift = matches!(action, Action::Shift(_));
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

/// An LR item (a production with a dot) in one state of the parser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    state: u32,
    production: usize,
    dot: usize,
    /// Whether the conflict's terminal is in the item's lookahead, on the path taken.
    is_followed: bool,
}

/// Finds the shortest text after which the losing production is complete and the terminal can
/// follow it. Dijkstra's algorithm: an edge passes over a symbol, or enters a rule.
fn example(
    grammar: &Grammar,
    table: &Table,
    examples: &Examples,
    conflict: Conflict,
) -> Option<Vec<Symbol>> {
    let start = Item { state: START_STATE, production: 0, dot: 0, is_followed: false };
    let dot = grammar.productions[conflict.loser].symbols.len();
    let goal = Item { state: conflict.state, production: conflict.loser, dot, is_followed: true };

    let mut previous: FxHashMap<Item, Item> = FxHashMap::default();
    let mut entered = FxHashSet::default();
    let mut queue = BinaryHeap::from([Reverse((0, start, start))]);
    while !previous.contains_key(&goal) {
        let Reverse((length, item, from)) = queue.pop()?;
        if previous.contains_key(&item) {
            continue;
        }
        previous.insert(item, from);
        let [next, rest @ ..] = &grammar.productions[item.production].symbols[item.dot..] else {
            continue;
        };
        if let Action::Shift(state) = table.action(item.state, *next)
            && let Some(text) = examples.of(&[*next])
        {
            let advanced = Item { state, dot: item.dot + 1, ..item };
            queue.push(Reverse((length + cost(&text), advanced, item)));
        }
        if let Symbol::Rule(rule) = *next {
            let is_followed = table.can_start(rest, conflict.terminal, item.is_followed);
            if entered.insert((item.state, rule, is_followed)) {
                let inner = |&production| Item { production, dot: 0, is_followed, ..item };
                let items = grammar.rules[rule].productions.iter().map(inner);
                queue.extend(items.map(|inner| Reverse((length, inner, item))));
            }
        }
    }

    let path = std::iter::successors(Some(goal), |item| (*item != start).then(|| previous[item]));
    let passed = path.filter(|item| item.dot > 0);
    let mut symbols: Vec<_> =
        passed.map(|it| grammar.productions[it.production].symbols[it.dot - 1]).collect();
    symbols.reverse();
    examples.of(&symbols)
}
