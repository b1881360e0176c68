//! `tinyc check`.

use clap::{Args, ValueHint};

use super::console::{Console, ReportFlags};
use crate::base::failure::Failure;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::Session;

#[derive(Args)]
pub struct CheckArguments {
    /// The programs; `-` is standard input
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
        let analysis = session.analyze(&arguments.language.input(origin));
        if !analysis.inspect_err(|it| console.show_failure(it)).is_ok_and(|it| it.is_accepted()) {
            verdict = Err(Failure::Rejected);
        }
    }
    verdict
}
