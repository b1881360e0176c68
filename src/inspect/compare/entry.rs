//! This module measures one build for a comparison.

use std::time::Duration;

use object::{Object, ObjectSection, SectionKind};
use rustc_hash::FxHashMap;

use crate::back::Build;
use crate::base::failure::Failure;
use crate::inspect::assembly::{Assembly, Function};
use crate::inspect::escape::plain;

/// An entry describes one build.
pub struct Entry {
    pub(super) label: String,
    /// This is the size of the program's machine code, without the runtime.
    pub(super) code_bytes: u64,
    pub(super) functions: Vec<Function>,
    /// This is `None` if no run was asked for.
    pub run: Option<Run>,
}

pub enum Run {
    Measured {
        time: Duration,
        status: i32,
    },
    /// The build was not run, for the reason given.
    Skipped(String),
}

impl Entry {
    pub fn new(label: &str, build: &Build) -> Result<Entry, Failure> {
        let object = build.object()?;
        let object = object::File::parse(&*object).expect("LLVM writes valid objects");
        let code = object.sections().filter(|section| section.kind() == SectionKind::Text);
        Ok(Entry {
            label: plain(label),
            code_bytes: code.map(|section| section.size()).sum(),
            functions: Assembly::new(build)?.functions(),
            run: None,
        })
    }

    pub(super) fn by_name(&self) -> FxHashMap<&str, &Function> {
        self.functions.iter().map(|function| (&*function.name, function)).collect()
    }

    pub(super) fn instructions(&self) -> usize {
        self.functions.iter().map(Function::instructions).sum()
    }
}
