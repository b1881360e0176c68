//! The compiler's pipeline, in one place:
//!
//! ```text
//! source ─ analyze ─ lower ─ split ─ translate ─ optimize ─ generate ─ link
//! ```

mod error;
mod monitor;
mod parallel;

use std::num::NonZero;
use std::path::PathBuf;

pub use error::BuildError;
pub use monitor::{Monitor, Progress, Stage};

use crate::back::link;
use crate::back::llvm::{CodegenOptions, Input, Llvm, Unit, ValueNames};
use crate::back::target::Runtime;
use crate::base::diagnostic::Diagnostics;
use crate::base::os;
use crate::base::source::{FileId, Sources};
use crate::front::{Checked, Language};
use crate::middle::split::{self, Piece};
use crate::semantics::options::LanguageOptions;

/// What a front end made of a file.
pub struct Analysis {
    pub language: Language,
    /// `None` if there were errors.
    pub checked: Option<Box<dyn Checked>>,
}

/// A program without errors, to build or to look at.
#[derive(Clone, Copy)]
pub struct CheckedProgram<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub language: Language,
    pub program: &'a dyn Checked,
    pub options: &'a LanguageOptions,
}

/// How a checked program is built.
#[derive(Clone, Debug)]
pub struct BuildConfig {
    pub codegen: CodegenOptions,
    /// The number of core nodes past which a program is large.
    pub split_above: usize,
    /// All the cores, unless it is given.
    pub threads: Option<NonZero<usize>>,
    pub linker: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Artifact {
    Executable,
    Object,
    Assembly,
    Ir,
    Bitcode,
    Runtime,
}

/// A program that is ready for LLVM. Each artifact is made from here afresh, so it is the same
/// whatever else is asked for.
pub struct Build<'a> {
    input: Input<'a>,
    config: &'a BuildConfig,
    monitor: &'a Monitor,
}

/// Parses and checks a file, in `language` or else in the one that it appears to be in.
pub fn analyze(
    sources: &mut Sources,
    file: FileId,
    language: Option<Language>,
    options: &LanguageOptions,
    diagnostics: &mut Diagnostics,
) -> Analysis {
    let language = language.unwrap_or_else(|| Language::detect(&sources[file]));
    let checked = language.frontend().analyze(sources, file, options, diagnostics);
    Analysis { language, checked }
}

impl BuildConfig {
    pub fn runtime(&self) -> Result<Runtime, BuildError> {
        let platform = self.codegen.target.platform;
        if !os::IS_X86_LINUX {
            return Err(BuildError::ForeignHost);
        }
        let runtime = platform.runtime().ok_or(BuildError::NoRuntime(platform))?;
        link::runtime_object(runtime)?;
        Ok(runtime)
    }
}

impl<'a> CheckedProgram<'a> {
    pub fn build(self, config: &'a BuildConfig, monitor: &'a Monitor) -> Build<'a> {
        let input = monitor.time(Stage::Lower, || {
            let mut program = self.program.lower(self.sources, self.options);
            if config.codegen.trades_size_for_speed() {
                program.code.peel_base_cases();
            }
            let partition = split::divide(&mut program, config.split_above);
            Input::new(program, partition, self.sources, self.file)
        });
        monitor.note_partition(&input.partition);
        Build { input, config, monitor }
    }
}

impl Build<'_> {
    pub fn make(&self, artifact: Artifact) -> Result<Vec<u8>, BuildError> {
        self.rehearse()?;
        let generate = |work: fn(Unit) -> Vec<u8>| {
            self.optimized(ValueNames::Dropped, |unit| {
                self.monitor.time(Stage::Generate, || work(unit))
            })
        };
        match artifact {
            Artifact::Executable => self.executable(),
            Artifact::Object => generate(|unit| unit.object()),
            Artifact::Assembly => generate(|unit| unit.assembly()),
            Artifact::Ir => self.optimized(ValueNames::Kept, |unit| unit.ir()),
            Artifact::Bitcode => self.optimized(ValueNames::Kept, |unit| unit.bitcode()),
            Artifact::Runtime => Ok(link::runtime_object(self.config.runtime()?)?.to_vec()),
        }
    }

    /// The core tree as LLVM is given it, as text.
    pub fn core_text(&self) -> String {
        crate::middle::print(&self.input.program, &self.input.partition)
    }

    /// Makes sure that a pipeline of the user's own does not bring LLVM down on this program.
    pub fn rehearse(&self) -> Result<(), BuildError> {
        if self.config.codegen.passes.is_some() {
            self.unoptimized(|unit| unit.rehearse()).into_iter().collect::<Result<(), _>>()?;
        }
        Ok(())
    }

    /// Gives `work` each piece in turn, before any pass has run. An ordinary program has one.
    pub fn unoptimized<T>(&self, mut work: impl FnMut(Unit) -> T) -> Vec<T> {
        let pieces = self.input.partition.pieces.iter();
        pieces.map(|piece| work(self.translate(&Llvm::new(ValueNames::Kept), piece))).collect()
    }

    fn executable(&self) -> Result<Vec<u8>, BuildError> {
        let (runtime, linker) = (self.config.runtime()?, self.config.linker.as_deref());
        let generate = |unit: Unit| self.monitor.time(Stage::Generate, || unit.object());
        let objects = self.each_piece(ValueNames::Dropped, generate)?;
        let announce = |command| self.monitor.progress().commands.push(command);
        Ok(self.monitor.time(Stage::Link, || link::link(&objects, runtime, linker, announce))?)
    }

    /// Gives `work` the whole program as one optimized module.
    fn optimized<T>(
        &self,
        names: ValueNames,
        work: impl FnOnce(Unit) -> T,
    ) -> Result<T, BuildError> {
        let llvm = Llvm::new(names);
        if let [piece] = &self.input.partition.pieces[..] {
            return Ok(work(self.optimize(&llvm, piece)?));
        }
        let pieces = self.each_piece(names, |unit| unit.bitcode())?;
        let merge = || llvm.merge(&self.input, pieces, &self.config.codegen);
        Ok(work(self.monitor.time(Stage::Merge, merge)))
    }

    /// Optimizes the pieces, on as many threads as are allowed, and gives each to `finish`.
    fn each_piece(
        &self,
        names: ValueNames,
        finish: impl Fn(Unit) -> Vec<u8> + Sync,
    ) -> Result<Vec<Vec<u8>>, BuildError> {
        let pieces = &self.input.partition.pieces;
        let threads = parallel::threads_for(pieces.len(), self.config.threads);
        self.monitor.start_pieces(threads);
        let outputs = parallel::map(pieces, threads, |piece| {
            let output = finish(self.optimize(&Llvm::new(names), piece)?);
            self.monitor.finish_piece();
            Ok(output)
        });
        outputs.into_iter().collect()
    }

    fn optimize<'u>(&'u self, llvm: &'u Llvm, piece: &Piece) -> Result<Unit<'u>, BuildError> {
        let unit = self.translate(llvm, piece);
        self.monitor.time(Stage::Optimize, || unit.optimize())?;
        Ok(unit)
    }

    fn translate<'u>(&'u self, llvm: &'u Llvm, piece: &Piece) -> Unit<'u> {
        self.monitor
            .time(Stage::Translate, || llvm.translate(&self.input, piece, &self.config.codegen))
    }
}
