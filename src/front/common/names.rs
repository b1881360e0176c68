//! Names are interned, so that later stages compare and look up small numbers instead of text.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

/// An identifier is a name at one place in the source.
#[derive(Clone, Copy)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

#[derive(Default)]
pub struct Names(IndexSet<Box<str>, FxBuildHasher>);

impl Name {
    /// Names count up from 0, so a `Vec` of [`Names::len`] entries can hold a fact about each.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        self.find(text).unwrap_or_else(|| Name(self.0.insert_full(text.into()).0 as u32))
    }

    pub fn find(&self, text: &str) -> Option<Name> {
        self.0.get_index_of(text).map(|index| Name(index as u32))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, &str)> {
        (0..).map(Name).zip(self.0.iter().map(AsRef::as_ref))
    }
}

impl std::ops::Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.0[name.index()]
    }
}
