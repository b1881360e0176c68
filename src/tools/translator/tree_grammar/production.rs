//! A production says where each attribute that it must define comes from: an axiom, or a default.

use std::rc::Rc;

use super::set::Set;
use crate::attribute::{Direction, ROOT};
use crate::base::source::Span;
use crate::tools::translator::notation::ast::Pattern;
use crate::tools::translator::value::Expr;

pub struct Production {
    pub nonterminal: usize,
    /// These nonterminals can be this production: its own, and those that lead to it as in `N -> D`.
    pub stands_for: Set,
    pub pattern: Pattern,
    pub signature: Signature,
    /// These are the synthesized attributes, in the order of their declaration.
    pub results: Vec<usize>,
    pub axioms: Vec<Rc<Axiom>>,
    pub span: Span,
}

/// These are the attributes of a symbol, which the notes call I(r) and S(r).
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    pub inherited: Set,
    pub synthesized: Set,
}

/// A place is an attribute at one position of a production.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub attribute: usize,
    pub direction: Direction,
    pub position: usize,
}

pub struct Axiom {
    pub target: Place,
    pub inputs: Vec<Place>,
    pub expression: Expr,
    /// This is where the target is written.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Definition<'a> {
    Axiom(&'a Rc<Axiom>),
    Copy(Place),
    /// There is no axiom, and nothing to copy.
    Missing,
}

impl Production {
    /// Gives each place that the production must define, if its kids have these attributes.
    ///
    /// The defaults pass an attribute along from left to right: down to the first kid, from each
    /// kid that synthesizes it to the next that inherits it, and up from the last.
    pub fn definitions(&self, kids: &[Signature]) -> Vec<(Place, Definition<'_>)> {
        let mut definitions = Vec::new();
        let inherited = kids.iter().fold(Set::EMPTY, |all, kid| all | kid.inherited);
        for attribute in (inherited | self.signature.synthesized).members() {
            let down = |position| Place { attribute, direction: Direction::Inherited, position };
            let up = |position| Place { attribute, direction: Direction::Synthesized, position };
            let mut define = |target: Place, latest: Option<Place>| {
                let axiom = self.axioms.iter().find(|axiom| axiom.target == target);
                let default = latest.map_or(Definition::Missing, Definition::Copy);
                definitions.push((target, axiom.map_or(default, Definition::Axiom)));
            };
            let mut latest = self.signature.inherited.has(attribute).then(|| down(ROOT));
            for (position, kid) in (1..).zip(kids) {
                if kid.inherited.has(attribute) {
                    define(down(position), latest);
                }
                if kid.synthesized.has(attribute) {
                    latest = Some(up(position));
                }
            }
            if self.signature.synthesized.has(attribute) {
                define(up(ROOT), latest);
            }
        }
        definitions
    }
}

impl Signature {
    pub fn going(self, direction: Direction) -> Set {
        match direction {
            Direction::Inherited => self.inherited,
            Direction::Synthesized => self.synthesized,
        }
    }
}

impl Place {
    /// Says whether the production defines this place. If not, it may read it.
    pub fn is_output(self) -> bool {
        (self.position == ROOT) == (self.direction == Direction::Synthesized)
    }
}

impl Definition<'_> {
    pub fn inputs(&self) -> &[Place] {
        match self {
            Definition::Axiom(axiom) => &axiom.inputs,
            Definition::Copy(source) => std::slice::from_ref(source),
            Definition::Missing => &[],
        }
    }
}
