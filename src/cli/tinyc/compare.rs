//! `tinyc compare`.

use std::ffi::OsString;

use clap::{Args, ValueHint};

use super::console::{Console, ReportFlags};
use super::{input, output, variant};
use crate::base::diagnostic::quote;
use crate::base::failure::Failure;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::compare::Comparison;
use crate::driver::{self, Behaviour, Session};
use crate::inspect::compare;

const DEFAULT_BUILDS: [&str; 4] = ["-O0", "-O2", "-Os", "-O2 -m32"];

#[derive(Args)]
pub struct CompareArguments {
    /// The program; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Origin,

    /// A build, as in --with='-O2 -m32'; by default -O0, -O2, -Os and -O2 -m32
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    with: Vec<String>,

    /// Time the builds that run here, and check that their outputs agree
    #[arg(long)]
    run: bool,

    /// What each run reads: numbers, as in '3 4', or a file of them. This implies --run
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    input: Option<OsString>,

    /// Show the table alone, without the assembly
    #[arg(long)]
    summary: bool,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    pub report: ReportFlags,
}

pub fn compare(
    arguments: &CompareArguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    let variants = variant::parse_all(&arguments.with, &DEFAULT_BUILDS, session)?;
    let input = arguments.input()?;
    let analysis = session.analyze(&arguments.language.input(&arguments.file))?;
    let program = analysis.program(&session.sources).ok_or(Failure::Rejected)?;
    let Comparison { entries, behaviours } =
        driver::compare::compare(program, &variants, input.as_deref(), session)?;
    console.stop_progress();

    let mut text = String::new();
    if !arguments.summary {
        text += &compare::side_by_side(&entries, program, width(), console.output_color);
    }
    text += &compare::table(&entries, console.output_color);
    output::print(text.as_bytes())?;
    output::print(arguments.verdict(&behaviours)?.as_bytes())
}

impl CompareArguments {
    /// Gives what the runs read, if there are to be any runs.
    fn input(&self) -> Result<Option<Vec<u8>>, Failure> {
        let given = self.input.as_deref().map(|text| input::read(text, &self.file)).transpose()?;
        Ok(given.or(self.run.then(Vec::new)))
    }

    fn verdict(&self, behaviours: &[(&str, Behaviour)]) -> Result<String, Failure> {
        let [(first, expected), others @ ..] = behaviours else { return Ok(String::new()) };
        if let Some((other, _)) = others.iter().find(|(_, behaviour)| behaviour != expected) {
            let (first, other) = (quote(first), quote(other));
            return Err(Failure::error(format!("the outputs of {first} and {other} differ"))
                .help("`tinyc run` with each build's flags shows what it writes"));
        }
        let mut text = String::new();
        if !others.is_empty() {
            text += &format!("\nThe outputs of the {} runs agree.\n", behaviours.len());
        }
        if expected.status != 0 {
            text += &format!("\nThe program failed: {}\n", expected.last_message);
            if self.input.is_none() {
                text += "It was given no input; `--input` gives it some.\n";
            }
        }
        Ok(text)
    }
}

/// The terminal gives the width, unless COLUMNS does. A file or a pipe has room for anything.
fn width() -> usize {
    let chosen = std::env::var("COLUMNS").ok().and_then(|text| text.parse().ok());
    let terminal = || terminal_size::terminal_size_of(std::io::stdout());
    chosen.or_else(|| terminal().map(|(width, _)| width.0.into())).unwrap_or(usize::MAX)
}
