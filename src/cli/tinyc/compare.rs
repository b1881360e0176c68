//! `tinyc compare`.

use std::ffi::OsString;

use clap::{Args, ValueHint};

use super::arguments::ReportFlags;
use super::failure::Failure;
use super::input;
use super::measure::{self, Behaviour};
use super::output;
use super::session::Session;
use super::variant::Variant;
use crate::back::llvm;
use crate::base::diagnostic::quote;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::{Artifact, CheckedProgram, Stage};
use crate::inspect::compare::{self, Entry, Run};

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
    report: ReportFlags,
}

pub fn compare(arguments: &CompareArguments, session: &mut Session) -> Result<(), Failure> {
    let variants = Variant::parse_all(&arguments.with, &DEFAULT_BUILDS, session)?;
    let input = arguments.input()?;
    session.watch(arguments.report);
    let accepted = session.check(&arguments.file, &arguments.language)?;
    session.llvm()?;
    let subject = session.subject(&accepted);

    let (mut entries, mut behaviours) = (Vec::new(), Vec::new());
    for variant in &variants {
        let subject = CheckedProgram { options: &variant.options(subject.options), ..subject };
        let mut entry = Entry::new(&variant.label, subject, &variant.config, &session.monitor)?;
        if let Some(input) = &input {
            let (run, behaviour) = run(variant, subject, input, session)?;
            entry.run = Some(run);
            behaviours.extend(behaviour.map(|behaviour| (&*variant.label, behaviour)));
        }
        entries.push(entry);
    }
    session.stop_progress();

    let mut text = String::new();
    if !arguments.summary {
        text += &compare::side_by_side(&entries, subject, width(), session.color);
    }
    text += &compare::table(&entries, session.color);
    output::print(text.as_bytes())?;
    output::print(arguments.verdict(&behaviours)?.as_bytes())
}

fn run(
    Variant { label, config, .. }: &Variant,
    subject: CheckedProgram,
    input: &[u8],
    session: &Session,
) -> Result<(Run, Option<Behaviour>), Failure> {
    let skipped = |reason| Ok((Run::Skipped(reason), None));
    if !config.codegen.target.platform.runs_here() {
        return skipped("does not run here".into());
    }
    if let Some(feature) = llvm::missing_feature(&config.codegen.target) {
        return skipped(format!("this machine lacks {feature}"));
    }
    let executable = subject.build(config, &session.monitor).make(Artifact::Executable)?;
    let (time, behaviour) = session
        .monitor
        .time(Stage::Run, || measure::fastest(&executable, input))
        .map_err(|error| Failure::new(format!("cannot run the build {}: {error}", quote(label))))?;
    Ok((Run::Measured { time, status: behaviour.status }, Some(behaviour)))
}

impl CompareArguments {
    /// What the runs read, if there are to be any.
    fn input(&self) -> Result<Option<Vec<u8>>, Failure> {
        let given = self.input.as_deref().map(|text| input::read(text, &self.file)).transpose()?;
        Ok(given.or(self.run.then(Vec::new)))
    }

    fn verdict(&self, behaviours: &[(&str, Behaviour)]) -> Result<String, Failure> {
        let [(first, expected), others @ ..] = behaviours else { return Ok(String::new()) };
        if let Some((other, _)) = others.iter().find(|(_, behaviour)| behaviour != expected) {
            let (first, other) = (quote(first), quote(other));
            return Err(Failure::new(format!("the outputs of {first} and {other} differ"))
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

/// That of the terminal, unless COLUMNS says otherwise. A file or a pipe has room for anything.
fn width() -> usize {
    let chosen = std::env::var("COLUMNS").ok().and_then(|text| text.parse().ok());
    let terminal = || terminal_size::terminal_size_of(std::io::stdout());
    chosen.or_else(|| terminal().map(|(width, _)| width.0.into())).unwrap_or(usize::MAX)
}
