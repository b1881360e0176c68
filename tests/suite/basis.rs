//! Impcore's predefined functions do what their definitions say.
//!
//! The interpreter and the compiler both skip the bodies of most of them, so comparing those two
//! with each other cannot show this.

use crate::harness::{Test, tests};
use crate::support::{Engine, Sandbox};

const DEFINITIONS: &str = include_str!("../../src/front/impcore/basis.imp");
const OPERANDS: [i32; 7] = [i32::MIN, -7, -1, 0, 1, 3, i32::MAX];

pub fn tests() -> Vec<Test> {
    tests![the_shortcuts_agree_with_the_definitions]
}

fn the_shortcuts_agree_with_the_definitions() {
    let mut calls = String::new();
    for left in OPERANDS {
        calls += &format!("(not {left}) (negated {left})\n");
        for right in OPERANDS {
            for function in ["and", "or", "<=", ">=", "!=", "mod"] {
                calls += &format!("({function} {left} {right})\n");
            }
        }
    }
    let sandbox = Sandbox::with("calls.imp", &calls);
    // As a program's own functions they get no shortcuts. Each definition prints its name.
    sandbox.write("defined.imp", format!("{DEFINITIONS}{calls}"));
    let expected = sandbox.tiny("-q defined.imp").exits(3, &["overflow", "division by zero"]);
    let (_, values) = expected.stdout.split_once("negated\n").unwrap();

    for engine in [Engine::Interpreter, Engine::Native("-O0".into()), Engine::Native("-O2".into())]
    {
        let outcome = engine.execute(&sandbox, "calls.imp", "-q", "").outcome;
        assert_eq!(outcome.stdout, values, "{engine:?}");
        assert_eq!(outcome.stderr, expected.stderr, "{engine:?}");
    }
}
