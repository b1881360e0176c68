//! Useless rules: those that are unreachable, or derive no text.

use super::grammar::{Grammar, Symbol};
use crate::base::diagnostic::Diagnostics;
use crate::tools::translator::errors::rules;

/// A longer text would not help as an example, so the rule's own name stands for it.
const MAX_EXAMPLE: usize = 24;

/// A short text that each rule derives, or `None` if it derives none.
pub struct Examples(Vec<Option<Vec<Symbol>>>);

impl Examples {
    pub fn new(grammar: &Grammar) -> Examples {
        let mut examples = Examples(vec![None; grammar.rules.len()]);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // Rules mostly use later ones, so this order reaches the fixed point soonest.
            for production in grammar.productions.iter().rev() {
                let Some(mut text) = examples.of(&production.symbols) else { continue };
                if text.len() > MAX_EXAMPLE {
                    text = vec![Symbol::Rule(production.rule)];
                }
                let best = &mut examples.0[production.rule];
                if best.as_ref().is_none_or(|best| cost(&text) < cost(best)) {
                    *best = Some(text);
                    has_changed = true;
                }
            }
        }
        examples
    }

    /// A short text of a series of symbols, if they have any.
    pub fn of(&self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let mut text = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Token(_) => text.push(symbol),
                Symbol::Rule(rule) => text.extend(self.0[rule].as_ref()?),
            }
        }
        Some(text)
    }
}

/// The length of an example, in which a rule's name counts as a long text.
pub fn cost(text: &[Symbol]) -> usize {
    text.iter().map(|it| if let Symbol::Rule(_) = it { MAX_EXAMPLE + 1 } else { 1 }).sum()
}

/// Reports the rules that are unreachable from the first, and those that derive no text.
pub fn report(grammar: &Grammar, examples: &Examples, diagnostics: &mut Diagnostics) {
    let mut is_used = vec![false; grammar.rules.len()];
    let mut pending = vec![Symbol::Rule(0)];
    while let Some(symbol) = pending.pop() {
        if let Symbol::Rule(rule) = symbol
            && !std::mem::replace(&mut is_used[rule], true)
        {
            let productions = grammar.rules[rule].productions.iter();
            pending.extend(productions.flat_map(|&it| &grammar.productions[it].symbols));
        }
    }
    let start = grammar.rules[0].name;
    for (index, rule) in grammar.rules.iter().enumerate().filter(|(_, rule)| rule.is_written) {
        match (is_used[index], &examples.0[index]) {
            (false, _) => diagnostics.warning(|| rules::unused(rule.name, start)),
            (true, None) if rule.name.text == start.text => {
                diagnostics.error(|| rules::no_sources(start))
            }
            (true, None) => diagnostics.warning(|| rules::endless(rule.name)),
            (true, Some(_)) => {}
        }
    }
}
