//! Differential testing: random programs run on the interpreter and on every kind of build, and all
//! must agree.
//!
//! `cargo test` runs a quick slice. A long run is `cargo test --release --test differential --
//! --count 20000 --seed 7`.

#[path = "../suite/support/mod.rs"]
pub mod support;

mod case;
mod compare;
mod language;
mod tally;

use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use clap::Parser;
use libtest_mimic::{Failed, Trial};

use language::Language;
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
    libtest_mimic::run(&harness, trials.into()).exit_code()
}

fn run(language: Language, plan: Plan) -> Result<(), Failed> {
    let count = plan.count.div_ceil(Language::ALL.len() as u32);
    let next = AtomicU32::new(0);
    let failed = AtomicU32::new(0);
    let tally = Mutex::new(Tally::default());
    let reports = Mutex::new(Vec::new());
    let work = || {
        while let index = next.fetch_add(1, Relaxed)
            && index < count
            && failed.load(Relaxed) < plan.max_failures
        {
            let mut case = language.generate(plan.seed, index);
            if plan.arm {
                let other = ["-O3 -march=apple-m1", "-Os", "-O0", "-O1"][index as usize % 4];
                case.engines =
                    ["-O2", other].map(|flags| support::Engine::Arm(flags.into())).into();
            }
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
