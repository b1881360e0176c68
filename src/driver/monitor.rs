//! What a build is doing and what it has done, for progress, `--timings` and `-v`.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::middle::split::Partition;

#[derive(Default)]
pub struct Monitor(Mutex<Progress>);

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// The stage that started last.
    pub stage: Option<Stage>,
    /// Summed over all threads.
    pub times: BTreeMap<Stage, Duration>,
    pub is_large: bool,
    pub pieces: usize,
    pub pieces_that_run_once: usize,
    pub finished_pieces: usize,
    pub threads: usize,
    /// Those that were run, as a shell would take them.
    pub commands: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Read,
    Analyze,
    Lower,
    LoadLlvm,
    Translate,
    Optimize,
    Merge,
    Generate,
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

    pub(super) fn note_partition(&self, Partition { is_large, pieces, .. }: &Partition) {
        let mut progress = self.progress();
        progress.is_large = *is_large;
        progress.pieces = pieces.len();
        progress.pieces_that_run_once = pieces.iter().filter(|piece| piece.runs_once).count();
        progress.threads = 1;
    }

    pub(super) fn start_pieces(&self, threads: usize) {
        let mut progress = self.progress();
        progress.finished_pieces = 0;
        progress.threads = threads;
    }

    pub(super) fn finish_piece(&self) {
        self.progress().finished_pieces += 1;
    }
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Stage::Read => "read",
            Stage::Analyze => "parse and check",
            Stage::Lower => "lower",
            Stage::LoadLlvm => "load LLVM",
            Stage::Translate => "build LLVM IR",
            Stage::Optimize => "optimize",
            Stage::Merge => "merge pieces",
            Stage::Generate => "generate code",
            Stage::Link => "link",
            Stage::Write => "write",
            Stage::Run => "run",
        }
    }
}
