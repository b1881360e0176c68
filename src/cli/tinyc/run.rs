//! `tinyc run`: builds a program in memory, and `exec`s it.

use clap::{Args, ValueHint};

use super::build_flags::{BuildFlags, RemarkFlags};
use super::console::{Console, ReportFlags};
use crate::back::target::Platform;
use crate::base::failure::Failure;
use crate::base::os::process::Executable;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::{self, Kind, Looks, Outputs, Request, Session};

#[derive(Args)]
pub struct RunArguments {
    /// The program, or LLVM IR (.ll, .bc) or assembly (.s); `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Origin,

    #[command(flatten)]
    build: BuildFlags,

    #[command(flatten)]
    remarks: RemarkFlags,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    pub report: ReportFlags,
}

/// The program replaces this process, so this returns only on failure.
pub fn run(
    arguments: &RunArguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    let config = arguments.build.config(session)?;
    let target = config.codegen.target.for_executable();
    let platform = target.platform;
    if Platform::HOST.is_some() && !platform.runs_here() {
        let failure = Failure::usage(format!("this machine cannot run programs for `{platform}`"));
        return Err(failure.help(match platform.runtime() {
            Some(_) => "build it without `run`, and run the result under Wine or on Windows",
            None => "without `run`, `-S` shows its assembly and `-c` makes an object",
        }));
    }

    let input = arguments.language.input(&arguments.file);
    let remarks = arguments.remarks.filters(session)?;
    let request = Request { input, config, looks: Looks::default(), remarks, is_run_here: true };
    let mut outputs = Outputs::wanting([Kind::Exe]);
    driver::compile(&request, session, &mut outputs)?;
    let executable = outputs.take(Kind::Exe).expect("the build succeeded");
    console.report();
    let error =
        Executable::new(&executable).map_or_else(|error| error, |it| it.replace_this_process());
    Err(Failure::error(format!("this machine cannot run the program for `{platform}`: {error}")))
}
