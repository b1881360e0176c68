//! Building a program in several ways, and running each build.

use super::measure::{self, Behaviour};
use super::session::Session;
use super::variant::Variant;
use crate::back::{Build, llvm};
use crate::base::diagnostic::quote;
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::front::CheckedProgram;
use crate::inspect::compare::{Entry, Run};

#[derive(Default)]
pub struct Comparison<'a> {
    pub entries: Vec<Entry>,
    /// This has the label of each build that ran, and what the run did.
    pub behaviours: Vec<(&'a str, Behaviour)>,
}

/// The builds are run only if there is an `input` to give them.
pub fn compare<'a>(
    program: CheckedProgram,
    variants: &'a [Variant],
    input: Option<&[u8]>,
    session: &Session,
) -> Result<Comparison<'a>, Failure> {
    let mut comparison = Comparison::default();
    for variant in variants {
        let entry = variant.build(program, session, |build| {
            let mut entry = Entry::new(&variant.label, build)?;
            entry.run = input.map(|it| comparison.run(variant, build, it, session)).transpose()?;
            Ok(entry)
        })?;
        comparison.entries.push(entry);
    }
    Ok(comparison)
}

impl<'a> Comparison<'a> {
    fn run(
        &mut self,
        Variant { label, config, .. }: &'a Variant,
        build: &Build,
        input: &[u8],
        session: &Session,
    ) -> Result<Run, Failure> {
        if !config.codegen.target.platform.runs_here() {
            return Ok(Run::Skipped("does not run here".into()));
        }
        if let Some(feature) = llvm::missing_feature(&config.codegen.target, session.llvm()?) {
            return Ok(Run::Skipped(format!("this machine lacks {feature}")));
        }
        let executable = build.executable()?;
        let measured = session.monitor.time(Stage::Run, || measure::fastest(&executable, input));
        let (time, behaviour) = measured.map_err(|error| {
            Failure::error(format!("cannot run the build {}: {error}", quote(label)))
        })?;
        let status = behaviour.status;
        self.behaviours.push((label, behaviour));
        Ok(Run::Measured { time, status })
    }
}
