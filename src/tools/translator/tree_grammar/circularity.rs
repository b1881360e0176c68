//! Knuth's circularity test: whether any tree has a cycle among its attributes.
//!
//! Seen from above, all that matters of a subtree is which inherited attributes each synthesized
//! one needs. The test collects these summaries for each nonterminal, by trying each production
//! with each choice of summaries for its kids, until no new one turns up.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::TreeGrammar;
use super::production::{Definition, Production, Signature};
use super::set::Set;
use crate::attribute::{Direction, Place, ROOT};
use crate::base::source::Span;
use crate::tools::translator::errors::{Fallible, axioms};
use crate::tools::translator::notation::ast::Kid;

/// The test can take exponential time, so it gives up after looking at this many places. A cycle
/// that it has missed is found when a source has it.
const MAX_WORK: usize = 500_000;

#[derive(Default)]
struct Summary {
    signature: Signature,
    /// For each synthesized attribute, in order: the inherited ones that it needs.
    needs: Vec<(usize, Set)>,
    /// The production at the subtree's root.
    span: Option<Span>,
}

pub fn check(grammar: &TreeGrammar) -> Fallible<()> {
    let mut known: Vec<Vec<Rc<Summary>>> = vec![Vec::new(); grammar.nonterminals.len()];
    let (mut work, mut has_changed) = (0, true);
    while std::mem::take(&mut has_changed) {
        for production in &grammar.productions {
            let choices = |kid| match kid {
                Kid::Tree(nonterminal) => known[nonterminal.index].clone(),
                Kid::Leaf(_) => vec![Rc::default()],
            };
            // A list is tried with up to two items.
            let written = production.pattern.kids().len();
            let shapes = (written.saturating_sub(1)..=written + 1)
                .flat_map(|it| production.pattern.kids_for(it));
            let shapes: Vec<Vec<_>> = shapes.map(|kids| kids.map(choices).collect()).collect();
            for kids in shapes.iter().flat_map(|choices| combinations(choices)) {
                let summary = Rc::new(summarize(grammar, production, &kids, &mut work)?);
                if work > MAX_WORK {
                    return Ok(());
                }
                for nonterminal in production.stands_for.members() {
                    has_changed |= add(&mut known[nonterminal], &summary, &mut work);
                }
            }
        }
    }
    Ok(())
}

/// Each way to pick one item from each list.
fn combinations(lists: &[Vec<Rc<Summary>>]) -> impl Iterator<Item = Vec<&Summary>> {
    let count = lists.iter().map(Vec::len).fold(1, usize::saturating_mul);
    (0..count).map(move |mut number| {
        let mut picked = Vec::new();
        for list in lists {
            picked.push(&*list[number % list.len()]);
            number /= list.len();
        }
        picked
    })
}

/// Keeps a summary, unless another has all its needs and so closes every cycle that it does.
fn add(known: &mut Vec<Rc<Summary>>, new: &Rc<Summary>, work: &mut usize) -> bool {
    let covers = |one: &Summary, other: &Summary| {
        one.signature == other.signature
            && one.needs.iter().zip(&other.needs).all(|(a, b)| a.1.includes(b.1))
    };
    *work += known.len();
    let is_new = !known.iter().any(|old| covers(old, new));
    if is_new {
        known.retain(|old| !covers(new, old));
        known.push(new.clone());
    }
    is_new
}

fn summarize(
    grammar: &TreeGrammar,
    production: &Production,
    kids: &[&Summary],
    work: &mut usize,
) -> Fallible<Summary> {
    let signatures: Vec<_> = kids.iter().map(|kid| kid.signature).collect();
    let definitions = production.definitions(&signatures);
    *work += 1 + kids.len() + definitions.len();
    let mut search = Search {
        definitions: definitions.iter().copied().collect(),
        kids,
        finished: FxHashMap::default(),
        path: Default::default(),
    };
    let mut needs = Vec::new();
    for (place, _) in definitions {
        match search.needs(place) {
            Some(inherited) if place.position == ROOT => needs.push((place.attribute, inherited)),
            Some(_) => {}
            None => return Err(axioms::cycle(&search.cycle(grammar), production.span).into()),
        }
    }
    Ok(Summary { signature: production.signature, needs, span: Some(production.span) })
}

/// A depth-first search through the places of one production.
struct Search<'a> {
    definitions: FxHashMap<Place, Definition<'a>>,
    kids: &'a [&'a Summary],
    finished: FxHashMap<Place, Set>,
    /// Each of these places needs the next.
    path: indexmap::IndexSet<Place>,
}

impl Search<'_> {
    /// The root's inherited attributes that a place needs. On a cycle it returns `None`, and leaves
    /// just that cycle in `path`.
    fn needs(&mut self, place: Place) -> Option<Set> {
        if let Some(&needs) = self.finished.get(&place) {
            return Some(needs);
        }
        if let (start, false) = self.path.insert_full(place) {
            self.path.drain(..start);
            return None;
        }
        let is_given = place.position == ROOT && !place.is_output();
        let mut needs = if is_given { Set::of(place.attribute) } else { Set::EMPTY };
        for input in self.inputs(place) {
            needs = needs | self.needs(input)?;
        }
        self.path.pop();
        self.finished.insert(place, needs);
        Some(needs)
    }

    fn inputs(&self, place: Place) -> Vec<Place> {
        match self.definitions.get(&place) {
            Some(definition) => definition.inputs().to_vec(),
            None if place.position == ROOT => Vec::new(),
            None => {
                let needs =
                    self.kids[place.position - 1].needs.iter().filter(|it| it.0 == place.attribute);
                let inherited =
                    |attribute| Place { attribute, direction: Direction::Inherited, ..place };
                needs.flat_map(|it| it.1.members()).map(inherited).collect()
            }
        }
    }

    /// Each place on the cycle, with the text that makes it need the next.
    fn cycle(&self, grammar: &TreeGrammar) -> Vec<(String, axioms::Link)> {
        let link = |place: &Place| match self.definitions.get(place) {
            Some(Definition::Axiom(axiom)) => axioms::Link::Axiom(axiom.span),
            Some(_) => axioms::Link::Default,
            None => {
                axioms::Link::Kid(self.kids[place.position - 1].span.expect("it has attributes"))
            }
        };
        self.path.iter().map(|place| (grammar.written_place(*place), link(place))).collect()
    }
}
