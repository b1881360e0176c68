//! `tinyc grade`: runs someone else's compiler on a suite of tests, and reports.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use clap::{ArgGroup, Args, ValueEnum, ValueHint};

use super::console::Console;
use super::output;
use super::progress::{self, ProgressLine};
use crate::base::failure::Failure;
use crate::base::os::interrupt::Deferral;
use crate::base::os::native_stack;
use crate::base::parallel;
use crate::cli::flags::LanguageFlags;
use crate::tools::grade::report::{self, Tally};
use crate::tools::grade::{Graded, Grader, Reference, Suite, Template, Tool, Verdict};
use crate::tools::inspect::escape::plain;

const NOTES: &str = "\
This is no sandbox: the commands run with all your rights. Run code that you do
not trust in a container or a virtual machine.

NAME.in is a program's input. The right output is NAME.out if there is one, and
else that of `tiny`. A wrong program must be refused. No shell runs a command.

Examples:
  tinyc grade --build './compile {} -o {out}' tests
  tinyc grade --build './compile {} -o {out}.s' --build 'gcc {out}.s -o {out}' tests
  tinyc grade --run 'python3 interpret.py {}' --shrink tests";

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Each failure, and a total
    Text,
    /// Data for other programs
    Json,
    /// XML, as CI services and autograders read it
    Junit,
}

#[derive(Args)]
#[command(after_help = NOTES)]
#[command(group = ArgGroup::new("tool").args(["build", "run"]).required(true).multiple(true))]
pub struct GradeArguments {
    /// The programs, or folders of them
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,

    /// A command that compiles the source {} to the executable {out}; give one for each step
    #[arg(long, value_name = "COMMAND")]
    build: Vec<Template>,

    /// A command that interprets the source {}; with --build, the way to run {out}
    #[arg(long, value_name = "COMMAND")]
    run: Option<Template>,

    /// How long each command may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,

    /// Cut each failing program down to a few lines that still fail
    #[arg(long)]
    shrink: bool,

    /// The form of the report
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,

    /// How many tests run at once; by default, one for each core
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,

    #[command(flatten)]
    language: LanguageFlags,
}

pub fn grade(arguments: &GradeArguments, console: &Console) -> Result<(), Failure> {
    let GradeArguments { build, run, language, .. } = arguments;
    let grader = Grader {
        tool: Tool::new(build, run.as_ref(), arguments.timeout)?,
        reference: Reference { language: language.lang, options: language.options() },
        shrinks: arguments.shrink,
    };
    let suite = Suite::find(&arguments.paths)?;
    // Only a report in text is sure to be read by a person.
    if let (Format::Json | Format::Junit, Some(omissions)) = (arguments.format, suite.omissions()) {
        console.remark(&plain(&omissions));
    }
    let tests = grade_all(&grader, &Vec::from_iter(&suite.programs), arguments.jobs)?;
    let report = match arguments.format {
        Format::Text => report::text(&suite, &tests, console.output_color),
        Format::Json => report::json(&suite, &tests),
        Format::Junit => report::junit(&suite, &tests),
    };
    output::print(report.as_bytes())?;
    match Tally::of(&tests) {
        Tally { failed: 1.., .. } => Err(Failure::TestFailed),
        Tally { unusable: 1.., .. } => Err(Failure::Rejected),
        _ => Ok(()),
    }
}

fn grade_all(
    grader: &Grader,
    programs: &[&PathBuf],
    jobs: Option<NonZero<usize>>,
) -> Result<Vec<Graded>, Failure> {
    // Ctrl-C takes effect once the tools have been stopped and their files removed.
    let _deferral = Deferral::of_termination();
    let tally = Arc::new(Mutex::new(Tally::default()));
    let (shown, total) = (Arc::clone(&tally), programs.len());
    let progress = ProgressLine::showing(move |_| {
        let tally = *shown.lock().ok()?;
        let bar = progress::bar(tally.total(), total);
        Some(format!("grading {bar} tests, {} failed", tally.failed))
    });
    let tests = parallel::map(programs, parallel::threads_for(total, jobs), |program| {
        let test = native_stack::with_room(native_stack::FOR_TREES, || grader.grade(program))?;
        // A test that is in doubt nearly always passes in the end, so the bar counts it as passed.
        let verdict = test.verdict.doubted_command().map_or(&test.verdict, |_| &Verdict::Passed);
        tally.lock().unwrap_or_else(PoisonError::into_inner).add(verdict);
        Ok(test)
    });
    progress.stop();
    let mut tests = tests.into_iter().collect::<Result<Vec<_>, Failure>>()?;
    grader.settle(&mut tests)?;
    Ok(tests)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("it must be a number of seconds above 0")
}
