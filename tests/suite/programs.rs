//! Every file under `tests/programs` gives its stated result on every engine.

use crate::support::{Engine, TestFile, check_all, entries, project_path, require};

fn check(engine: Engine) {
    let languages = entries(&project_path("tests/programs"));
    let files = languages
        .iter()
        .filter(|language| engine != Engine::StackMachine || language.ends_with("structured"))
        .flat_map(|language| TestFile::all_in(language));
    check_all(files, |file| file.check(&engine));
}

#[test]
fn interpreted() {
    check(Engine::Interpreter);
}

#[test]
fn on_the_stack_machine() {
    check(Engine::StackMachine);
}

#[test]
fn unoptimized() {
    check(Engine::Native("-O0".into()));
}

#[test]
fn optimized() {
    check(Engine::Native("-O2".into()));
}

#[test]
fn in_32_bits() {
    check(Engine::Native("-O2 -m32".into()));
}

#[test]
fn on_a_pentium() {
    if require("qemu-i386") {
        check(Engine::Pentium);
    }
}

#[test]
fn on_windows() {
    if require("wine") {
        check(Engine::Windows);
    }
}
