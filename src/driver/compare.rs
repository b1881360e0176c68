//! Building a program in several ways, and running each build.

use std::io;

use super::measure::{self, Behaviour};
use super::session::{Input, Session};
use super::variant::{Runnable, Variant};
use crate::back::{Build, BuildInput};
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::base::os::process::{Executable, file_in_memory};
use crate::base::source::FileId;
use crate::tools::inspect::compare::{Entry, Run, Timing};

pub struct Comparison<'a> {
    pub file: FileId,
    pub entries: Vec<Entry>,
    /// The label of each build that ran, and what the run did.
    pub behaviours: Vec<(&'a str, Behaviour)>,
}

/// The builds are run only if there is an `input` to give them.
pub fn compare<'a>(
    source: &Input,
    variants: &'a [Variant],
    input: Option<&[u8]>,
    session: &mut Session,
) -> Result<Comparison<'a>, Failure> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut executables = Vec::new();
    let file = each_build(source, variants, input.is_some(), session, |label, build| {
        let mut entry = Entry::new(label, build, &entries)?;
        match input.map(|_| Runnable::new(build)).transpose()? {
            Some(Runnable::Yes(executable)) => executables.push((entries.len(), executable)),
            Some(Runnable::No(reason)) => entry.run = Some(Run::Skipped(reason)),
            None => {}
        }
        entries.push(entry);
        Ok(())
    })?;
    let mut comparison = Comparison { file, entries, behaviours: Vec::new() };
    if let Some(input) = input.filter(|_| !executables.is_empty()) {
        let ran =
            session.monitor.time(Stage::Run, || comparison.run(&executables, variants, input));
        ran.map_err(|error| Failure::error(format!("cannot run the builds: {error}")))?;
    }
    Ok(comparison)
}

/// Reads the source or the IR, and calls `work` with each variant's label and build.
fn each_build(
    source: &Input,
    variants: &[Variant],
    is_linked: bool,
    session: &mut Session,
    mut work: impl FnMut(&str, &Build) -> Result<(), Failure>,
) -> Result<FileId, Failure> {
    let Some(form) = source.ir_form() else {
        let analysis = session.analyze(source)?;
        let program = analysis.program(&session.sources).ok_or(Failure::Rejected)?;
        for variant in variants {
            variant.build(program, session, None, |build| work(&variant.label, build))?;
        }
        return Ok(analysis.file);
    };
    let ir = session.read_ir(source.origin, form)?;
    let mut checked = Vec::new();
    for variant in variants {
        let platform = variant.config.codegen.target.platform;
        if !checked.contains(&platform) {
            session.check_ir_for(&ir, platform, is_linked && platform.runs_here())?;
            checked.push(platform);
        }
        work(&variant.label, &variant.start(BuildInput::Ir(&ir, &session.sources), session)?)?;
    }
    Ok(ir.file)
}

impl<'a> Comparison<'a> {
    /// Each executable comes with the index of its entry. All run once to show what they do, and
    /// then those with distinct code are timed.
    fn run(
        &mut self,
        executables: &[(usize, Executable)],
        variants: &'a [Variant],
        input: &[u8],
    ) -> io::Result<()> {
        let input = file_in_memory(input)?;
        let mut timed = Vec::new();
        for &(index, ref executable) in executables {
            let behaviour = measure::run(executable, &input)?;
            let twin = self.entries[index].same_code_as.map(|twin| &self.entries[twin].run);
            if !matches!(twin, Some(Some(Run::Ran { .. }))) {
                timed.push((index, executable));
            }
            self.entries[index].run = Some(Run::Ran { status: behaviour.status });
            self.behaviours.push((&variants[index].label, behaviour));
        }
        let (indices, timed): (Vec<_>, Vec<_>) = timed.into_iter().unzip();
        for (index, times) in indices.into_iter().zip(measure::interleaved(&timed, &input)?) {
            self.entries[index].timing = Some(Timing::new(times));
        }
        Ok(())
    }
}
