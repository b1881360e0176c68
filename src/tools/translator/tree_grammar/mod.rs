//! The tree grammar, the third part of a grammar file: productions over trees, with their axioms.
//!
//! As in the notes, attributes belong to the symbols of nodes, and not to nonterminals.

mod check;
mod circularity;
mod graph;
mod production;
mod recognize;
mod set;
mod steps;

use indexmap::{IndexMap, IndexSet};

pub use graph::{Segments, Translation};

use super::errors::{self, axioms};
use super::name::{Name, in_quotes};
use super::notation::ast::{Declaration, Kid, Leaf, Pattern, Right, ThirdPart, TreeProduction};
use crate::attribute::{Direction, Place};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Span;
use production::{Production, Signature};
use set::Set;

pub struct TreeGrammar {
    attributes: IndexSet<Name>,
    nonterminals: IndexSet<Name>,
    productions: Vec<Production>,
    /// The chain productions, such as `N -> D`, each as its two nonterminals.
    chains: Vec<[usize; 2]>,
    /// The start symbols: the first nonterminal, and any that no other uses, since the notes put
    /// the root's production last.
    starts: Set,
}

impl TreeGrammar {
    /// `None` if there is no third part, or it has errors.
    pub(super) fn new(part: ThirdPart, diagnostics: &mut Diagnostics) -> Option<TreeGrammar> {
        let errors_before = diagnostics.error_count();
        let attributes = errors::report(check::attributes(&part), diagnostics)?;
        let starts = check::nonterminals(&part, diagnostics)?;
        let ThirdPart { declarations, productions, nonterminals } = part;
        let chains = productions.iter().filter_map(|production| match production.right {
            Right::Chain(right) => Some([production.left.index, right.index]),
            Right::Pattern(_) => None,
        });
        let chains = chains.collect();
        let mut grammar =
            TreeGrammar { attributes, nonterminals, productions: Vec::new(), chains, starts };

        // An axiom can be checked only once the attributes of every symbol are known.
        let mut written_axioms = Vec::new();
        for TreeProduction { left, right, axioms, span } in productions {
            match (right, axioms.first()) {
                (Right::Chain(_), None) => {}
                (Right::Chain(_), Some(axiom)) => {
                    diagnostics.error(|| axioms::on_chain(axiom.target.span, span));
                }
                (Right::Pattern(pattern), _) => {
                    grammar.add(left.index, pattern, &declarations, span);
                    written_axioms.push(axioms);
                }
            }
        }
        check::axioms(&mut grammar, written_axioms, diagnostics);
        check::productions(&grammar, diagnostics);
        if diagnostics.error_count() > errors_before {
            return None;
        }
        errors::report(circularity::check(&grammar), diagnostics).map(|()| grammar)
    }

    /// Adds a production, as yet without its axioms.
    fn add(&mut self, nonterminal: usize, pattern: Pattern, lines: &[Declaration], span: Span) {
        let declared = |way| self.declared(pattern.symbol(), way, lines);
        let results = declared(Direction::Synthesized);
        let inherited = Set::from_iter(declared(Direction::Inherited));
        self.productions.push(Production {
            nonterminal,
            stands_for: self.chains_to(nonterminal).into_keys().collect(),
            pattern,
            signature: Signature { inherited, synthesized: results.iter().copied().collect() },
            results,
            axioms: Vec::new(),
            span,
        });
    }

    /// The attributes that a symbol has in one direction, in the order of their declaration.
    fn declared(&self, symbol: Name, direction: Direction, lines: &[Declaration]) -> Vec<usize> {
        let lines = lines.iter().filter(|line| line.direction == direction);
        // `*` applies only to a symbol that has no line of its own.
        let listed_as =
            lines.clone().any(|line| line.symbols.contains(&Some(symbol))).then_some(symbol);
        let words =
            lines.filter(|line| line.symbols.contains(&listed_as)).flat_map(|it| &it.attributes);
        let indices: IndexSet<_> =
            words.flat_map(|word| self.attributes.get_index_of(word.text)).collect();
        indices.into_iter().collect()
    }

    /// The nonterminals that lead to `goal` through chains, each with the next on its way.
    fn chains_to(&self, goal: usize) -> IndexMap<usize, usize> {
        let mut ways = IndexMap::from([(goal, goal)]);
        let mut done = 0;
        while let Some((&lower, _)) = ways.get_index(done) {
            for &[upper, _] in self.chains.iter().filter(|chain| chain[1] == lower) {
                ways.entry(upper).or_insert(lower);
            }
            done += 1;
        }
        ways
    }

    /// The productions that a node can have, if it is to be this nonterminal.
    fn productions_of(&self, nonterminal: usize) -> impl Iterator<Item = &Production> {
        self.productions.iter().filter(move |it| it.stands_for.has(nonterminal))
    }

    fn written_place(&self, place: Place) -> String {
        place.written(self.attributes[place.attribute])
    }

    /// Writes a production as a grammar file would, but without the names of its texts.
    fn written(&self, production: &Production) -> String {
        let kid = |(index, kid): (usize, &Kid)| {
            let list = production.pattern.list().filter(|list| list.index == index);
            let mark = list.map_or("", |list| if list.least == 0 { "*" } else { "+" });
            match kid {
                Kid::Tree(nonterminal) => format!(" {}{mark}", nonterminal.word.text),
                Kid::Leaf(leaf) => format!(" {}{mark}", in_quotes(leaf.symbol)),
            }
        };
        let right = match &production.pattern {
            Pattern::Leaf(Leaf { symbol, .. }) => in_quotes(symbol),
            Pattern::Node { symbol, kids, .. } => {
                let kids: String = kids.iter().enumerate().map(kid).collect();
                format!("< {}{kids} >", in_quotes(symbol))
            }
        };
        format!("{} -> {right}", self.nonterminals[production.nonterminal])
    }
}
