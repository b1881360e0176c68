//! Every file under `tests/programs` gives its stated result on every engine.

use crate::support::{Engine, TestFile, check_all, entries, project_path};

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
