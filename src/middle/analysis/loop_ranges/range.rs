//! A range gives the least and the greatest value of an expression, and this is their arithmetic.
//!
//! Each end carries the assumptions that it rests on, so the guard tests only what some proof uses.

use std::collections::BTreeSet;

use super::linear::{Atom, AtomId, Atoms, Linear, SMALL, Side};
use crate::middle::core_tree::{Bounds, Slot};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assumption {
    /// The atom fits in 32 bits.
    Small(AtomId),
    NotNegative(Linear),
    /// One end of the variable's range holds for every iteration. That has assumptions of its own.
    Invariant(Slot, Side),
}

pub type Assumptions = BTreeSet<Assumption>;

#[derive(Clone)]
pub struct End {
    pub value: Linear,
    pub needs: Assumptions,
}

/// An end that is `None` is unknown.
#[derive(Clone, Default)]
pub struct Range {
    pub low: Option<End>,
    pub high: Option<End>,
}

impl Side {
    /// Says how far `inner` lies inside of `outer`, if both are ends on this side.
    pub fn margin(self, inner: &End, outer: &End) -> Option<End> {
        if self == Side::Low { inner.plus(-1, outer) } else { outer.plus(-1, inner) }
    }

    /// The outer of two ends. Unless they differ by a constant, the guard must find out.
    fn outer(self, one: &End, other: &End, atoms: &mut Atoms) -> Option<End> {
        let End { value: margin, needs } = self.margin(one, other)?;
        if let Some(margin) = margin.as_constant() {
            let outer = if margin >= 0 { other } else { one };
            return Some(End { value: outer.value.clone(), needs });
        }
        let forms = |End { value, .. }: &End| match value.as_atom().map(|id| &atoms[id]) {
            Some(Atom::Outermost(side, forms)) if *side == self => forms.clone(),
            _ => [value.clone()].into(),
        };
        let forms = &forms(one) | &forms(other);
        Some(End::atom(atoms, Atom::Outermost(self, forms), needs))
    }
}

impl End {
    pub fn constant(value: i64) -> Option<End> {
        Some(End { value: Linear::constant(value)?, needs: Assumptions::new() })
    }

    pub fn atom(atoms: &mut Atoms, atom: Atom, mut needs: Assumptions) -> End {
        let (id, _) = atoms.insert_full(atom);
        needs.insert(Assumption::Small(id));
        End { value: Linear::atom(id), needs }
    }

    /// `self + factor·other`.
    pub fn plus(&self, factor: i64, other: &End) -> Option<End> {
        Some(End {
            value: self.value.plus(factor, &other.value)?,
            needs: &self.needs | &other.needs,
        })
    }

    pub fn shifted(&self, step: i64) -> Option<End> {
        self.plus(1, &End::constant(step)?)
    }

    /// What must be assumed for the value to be 0 or more, or `None` if it cannot be.
    pub fn assume_not_negative(self) -> Option<Assumptions> {
        let End { value, mut needs } = self;
        match value.as_constant() {
            Some(..0) => return None,
            Some(0..) => {}
            None => drop(needs.insert(Assumption::NotNegative(value))),
        }
        Some(needs)
    }

    fn times(&self, other: &End, atoms: &mut Atoms) -> Option<End> {
        let needs = &self.needs | &other.needs;
        let value = match (self.value.as_constant(), other.value.as_constant()) {
            (Some(factor), _) => other.value.times(factor)?,
            (_, Some(factor)) => self.value.times(factor)?,
            _ => {
                let product = Atom::Product(self.value.clone(), other.value.clone());
                return Some(End::atom(atoms, product, needs));
            }
        };
        Some(End { value, needs })
    }

    /// Division rounds towards zero, so its result lies between those of rounding down and up.
    fn divided(&self, side: Side, divisor: i64, atoms: &mut Atoms) -> Option<End> {
        let needs = self.needs.clone();
        let rounds_down = side == Side::Low || matches!(self.value.as_constant(), Some(0..));
        let rounded = self.shifted(if rounds_down { 0 } else { divisor - 1 })?;
        Some(match rounded.value.divided(divisor) {
            Some(value) => End { value, needs },
            None => End::atom(atoms, Atom::Quotient(self.value.clone(), divisor), needs),
        })
    }
}

impl Range {
    pub fn between([low, high]: Bounds) -> Range {
        Range { low: End::constant(low), high: End::constant(high) }
    }

    pub fn exactly(end: End) -> Range {
        Range { low: Some(end.clone()), high: Some(end) }
    }

    pub fn end(&self, side: Side) -> Option<&End> {
        if side == Side::Low { self.low.as_ref() } else { self.high.as_ref() }
    }

    pub fn end_mut(&mut self, side: Side) -> &mut Option<End> {
        if side == Side::Low { &mut self.low } else { &mut self.high }
    }

    /// The one value in the range, if it has only one.
    pub fn as_exact(&self) -> Option<End> {
        let [low, high] = self.ends()?;
        (low.value == high.value).then_some(low)
    }

    /// What must be assumed for the range to lie within the bounds.
    pub fn assume_within(&self, [least, greatest]: Bounds) -> Option<Assumptions> {
        let [low, high] = self.ends()?;
        let above = Side::Low.margin(&low, &End::constant(least)?)?.assume_not_negative()?;
        let below = Side::High.margin(&high, &End::constant(greatest)?)?.assume_not_negative()?;
        Some(&above | &below)
    }

    /// A range that holds both ranges.
    pub fn join(&self, other: &Range, atoms: &mut Atoms) -> Range {
        let [low, high] =
            Side::BOTH.map(|side| side.outer(self.end(side)?, other.end(side)?, atoms));
        Range { low, high }
    }

    pub fn add(&self, other: &Range) -> Option<Range> {
        let ([a, b], [c, d]) = (self.ends()?, other.ends()?);
        Some(Range::closed(a.plus(1, &c)?, b.plus(1, &d)?))
    }

    pub fn subtract(&self, other: &Range) -> Option<Range> {
        let ([a, b], [c, d]) = (self.ends()?, other.ends()?);
        Some(Range::closed(a.plus(-1, &d)?, b.plus(-1, &c)?))
    }

    pub fn multiply(&self, other: &Range, atoms: &mut Atoms) -> Option<Range> {
        let ([mut a, b], [c, d]) = (self.ends()?, other.ends()?);
        let is_negative = |range: &Range| Some(range.as_exact()?.value.as_constant()? < 0);
        match is_negative(self).or(is_negative(other)) {
            Some(true) => return Some(Range::closed(b.times(&d, atoms)?, a.times(&c, atoms)?)),
            Some(false) => {}
            // The product of the low ends is the least one only if no factor is negative.
            None => {
                a.needs.extend(self.assume_within([0, SMALL[1]])?);
                a.needs.extend(other.assume_within([0, SMALL[1]])?);
            }
        }
        Some(Range::closed(a.times(&c, atoms)?, b.times(&d, atoms)?))
    }

    pub fn divide(&self, divisor: &Range, atoms: &mut Atoms) -> Option<Range> {
        let End { value: divisor, needs } = divisor.as_exact()?;
        let divisor = divisor.as_constant().filter(|&divisor| divisor > 0)?;
        let [mut low, high] = self.ends()?;
        low.needs.extend(needs);
        let low = low.divided(Side::Low, divisor, atoms)?;
        Some(Range::closed(low, high.divided(Side::High, divisor, atoms)?))
    }

    pub fn remainder(&self, divisor: &Range) -> Option<Range> {
        let mut needs = self.low.clone()?.assume_not_negative()?;
        needs.extend(divisor.low.clone()?.assume_not_negative()?);
        let zero = End { value: Linear::default(), needs };
        Some(Range::closed(zero, divisor.high.as_ref()?.shifted(-1)?))
    }

    /// A value with an unknown end might wrap around in arithmetic, so arithmetic asks for both.
    fn ends(&self) -> Option<[End; 2]> {
        let closed = Range::closed(self.low.clone()?, self.high.clone()?);
        Some([closed.low?, closed.high?])
    }

    /// Either end of a result holds only if nothing wrapped, so it rests on the other end too.
    fn closed(low: End, high: End) -> Range {
        let needs = &low.needs | &high.needs;
        let [low, high] = [low, high].map(|end| Some(End { needs: needs.clone(), ..end }));
        Range { low, high }
    }
}
