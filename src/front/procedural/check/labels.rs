//! The labels of a `case` may overlap. Here they become ranges that do not.

use std::collections::BTreeMap;

use super::Checker;
use crate::front::procedural::ast;
use crate::front::procedural::errors::semantic;
use crate::front::procedural::typed::{Bounds, Case, Choice, StatementKind};

impl Checker<'_> {
    pub(super) fn case(
        &mut self,
        selector: &ast::Expr,
        arms: &[ast::Arm],
        otherwise: Option<&ast::Statement>,
    ) -> Option<StatementKind> {
        let selector = self.expression(selector);
        let mut taken = Taken::default();
        let mut choices = Vec::new();
        for (arm, written) in arms.iter().enumerate() {
            for label in &written.labels {
                let Some(((ty, low, high), selector)) = self.range(label).zip(selector.as_ref())
                else {
                    continue;
                };
                if ty != selector.ty {
                    self.report(|c| {
                        semantic::unrepaired(c.clash(label.span, ty, selector.ty, selector.span))
                    });
                    continue;
                }
                let fresh = if low <= high { taken.take(Bounds { low, high }) } else { Vec::new() };
                if fresh.is_empty() {
                    self.diagnostics.warning(|| semantic::dead_label(label.span, low > high));
                }
                choices.extend(fresh.into_iter().map(|values| Choice { values, arm }));
            }
        }
        choices.sort_by_key(|choice| choice.values.low);
        let arms = arms.iter().map(|arm| self.statement(&arm.body)).collect();
        let otherwise = otherwise.map(|otherwise| self.statement(otherwise));
        Some(StatementKind::Case(Box::new(Case { selector: selector?, choices, arms, otherwise })))
    }
}

/// The values of the labels so far. Each range is kept under its low end.
#[derive(Default)]
struct Taken(BTreeMap<i64, Bounds>);

impl Taken {
    /// Adds a range, and gives those parts of it that were not taken before.
    fn take(&mut self, new: Bounds) -> Vec<Bounds> {
        let below = self.0.range(..=new.high).rev().map(|(_, &old)| old);
        let overlapping = Vec::from_iter(below.take_while(|old| old.high >= new.low));
        let mut merged = new;
        let mut fresh = Vec::new();
        // The walk goes downwards. What is left of `new` ends here, unless nothing is left.
        let mut high = Some(new.high);
        for old in overlapping {
            if let Some(high) = high.filter(|&high| high > old.high) {
                fresh.push(Bounds { low: old.high + 1, high });
            }
            high = old.low.checked_sub(1).filter(|&high| high >= new.low);
            merged = Bounds { low: merged.low.min(old.low), high: merged.high.max(old.high) };
            self.0.remove(&old.low);
        }
        fresh.extend(high.map(|high| Bounds { low: new.low, high }));
        self.0.insert(merged.low, merged);
        fresh
    }
}
