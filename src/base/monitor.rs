//! What a build is doing and what it has done, for progress, `--timings` and `-v`.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

#[derive(Default)]
pub struct Monitor(Mutex<Progress>);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Progress {
    /// The stage that started last.
    pub stage: Option<Stage>,
    /// Each stage's time is summed over all threads.
    pub times: BTreeMap<Stage, Duration>,
    /// `None` unless the program is large.
    pub split: Option<Split>,
    /// How the build departs from LLVM's own pipeline.
    pub notes: Vec<String>,
    pub finished_partitions: usize,
    /// The commands that were run, as one would type them in a shell.
    pub commands: Vec<String>,
}

/// How a large program was divided among threads.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Split {
    pub partitions: usize,
    /// How many of them get the quick pipeline.
    pub quick: usize,
    pub threads: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stage {
    Read,
    Analyze,
    Generate,
    Translate,
    Lower,
    OptimizeCore,
    LoadLlvm,
    BuildIr,
    Optimize,
    Merge,
    GenerateX86,
    Link,
    Write,
    Run,
}

impl Monitor {
    pub fn time<T>(&self, stage: Stage, work: impl FnOnce() -> T) -> T {
        self.progress().stage = Some(stage);
        let start = Instant::now();
        let result = work();
        *self.progress().times.entry(stage).or_default() += start.elapsed();
        result
    }

    pub fn progress(&self) -> MutexGuard<'_, Progress> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note_split(&self, partitions: usize, quick: usize) {
        self.progress().split = Some(Split { partitions, quick, threads: 1 });
    }

    pub fn start_partitions(&self, threads: usize) {
        let mut progress = self.progress();
        progress.finished_partitions = 0;
        if let Some(split) = &mut progress.split {
            split.threads = threads;
        }
    }

    pub fn finish_partition(&self) {
        self.progress().finished_partitions += 1;
    }
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Stage::Read => "read",
            Stage::Analyze => "parse and check",
            Stage::Generate => "make translator",
            Stage::Translate => "translate",
            Stage::Lower => "lower",
            Stage::OptimizeCore => "optimize core",
            Stage::LoadLlvm => "load LLVM",
            Stage::BuildIr => "build LLVM IR",
            Stage::Optimize => "optimize",
            Stage::Merge => "merge partitions",
            Stage::GenerateX86 => "generate code",
            Stage::Link => "link",
            Stage::Write => "write",
            Stage::Run => "run",
        }
    }
}
