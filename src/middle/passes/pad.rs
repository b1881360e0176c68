//! Array padding: adds a cache line to each row whose size is a multiple of a large power of two.
//!
//! A cache chooses the set for an address by its middle bits. With rows of 4,096 bytes, a whole
//! column falls into one set, which holds only a few lines. With 4,160 it spreads over them all.

use super::{Context, Outcome};
use crate::middle::core_tree::CACHE_LINE_BYTES;

pub const SUMMARY: &str = "padded rows";

/// A column of rows that are a multiple of this can use at most an eighth of a first-level cache.
const CRITICAL_BYTES: u64 = 512;
/// Fewer rows fit into one set.
const MIN_ROWS: u64 = 8;

pub fn run(context: &mut Context) -> bool {
    let mut has_changed = false;
    for array in context.code.arrays() {
        let variable = &context.code.globals[array];
        let element = u64::from(context.code.storage(variable).bits / 8);
        let mut lengths = variable.lengths();
        let row = lengths.next_back().unwrap_or(1) * element;
        if row.is_multiple_of(CRITICAL_BYTES) && lengths.product::<u64>() >= MIN_ROWS {
            context.code.globals[array].padding = CACHE_LINE_BYTES / element;
            has_changed = true;
            let Some(span) = context.code.globals[array].span else { continue };
            let (name, padded) = (&context.code.globals[array].name, row + CACHE_LINE_BYTES);
            let message = format!(
                "rows of `{name}` padded from {row} to {padded} bytes, so that a column spreads \
                 over the cache"
            );
            context.remark(Outcome::Passed, None, span, message);
        }
    }
    context.keep_analyses();
    has_changed
}
