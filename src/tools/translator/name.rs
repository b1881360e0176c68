//! The words of a grammar live as long as the process.
//!
//! The attribute engine and the views take names of that lifetime, since other grammars are written
//! in Rust. Such names are also free to copy.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::base::diagnostic::clip;

pub type Name = &'static str;

/// Keeps a text for good. Each different text is kept only once.
pub fn intern(text: &str) -> Name {
    static NAMES: Mutex<BTreeSet<Name>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(text).copied().unwrap_or_else(|| {
        let name = String::leak(text.into());
        names.insert(name);
        name
    })
}

/// Writes a text as a grammar file would.
pub fn in_quotes(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let mark = if text.contains('\'') { '"' } else { '\'' };
    format!("{mark}{}{mark}", clip(text.chars(), MAX_CHARACTERS))
}
