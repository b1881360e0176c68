//! Stores each array in the fewest bytes that hold all its values.
//!
//! An integer has 64 bits, but an array of flags, digits or indices needs 8, 16 or 32. More of it
//! then fits into the caches, and into a vector register. A C compiler cannot do this, since a
//! pointer might look at the bytes.

use super::Context;
use super::Outcome::{Missed, Passed};
use crate::middle::core_tree::{GlobalId, Storage};

pub const SUMMARY: &str = "narrowed arrays";

pub fn run(context: &mut Context) -> bool {
    let mut has_changed = false;
    for array in context.code.arrays() {
        has_changed |= !context.code.globals[array].ty.is_byte() && narrow(context, array);
    }
    context.keep_analyses();
    has_changed
}

fn narrow(context: &mut Context, array: GlobalId) -> bool {
    let ranges = context.ranges();
    let values = ranges.of_global(array);
    let storage = Storage::holding(values);
    let array = &mut context.code.globals[array];
    array.narrowed = storage;

    // The compiler's own arrays have no place for a remark.
    if let Some(span) = array.span {
        let (outcome, verdict) = match storage {
            Some(Storage { bits, .. }) => {
                (Passed, format!("narrowed to {bits} bits: its elements lie in {values}"))
            }
            None if values == ranges.all => {
                (Missed, "not narrowed: nothing bounds its elements".into())
            }
            None => (Missed, format!("not narrowed: its elements may be anywhere in {values}")),
        };
        let message = format!("`{}` {verdict}", array.name);
        context.remark(outcome, None, span, message);
    }
    storage.is_some()
}
