//! Productions, and where each attribute that one must define comes from: an axiom, or a default
//! copy.

use std::rc::Rc;

use super::set::Set;
use crate::attribute::{Direction, Place, ROOT};
use crate::base::source::Span;
use crate::tools::translator::notation::ast::Pattern;
use crate::tools::translator::value::Expr;

pub struct Production {
    pub nonterminal: usize,
    /// The nonterminals that derive this production: its own, and those that reach it by chains
    /// such as `N -> D`.
    pub stands_for: Set,
    pub pattern: Pattern,
    pub signature: Signature,
    /// The synthesized attributes, in the order of their declaration.
    pub results: Vec<usize>,
    pub axioms: Vec<Rc<Axiom>>,
    pub span: Span,
}

/// The attributes of a symbol, which the notes call I(r) and S(r).
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    pub inherited: Set,
    pub synthesized: Set,
}

pub struct Axiom {
    pub target: Place,
    pub inputs: Vec<Place>,
    pub expression: Expr,
    /// Where the target is written.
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
    /// Each place that the production must define, if its kids have these attributes.
    pub fn definitions(&self, kids: &[Signature]) -> Vec<(Place, Definition<'_>)> {
        let exists = |place: Place| {
            let signature =
                if place.position == ROOT { self.signature } else { kids[place.position - 1] };
            signature.going(place.direction).has(place.attribute)
        };
        let define = |(target, source): (Place, Option<Place>)| {
            let axiom = self.axioms.iter().find(|axiom| axiom.target == target);
            let default = source.map_or(Definition::Missing, Definition::Copy);
            (target, axiom.map_or(default, Definition::Axiom))
        };
        let attributes =
            kids.iter().fold(self.signature.synthesized, |all, kid| all | kid.inherited);
        let outputs = attributes.members().flat_map(|it| Place::outputs(it, kids.len(), exists));
        outputs.map(define).collect()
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

impl Definition<'_> {
    pub fn inputs(&self) -> &[Place] {
        match self {
            Definition::Axiom(axiom) => &axiom.inputs,
            Definition::Copy(source) => std::slice::from_ref(source),
            Definition::Missing => &[],
        }
    }
}
