//! The back end's stages in order: generate LLVM IR, optimize it, generate x86 code, and link.
//!
//! Each partition of the program becomes a `Unit`, which is an LLVM module with its target and passes.

use std::num::NonZero;
use std::path::PathBuf;

use bstr::ByteSlice;

use super::llvm::{
    CodegenOptions, Comments, DebugInfo, Disassembler, Level, Library, Llvm, Unit, ValueNames,
    host_lacks,
};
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
    /// How many partitions `unoptimized` looks at.
    watched_partitions: usize,
    library: &'a Library,
    pub(super) monitor: &'a Monitor,
}

impl BuildConfig {
    pub fn optimizes(&self) -> bool {
        let CodegenOptions { level, passes, .. } = &self.codegen;
        *level != Level::O0 || passes.is_some() || !self.core_passes.is_empty()
    }
}

impl<'a> Build<'a> {
    /// Fails if passes that the user chose would bring LLVM down on this program.
    pub fn new(
        input: BuildInput<'a>,
        config: BuildConfig,
        library: &'a Library,
        monitor: &'a Monitor,
    ) -> Result<Build<'a>, Failure> {
        let build =
            Build { input, config, watched_partitions: input.count_partitions(), library, monitor };
        if build.config.codegen.passes.is_some() {
            build.unoptimized(|unit| unit.rehearse()).into_iter().collect::<Result<(), _>>()?;
        }
        Ok(build)
    }

    /// The same build, with just enough debug information to tie its code to the source lines.
    pub fn with_lines(&self) -> Result<Build<'a>, Failure> {
        let mut config = self.config.clone();
        config.codegen.debug_info = DebugInfo::Lines;
        let build = Build::new(self.input, config, self.library, self.monitor)?;
        Ok(Build { watched_partitions: self.watched_partitions, ..build })
    }

    /// A build whose traces and remarks keep to the first few partitions, if it has more.
    pub fn sample(&self, partitions: usize) -> Option<Build<'a>> {
        let sample = Build { config: self.config.clone(), watched_partitions: partitions, ..*self };
        (partitions < self.watched_partitions).then_some(sample)
    }

    /// Gives `work` each partition's IR before any pass has run. An ordinary program is one partition.
    pub fn unoptimized<T>(&self, mut work: impl FnMut(Unit) -> T) -> Vec<T> {
        let llvm = self.llvm(ValueNames::Kept);
        let units = (0..self.watched_partitions).map(|partition| self.codegen(&llvm, partition));
        units.map(|unit| self.monitor.time(Stage::Optimize, || work(unit))).collect()
    }

    pub fn ir(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Kept, |unit| unit.ir())
    }

    /// The IR with the source position of each instruction in a comment.
    pub fn ir_with_places(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Kept, |unit| unit.ir_with_places().into_bytes())
    }

    pub fn bitcode(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Kept, |unit| unit.bitcode())
    }

    pub fn assembly(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Dropped, |unit| {
            self.monitor.time(Stage::GenerateX86, || unit.assembly(Comments::None))
        })
    }

    /// The same assembly with LLVM's comments, which name the blocks and mark loops and spills.
    pub fn commented_assembly(&self) -> Result<Vec<u8>, Failure> {
        self.as_one_module(ValueNames::Kept, |unit| {
            self.monitor.time(Stage::GenerateX86, || unit.assembly(Comments::Verbose))
        })
    }

    pub fn object(&self) -> Result<Vec<u8>, Failure> {
        self.whole(self.as_one_module(ValueNames::Dropped, |unit| self.generate_object(unit))?)
    }

    pub fn executable(&self) -> Result<Vec<u8>, Failure> {
        let mut build = Build { config: self.config.clone(), ..*self };
        build.config.codegen.target = self.config.codegen.target.for_executable();
        let target = &build.config.codegen.target;
        // Without a runtime, fail before the time is spent.
        link::runtime_object_for(target)?;
        let finish = |unit: Unit| {
            if let BuildInput::Ir(..) = self.input {
                unit.mark_unchecked();
            }
            build.generate_object(unit)
        };
        let objects = build.guarded(|| build.each_partition(ValueNames::Dropped, finish))?;
        let objects =
            objects.into_iter().map(|it| self.whole(it)).collect::<Result<Vec<_>, _>>()?;
        // `-v` shows the commands of an outside linker.
        let announce = |command| self.monitor.progress().commands.push(command);
        let link = || link::link(&objects, target, self.config.linker.as_deref(), announce);
        self.monitor.time(Stage::Link, link)
    }

    /// Fails if this machine would misread an instruction of the code. A processor refuses most of
    /// those that it lacks, and the runtime then says so. But it takes these two for older ones.
    pub fn check_for_this_machine(&self) -> Result<(), Failure> {
        for (feature, mnemonic) in [("lzcnt", "\tlzcnt"), ("bmi", "\ttzcnt")] {
            if host_lacks(feature) && self.assembly()?.contains_str(mnemonic) {
                return Err(Failure::error(format!("this machine lacks {feature}"))
                    .help("`-march=native` uses just what this machine has"));
            }
        }
        Ok(())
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
            BuildInput::Ir(ir, sources) => llvm.read(ir, &sources[ir.file], options),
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
