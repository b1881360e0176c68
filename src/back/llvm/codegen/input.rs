//! What the middle end hands to the back end.

use super::symbols::Symbols;
use crate::base::source::{FileId, Sources};
use crate::middle::core_tree::Program;
use crate::middle::passes::{Log, Pass};
use crate::middle::split::Partitioning;

/// A program as the threads that compile its partitions share it.
pub struct CodegenInput<'a> {
    pub program: Program,
    /// These passes of tinyc's own have changed the program.
    passes: Vec<&'static Pass>,
    /// What they did, if anyone has asked.
    pub log: Log,
    pub partitioning: Partitioning,
    pub sources: &'a Sources,
    pub file: FileId,
    pub(super) symbols: Symbols,
}

impl<'a> CodegenInput<'a> {
    pub fn new(
        program: Program,
        passes: Vec<&'static Pass>,
        partitioning: Partitioning,
        sources: &'a Sources,
        file: FileId,
    ) -> Self {
        let symbols = Symbols::new(&program);
        CodegenInput { program, passes, log: Log::default(), partitioning, sources, file, symbols }
    }

    /// Says what is added to LLVM's own pipeline, and what is left out of it.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.passes.is_empty() {
            let done = Vec::from_iter(self.passes.iter().map(|pass| pass.summary)).join("; ");
            notes.push(format!("Before LLVM, tinyc {done}. `--emit=core` shows that."));
        }
        notes
    }

    /// The symbol of each function, with its name in the source.
    pub fn source_names(&self) -> impl Iterator<Item = (&str, &str)> {
        let functions = self.program.code.functions.iter();
        functions.map(|(id, function)| (&*self.symbols.functions[id], &*function.name))
    }
}
