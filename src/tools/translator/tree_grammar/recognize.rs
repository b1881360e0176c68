//! The tree parser: a bottom-up tree automaton that finds the production of each node.
//!
//! It reads the tree in postfix, and needs no look-ahead, because it puts decisions off. At each
//! node it only notes which nonterminals the subtree can be. Which of them it is, and so whether
//! `N -> D` applies to it, is settled by the productions above it.

use super::TreeGrammar;
use super::production::Production;
use super::set::Set;
use crate::base::diagnostic::Diagnostic;
use crate::tools::translator::errors::{Fallible, source};
use crate::tools::translator::notation::ast::{Kid, Leaf, Pattern};
use crate::tools::translator::tree::Tree;

pub struct Recognition<'a> {
    pub(super) grammar: &'a TreeGrammar,
    pub(super) tree: &'a Tree<'a>,
    /// The nonterminals that each node can be.
    possible: Vec<Set>,
    pub(super) roles: Vec<Role>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Index into the grammar's productions.
    Production(usize),
    /// The node is spelled out in its parent's pattern, and has no attributes.
    Spelled,
    /// The node is the text below a class's node.
    Text,
    /// No production matches the node.
    Unmatched,
}

impl TreeGrammar {
    pub fn recognize<'a>(&'a self, tree: &'a Tree<'a>) -> Recognition<'a> {
        let count = tree.nodes.len();
        let roles = vec![Role::Unmatched; count];
        let mut found =
            Recognition { grammar: self, tree, possible: Vec::with_capacity(count), roles };
        for node in 0..count {
            let possible =
                found.matching(node).fold(Set::EMPTY, |all, (_, it)| all | it.stands_for);
            found.possible.push(possible);
        }
        // Parents come first in this order. Below a node that has no production, any will do, so
        // that the trace can show how far the parser came.
        for node in (0..count).rev() {
            if found.roles[node] == Role::Unmatched {
                found.choose(node, if node + 1 == count { self.starts } else { Set::ALL });
            }
            found.pass_down(node);
        }
        found
    }
}

impl<'a> Recognition<'a> {
    pub fn check(&self) -> Fallible<()> {
        self.root().map(drop)
    }

    /// The production of the root, or the reason why the tree has no translation.
    pub(super) fn root(&self) -> Fallible<&'a Production> {
        let roots: Vec<_> = self.tree.roots().collect();
        let [root] = roots[..] else { return Err(source::not_one_tree(self.tree, &roots).into()) };
        let Role::Production(index) = self.roles[root] else {
            return Err(self.mismatch(self.culprit(root)).into());
        };
        let production = &self.grammar.productions[index];
        if production.signature.inherited != Set::EMPTY {
            let error = self.grammar.root_inherits(production);
            return Err(error.label(self.tree.nodes[root].span, "this is the whole tree").into());
        }
        Ok(production)
    }

    /// Follows the reason why no production matches a node down to where it starts.
    pub(super) fn culprit(&self, mut node: usize) -> usize {
        let is_hopeless = |&(kid, wanted): &(usize, Kid)| {
            matches!(wanted, Kid::Tree(_)) && self.possible[kid] == Set::EMPTY
        };
        while self.possible[node] == Set::EMPTY
            && let Some((kid, _)) =
                self.near_misses(node).flat_map(|it| self.wrong_kid(it, node)).find(is_hopeless)
        {
            node = kid;
        }
        node
    }

    /// Pairs a node's kids with what a pattern wants them to be, if the pattern has the node's
    /// symbol and its number of kids.
    pub(super) fn pair_kids(
        &self,
        pattern: &'a Pattern,
        node: usize,
    ) -> Option<impl Iterator<Item = (usize, Kid)> + use<'a>> {
        let Pattern::Node { symbol, .. } = *pattern else { return None };
        if self.tree.label(node) != symbol {
            return None;
        }
        let wanted = pattern.kids_for(self.tree.nodes[node].kid_count as usize)?;
        Some(self.tree.kids(node).into_iter().zip(wanted))
    }

    fn matching(&self, node: usize) -> impl Iterator<Item = (usize, &'a Production)> {
        self.grammar.productions.iter().enumerate().filter(move |(_, it)| match &it.pattern {
            Pattern::Leaf(leaf) => self.is_leaf(node, *leaf),
            pattern => {
                self.pair_kids(pattern, node).is_some_and(|mut kids| kids.all(|it| self.fits(it)))
            }
        })
    }

    fn fits(&self, (node, wanted): (usize, Kid)) -> bool {
        match wanted {
            Kid::Tree(nonterminal) => self.possible[node].has(nonterminal.index),
            Kid::Leaf(leaf) => self.is_leaf(node, leaf),
        }
    }

    /// A leaf that is a token's text can be asked for by that text, or by the name of its class.
    fn is_leaf(&self, index: usize, leaf: Leaf) -> bool {
        let node = &self.tree.nodes[index];
        (node.symbol == leaf.symbol || self.tree.label(index) == leaf.symbol)
            && (self.tree.text(index).is_some() || node.kid_count == 0 && leaf.text_name.is_none())
    }

    /// Assigns a node its first production that can stand for one of the `wanted` nonterminals.
    fn choose(&mut self, node: usize, wanted: Set) {
        let chosen = self.matching(node).find(|(_, it)| it.stands_for & wanted != Set::EMPTY);
        self.roles[node] = chosen.map_or(Role::Unmatched, |(index, _)| Role::Production(index));
    }

    /// Settles the roles of a node's kids.
    fn pass_down(&mut self, node: usize) {
        if let Role::Production(index) = self.roles[node]
            && let Some(kids) = self.pair_kids(&self.grammar.productions[index].pattern, node)
        {
            for (kid, wanted) in kids {
                match wanted {
                    Kid::Tree(nonterminal) => self.choose(kid, Set::of(nonterminal.index)),
                    Kid::Leaf(_) => self.roles[kid] = Role::Spelled,
                }
            }
        } else if self.tree.nodes[node].kid_count == 1 && self.tree.text(node).is_some() {
            self.roles[node - 1] = Role::Text;
        }
    }

    /// The productions that have a node's symbol.
    fn near_misses(&self, node: usize) -> impl Iterator<Item = &'a Production> {
        let label = self.tree.label(node);
        self.grammar.productions.iter().filter(move |it| it.pattern.symbol() == label)
    }

    fn wrong_kid(&self, production: &'a Production, node: usize) -> Option<(usize, Kid)> {
        self.pair_kids(&production.pattern, node)?.find(|&it| !self.fits(it))
    }

    fn mismatch(&self, node: usize) -> Diagnostic {
        let reason = |production: &'a Production| match self.wrong_kid(production, node) {
            _ if self.possible[node] != Set::EMPTY => source::Miss::NotAStart,
            Some((kid, wanted)) => source::Miss::Kid(kid, wanted),
            None => source::Miss::Count,
        };
        let misses: Vec<_> = self.near_misses(node).map(|it| (it.span, reason(it))).collect();
        let symbols = self.grammar.productions.iter().map(|it| it.pattern.symbol());
        source::unmatched(self.tree, node, &misses, symbols)
    }
}
