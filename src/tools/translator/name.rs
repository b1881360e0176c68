//! Interned names, which live as long as the process.
//!
//! The attribute engine and the views take `&'static str`, since their other grammars are written
//! in Rust. Such names are also free to copy.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::base::diagnostic::clip;

pub type Name = &'static str;

/// Leaks one copy of each distinct text.
pub fn intern(text: &str) -> Name {
    static NAMES: Mutex<BTreeSet<Name>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(text).copied().unwrap_or_else(|| {
        let name = String::leak(text.into());
        names.insert(name);
        name
    })
}

pub fn in_quotes(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let mark = if text.contains('\'') { '"' } else { '\'' };
    format!("{mark}{}{mark}", clip(text.chars(), MAX_CHARACTERS))
}
