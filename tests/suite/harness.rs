//! Runs the tests. Unlike Rust's own harness, it can make a test for each file in a folder, and
//! it counts a test that finds a tool missing as ignored.
//!
//! A test is a plain function that panics to fail. Each module lists its own with [`tests!`].

use std::backtrace::{Backtrace, BacktraceStatus};
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Completion, Failed, Trial};

use crate::support::Skip;

/// Makes a `Vec<Test>` of functions, each under its own name.
macro_rules! tests {
    ($($function:ident),* $(,)?) => {
        vec![$($crate::harness::Test::new(stringify!($function), $function)),*]
    };
}
pub(crate) use tests;

/// A test that has not run yet.
pub struct Test {
    name: String,
    is_slow: bool,
    body: Box<dyn FnOnce() + Send>,
}

impl Test {
    /// A test that passes if `body` returns.
    pub fn new(name: impl Into<String>, body: impl FnOnce() + Send + 'static) -> Test {
        Test { name: name.into(), is_slow: false, body: Box::new(body) }
    }

    /// Makes the test run only under `--ignored` or `--include-ignored`.
    pub fn slow(self) -> Test {
        Test { is_slow: true, ..self }
    }

    fn into_trial(self, module: &str) -> Trial {
        let is_ci = std::env::var("CI").is_ok_and(|value| value == "true");
        let name = format!("{module}::{}", self.name);
        Trial::ignorable_test(name, move || run_one(self.body, is_ci))
            .with_ignored_flag(self.is_slow)
    }
}

thread_local! {
    /// While this thread runs a test, what its panics have said.
    static PANIC_REPORT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs those tests of each named module that the command line chooses.
pub fn run(modules: Vec<(&str, Vec<Test>)>) -> ExitCode {
    // A script's `&` makes a job ignore Ctrl-C, and the commands under test would inherit that.
    // SAFETY: the default action runs no code of ours.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
    hold_back_panic_messages();
    let mut trials = Vec::new();
    for (module, tests) in modules {
        assert!(!tests.is_empty(), "`{module}` has no tests");
        trials.extend(tests.into_iter().map(|test| test.into_trial(module)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Runs a test's body, and says whether it passed, was skipped or failed.
pub fn run_one(body: impl FnOnce(), is_ci: bool) -> Result<Completion, Failed> {
    let outer_report = PANIC_REPORT.replace(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(body));
    let report = PANIC_REPORT.replace(outer_report).unwrap_or_default();
    match result.map_err(|payload| payload.downcast::<Skip>()) {
        Ok(()) => Ok(Completion::Completed),
        Err(Ok(skip)) if is_ci => Err(format!("CI may not skip a test: {}", skip.reason).into()),
        Err(Ok(skip)) => Ok(Completion::ignored_with(skip.reason)),
        Err(Err(_)) => Err(report.into()),
    }
}

/// Keeps a test's panic message for the list of failures, where it stands under the test's name.
/// Printed at once, it would be lost among the lines of other tests.
fn hold_back_panic_messages() {
    let print_at_once = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        PANIC_REPORT.with_borrow_mut(|report| {
            let Some(report) = report else { return print_at_once(panic) };
            *report += &format!("{panic}\n");
            let backtrace = Backtrace::capture();
            if backtrace.status() == BacktraceStatus::Captured {
                *report += &backtrace.to_string();
            }
        });
    }));
}
