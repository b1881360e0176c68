//! Comparing the engines on one program, and reporting a disagreement.

use std::fs;
use std::path::Path;

use crate::case::Case;
use crate::support::{Engine, Outcome, shared_messages};

/// The result that all engines give, or the first engine that gives a wrong one.
pub fn on_every_engine(case: &Case) -> Result<Outcome, Engine> {
    let sandbox = case.sandbox();
    let reference = case.run(&Engine::Interpreter, &sandbox);
    if !has_run(&reference) {
        return Err(Engine::Interpreter);
    }
    let is_wrong = |engine: &&Engine| !agree(engine, &reference, &case.run(engine, &sandbox));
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
    let case = case.shrink(|smaller| {
        let sandbox = smaller.sandbox();
        // Shrinking may take away the assignment that a use needs.
        sandbox.tinyc("check").arg(smaller.file_name()).run().status == 0 && {
            let reference = smaller.run(&Engine::Interpreter, &sandbox);
            // It may also take away what ends a loop, and then no build is to blame.
            let can_blame = has_run(&reference) || *engine == Engine::Interpreter;
            can_blame && !agree(engine, &reference, &smaller.run(engine, &sandbox))
        }
    });
    let sandbox = case.sandbox();
    let text = case.to_test_file(&case.run(&Engine::Interpreter, &sandbox));

    let folder =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential").join(case.language.name());
    let libraries = &case.content.libraries;
    let all_text: String = libraries.iter().map(|(_, library)| library.to_string()).collect();
    let all_text = all_text + &text;
    let used = libraries.iter().filter(|(path, _)| all_text.contains(path));
    let libraries = used.map(|(path, library)| (path.clone(), format!("{library}\n")));
    let mut report = format!("{engine:?} is wrong on this program\n");
    for (name, text) in [(case.file_name(), text)].into_iter().chain(libraries) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(&path, &text)).unwrap();
        report += &format!("--- {}\n{text}", path.display());
    }
    format!(
        "{report}--- the comments hold the interpreter's result, but\n{}",
        case.run(engine, &sandbox)
    )
}
