//! The bodies of the fuzz targets in `fuzz/`. Each takes any bytes, and panics only if it finds a
//! bug.

mod input;
mod source;
mod translator;

pub use input::input;
pub use source::{calc, impcore, listing, procedural, structured};
pub use translator::{flex, grammar, translation};
