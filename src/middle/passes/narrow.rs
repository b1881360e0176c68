//! Stores each array in the fewest bytes that hold all its values.
//!
//! An integer has 64 bits, but an array of flags, digits or indices needs 8, 16 or 32. More of it
//! then fits into the caches, and into a vector register. A C compiler cannot do this, since a
//! pointer might look at the bytes.

use super::{Context, Outcome};
use crate::middle::core_tree::{Storage, Variable};

pub const SUMMARY: &str = "narrowed arrays";

pub fn run(context: &mut Context) -> bool {
    let is_wide = |it: &Variable| it.is_array() && !it.ty.is_byte();
    let arrays =
        Vec::from_iter(context.code.globals.iter().filter(|it| is_wide(it.1)).map(|it| it.0));
    let mut has_changed = false;
    for array in arrays {
        let ranges = context.ranges();
        let values = ranges.of_global(array);
        let storage = Storage::holding(values);
        context.code.globals[array].narrowed = storage;
        has_changed |= storage.is_some();
        let Some(span) = context.code.globals[array].span else { continue };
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
    context.keep_analyses();
    has_changed
}
