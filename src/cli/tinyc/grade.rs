//! `tinyc grade`: runs someone else's compiler or a whole class of them on a suite of tests, and reports.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use clap::{ArgGroup, Args, ValueHint};

use super::console::Console;
use super::output;
use super::progress::{self, ProgressLine};
use crate::base::failure::Failure;
use crate::base::os::interrupt::Deferral;
use crate::base::os::native_stack;
use crate::base::parallel;
use crate::cli::flags::LanguageFlags;
use crate::tools::grade::report::{Format, Results, Tally};
use crate::tools::grade::{
    Goal, Grader, Reference, Submission, Suite, Template, Test, Tool, Verdict,
};
use crate::tools::inspect::escape::plain;

const NOTES: &str = "\
This is no sandbox: the commands run with all your rights. Run code that you do
not trust in a container or a virtual machine.

NAME.in is a program's input. The right output is NAME.out if there is one, and
else that of `tiny`. A wrong program must be refused. No shell runs a command.

Examples:
  tinyc grade --build './compile {} -o {out}' tests
  tinyc grade --build './compile {} -o {out}.s' --build 'tinyc {out}.s -o {out}' tests
  tinyc grade --run 'python3 interpret.py {}' --shrink tests
  tinyc grade --submissions class --prepare make --check './parse {}' tests";

/// The reference's time limit for a test, unless the tool's is longer.
const REFERENCE_TIME: Duration = Duration::from_secs(20);

#[derive(Args)]
#[command(after_help = NOTES)]
#[command(group = ArgGroup::new("tool").args(["build", "run", "check"]).required(true).multiple(true))]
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

    /// A command that must accept the source {} if it is right, and refuse it if not
    #[arg(long, value_name = "COMMAND", conflicts_with_all = ["build", "run"])]
    check: Option<Template>,

    /// Compare the output with NAME.EXT in place of NAME.out
    #[arg(long, value_name = "EXT", conflicts_with = "shrink", value_parser = extension)]
    expected: Option<String>,

    /// Grade each folder in DIR, and run the commands inside it
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    submissions: Option<PathBuf>,

    /// A command that runs once for each submission, before its tests, such as `make`
    #[arg(long, value_name = "COMMAND")]
    prepare: Vec<Template>,

    /// How long each command may take; --prepare may take ten times as long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,

    /// Cut each failing program down to a few lines that still fail
    #[arg(long)]
    shrink: bool,

    /// The form of the report
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,

    /// How many tests or submissions run at once; by default, one for each core
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,

    #[command(flatten)]
    language: LanguageFlags,
}

pub fn grade(arguments: &GradeArguments, console: &Console) -> Result<(), Failure> {
    let &GradeArguments { format, jobs, .. } = arguments;
    let grader = arguments.grader()?;
    if format == Format::Gradescope && arguments.submissions.is_some() {
        return Err(Failure::usage("Gradescope's report is about one submission")
            .help("for a class, use `--format=csv`, `json` or `junit`"));
    }
    let mut suite = Suite::find(&arguments.paths, arguments.expected.as_deref())?;
    let class = arguments.submissions.as_deref().map(Submission::all_in).transpose()?;
    let class = class.map(|(class, others)| {
        suite.left_out.extend(others);
        class
    });
    // Only a report in text is sure to be read by a person.
    if let Some(omissions) = suite.omissions().filter(|_| format != Format::Text) {
        console.remark(&plain(&omissions));
    }
    let results = {
        // Ctrl-C takes effect once the tools have been stopped and their files removed.
        let _deferral = Deferral::of_termination();
        grade_all(&grader, class, &find_answers(&grader.reference, &suite, jobs), jobs)?
    };
    output::print(results.report(&suite, format, console.output_color).as_bytes())?;
    match Tally::of(results.all().iter().flat_map(|marks| &marks.tests)) {
        Tally { failed: 1.., .. } => Err(Failure::TestFailed),
        Tally { unusable: 1.., .. } => Err(Failure::Rejected),
        _ => Ok(()),
    }
}

impl GradeArguments {
    fn grader(&self) -> Result<Grader, Failure> {
        let goal = if self.check.is_some() { Goal::Accept } else { Goal::Run };
        let last = self.check.as_ref().or(self.run.as_ref());
        let reference = Reference {
            language: self.language.lang,
            options: self.language.options(),
            goal,
            expected: self.expected.clone(),
            time_limit: self.timeout.max(REFERENCE_TIME),
        };
        let tool = Tool::new(&self.prepare, &self.build, (goal, last), self.timeout)?;
        Ok(Grader { tool, reference, shrinks: self.shrink })
    }
}

fn find_answers(reference: &Reference, suite: &Suite, jobs: Option<NonZero<usize>>) -> Vec<Test> {
    let programs = Vec::from_iter(&suite.programs);
    with_bar("finding the answers", programs.len(), |count| {
        parallel::map(&programs, parallel::threads_for(programs.len(), jobs), |program| {
            let test = native_stack::with_room(native_stack::FOR_TREES, || reference.test(program));
            count(&Verdict::Passed);
            test
        })
    })
}

fn grade_all(
    grader: &Grader,
    class: Option<Vec<Submission>>,
    tests: &[Test],
    jobs: Option<NonZero<usize>>,
) -> Result<Results, Failure> {
    with_bar("grading", tests.len() * class.as_ref().map_or(1, Vec::len), |count| {
        let Some(class) = class else {
            let threads = parallel::threads_for(tests.len(), jobs);
            return grader.grade(&Submission::here(), tests, threads, count).map(Results::One);
        };
        // Each submission takes one test at a time, since it may write to a fixed name in its folder.
        let threads = parallel::threads_for(class.len(), jobs);
        let marks = parallel::map(&class, threads, |it| grader.grade(it, tests, 1, count));
        marks.into_iter().collect::<Result<_, _>>().map(Results::Class)
    })
}

/// Shows a bar while `work` runs. That gets a function to call with each verdict.
fn with_bar<T>(
    activity: &'static str,
    total: usize,
    work: impl FnOnce(&(dyn Fn(&Verdict) + Sync)) -> T,
) -> T {
    let tally = Arc::new(Mutex::new(Tally::default()));
    let shown = Arc::clone(&tally);
    let progress = ProgressLine::showing(move |_| {
        let tally = *shown.lock().ok()?;
        let failures =
            if tally.failed > 0 { format!(", {} failed", tally.failed) } else { "".into() };
        Some(format!("{activity} {} tests{failures}", progress::bar(tally.total(), total)))
    });
    let result = work(&|verdict| {
        // A test that is in doubt nearly always passes in the end, so the bar counts it as passed.
        let verdict = verdict.doubted_command().map_or(verdict, |_| &Verdict::Passed);
        tally.lock().unwrap_or_else(PoisonError::into_inner).add(verdict);
    });
    progress.stop();
    result
}

fn extension(text: &str) -> Result<String, &'static str> {
    let extension = text.trim_start_matches('.');
    let is_plain = !extension.is_empty() && !extension.contains(std::path::is_separator);
    is_plain.then(|| extension.to_owned()).ok_or("it must be an extension, such as `tree`")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("it must be a number of seconds above 0")
}
