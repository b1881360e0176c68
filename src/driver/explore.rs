//! Gathering every stage of a program for the explorer's page.

use std::time::Duration;

use super::session::{Analysis, Session};
use super::variant::{Runnable, Variant};
use crate::back::Build;
use crate::back::llvm::LoadError;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::base::os::supervise::{self, Limits, Streams};
use crate::front::CheckedProgram;
use crate::middle::passes::Log;
use crate::tools::inspect::explorer::{Ending, Execution, Listings, Page, Stages};

/// A program need not end, and a page has only so much room.
const LIMITS: Limits = Limits { time: Duration::from_secs(3), output_bytes: 256 << 10 };

/// What the page shows beside the front end's views.
pub struct Exploration {
    pub variants: Vec<Variant>,
    /// Whether the first two builds stand side by side from the start.
    pub paired: bool,
    /// What each run reads.
    pub input: Vec<u8>,
    /// The run whose derivation is shown is cut after this many steps.
    pub derive_limit: usize,
}

/// For a rejected program, the page has only the messages and the trees.
pub fn page(
    analysis: &Analysis,
    Exploration { variants, paired, input, derive_limit }: &Exploration,
    session: &mut Session,
) -> Result<String, Failure> {
    let &Analysis { file, language, ref options, ref diagnostics, .. } = analysis;
    let derivation = match analysis.is_accepted() {
        true => language.derive(&mut session.sources, file, options, input, *derive_limit),
        false => None,
    };
    let mut page = Page { sources: &session.sources, file, language, diagnostics, stages: None };
    if let Some(checked) = analysis.program(&session.sources) {
        let builds = listings(checked, variants, input, session)?;
        page.stages = Some(Stages { checked, derivation, builds, paired: *paired });
    }
    Ok(page.html())
}

fn listings(
    program: CheckedProgram,
    variants: &[Variant],
    input: &[u8],
    session: &Session,
) -> Result<Vec<Listings>, Failure> {
    let absent = |note: &str| variants.iter().map(|it| Listings::absent(&it.label, note)).collect();
    if let Some(note) = Listings::refusal(program) {
        return Ok(absent(&note));
    }
    match session.llvm() {
        Ok(_) => {}
        Err(error @ LoadError::Chosen(..)) => return Err(error.into()),
        // The rest of the page is still worth having on a machine without LLVM.
        Err(error) => {
            let message = "the page has no IR or assembly, since there is no LLVM".into();
            session.show(&Diagnostic { severity: Severity::Warning, message, ..error.into() });
            return Ok(absent("This needs LLVM, and tinyc found none."));
        }
    }
    let list =
        |it: &Variant, build: &Build| Listings::new(&it.label, build, &run(build, input, session));
    variants
        .iter()
        .map(|it| it.build(program, session, Some(Log::default()), |build| list(it, build)))
        .collect()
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
