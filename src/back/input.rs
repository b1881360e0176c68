//! What the back end starts from.

use rustc_hash::FxHashMap;

use super::llvm::{CodegenInput, IrInput};
use crate::base::source::{FileId, Sources};

#[derive(Clone, Copy)]
pub enum BuildInput<'a> {
    Core(&'a CodegenInput<'a>),
    /// The user's own IR is always one partition.
    Ir(&'a IrInput, &'a Sources),
}

impl<'a> BuildInput<'a> {
    pub fn sources(self) -> &'a Sources {
        match self {
            BuildInput::Core(core) => core.sources,
            BuildInput::Ir(_, sources) => sources,
        }
    }

    /// The main file.
    pub fn file(self) -> FileId {
        match self {
            BuildInput::Core(core) => core.file,
            BuildInput::Ir(ir, _) => ir.file,
        }
    }

    /// The name that the source has for the symbol of each function.
    pub fn source_names(self) -> FxHashMap<&'a str, &'a str> {
        match self {
            BuildInput::Core(core) => core.source_names().collect(),
            BuildInput::Ir(..) => FxHashMap::default(),
        }
    }

    /// Says how the build departs from LLVM's own pipeline.
    pub fn notes(self) -> Vec<String> {
        match self {
            BuildInput::Core(core) => core.notes(),
            BuildInput::Ir(..) => Vec::new(),
        }
    }

    pub(super) fn count_partitions(self) -> usize {
        match self {
            BuildInput::Core(core) => core.partitioning.partitions.len(),
            BuildInput::Ir(..) => 1,
        }
    }
}
