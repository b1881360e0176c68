//! Differential testing: random programs run on the interpreter and on every kind of build, and all
//! must agree.
//!
//! `cargo test` runs a quick slice. A long run is `cargo test --release --test differential --
//! --count 20000 --seed 7`.

#[path = "../suite/support/mod.rs"]
pub mod support;

mod aimed;
mod case;
mod compare;
mod language;
mod tally;

use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use clap::Parser;
use libtest_mimic::{Failed, Trial};

use language::{Builds, Language};
use tally::Tally;

#[derive(Parser)]
struct CommandLine {
    #[command(flatten)]
    plan: Plan,

    #[command(flatten)]
    harness: libtest_mimic::Arguments,
}

#[derive(clap::Args, Clone, Copy)]
struct Plan {
    /// How many programs to try, shared equally among the languages
    #[arg(long, default_value_t = 80, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,

    /// Each seed gives other programs
    #[arg(long, default_value_t = 0)]
    seed: u32,

    /// Build each program once, in one of the optimized ways, so that more programs can be tried
    #[arg(long)]
    spread: bool,

    /// Build each program for ARM in place of x86; needs `packaging/build-hosts arm`
    #[arg(long)]
    arm: bool,

    /// Leave a language after this many disagreements
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    max_failures: u32,
}

fn main() -> ExitCode {
    let CommandLine { plan, mut harness } = CommandLine::parse();
    // The languages run one at a time, since each uses every core.
    harness.test_threads = Some(1);
    let trials =
        Language::ALL.map(|language| Trial::test(language.name(), move || run(language, plan)));
    let ending = Trial::test("loops_end", loops_end_however_large_the_input);
    libtest_mimic::run(&harness, trials.into_iter().chain([ending]).collect()).exit_code()
}

/// Random input is seldom large, so a bound that it can reach would hang only a long run.
fn loops_end_however_large_the_input() -> Result<(), Failed> {
    for index in 0..200 {
        let mut case = Language::Procedural.generate(0, index, Builds::OneOptimized);
        case.engines.clear();
        for number in [-1_i64 << 62, 1 << 62] {
            case.test.input = format!("{number}\n").repeat(100);
            compare::on_every_engine(&case)
                .map_err(|_| format!("{number} for\n{}", case.test.program))?;
        }
    }
    Ok(())
}

fn run(language: Language, plan: Plan) -> Result<(), Failed> {
    let count = plan.count.div_ceil(Language::ALL.len() as u32);
    let builds = match plan {
        Plan { arm: true, .. } => Builds::Arm,
        Plan { spread: true, .. } => Builds::OneOptimized,
        _ => Builds::OneOfEachKind,
    };
    let next = AtomicU32::new(0);
    let failed = AtomicU32::new(0);
    let tally = Mutex::new(Tally::default());
    let reports = Mutex::new(Vec::new());
    let work = || {
        while let index = next.fetch_add(1, Relaxed)
            && index < count
            && failed.load(Relaxed) < plan.max_failures
        {
            let case = language.generate(plan.seed, index, builds);
            match compare::on_every_engine(&case) {
                Ok(outcome) => tally.lock().unwrap().add(&outcome, case.engines.len()),
                Err(engine) if failed.fetch_add(1, Relaxed) < plan.max_failures => {
                    let report = compare::shrink_and_save(case, &engine);
                    reports.lock().unwrap().push(report);
                }
                Err(_) => {}
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });

    let tally = tally.into_inner()?;
    let reports = reports.into_inner()?;
    eprint!("{tally} ... ");
    if !reports.is_empty() {
        return Err(reports.join("\n").into());
    }
    if tally.is_mostly_trivial() {
        return Err("too few of the programs compute anything".into());
    }
    Ok(())
}
