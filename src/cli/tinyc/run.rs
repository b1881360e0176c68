//! `tinyc run`.

use super::arguments::BuildFlags;
use super::failure::Failure;
use super::session::Session;
use crate::back::llvm;
use crate::base::diagnostic::Diagnostic;
use crate::base::os;
use crate::base::os::process::Executable;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::Artifact;

/// Returns only if it fails.
pub fn run(
    origin: &Origin,
    build: &BuildFlags,
    language: &LanguageFlags,
    session: &mut Session,
) -> Result<(), Failure> {
    let config = build.config(session)?;
    let platform = config.codegen.target.platform;
    if os::IS_X86_LINUX && !platform.runs_here() {
        let failure = Failure::usage(format!("this machine cannot run programs for `{platform}`"));
        return Err(failure.help(match platform.runtime() {
            Some(_) => "build it without `run`, and run the result under Wine or on Windows",
            None => "without `run`, `-S` shows its assembly and `-c` makes an object",
        }));
    }
    config.runtime()?;
    let accepted = session.check(origin, language)?;
    session.llvm()?;
    let executable = session.build(&accepted, &config).make(Artifact::Executable)?;
    // Only a warning, since most programs use few of the instructions that they are allowed.
    if let Some(feature) = llvm::missing_feature(&config.codegen.target) {
        let message = format!("this machine lacks `{feature}`, so the program may not run");
        let warning = Diagnostic::warning(message);
        session.show(&warning.help("`-march=native` uses just what this machine has"));
    }
    session.report();
    let error =
        Executable::new(&executable).map_or_else(|error| error, |it| it.replace_this_process());
    Err(Failure::new(format!("this machine cannot run the program for `{platform}`: {error}")))
}
