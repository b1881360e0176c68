//! The back end's stages in order: generate LLVM IR, optimize it, generate x86 code, and link.
//!
//! Each partition of the program becomes a `Unit`, which is an LLVM module with its target and passes.

use std::num::NonZero;
use std::path::PathBuf;

use super::llvm::{CodegenOptions, DebugInfo, Disassembler, Library, Llvm, Unit, ValueNames};
use super::{BuildInput, link};
use crate::base::failure::Failure;
use crate::base::monitor::{Monitor, Stage};
use crate::base::parallel;
use crate::middle::analysis::cost::Cost;
use crate::middle::passes::Pass;

/// The choices of how to build a program. None of them changes what the program means.
#[derive(Clone, Debug)]
pub struct BuildConfig {
    pub codegen: CodegenOptions,
    /// Which of tinyc's own passes run.
    pub core_passes: Vec<&'static Pass>,
    /// A program that costs more is large, and is split.
    pub split_above: Cost,
    /// The threads that may compile those partitions. `None` allows one for each core.
    pub threads: Option<NonZero<usize>>,
    /// An outside linker to use in place of tinyc's own.
    pub linker: Option<PathBuf>,
}

/// A program on its way through LLVM. Each output starts afresh from the input, so it is the
/// same whatever else is asked for.
pub struct Build<'a> {
    pub input: BuildInput<'a>,
    pub config: BuildConfig,
    library: &'a Library,
    pub(super) monitor: &'a Monitor,
}

impl<'a> Build<'a> {
    /// Fails if passes that the user chose would bring LLVM down on this program.
    pub fn new(
        input: BuildInput<'a>,
        config: BuildConfig,
        library: &'a Library,
        monitor: &'a Monitor,
    ) -> Result<Build<'a>, Failure> {
        let build = Build { input, config, library, monitor };
        if build.config.codegen.passes.is_some() {
            build.unoptimized(|unit| unit.rehearse()).into_iter().collect::<Result<(), _>>()?;
        }
        Ok(build)
    }

    /// The same build, with just enough debug information to tie its code to the source lines.
    pub fn with_lines(&self) -> Result<Build<'a>, Failure> {
        let mut config = self.config.clone();
        config.codegen.debug_info = DebugInfo::Lines;
        Build::new(self.input, config, self.library, self.monitor)
    }

    pub fn has_debug_info(&self) -> bool {
        self.config.codegen.debug_info != DebugInfo::None
    }

    /// Gives `work` each partition's IR before any pass has run. An ordinary program is one partition.
    pub fn unoptimized<T>(&self, mut work: impl FnMut(Unit) -> T) -> Vec<T> {
        let llvm = self.llvm(ValueNames::Kept);
        let units =
            (0..self.input.count_partitions()).map(|partition| self.codegen(&llvm, partition));
        units.map(|unit| self.monitor.time(Stage::Optimize, || work(unit))).collect()
    }

    pub fn ir(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Kept, |unit| unit.ir())
    }

    pub fn bitcode(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Kept, |unit| unit.bitcode())
    }

    pub fn assembly(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Dropped, |unit| {
            self.monitor.time(Stage::GenerateX86, || unit.assembly())
        })
    }

    pub fn object(&self) -> Result<Vec<u8>, Failure> {
        self.whole(self.as_one_module(ValueNames::Dropped, |unit| self.generate_object(unit))?)
    }

    pub fn executable(&self) -> Result<Vec<u8>, Failure> {
        let runtime = link::runtime_for(self.config.codegen.target.platform)?;
        let mut build = Build { config: self.config.clone(), ..*self };
        build.config.codegen.target.aim_at_executable();
        let generate =
            || build.each_partition(ValueNames::Dropped, |unit| build.generate_object(unit));
        let objects = build.guarded(generate)?.into_iter().map(|object| self.whole(object));
        let mut objects = objects.collect::<Result<Vec<_>, _>>()?;
        if let BuildInput::Ir(..) = self.input {
            objects.push(link::unchecked_mark(runtime));
        }
        // `-v` shows the commands of an outside linker.
        let announce = |command| self.monitor.progress().commands.push(command);
        let link = || link::link(&objects, runtime, self.config.linker.as_deref(), announce);
        Ok(self.monitor.time(Stage::Link, link)?)
    }

    /// Finds an extension that the code may use, and that this machine lacks.
    pub fn missing_feature(&self) -> Option<&'static str> {
        super::llvm::missing_feature(&self.config.codegen.target, self.library)
    }

    pub fn disassembler(&self) -> Disassembler {
        Disassembler::new(&self.config.codegen, self.library)
    }

    /// Optimizes the program, and gives it to `finish` as a single module.
    fn as_one_module(
        &self,
        names: ValueNames,
        finish: impl FnOnce(Unit) -> Vec<u8>,
    ) -> Result<Vec<u8>, Failure> {
        self.guarded(|| {
            let llvm = self.llvm(names);
            match self.input {
                BuildInput::Core(core) if self.input.count_partitions() > 1 => {
                    let partitions = self.each_partition(names, |unit| unit.bitcode())?;
                    let merge = || llvm.merge(core, partitions, &self.config.codegen);
                    Ok(finish(self.monitor.time(Stage::Merge, merge)))
                }
                _ => Ok(finish(self.optimize(self.codegen(&llvm, 0))?)),
            }
        })
    }

    /// Optimizes the partitions, on as many threads as are allowed, and gives each to `finish`.
    fn each_partition(
        &self,
        names: ValueNames,
        finish: impl Fn(Unit) -> Vec<u8> + Sync,
    ) -> Result<Vec<Vec<u8>>, Failure> {
        let partitions = Vec::from_iter(0..self.input.count_partitions());
        let threads = parallel::threads_for(partitions.len(), self.config.threads);
        self.monitor.start_partitions(threads);
        let outputs = parallel::map(&partitions, threads, |&partition| {
            let llvm = self.llvm(names);
            let output = finish(self.optimize(self.codegen(&llvm, partition))?);
            self.monitor.finish_partition();
            Ok(output)
        });
        outputs.into_iter().collect()
    }

    fn llvm(&self, names: ValueNames) -> Llvm {
        // LLVM cannot read IR as text without the names of its values.
        let is_text = matches!(self.input, BuildInput::Ir(..));
        Llvm::new(self.library, if is_text { ValueNames::Kept } else { names })
    }

    fn codegen<'u>(&'u self, llvm: &'u Llvm, partition: usize) -> Unit<'u> {
        let options = &self.config.codegen;
        self.monitor.time(Stage::BuildIr, || match self.input {
            BuildInput::Core(core) => {
                llvm.codegen(core, &core.partitioning.partitions[partition], options)
            }
            BuildInput::Ir(ir, sources) => llvm.read(&sources[ir.file], options),
        })
    }

    fn optimize<'u>(&self, unit: Unit<'u>) -> Result<Unit<'u>, Failure> {
        self.monitor.time(Stage::Optimize, || unit.optimize())?;
        Ok(unit)
    }

    fn generate_object(&self, unit: Unit) -> Vec<u8> {
        self.monitor.time(Stage::GenerateX86, || unit.object())
    }
}
