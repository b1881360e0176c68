//! Attribute grammars. Adding a production checks its axioms and supplies the default copy rules.

use std::fmt::Display;
use std::marker::PhantomData;

use rustc_hash::FxHashSet;

use super::axiom::{Attribute, Axiom};
use super::error::{AxiomFault, Error};
use super::place::Place;
use super::register::Decoration;
use super::store::{self, NewColumn};

/// An attribute grammar for trees that have a `Token` at each node, such as a name or a number.
pub struct Grammar<Token> {
    pub(super) attributes: Vec<AttributeEntry>,
    symbols: Vec<SymbolEntry>,
    productions: Vec<Rule<Token>>,
}

/// A nonterminal of a [`Grammar`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(u32);

/// A production of a [`Grammar`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Production(u32);

pub(super) struct AttributeEntry {
    pub name: &'static str,
    pub new_column: NewColumn,
}

pub(super) struct SymbolEntry {
    pub name: &'static str,
    pub decorations: Vec<Decoration>,
}

pub(super) struct Rule<Token> {
    pub name: &'static str,
    /// The symbols at each position, starting with [`ROOT`](super::ROOT).
    pub symbols: Vec<Symbol>,
    /// A list is stored as a production with two kids, which stand for any two neighbours.
    pub is_list: bool,
    /// One for each occurrence that the production must define. Sorted by target for binary search,
    /// since a production may have thousands of kids.
    pub axioms: Vec<Axiom<Token>>,
}

impl<Token> Grammar<Token> {
    /// An empty grammar.
    pub fn new() -> Grammar<Token> {
        Grammar { attributes: Vec::new(), symbols: Vec::new(), productions: Vec::new() }
    }

    /// Adds an attribute.
    pub fn attribute<T: Clone + Display + 'static>(&mut self, name: &'static str) -> Attribute<T> {
        self.attributes.push(AttributeEntry { name, new_column: store::new_column::<T> });
        Attribute { index: self.attributes.len() as u32 - 1, values: PhantomData }
    }

    /// Adds a symbol, with the attributes that it inherits and synthesizes.
    pub fn symbol(
        &mut self,
        name: &'static str,
        attributes: impl IntoIterator<Item = Decoration>,
    ) -> Symbol {
        let mut decorations: Vec<_> = attributes.into_iter().collect();
        decorations.sort_by_key(|decoration| (decoration.direction, decoration.attribute()));
        decorations.dedup();
        self.symbols.push(SymbolEntry { name, decorations });
        Symbol(self.symbols.len() as u32 - 1)
    }

    /// Adds the production `symbol → <name kids…>`.
    ///
    /// Each synthesized attribute of the root, and each inherited attribute of each kid, has
    /// exactly one axiom. An axiom reads only inherited attributes of the root and synthesized
    /// attributes of the kids.
    ///
    /// An axiom that is left out is a copy, from left to right. A kid inherits from the nearest kid
    /// to its left that synthesizes the attribute, or else from the root. The root synthesizes what
    /// a further kid would inherit.
    pub fn production(
        &mut self,
        name: &'static str,
        symbol: Symbol,
        kids: impl IntoIterator<Item = Symbol>,
        axioms: impl IntoIterator<Item = Axiom<Token>>,
    ) -> Result<Production, Error> {
        let symbols = [symbol].into_iter().chain(kids).collect();
        self.add(Rule { name, symbols, is_list: false, axioms: axioms.into_iter().collect() })
    }

    /// Adds the production `symbol → <name kid+>`, all of whose axioms are the default copies.
    pub fn list(
        &mut self,
        name: &'static str,
        symbol: Symbol,
        kid: Symbol,
    ) -> Result<Production, Error> {
        self.add(Rule { name, symbols: vec![symbol, kid, kid], is_list: true, axioms: Vec::new() })
    }

    pub(super) fn rule(&self, production: Production) -> &Rule<Token> {
        &self.productions[production.0 as usize]
    }

    pub(super) fn entry(&self, symbol: Symbol) -> &SymbolEntry {
        &self.symbols[symbol.0 as usize]
    }

    fn add(&mut self, mut rule: Rule<Token>) -> Result<Production, Error> {
        if let Err((place, fault)) = self.check(&rule).and_then(|()| self.add_defaults(&mut rule)) {
            let occurrence = place.written(self.attributes[place.attribute].name);
            return Err(Error::Axiom { production: rule.name, occurrence, fault });
        }
        self.productions.push(rule);
        Ok(Production(self.productions.len() as u32 - 1))
    }

    fn check(&self, rule: &Rule<Token>) -> Result<(), (Place, AxiomFault)> {
        let require = |holds: bool, place, fault| if holds { Ok(()) } else { Err((place, fault)) };
        let mut targets = FxHashSet::default();
        for &Axiom { target, ref inputs, .. } in &rule.axioms {
            require(self.declares(rule, target), target, AxiomFault::Undeclared)?;
            require(target.is_output(), target, AxiomFault::NotDefinable)?;
            require(targets.insert(target), target, AxiomFault::Repeated)?;
            for &input in inputs {
                require(self.declares(rule, input), input, AxiomFault::Undeclared)?;
                require(!input.is_output(), input, AxiomFault::NotReadable)?;
            }
        }
        Ok(())
    }

    fn add_defaults(&self, rule: &mut Rule<Token>) -> Result<(), (Place, AxiomFault)> {
        rule.axioms.sort_by_key(|axiom| axiom.target);
        let kids = rule.symbols.len() - 1;
        let outputs = (0..self.attributes.len())
            .flat_map(|attribute| Place::outputs(attribute, kids, |it| self.declares(rule, it)));
        let undefined: Vec<_> =
            outputs.filter(|&(target, _)| rule.axiom(target).is_none()).collect();
        for (target, source) in undefined {
            rule.axioms.push(Axiom::copy(target, source.ok_or((target, AxiomFault::Missing))?));
        }
        rule.axioms.sort_by_key(|axiom| axiom.target);
        Ok(())
    }

    fn declares(&self, rule: &Rule<Token>, place: Place) -> bool {
        let symbol = rule.symbols.get(place.position);
        symbol.is_some_and(|&symbol| self.entry(symbol).decorations.contains(&place.decoration()))
    }
}

impl<Token> Default for Grammar<Token> {
    fn default() -> Self {
        Grammar::new()
    }
}

impl<Token> Rule<Token> {
    pub fn axiom(&self, target: Place) -> Option<&Axiom<Token>> {
        let found = self.axioms.binary_search_by_key(&target, |axiom| axiom.target);
        found.ok().map(|index| &self.axioms[index])
    }
}
