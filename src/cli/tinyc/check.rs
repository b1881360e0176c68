//! `tinyc check`: the front end alone, on programs, grammars, LLVM IR or assembly.

use clap::{Args, ValueHint};

use super::console::{Console, ReportFlags};
use super::variant;
use crate::base::failure::Failure;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::{Session, Subject};
use crate::front::Foreign;
use crate::tools::translator;

#[derive(Args)]
pub struct CheckArguments {
    /// The programs, grammars (`.grammar`), LLVM IR (`.ll`, `.bc`) or assembly (`.s`); `-` is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<Origin>,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    pub report: ReportFlags,
}

/// Checks every file, also after one has failed.
pub fn check(
    arguments: &CheckArguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    let mut verdict = Ok(());
    for origin in &arguments.files {
        let input = arguments.language.input(origin);
        let checked = match input.language.is_none() && is_grammar(origin) {
            true => session.generate(origin).map(drop),
            false => session.read(&input).and_then(|subject| accept(subject, session)),
        };
        if let Err(failure) = checked {
            console.show_failure(&failure);
            verdict = Err(Failure::Rejected);
        }
    }
    verdict
}

fn accept(subject: Subject, session: &Session) -> Result<(), Failure> {
    match subject {
        Subject::Source(analysis) => analysis.is_accepted().then_some(()).ok_or(Failure::Rejected),
        Subject::Code(file, form) => {
            let options = variant::parse("", session)?.config.codegen;
            session.check_code(file, form, &options, false).map(drop)
        }
    }
}

/// A file that has the name of a built-in grammar is a program like any other.
fn is_grammar(origin: &Origin) -> bool {
    origin.path().is_some_and(|path| {
        Foreign::named_by(path) == Some(Foreign::Grammar)
            || translator::built_in(path).is_some() && !path.exists()
    })
}
