//! The LR table, which the `lrtable` library builds by Pager's method. That accepts every LR(1)
//! grammar, and for an LALR(1) grammar its tables are about as small as yacc's.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use cfgrammar::yacc::firsts::YaccFirsts;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use cfgrammar::{RIdx, TIdx};
use lrtable::{Minimiser, StIdx, StateGraph, StateTable};
use rustc_hash::FxHashSet;

use super::grammar::{Grammar, Symbol};
use crate::tools::translator::errors::{self, Fallible};
use crate::tools::translator::limits;

/// ACTION and GOTO in one: a row for each state, with a column for each terminal and then for each
/// rule.
pub struct Table {
    actions: Vec<Action>,
    terminals: usize,
    pub conflicts: Vec<Conflict>,
    /// The grammar in the library's form, and the library's index of each rule.
    yacc: Arc<YaccGrammar>,
    rules: Vec<RIdx<u32>>,
    /// The FIRST set of each rule: the terminals that a text of it can start with.
    first_sets: OnceCell<YaccFirsts<u32>>,
}

pub const START_STATE: u32 = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// In a rule's column, the state to go to after a reduction to the rule.
    Shift(u32),
    Reduce(u32),
    Error,
}

/// In this state, before this terminal, the table does something other than reduce by `loser`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub loser: usize,
    /// The production that is reduced instead, or one that shifts the terminal.
    pub winner: usize,
    pub terminal: usize,
    pub state: u32,
}

impl Table {
    pub fn new(grammar: &Grammar) -> Fallible<Table> {
        check_size(grammar)?;
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let yacc = YaccGrammar::new(kind, &in_yacc_notation(grammar));
        let yacc = Arc::new(yacc.expect("the grammar is checked"));
        let patience = Duration::from_secs(limits::TABLE_SECONDS.most as u64);
        let (graph, packed) = automaton_within(patience, &yacc)
            .ok_or_else(|| errors::too_large(limits::TABLE_SECONDS, grammar.rules[0].name.span))?;

        let terminals = grammar.terminals.len();
        let rules: Vec<_> =
            (0..grammar.rules.len()).flat_map(|it| yacc.rule_idx(&format!("r{it}"))).collect();
        let actions = graph.iter_stidxs().flat_map(|state| row(&packed, state, terminals, &rules));
        let (actions, conflicts, first_sets) = (actions.collect(), Vec::new(), OnceCell::new());
        let mut table = Table { actions, terminals, conflicts, yacc, rules, first_sets };

        let Some(conflicts) = packed.conflicts() else { return Ok(table) };
        let reductions =
            conflicts.rr_conflicts().map(|&(token, _, loser, state)| (token, loser, state));
        for (token, loser, state) in conflicts.sr_conflicts().copied().chain(reductions) {
            let terminal = usize::from(token);
            let items = graph.closed_state(state).items.keys();
            let shifting = items.filter(|&&(production, dot)| {
                table.yacc.prod(production).get(usize::from(dot))
                    == Some(&cfgrammar::Symbol::Token(token))
            });
            let winner = match table.action(state.0, Symbol::Token(terminal)) {
                Action::Reduce(winner) => winner,
                _ => shifting.map(|(production, _)| production.0).min().expect("an item shifts"),
            };
            let (loser, winner) = (loser.into(), winner as usize);
            table.conflicts.push(Conflict { loser, winner, terminal, state: state.0 });
        }
        table.conflicts.sort();
        Ok(table)
    }

    pub fn action(&self, state: u32, symbol: Symbol) -> Action {
        let column = match symbol {
            Symbol::Token(terminal) => terminal,
            Symbol::Rule(rule) => self.terminals + rule,
        };
        self.actions[state as usize * (self.terminals + self.rules.len()) + column]
    }

    /// Whether `terminal` can come first in `symbols` and what follows them. `can_follow` says
    /// whether it can come first in the latter.
    pub fn can_start(&self, symbols: &[Symbol], terminal: usize, can_follow: bool) -> bool {
        let sets = self.first_sets.get_or_init(|| self.yacc.firsts());
        for &symbol in symbols {
            let rule = match symbol {
                Symbol::Token(first) => return first == terminal,
                Symbol::Rule(rule) => self.rules[rule],
            };
            if sets.is_set(rule, TIdx(terminal as u32)) {
                return true;
            } else if !sets.is_epsilon_set(rule) {
                return false;
            }
        }
        can_follow
    }
}

/// Unpacks one row of the library's table.
fn row(
    packed: &StateTable<u32>,
    state: StIdx<u32>,
    terminals: usize,
    rules: &[RIdx<u32>],
) -> impl Iterator<Item = Action> {
    let on_tokens = (0..terminals as u32).map(move |it| match packed.action(state, TIdx(it)) {
        lrtable::Action::Shift(next) => Action::Shift(next.0),
        lrtable::Action::Reduce(production) => Action::Reduce(production.0),
        lrtable::Action::Accept | lrtable::Action::Error => Action::Error,
    });
    let on_rules = rules.iter().map(move |&rule| packed.goto(state, rule));
    on_tokens.chain(on_rules.map(|next| next.map_or(Action::Error, |next| Action::Shift(next.0))))
}

/// The library numbers tokens and productions in the order of this text, so they keep their numbers.
fn in_yacc_notation(grammar: &Grammar) -> String {
    let name = |symbol: &Symbol| match symbol {
        Symbol::Token(terminal) => format!(" t{terminal}"),
        Symbol::Rule(rule) => format!(" r{rule}"),
    };
    let tokens: String = (0..grammar.terminals.len()).map(|it| name(&Symbol::Token(it))).collect();
    let productions = grammar.productions.iter().map(|production| {
        let symbols = String::from_iter(production.symbols.iter().map(name));
        format!("r{}:{symbols};\n", production.rule)
    });
    format!("%token{tokens}\n%start r0\n%%\n{}", String::from_iter(productions))
}

/// The work has a thread of its own, which is left behind if it takes too long.
fn automaton_within(
    patience: Duration,
    yacc: &Arc<YaccGrammar>,
) -> Option<(StateGraph<u32>, StateTable<u32>)> {
    // The library fails only if accepting is in conflict, which production 0 rules out.
    let automaton = |yacc: &YaccGrammar| {
        lrtable::from_yacc(yacc, Minimiser::Pager).expect("it has no such conflict")
    };
    let (sender, receiver) = mpsc::channel();
    let shared = Arc::clone(yacc);
    match std::thread::Builder::new().spawn(move || _ = sender.send(automaton(&shared))) {
        Ok(_) => receiver.recv_timeout(patience).ok(),
        // A system that has no room for a thread does the work here, without the limit.
        Err(_) => Some(automaton(yacc)),
    }
}

/// A small grammar can have exponentially many states, and the library cannot be stopped. So this
/// first counts the LR(0) states and their items, each of which is a production and a place in it.
fn check_size(grammar: &Grammar) -> Fallible<()> {
    let span = grammar.rules[0].name.span;
    let mut kernels = FxHashSet::default();
    let mut pending = vec![vec![(0, 0)]];
    let mut item_count = 0;
    while let Some(mut items) = pending.pop() {
        let mut successors: BTreeMap<Symbol, Vec<(usize, usize)>> = BTreeMap::new();
        while let Some((production, dot)) = items.pop() {
            item_count += 1;
            let Some(&next) = grammar.productions[production].symbols.get(dot) else { continue };
            if let Symbol::Rule(rule) = next
                && !successors.contains_key(&next)
            {
                items.extend(grammar.rules[rule].productions.iter().map(|&it| (it, 0)));
            }
            successors.entry(next).or_default().push((production, dot + 1));
        }
        for mut kernel in successors.into_values() {
            kernel.sort_unstable();
            pending.extend(kernels.insert(kernel.clone()).then_some(kernel));
        }
        errors::within(limits::STATES, kernels.len(), span)?;
        errors::within(limits::ITEMS, item_count, span)?;
    }
    Ok(())
}
