//! `tinyc compare`: several builds of a program or two, side by side.

use std::ffi::OsString;

use clap::{Args, ValueEnum, ValueHint};

use super::console::{Console, ReportFlags};
use super::{output, variant};
use crate::back::llvm::IrForm;
use crate::base::diagnostic::quote;
use crate::base::failure::Failure;
use crate::base::source::{Origin, Sources};
use crate::cli::flags::LanguageFlags;
use crate::driver::compare::{Comparison, Questions};
use crate::driver::{self, Behaviour, Session};
use crate::tools::inspect::compare;

const DEFAULT_BUILDS: [&str; 4] = ["-O0", "-O2", "-Os", "-O2 -m32"];
/// IR is mostly written for one target.
const DEFAULT_IR_BUILDS: [&str; 3] = ["-O0", "-O2", "-Os"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Listings and a table
    Text,
    /// Data for other programs
    Json,
}

#[derive(Args)]
pub struct CompareArguments {
    /// The programs, or LLVM IR (.ll, .bc) or assembly (.s); `-` is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<Origin>,

    /// A build, as in --with='-O2 -m32'; by default -O0, -O2, -Os and -O2 -m32, or for several files -O2
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    with: Vec<String>,

    /// Time the builds that run here, and check that their outputs agree
    #[arg(long)]
    run: bool,

    /// What each run reads: numbers, as in '3 4', or a file of them. This implies --run
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    input: Option<OsString>,

    /// Show the innermost loops, with the cycles that llvm-mca expects each iteration to take
    #[arg(long)]
    estimate: bool,

    /// Show and count only this function; `main` is the code outside all functions
    #[arg(long, value_name = "NAME")]
    function: Option<String>,

    /// Show the table alone, without the assembly
    #[arg(long)]
    summary: bool,

    /// The form of the comparison
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,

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
    let inputs = Vec::from_iter(arguments.files.iter().map(|file| arguments.language.input(file)));
    let defaults: &[_] = match (inputs.len(), inputs[0].ir_form()) {
        (2.., _) | (_, Some(IrForm::Assembly)) => &["-O2"],
        (_, Some(_)) => &DEFAULT_IR_BUILDS,
        (_, None) => &DEFAULT_BUILDS,
    };
    let mut variants = variant::parse_all(&arguments.with, defaults, session)?;
    let input = arguments.input(&mut session.sources)?;
    // What is shown should be what is timed.
    for variant in variants.iter_mut().filter(|_| input.is_some()) {
        variant.config.codegen.target = variant.config.codegen.target.for_executable();
    }
    let function = arguments.function.as_deref();
    let questions = Questions { input: input.as_deref(), estimates: arguments.estimate, function };
    let Comparison { entries, behaviours } =
        driver::compare::compare(&inputs, &variants, &questions, session)?;
    console.stop_progress();

    let (sources, color) = (&session.sources, console.output_color);
    let verdict = arguments.verdict(&behaviours);
    let text = match arguments.format {
        Format::Json => {
            let outputs_agree = (behaviours.len() > 1).then_some(verdict.is_ok());
            compare::json(&entries, sources, !arguments.summary, outputs_agree)
        }
        Format::Text => {
            let listings = match (arguments.summary, arguments.estimate) {
                (true, _) => String::new(),
                (false, true) => compare::loops_side_by_side(&entries, sources, width(), color),
                (false, false) => compare::side_by_side(&entries, sources, width(), color),
            };
            let estimates = arguments.estimate.then(|| compare::loops_table(&entries, color));
            listings
                + &compare::table(&entries, color)
                + verdict.as_deref().unwrap_or_default()
                + &estimates.unwrap_or_default()
        }
    };
    output::print(text.as_bytes())?;
    verdict.map(drop)
}

impl CompareArguments {
    /// What the runs read, or `None` if the builds are not to be run.
    fn input(&self, sources: &mut Sources) -> Result<Option<Vec<u8>>, Failure> {
        let read = |text| variant::read_input(text, &self.files, sources);
        let given = self.input.as_deref().map(read).transpose()?;
        Ok(given.or(self.run.then(Vec::new)))
    }

    fn verdict(&self, behaviours: &[(String, Behaviour)]) -> Result<String, Failure> {
        let [(first, expected), others @ ..] = behaviours else { return Ok(String::new()) };
        if let Some((other, _)) = others.iter().find(|(_, behaviour)| behaviour != expected) {
            let (first, other) = (quote(first), quote(other));
            return Err(Failure::error(format!("the outputs of {first} and {other} differ"))
                .help("`tinyc run` with each build's flags shows what it writes"));
        }
        let mut text = String::new();
        if !others.is_empty() {
            text += &format!("The outputs of the {} runs agree.\n", behaviours.len());
        }
        // A user's own IR may end with any status, and yet not fail.
        if expected.status != 0 && !expected.last_message.is_empty() {
            text += &format!("\nThe program failed: {}\n", expected.last_message);
            if self.input.is_none() {
                text += "It was given no input; `--input` gives it some.\n";
            }
        }
        Ok(text)
    }
}

/// `COLUMNS`, or else the terminal's width. A file or a pipe has room for anything.
fn width() -> usize {
    let chosen = std::env::var("COLUMNS").ok().and_then(|text| text.parse().ok());
    let terminal = || terminal_size::terminal_size_of(std::io::stdout());
    chosen.or_else(|| terminal().map(|(width, _)| width.0.into())).unwrap_or(usize::MAX)
}
