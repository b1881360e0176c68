//! `tinyc`, the compiler.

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
mod input;
mod output;
mod progress;
mod remark_flags;
mod run;
mod targets;
mod translate;
mod variant;
mod version;

use clap::CommandFactory;

use super::bug_report;
use super::flags::MessageFlags;
use crate::back::llvm::{JumpTable, Loader};
use crate::base::diagnostic::{Code, quote};
use crate::base::failure::Failure;
use crate::base::os::native_stack;
use crate::base::status::Status;
use crate::driver::Session;
use crate::front::{self, listing};
use crate::tools::lsp;
use crate::tools::translator;
pub use arguments::Arguments;
use arguments::Command;
use check::QuickCheck;
use console::{Console, ReportFlags};

pub fn main(jumps: JumpTable) -> Status {
    let words = Vec::from_iter(std::env::args_os());
    if let Some(QuickCheck { arguments, messages }) = QuickCheck::from_words(&words) {
        let work = |session: &mut Session, console: &_| check::check(&arguments, session, console);
        return in_session(jumps, &messages, Some(arguments.report), work);
    }
    let arguments = advice::parse(&words);
    let work = |session: &mut Session, console: &_| dispatch(&arguments, session, console);
    in_session(jumps, &arguments.messages, arguments.report_flags(), work)
}

/// Does the work of a command, and reports how it went.
fn in_session(
    jumps: JumpTable,
    messages: &MessageFlags,
    report: Option<ReportFlags>,
    work: impl FnOnce(&mut Session, &Console) -> Result<(), Failure> + Send,
) -> Status {
    native_stack::with_room(native_stack::FOR_TREES, || {
        let console = Console::new(messages, report);
        let loader = Loader { jumps, on_fatal_error: bug_report::llvm_gave_up };
        let mut session = Session::new(&console, &console.monitor, loader);
        let outcome = work(&mut session, &console);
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
            None if arguments.compile.report.verbose => version::verbose(session),
            None => version::brief(),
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
        Some(Command::Targets) => output::print(targets::listing().as_bytes()),
        Some(Command::Explain { code }) => explain(code),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "tinyc", &mut script);
            output::print(&script)
        }
    }
}

fn explain(code: &str) -> Result<(), Failure> {
    let find = |code| front::explain(code).or(listing::explain(code)).or(translator::explain(code));
    let explanation = Code::parse(code).and_then(find).ok_or_else(|| {
        Failure::usage(format!("no error or warning has the code {}", quote(code)))
            .help("a message shows its code in brackets, as in `error[E0108]`")
    })?;
    output::print(format!("{explanation}\n").as_bytes())
}
