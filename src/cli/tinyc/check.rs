//! `tinyc check`: the front end alone, on programs, grammars or LLVM IR.

use clap::{Args, ValueHint};

use super::console::{Console, ReportFlags};
use crate::base::failure::Failure;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::Session;
use crate::front::Foreign;
use crate::tools::translator;

#[derive(Args)]
pub struct CheckArguments {
    /// The programs, grammars (`.grammar`) or LLVM IR (`.ll`, `.bc`); `-` is standard input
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
        let is_accepted = match input.ir_form() {
            Some(form) => session.read_ir(origin, form).map(|_| true),
            None if input.language.is_none() && is_grammar(origin) => {
                session.generate(origin).map(|_| true)
            }
            None => session.analyze(&input).map(|analysis| analysis.is_accepted()),
        };
        if !is_accepted.inspect_err(|it| console.show_failure(it)).unwrap_or(false) {
            verdict = Err(Failure::Rejected);
        }
    }
    verdict
}

/// A file that has the name of a built-in grammar is a program like any other.
fn is_grammar(origin: &Origin) -> bool {
    origin.path().is_some_and(|path| {
        Foreign::named_by(path) == Some(Foreign::Grammar)
            || translator::built_in(path).is_some() && !path.exists()
    })
}
