//! Gathering every stage of a program for the explorer's page.

use std::time::Duration;

use super::session::{Session, Subject};
use super::variant::{Runnable, Variant};
use crate::back::Build;
use crate::back::llvm::{IrForm, LoadError};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::base::os::supervise::{self, Limits, Stop, Streams};
use crate::middle::passes::Log;
use crate::tools::inspect::Focus;
use crate::tools::inspect::explorer::{BuildStage, Ending, Execution, Listings, Page};

/// A program need not end.
const LIMITS: Limits =
    Limits { time: Duration::from_secs(3), output_bytes: 16 << 20, when_late: Stop::FlushAndKill };

/// What the page shows.
pub struct Exploration {
    /// In place of a build whose flags are wrong stands the reason.
    pub variants: Vec<Result<Variant, String>>,
    /// What each run reads.
    pub input: Vec<u8>,
    /// The run whose derivation is shown is cut after this many steps.
    pub derive_limit: usize,
    /// With the id of a stage, the others are not made.
    pub only: Option<String>,
}

/// For a rejected program, the page has only the messages and the trees.
pub fn page(
    subject: &Subject,
    exploration: &Exploration,
    session: &mut Session,
) -> Result<Page, Failure> {
    let Exploration { input, derive_limit, only, .. } = exploration;
    let analysis = if let Subject::Source(analysis) = subject { Some(analysis) } else { None };
    let derivation = analysis.filter(|it| it.is_accepted()).and_then(|it| {
        it.language.derive(&mut session.sources, it.file, &it.options, input, *derive_limit)
    });
    let file = &session.sources[subject.file()];
    let mut page = Page::new(file, analysis.map(|it| it.language), only.clone());
    let program = analysis.and_then(|analysis| analysis.program(&session.sources));
    if let Some(program) = program {
        page.add_checked(program, derivation.as_ref());
    }
    let stages = match subject {
        Subject::Code(_, IrForm::Assembly) => &BuildStage::OF_ASSEMBLY[..],
        _ => &BuildStage::ALL,
    };
    let wanted = Vec::from_iter(stages.iter().copied().filter(|stage| page.wants(stage.title())));
    match listings(subject, &wanted, exploration, session) {
        Ok(builds) => page.add_builds(stages, builds),
        Err(Failure::Rejected) => page.is_rejected = true,
        Err(failure) => return Err(failure),
    }
    page.add_messages(&session.shown(), &session.sources, file);
    Ok(page)
}

fn listings(
    subject: &Subject,
    stages: &[BuildStage],
    Exploration { variants, input, .. }: &Exploration,
    session: &Session,
) -> Result<Vec<Listings>, Failure> {
    let label = |it: &Result<Variant, _>| it.as_ref().map_or(String::new(), |it| it.label.clone());
    let absent = |note: &str| {
        Ok(variants.iter().map(|it| Listings::absent(&label(it), stages, note)).collect())
    };
    let mut focus = Focus::default();
    if let Subject::Source(analysis) = subject {
        let program = analysis.program(&session.sources).ok_or(Failure::Rejected)?;
        if let Some(note) = Listings::refusal(program).or(stages.is_empty().then(String::new)) {
            return absent(&note);
        }
        focus = Focus::of_source(program, None)?;
    }
    match session.llvm() {
        Ok(_) => {}
        Err(error @ LoadError::Chosen(..)) => return Err(error.into()),
        // The rest of the page is still worth having on a machine without LLVM.
        Err(error) => {
            let message = "the page has no IR or assembly, since there is no LLVM".into();
            session.show(&Diagnostic { severity: Severity::Warning, message, ..error.into() });
            return absent("This needs LLVM, and tinyc found none.");
        }
    }
    let is_watched = stages.iter().any(|it| matches!(it, BuildStage::Passes | BuildStage::Remarks));
    let list = |variant: &Result<Variant, String>| match variant {
        Err(reason) => Ok(Listings::absent("", stages, reason)),
        Ok(variant) => {
            variant.build(subject, session, is_watched.then(Log::default), false, |build| {
                Listings::new(&variant.label, stages, build, &focus, &|| run(build, input, session))
            })
        }
    };
    variants.iter().map(list).collect()
}

/// The page is worth having even if the program cannot be run.
fn run(build: &Build, input: &[u8], session: &Session) -> Execution {
    let not_run = |reason| Execution { written: Vec::new(), ending: Ending::NotRun(reason) };
    let executable = match Runnable::new(build) {
        Ok(Runnable::Yes(executable)) => executable,
        Ok(Runnable::No(reason)) => return not_run(reason),
        Err(failure) => return not_run(failure.message().to_owned()),
    };
    let run = || supervise::run(executable.command(), input, LIMITS, Streams::Merged);
    let run = match session.monitor.time(Stage::Run, run) {
        Ok(run) => run,
        Err(error) => return not_run(error.to_string()),
    };
    let ending = match run.ending {
        supervise::Ending::Exited(status) | supervise::Ending::Crashed(status, _) => {
            Ending::Status(status)
        }
        supervise::Ending::Flooded => Ending::OutOfRoom,
        supervise::Ending::TimedOut | supervise::Ending::LeftChildren => {
            Ending::OutOfTime(LIMITS.time)
        }
    };
    Execution { written: run.stdout, ending }
}
