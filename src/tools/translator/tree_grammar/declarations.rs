//! The lines `synthesized` and `inherited` say which attributes each symbol has.

use indexmap::IndexSet;

use crate::attribute::Direction;
use crate::tools::translator::errors::{self, Fallible, axioms};
use crate::tools::translator::limits;
use crate::tools::translator::name::Name;
use crate::tools::translator::notation::ast::{Declaration, ThirdPart};

/// Numbers the attributes in the order in which they first appear.
pub fn attributes(part: &ThirdPart) -> Fallible<IndexSet<Name>> {
    let mut attributes = IndexSet::new();
    for word in part.declarations.iter().flat_map(|line| &line.attributes) {
        if part.productions.is_empty() {
            return Err(axioms::no_productions(word.span).into());
        }
        attributes.insert(word.text);
        errors::within(limits::ATTRIBUTES, attributes.len(), word.span)?;
    }
    Ok(attributes)
}

/// Gives the attributes that a symbol has in one direction, in the order of their declaration.
pub fn of(
    symbol: Name,
    direction: Direction,
    lines: &[Declaration],
    attributes: &IndexSet<Name>,
) -> Vec<usize> {
    let lines = lines.iter().filter(|line| line.direction == direction);
    // `*` speaks only for a symbol that has no line of its own.
    let listed_as =
        lines.clone().any(|line| line.symbols.contains(&Some(symbol))).then_some(symbol);
    let words =
        lines.filter(|line| line.symbols.contains(&listed_as)).flat_map(|it| &it.attributes);
    let indices: IndexSet<_> = words.flat_map(|word| attributes.get_index_of(word.text)).collect();
    indices.into_iter().collect()
}
