//! `tinyc`, the compiler.

mod about;
mod advice;
mod arguments;
mod build_flags;
mod check;
mod clang_flags;
mod compare;
mod compile;
mod console;
mod explore;
mod generate;
mod grade;
mod output;
mod progress;
mod run;
mod translate;
mod variant;

use super::bug_report;
use crate::back::llvm::{JumpTable, Loader};
use crate::base::failure::Failure;
use crate::base::os::native_stack;
use crate::base::status::Status;
use crate::driver::Session;
use crate::tools::lsp;
pub use arguments::Arguments;
use arguments::Command;
use console::Console;

pub fn main(jumps: JumpTable) -> Status {
    let arguments = advice::parse(&Vec::from_iter(std::env::args_os()));
    native_stack::with_room(native_stack::FOR_TREES, || {
        let console = Console::new(&arguments.messages, arguments.report_flags());
        let loader = Loader { jumps, on_fatal_error: bug_report::llvm_gave_up };
        let mut session = Session::new(&console, &console.monitor, loader);
        let outcome = dispatch(&arguments, &mut session, &console);
        console.report();
        let Err(failure) = outcome else { return Status::Success };
        console.show_failure(&failure);
        failure.status()
    })
}

fn dispatch(
    arguments: &Arguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    match &arguments.command {
        None => match &arguments.file {
            Some(file) => compile::compile(file, &arguments.compile, session, console),
            None if arguments.compile.report.verbose => about::verbose_version(session),
            None => about::version(),
        },
        Some(Command::Run(arguments)) => run::run(arguments, session, console),
        Some(Command::Check(arguments)) => check::check(arguments, session, console),
        Some(Command::Compare(arguments)) => compare::compare(arguments, session, console),
        Some(Command::Explore(arguments)) => explore::explore(arguments, session, console),
        Some(Command::Translate(arguments)) => translate::translate(arguments, session, console),
        Some(Command::Generate(arguments)) => generate::generate(arguments),
        Some(Command::Grade(arguments)) => grade::grade(arguments, console),
        Some(Command::Lsp { language: flags, .. }) => {
            lsp::serve(lsp::Settings { language: flags.lang, options: flags.options() })
        }
        Some(Command::Targets) => about::targets(),
        Some(Command::Explain { code }) => about::explain(code),
        Some(Command::Completions { shell }) => about::completions(*shell),
    }
}
