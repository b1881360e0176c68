//! `tinyc grade` as a course uses it: a whole class, each kind of project, and each report.

use serde_json::{Value, json};

use crate::harness::{Test, tests};
use crate::support::{Sandbox, TINY, TINYC, require};

pub fn tests() -> Vec<Test> {
    tests![
        each_submission_costs_only_its_own_marks,
        a_submission_that_hangs_on_everything_is_cut_short,
        one_that_hangs_on_some_tests_keeps_its_other_marks,
        a_submission_cannot_damage_the_tests_of_the_next,
        used_files_go_with_the_copy_of_a_test,
        names_stay_text_in_each_report,
        gradescope_gets_a_point_for_each_usable_test,
        a_front_end_is_graded_on_acceptance_alone,
        trees_are_compared_with_their_own_files,
        a_back_end_is_finished_by_tinyc,
        wrong_commands_get_advice,
    ]
}

/// Test `n` prints `n`. Each submission has a script, which `make` turns into `tool`.
fn class(tests: usize, submissions: &[(&str, &str)]) -> Sandbox {
    require("make");
    let sandbox = Sandbox::empty();
    (1..=tests).for_each(|n| sandbox.write(format!("t/{n}.tiny"), format!("print {n} ;")));
    for (name, script) in submissions {
        sandbox.write_script(&format!("class/{name}/tool.sh"), script);
        sandbox
            .write(format!("class/{name}/Makefile"), "all:\n\techo >> builds\n\tcp tool.sh tool\n");
    }
    sandbox
}

const GRADE: &str = "grade t --submissions class --prepare make --run './tool {}'";
const RIGHT: &str = "grep -o '[0-9]' \"$1\"";

fn report(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    let outcome = sandbox.tinyc(arguments).arg("--format=json").exits(status, &[]);
    serde_json::from_str(&outcome.stdout).unwrap()
}

fn kinds(marks: &Value) -> Vec<&str> {
    let tests = marks["tests"].as_array().unwrap().iter();
    tests.filter_map(|it| it["failure"]["kind"].as_str().or(it["verdict"].as_str())).collect()
}

fn each_submission_costs_only_its_own_marks() {
    let sandbox =
        class(3, &[("a", RIGHT), ("b", "grep -o '[12]' $1; true"), ("c", ""), ("d", "yes")]);
    sandbox.write("class/c/Makefile", "all:\n\t@echo no such type >&2; false\n");
    sandbox.write("class/e.zip", "");
    let expected = "\
submission  passed  failed  first failure
a                3       0
b                2       1  t/3.tiny: the output is wrong
c                0       3  every test: the preparation failed with status 2
d                0       3  t/1.tiny: the run wrote more than 64 MiB

tests that fail most often, among the 2 submissions with any marks
     1  t/3.tiny

1 file left out: class/e.zip
4 submissions on 3 tests: 1 with no failure
";
    assert_eq!(sandbox.tinyc(GRADE).exits(3, &[]).stdout, expected);
    assert_eq!(sandbox.read("class/a/builds"), "\n");
    let unbuilt = &report(&sandbox, GRADE, 3)["submissions"][2];
    assert_eq!((&unbuilt["submission"], &unbuilt["failed"]), (&json!("c"), &json!(3)));
    let failure = &unbuilt["tests"][2]["failure"];
    assert_eq!(
        (&failure["step"], &failure["stderr"][0]),
        (&json!("prepare"), &json!("no such type"))
    );
}

fn a_submission_that_hangs_on_everything_is_cut_short() {
    let sandbox = class(9, &[("a", "echo >> runs; exec sleep 100")]);
    let marks = report(&sandbox, &format!("{GRADE} --timeout 1"), 3);
    assert_eq!(kinds(&marks["submissions"][0]), ["timeout"; 9]);
    assert!(sandbox.read("class/a/runs").len() <= 4);
}

fn one_that_hangs_on_some_tests_keeps_its_other_marks() {
    let sandbox =
        class(5, &[("a", &format!("case $1 in */[1-3].tiny) exec sleep 100;; esac; {RIGHT}"))]);
    let marks = report(&sandbox, &format!("{GRADE} --timeout 3"), 3);
    assert_eq!(
        kinds(&marks["submissions"][0]),
        ["timeout", "timeout", "timeout", "passed", "passed"]
    );
}

fn a_submission_cannot_damage_the_tests_of_the_next() {
    let careless = format!("{RIGHT}; echo > \"$1\"; echo 0 > \"$1.out\"");
    let sandbox = class(2, &[("a", &careless), ("b", &careless)]);
    sandbox.tinyc(GRADE).arg("-j1").succeeds();
    assert_eq!(sandbox.read("t/1.tiny"), "print 1 ;");
    assert!(!sandbox.path("t/1.tiny.out").exists());
}

fn used_files_go_with_the_copy_of_a_test() {
    let sandbox = class(0, &[("a", &format!("exec '{TINY}' \"$1\""))]);
    sandbox.write("t/main.imp", "(use ../lib/id.imp) (id 4)");
    sandbox.write("lib/id.imp", "(define id (n) n)");
    assert_eq!(kinds(&report(&sandbox, GRADE, 0)["submissions"][0]), ["passed"]);
}

fn names_stay_text_in_each_report() {
    let sandbox =
        class(1, &[("=x", RIGHT), (" -1", RIGHT), ("a,\"<b>\"", "true"), ("é\x1B", RIGHT)]);
    sandbox.write("@.tiny", [0; 100]);
    let grade = |format| sandbox.tinyc(GRADE).arg("@.tiny").arg(format).exits(3, &[]).stdout;
    let csv = "submission,passed,failed,unusable,total,t/1.tiny,'@.tiny\n' -1,1,0,1,2,1,\n'=x,1,0,1,2,1,\n\
               \"a,\"\"<b>\"\"\",0,1,1,2,0,\né\x1B,1,0,1,2,1,\n";
    assert_eq!(grade("--format=csv"), csv);
    assert!(!grade("--format=text").contains('\x1B'));
    require("python3");
    let read = "import sys, xml.etree.ElementTree as tree
root = tree.parse(sys.stdin).getroot()
print(root.get('tests'), root.get('failures'), [(it.get('name'), len(it)) for it in root][1:3])";
    let suites =
        sandbox.command("python3", "-c").arg(read).stdin(grade("--format=junit")).succeeds();
    assert_eq!(suites, "8 1 [('=x', 2), ('a,\"<b>\"', 2)]\n");
}

fn gradescope_gets_a_point_for_each_usable_test() {
    let sandbox = class(2, &[]);
    sandbox.write("t/3.tiny", [0; 100]);
    let grade = "grade t --format=gradescope --run 'sh -c \"echo 1\" {}'";
    let results: Value = serde_json::from_str(&sandbox.tinyc(grade).exits(3, &[]).stdout).unwrap();
    let points = |test: &Value| json!([test["name"], test["score"], test["max_score"]]);
    let points = Value::from_iter(results["tests"].as_array().unwrap().iter().map(points));
    assert_eq!(points, json!([["t/1.tiny", 1, 1], ["t/2.tiny", 0, 1], ["t/3.tiny", 0, 0]]));
    assert_eq!(results["score"], 1);
    assert_eq!(
        results["tests"][1]["output"],
        "the output is wrong\nline 1: expected \"2\", got \"1\""
    );
    let unbuilt = sandbox.tinyc(grade).words("--prepare false").exits(3, &[]).stdout;
    assert_eq!(serde_json::from_str::<Value>(&unbuilt).unwrap()["score"], 0);
}

fn a_front_end_is_graded_on_acceptance_alone() {
    let sandbox = Sandbox::with("t/a.tiny", "program p: begin while true do end p.");
    sandbox.write("t/b.tiny", "print x ;");
    sandbox.write("t/c.tiny", "print input ;");
    sandbox.write("t/c.out", "7");
    let grade = |command: &str, status| {
        report(&sandbox, &format!("grade t --check \"{command} {{}}\""), status)
    };
    assert_eq!(kinds(&grade(&format!("'{TINYC}' check"), 0)), ["passed"; 3]);
    assert_eq!(kinds(&grade("cat", 3)), ["passed", "accepted", "passed"]);
    assert_eq!(kinds(&grade("false", 3)), ["status", "always-fails", "status"]);
}

fn trees_are_compared_with_their_own_files() {
    let sandbox = Sandbox::empty();
    for (name, text) in [("a", "output 1"), ("b", "output x"), ("c", "output"), ("d", "output 1 +")]
    {
        sandbox.write(format!("t/{name}.tiny"), format!("program p: {text} end p."));
    }
    sandbox.write("t/a.out", "1\n");
    let parse = format!("'{TINYC}' translate tiny --emit=tree");
    sandbox.write_script(
        "trees",
        &format!("for n in a b c; do {parse} t/$n.tiny > t/$n.tree; done; true"),
    );
    sandbox.executable("trees").succeeds();
    let grade = |command: &str, status| {
        report(&sandbox, &format!("grade t --expected tree --run \"{command} {{}}\""), status)
    };
    let marks = grade(&parse, 0);
    assert_eq!((kinds(&marks), &marks["left_out"]), (vec!["passed"; 4], &json!([])));
    assert_eq!(kinds(&grade(&format!("'{TINY}'"), 3))[..2], ["wrong-output", "status"]);
    sandbox.write("t/e.tiny", "print 1 ;");
    assert_eq!(grade(&parse, 1)["tests"][4]["reason"], "it has no `.tree` file");
}

fn a_back_end_is_finished_by_tinyc() {
    let sandbox = Sandbox::empty();
    sandbox.tinyc("generate --lang calc --count 2 -o t").succeeds();
    for (flags, extension) in [("-S", "s"), ("-S -emit-llvm", "ll")] {
        let back_end = format!("'{TINYC}' {flags} {{}} -o {{out}}.{extension}");
        let finish = format!("'{TINYC}' {{out}}.{extension} -o {{out}}");
        let grade = sandbox.tinyc("grade t --build").arg(back_end).arg("--build").arg(finish);
        assert_eq!(grade.succeeds(), "2 passed, 0 failed\n");
    }
}

fn wrong_commands_get_advice() {
    let sandbox = class(1, &[("a", RIGHT)]);
    for (arguments, status, message) in [
        ("--submissions t", 1, "no submission in `t`"),
        ("--submissions nowhere", 1, "cannot read `nowhere`"),
        ("--submissions class --format=gradescope", 2, "one submission"),
        ("--prepare 'make {}'", 2, "has no source"),
        ("--check 'cat {}'", 2, "cannot be used with"),
        ("--expected tree --shrink", 2, "cannot be used with"),
        ("--expected a/b", 2, "an extension"),
    ] {
        sandbox.tinyc("grade t --run 'cat {}'").words(arguments).exits(status, &[message]);
    }
}
