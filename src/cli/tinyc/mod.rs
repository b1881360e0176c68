//! `tinyc`, the compiler.

mod arguments;
mod clang_flags;
mod compare;
mod compile;
mod explore;
mod failure;
mod input;
mod measure;
mod output;
mod report;
mod run;
mod session;
mod targets;
mod variant;
mod version;

use clap::CommandFactory;

use super::flags::LanguageFlags;
use crate::back::llvm::JumpTable;
use crate::base::diagnostic::{Code, quote};
use crate::base::os::native_stack;
use crate::base::source::Origin;
use crate::base::status::Status;
use crate::front;
use crate::front::listing;
pub use arguments::Arguments;
use arguments::Command;
use failure::Failure;
use session::Session;

pub fn main(jumps: JumpTable) -> Status {
    let arguments = clang_flags::parse(std::env::args_os());
    let mut session = Session::new(&arguments.messages, jumps);
    let outcome =
        native_stack::with_room(native_stack::FOR_TREES, || dispatch(&arguments, &mut session));
    session.finish(outcome)
}

fn dispatch(arguments: &Arguments, session: &mut Session) -> Result<(), Failure> {
    let Some(command) = &arguments.command else {
        return match &arguments.file {
            Some(file) if !arguments.version => compile::compile(file, &arguments.compile, session),
            _ if arguments.compile.report.verbose => version::verbose(session),
            _ => version::brief(),
        };
    };
    match command {
        Command::Run { file, build, language, report } => {
            session.watch(*report);
            run::run(file, build, language, session)
        }
        Command::Check { files, language, report } => {
            session.watch(*report);
            check(files, language, session)
        }
        Command::Compare(arguments) => compare::compare(arguments, session),
        Command::Explore(arguments) => explore::explore(arguments, session),
        Command::Targets => output::print(targets::listing().as_bytes()),
        Command::Explain { code } => explain(code),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "tinyc", &mut script);
            output::print(&script)
        }
    }
}

fn check(files: &[Origin], flags: &LanguageFlags, session: &mut Session) -> Result<(), Failure> {
    let mut outcome = Ok(());
    for origin in files {
        if let Err(failure) = session.check(origin, flags) {
            outcome = Err(session.show_failure(failure));
        }
    }
    outcome
}

fn explain(code: &str) -> Result<(), Failure> {
    let find = |code| front::explain(code).or_else(|| listing::explain(code));
    let explanation = Code::parse(code).and_then(find).ok_or_else(|| {
        Failure::usage(format!("no error or warning has the code {}", quote(code)))
            .help("a message shows its code in brackets, as in `error[E0108]`")
    })?;
    output::print(format!("{explanation}\n").as_bytes())
}
