//! Code that the languages share.

pub mod decorated;
pub mod encoding;
pub mod errors;
pub mod frontend;
pub mod grammar;
pub mod indentation;
pub mod index;
pub mod lexer;
pub mod main_function;
pub mod names;
pub mod parse_tree;
pub mod parser;
pub mod recovery;
pub mod scan;
pub mod tiny;
pub mod view;

use crate::base::diagnostic::Diagnostics;

/// Expressions may nest this deep, and so may statements. Later stages recurse over the syntax
/// tree, so this also bounds the stack that they need.
pub const MAX_NESTING: usize = 10_000;

/// Runs a stage and gives its result, unless it reports an error. Its diagnostics are dropped.
pub fn without_errors<T>(stage: impl FnOnce(&mut Diagnostics) -> T) -> Option<T> {
    let mut diagnostics = Diagnostics::default();
    let result = stage(&mut diagnostics);
    (!diagnostics.has_errors()).then_some(result)
}
