//! Keeps the checker from reporting the consequences of a syntax error.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::scan::is_name_like;

/// The text whose meaning recovery had to guess. It is empty for a correct program.
#[derive(Default)]
pub struct Damage {
    /// Sorted and disjoint, once recovery has finished.
    pub(super) places: Vec<Span>,
    /// The words in `places`. The text there may have been meant to define any of them.
    words: FxHashSet<Box<str>>,
    /// Where a declaration or an assignment lacks its name.
    pub(super) lost_names: Vec<Span>,
    /// Names that may be missing from the tree, in source order. An editor still wants them.
    pub dropped_names: Vec<Span>,
}

impl Damage {
    /// Runs a checker, and reports those of its errors that lie outside the damage.
    pub fn check<T>(
        &mut self,
        diagnostics: &mut Diagnostics,
        checker: impl FnOnce(&mut Damage, &mut Diagnostics) -> T,
    ) -> T {
        let mut found = Diagnostics::default();
        let result = checker(self, &mut found);
        found.retract_errors(|place| self.touches(place));
        if diagnostics.has_errors() {
            // A variable may look unused, or a loop endless, only because of a syntax error.
            found.drop_warnings();
        }
        diagnostics.merge(found);
        result
    }

    pub fn touches(&self, span: Span) -> bool {
        let next = self.places.partition_point(|place| place.end < span.start);
        self.places.get(next).is_some_and(|place| place.start <= span.end)
    }

    /// Whether a syntax error may explain why `name` has no definition at `used`. A definition that
    /// has lost its name explains any one name.
    pub fn excuses(&mut self, name: &str, used: Span) -> bool {
        name.is_empty()
            || self.words.contains(name)
            || self.lost_names.pop_if(|lost| lost.start <= used.start).is_some()
    }

    /// Whether a token lies within the latest place.
    pub(super) fn has_just_covered(&self, token: Span) -> bool {
        self.places.last().is_some_and(|place| token.start < place.end)
    }

    pub(super) fn finish(mut self, file: &SourceFile) -> Damage {
        self.places.sort();
        self.places.dedup_by(|next, place| {
            let overlaps = next.start <= place.end;
            if overlaps {
                place.end = place.end.max(next.end);
            }
            overlaps
        });
        let words = self.places.iter().flat_map(|&it| file.slice(it).split(|c| !is_name_like(c)));
        self.words = words.map(Box::from).collect();
        self.lost_names.reverse();
        self.dropped_names.sort();
        self
    }
}
