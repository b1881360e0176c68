//! Static checks of a tree grammar: its names, and the notes' two rules for axioms.
//!
//! 1. There is exactly one axiom for each synthesized attribute of the root, and for each inherited
//!    attribute of each kid.
//! 2. An axiom reads only inherited attributes of the root and synthesized attributes of the kids.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::TreeGrammar;
use super::production::{Axiom, Definition, Production, Signature};
use super::set::Set;
use crate::attribute::Direction::{Inherited, Synthesized};
use crate::attribute::{Place, ROOT};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::tools::translator::errors::{self, Fallible, axioms};
use crate::tools::translator::limits;
use crate::tools::translator::name::Name;
use crate::tools::translator::notation::ast::{self, Kid, Occurrence, Right, ThirdPart};

/// Numbers the attributes in the order in which they first appear.
pub fn attributes(part: &ThirdPart) -> Fallible<IndexSet<Name>> {
    let mut attributes = IndexSet::new();
    for word in part.declarations.iter().flat_map(|line| &line.attributes) {
        if part.productions.is_empty() {
            return Err(axioms::no_productions(word.span).into());
        }
        attributes.insert(word.text);
        errors::within(limits::ATTRIBUTES, attributes.len(), word.span)?;
    }
    Ok(attributes)
}

/// Reports undefined nonterminals. If there are productions and no such errors, returns the start
/// symbols.
pub fn nonterminals(part: &ThirdPart, diagnostics: &mut Diagnostics) -> Option<Set> {
    let first = part.productions.first()?.left.index;
    let defined: Set = part.productions.iter().map(|it| it.left.index).collect();
    let mut used = Set::EMPTY;
    for production in &part.productions {
        let kids = match &production.right {
            Right::Chain(right) => &[Kid::Tree(*right)],
            Right::Pattern(pattern) => pattern.kids(),
        };
        for kid in kids {
            let Kid::Tree(kid) = kid else { continue };
            if !(defined | used).has(kid.index) {
                let known = defined.members().map(|it| part.nonterminals[it]);
                diagnostics.error(|| axioms::undefined(kid.word, known));
            }
            if kid.index != production.left.index {
                used = used | Set::of(kid.index);
            }
        }
    }
    let starts = defined.members().filter(|&it| it == first || !used.has(it));
    defined.includes(used).then(|| starts.collect())
}

/// Checks the written axioms, and attaches them to their productions.
pub fn axioms(
    grammar: &mut TreeGrammar,
    written: Vec<Vec<ast::Axiom>>,
    diagnostics: &mut Diagnostics,
) {
    let nonterminals = (0..grammar.nonterminals.len()).map(|index| kid_signature(grammar, index));
    let nonterminals: Vec<_> = nonterminals.collect();
    for (index, written) in written.into_iter().enumerate() {
        let production = &grammar.productions[index];
        let signature = |kid: &Kid| match kid {
            Kid::Tree(nonterminal) => nonterminals[nonterminal.index],
            Kid::Leaf(_) => Signature::default(),
        };
        let kids: Vec<_> = production.pattern.kids().iter().map(signature).collect();
        let checker = Checker { grammar, production, kids: &kids };
        let errors_before = diagnostics.error_count();
        let mut axioms = Vec::new();
        for axiom in written {
            axioms.extend(errors::report(checker.axiom(axiom, &axioms), diagnostics).map(Rc::new));
        }
        grammar.productions[index].axioms = axioms;

        // A faulty axiom was probably meant for a place that now has none.
        if diagnostics.error_count() == errors_before {
            let production @ Production { pattern, span, .. } = &grammar.productions[index];
            for (place, definition) in production.definitions(&kids) {
                if let Definition::Missing = definition {
                    let (name, is_list) = (grammar.written_place(place), pattern.list().is_some());
                    diagnostics.error(|| axioms::missing(&name, place.position, *span, is_list));
                }
            }
        }
    }
}

/// Reports a production that repeats another, and a grammar in which every root inherits.
pub fn productions(grammar: &TreeGrammar, diagnostics: &mut Diagnostics) {
    let mut seen = FxHashMap::default();
    for production in &grammar.productions {
        let first = *seen.entry(grammar.written(production)).or_insert(production.span);
        if first != production.span {
            diagnostics.warning(|| axioms::repeated_production(production.span, first));
        }
    }
    let mut roots =
        grammar.productions.iter().filter(|it| it.stands_for & grammar.starts != Set::EMPTY);
    if let Some(first) = roots.clone().next()
        && roots.all(|root| root.signature.inherited != Set::EMPTY)
    {
        diagnostics.error(|| grammar.root_inherits(first));
    }
}

/// The attributes of a kid that is this nonterminal: those that any of its symbols inherits, and
/// those that all of them synthesize.
fn kid_signature(grammar: &TreeGrammar, nonterminal: usize) -> Signature {
    let (mut inherited, mut synthesized) = (Set::EMPTY, Set::ALL);
    for Production { signature, .. } in grammar.productions_of(nonterminal) {
        inherited = inherited | signature.inherited;
        synthesized = synthesized & signature.synthesized;
    }
    Signature { inherited, synthesized }
}

struct Checker<'a> {
    grammar: &'a TreeGrammar,
    production: &'a Production,
    kids: &'a [Signature],
}

impl Checker<'_> {
    fn axiom(&self, written: ast::Axiom, earlier: &[Rc<Axiom>]) -> Fallible<Axiom> {
        let span = written.target.span;
        if self.production.pattern.list().is_some() {
            return Err(axioms::on_list(span, self.production.span).into());
        }
        let target = self.place(written.target)?;
        let name = self.grammar.written_place(target);
        if !target.is_output() {
            return Err(axioms::not_definable(&name, target.position, span).into());
        }
        if let Some(first) = earlier.iter().find(|axiom| axiom.target == target) {
            return Err(axioms::repeated(&name, span, first.span).into());
        }
        let input = |occurrence: Occurrence| match self.place(occurrence)? {
            place if place.is_output() => {
                let defined = earlier.iter().find(|axiom| axiom.target == place).map(|it| it.span);
                let name = self.grammar.written_place(place);
                Err(axioms::not_readable(&name, place.position, occurrence.span, defined).into())
            }
            place => Ok(place),
        };
        let inputs = written.inputs.into_iter().map(input).collect::<Fallible<_>>()?;
        Ok(Axiom { target, inputs, expression: written.expression, span })
    }

    /// The place that an occurrence names, if there is one.
    fn place(&self, occurrence: Occurrence) -> Fallible<Place> {
        let Occurrence { attribute: word, position, span, .. } = occurrence;
        let Some(attribute) = self.grammar.attributes.get_index_of(word.text) else {
            return Err(axioms::undeclared(word, self.grammar.attributes.iter().copied()).into());
        };
        let signature = match position {
            ROOT => self.production.signature,
            _ => *self.kids.get(position - 1).ok_or_else(|| {
                axioms::no_such_kid(occurrence, self.kids.len(), self.production.span)
            })?,
        };
        let mut directions = [Inherited, Synthesized].into_iter().filter(|&direction| {
            occurrence.direction.is_none_or(|it| it == direction)
                && signature.going(direction).has(attribute)
        });
        match (directions.next(), directions.next()) {
            (Some(direction), None) => Ok(Place { attribute, direction, position }),
            (Some(_), Some(_)) => Err(axioms::needs_arrow(word.text, span).into()),
            (None, _) => Err(self.absent(occurrence, attribute).into()),
        }
    }

    /// Names a symbol that can stand at the occurrence's position, and lacks its attribute.
    fn absent(&self, occurrence: Occurrence, attribute: usize) -> Diagnostic {
        let pattern = &self.production.pattern;
        if occurrence.position == ROOT {
            return axioms::absent(occurrence, pattern.symbol());
        }
        match pattern.kids()[occurrence.position - 1] {
            Kid::Leaf(leaf) => axioms::kid_without_attributes(occurrence, leaf.symbol),
            Kid::Tree(kid) => {
                let direction = occurrence.direction.unwrap_or(Synthesized);
                let mut productions = self.grammar.productions_of(kid.index);
                let lacking = productions.find(|it| !it.signature.going(direction).has(attribute));
                axioms::absent(occurrence, lacking.map_or(kid.word.text, |it| it.pattern.symbol()))
            }
        }
    }
}

impl TreeGrammar {
    /// The error for a root whose symbol inherits an attribute.
    pub(super) fn root_inherits(&self, root: &Production) -> Diagnostic {
        let attribute = root.signature.inherited.members().next().expect("it inherits one");
        axioms::root_inherits(root.pattern.symbol(), self.attributes[attribute], root.span)
    }
}
