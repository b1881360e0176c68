//! Stores each array in the fewest bytes that hold all its values.
//!
//! An integer has 64 bits, but an array of flags, digits or indices needs 8, 16 or 32. More of it
//! then fits into the caches, and into a vector register. A C compiler cannot do this, since a
//! pointer might look at the bytes.

use super::{Context, Outcome};
use crate::middle::core_tree::{GlobalId, Storage};

pub const SUMMARY: &str = "narrowed arrays";

pub fn run(context: &mut Context) -> bool {
    let arrays = context.code.globals.iter().filter(|(_, it)| it.is_array() && !it.ty.is_byte());
    let mut has_changed = false;
    for array in Vec::from_iter(arrays.map(|(id, _)| id)) {
        has_changed |= narrow(context, array);
    }
    context.keep_analyses();
    has_changed
}

fn narrow(context: &mut Context, array: GlobalId) -> bool {
    let ranges = context.ranges();
    let values = ranges.of_global(array);
    let storage = Storage::holding(values);
    context.code.globals[array].narrowed = storage;
    if let Some(span) = context.code.globals[array].span {
        let outcome = if storage.is_some() { Outcome::Passed } else { Outcome::Missed };
        context.remark(outcome, None, span, |code| match (&code.globals[array].name, storage) {
            (name, Some(Storage { bits, .. })) => {
                format!("`{name}` narrowed to {bits} bits: its elements lie in {values}")
            }
            (name, None) if values == ranges.all => {
                format!("`{name}` not narrowed: nothing bounds its elements")
            }
            (name, None) => {
                format!("`{name}` not narrowed: its elements may be anywhere in {values}")
            }
        });
    }
    storage.is_some()
}
