//! Every file under `tests/programs` gives its stated result on every engine.

use crate::harness::Test;
use crate::support::{Engine, TestFile};

pub fn tests() -> Vec<Test> {
    let mut tests = Vec::new();
    for file in TestFile::all_in("tests/programs") {
        for engine in Engine::all(file.folder() == "structured") {
            let name = format!("{}::{}::{}", file.folder(), file.name(), engine.name());
            let file = file.clone();
            tests.push(Test::new(name, move || {
                engine.require_tools();
                file.check(&engine).unwrap_or_else(|complaint| panic!("{complaint}"));
            }));
        }
    }
    tests
}
