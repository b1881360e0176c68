//! The tree parser's work, replayed as the steps of a shift-reduce parser.

use super::recognize::{Recognition, Role};
use crate::tools::translator::name::in_quotes;
use crate::tools::translator::notation::ast::Kid;
use crate::tools::translator::trace::Trace;
use crate::tools::translator::tree::Postfix;

impl Recognition<'_> {
    /// The steps over the tree in postfix, up to a node that no production matches.
    pub fn trace(&self) -> Trace {
        let mut trace = Trace::default();
        let root = self.roles.len().checked_sub(1);
        let stop =
            root.filter(|&root| self.roles[root] == Role::Unmatched).map(|root| self.culprit(root));
        for postfix in self.tree.postfix() {
            let word = self.tree.word(postfix);
            let Postfix::Node(node) = postfix else {
                trace.shift(word, word.into());
                continue;
            };
            trace.shift(word, in_quotes(word));
            if stop == Some(node) {
                return trace;
            }
            self.reduce(node, &mut trace);
        }
        if self.root().is_ok() {
            trace.accept();
        }
        trace
    }

    /// Reduces a node, whose symbol is on top of the stack.
    fn reduce(&self, node: usize, trace: &mut Trace) {
        let count = self.tree.nodes[node].kid_count as usize;
        let length = if count == 0 { 1 } else { count + 3 };
        let Role::Production(index) = self.roles[node] else {
            let symbol = in_quotes(self.tree.label(node));
            if count > 0 {
                trace.reduce(symbol.clone(), length, 0, symbol);
            }
            return;
        };
        // Only now, with the symbol read, is it known which chains apply to the kids.
        let production = &self.grammar.productions[index];
        let kids = self.pair_kids(&production.pattern, node).into_iter().flatten();
        for (number, (kid, wanted)) in kids.enumerate() {
            let (Kid::Tree(wanted), Role::Production(own)) = (wanted, self.roles[kid]) else {
                continue;
            };
            let own = self.grammar.productions[own].nonterminal;
            for [upper, lower] in self.chains(wanted.index, own) {
                trace.reduce(format!("{upper} -> {lower}"), 1, count - number + 1, upper.into());
            }
        }
        let name = self.grammar.nonterminals[production.nonterminal];
        trace.reduce(self.grammar.written(production), length, 0, name.into());
    }

    /// The productions such as `N -> D` that make a `top` of a `bottom`, from the lowest up.
    fn chains(&self, top: usize, bottom: usize) -> Vec<[&'static str; 2]> {
        let ways = self.grammar.chains_to(bottom);
        let path = std::iter::successors(Some(top), |&it| (it != bottom).then(|| ways[&it]));
        let names = Vec::from_iter(path.map(|it| self.grammar.nonterminals[it]));
        names.array_windows().rev().copied().collect()
    }
}
