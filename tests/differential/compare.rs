//! Comparing the engines on one program, and reporting a disagreement.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::case::Case;
use crate::support::{Engine, Outcome, shared_messages};

/// A run that takes longer counts as endless.
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// The result that all engines give, or the first engine that gives a wrong one.
pub fn on_every_engine(case: &Case) -> Result<Outcome, Engine> {
    let sandbox = case.sandbox();
    let reference = case.run(&Engine::Interpreter, &sandbox, TIME_LIMIT);
    if !has_run(&reference) {
        return Err(Engine::Interpreter);
    }
    let is_wrong =
        |engine: &&Engine| !agree(engine, &reference, &case.run(engine, &sandbox, TIME_LIMIT));
    match case.engines.iter().find(is_wrong) {
        Some(engine) => Err(engine.clone()),
        None => Ok(reference),
    }
}

/// Whether the program ended normally or with a run-time error. Every generated program is legal,
/// so it may be neither rejected nor killed.
fn has_run(outcome: &Outcome) -> bool {
    matches!(outcome.status, 0 | 3)
}

fn agree(engine: &Engine, reference: &Outcome, actual: &Outcome) -> bool {
    let messages = |outcome: &Outcome| {
        let messages = shared_messages(&outcome.stderr);
        // The stack machine knows the lines of its listing, not those of the source.
        match messages.split_once(" on line ").or(messages.split_once("\n  at ")) {
            Some((message, _)) if *engine == Engine::StackMachine => message.to_owned(),
            _ => messages,
        }
    };
    has_run(actual)
        && actual.status == reference.status
        && actual.stdout_bytes == reference.stdout_bytes
        && messages(actual) == messages(reference)
}

/// Saves the smallest program that `engine` still gets wrong as a test file, and describes it.
pub fn shrink_and_save(case: Case, engine: &Engine) -> String {
    let start = Instant::now();
    let original = case.run(&Engine::Interpreter, &case.sandbox(), TIME_LIMIT);
    // Many edits make a loop endless, so a run gets little more time than the original needed.
    let time_limit = start.elapsed() * 3 + Duration::from_millis(300);
    let case = case.shrink(|smaller| {
        let sandbox = smaller.sandbox();
        let reference = smaller.run(&Engine::Interpreter, &sandbox, time_limit);
        if *engine == Engine::Interpreter {
            let first_message =
                |outcome: &Outcome| outcome.stderr.lines().next().map(str::to_owned);
            return reference.status == original.status
                && first_message(&reference) == first_message(&original);
        }
        // The longer limit keeps a busy machine from passing for a wrongly endless build.
        has_run(&reference)
            && !agree(engine, &reference, &smaller.run(engine, &sandbox, time_limit * 4))
    });
    let sandbox = case.sandbox();
    let text = case.to_test_file(&case.run(&Engine::Interpreter, &sandbox, TIME_LIMIT));

    let folder =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential").join(case.language.name());
    let mut report = format!("{engine:?} is wrong on this program\n");
    for (name, text) in [(case.file_name(), text)].iter().chain(&case.libraries) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(&path, text)).unwrap();
        report += &format!("--- {}\n{}\n", path.display(), text.trim_end());
    }
    let actual = case.run(engine, &sandbox, time_limit * 4);
    format!("{report}--- the comments hold the interpreter's result, but\n{actual}")
}
