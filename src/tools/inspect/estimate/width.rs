//! How many iterations of the source's loop one pass through the machine's loop does.
//!
//! The line table says how often vectorizing and unrolling have multiplied an instruction. But that
//! includes any later unrolling of outer loops, so the optimizer's remarks must tell the loop's own share.

use std::str::FromStr;

use rustc_hash::FxHashMap;

use crate::back::llvm::{RemarkFilter, RemarkKind};
use crate::back::{Build, BuildInput};
use crate::base::failure::Failure;
use crate::base::source::Span;
use crate::tools::inspect::assembly::Loop;
use crate::tools::inspect::remarks::{self, Remark};

pub struct Widths {
    /// Each with the place of its loop, and its factor, in the order of the source.
    joinings: Vec<(Span, Joining, u32)>,
    headings: FxHashMap<u32, Span>,
    is_assembly: bool,
}

/// A way to make one iteration of several.
#[derive(Clone, Copy, PartialEq)]
enum Joining {
    Vectorized,
    /// The count of iterations is a constant. Only then is a vector loop unrolled further.
    Unrolled,
    UnrolledWithRemainder,
}

impl Widths {
    pub fn of<'a>(
        build: &Build,
        mut loops: impl Iterator<Item = &'a Loop>,
    ) -> Result<Widths, Failure> {
        // The user's own IR may have a line table that counts no copies.
        let is_own = matches!(build.input, BuildInput::Core(_));
        let remarks = match loops.all(|it| is_own && it.place.is_some_and(|it| it.copies == 1)) {
            true => Vec::new(),
            false => remarks::matching(build, &[RemarkFilter::everything(RemarkKind::Passed)?])?,
        };
        let joinings = remarks.into_iter().filter_map(|Remark { message, span, .. }| {
            let numbers = message.split(|it: char| !it.is_ascii_digit()).flat_map(u32::from_str);
            Some((span?, Joining::of(&message)?, numbers.product()))
        });
        let headings = remarks::loop_headings(build.input);
        let is_assembly = matches!(build.input, BuildInput::Ir(ir, _) if ir.is_assembly());
        Ok(Widths { joinings: joinings.collect(), headings, is_assembly })
    }

    pub fn iterations_per_pass(&self, found: &Loop) -> Option<u32> {
        let Some(place) = found.place else { return self.is_assembly.then_some(1) };
        // The user's own IR has no headings, and may have no columns.
        let here = self.headings.get(&place.offset()).unwrap_or(&place.line);
        let before = |offset| self.joinings.partition_point(|it| it.0.start < offset);
        let own = &self.joinings[before(here.start)..before(here.end)];
        if own.is_empty() {
            return Some(1);
        }
        let factors = |how| own.iter().filter(move |it| it.1 == how).map(|it| it.2);
        let both = factors(Joining::Vectorized)
            .flat_map(|lanes| factors(Joining::Unrolled).map(move |copies| lanes * copies));
        own.iter().map(|it| it.2).chain(both).filter(|&it| place.copies.is_multiple_of(it)).max()
    }
}

impl Joining {
    fn of(remark: &str) -> Option<Joining> {
        match remark.split_once(" loop ")?.0 {
            "vectorized" | "interleaved" => Some(Joining::Vectorized),
            "unrolled" if remark.contains("run-time") => Some(Joining::UnrolledWithRemainder),
            "unrolled" => Some(Joining::Unrolled),
            _ => None,
        }
    }
}
