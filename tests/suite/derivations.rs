//! `tiny --derive`, on the programs in `tests/derivations` and on very large ones.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::{Outcome, Sandbox, check_all, entries, programs_in, project_path, require};

pub fn tests() -> Vec<Test> {
    tests![
        text_is_as_reviewed,
        messages_and_status_are_those_of_a_plain_run,
        every_rule_is_in_the_manual_and_in_a_snapshot,
        json_gives_values_places_and_names_as_they_are,
        a_run_can_be_cut_at_any_step,
        endless_runs_are_cut_and_say_so,
        the_deepest_programs_are_derived_in_full,
        a_rejected_program_has_no_derivation,
        wrong_usage_is_explained,
        latex_compiles_and_fits_the_page,
    ]
}

const INPUT: &str = "6 2";
const NESTING: usize = 10_000;

fn text_is_as_reviewed() {
    for path in programs() {
        let Outcome { stdout, stderr, status, .. } = derive_file(&path, "--derive");
        let source = fs::read_to_string(&path).unwrap();
        let shown = format!("{source}--- status {status}\n{stderr}--- derivation\n{stdout}");
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({ snapshot_path => "../derivations/snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, shown);
        });
    }
}

fn messages_and_status_are_those_of_a_plain_run() {
    for path in programs() {
        let [plain, derived] = ["", "--derive"].map(|flags| derive_file(&path, flags));
        assert_eq!((plain.status, plain.stderr), (derived.status, derived.stderr), "{path:?}");
    }
}

fn every_rule_is_in_the_manual_and_in_a_snapshot() {
    let manual = fs::read_to_string(project_path("docs/derivations.md")).unwrap();
    for (language, heading) in
        [("calc", "Calculator TINY"), ("structured", "Structured Tiny"), ("impcore", "Impcore")]
    {
        let code = text_within(&project_path("src/front").join(language));
        let in_code = between(&code, "Rule(\"", '"');
        assert!(!in_code.is_empty());

        let section = manual.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
        let in_manual = &between(section, "─ ", '\n') | &between(section, "\n| `", '`');
        assert_eq!(in_code, in_manual, "{language}: the code and the manual");

        let paths = programs().into_iter().filter(|path| file_name(path).starts_with(language));
        let json: String = paths.map(|path| derive_file(&path, "--derive=json").stdout).collect();
        assert_eq!(
            in_code,
            between(&json, "\"rule\":\"", '"'),
            "{language}: the code and the tests"
        );
    }
}

fn json_gives_values_places_and_names_as_they_are() {
    let json = json_of("(val a\\\"<b> 2)\n  (not a\\\"<b>)", "");
    let call = &json["nodes"][index(&json["roots"][1]) + 1];
    assert_eq!((&call["rule"], &call["value"]), (&"ApplyUser".into(), &0.into()));
    assert!(call["formula"].as_str().unwrap().starts_with("⟨APPLY(not, VAR(a\\\"<b>)), "));
    let place = r#"{"file":"program","line":2,"column":3,"end_line":2,"end_column":15}"#;
    assert_eq!(call["source"].to_string(), place);

    let body_of_not = &json["nodes"][index(&call["premises"][2])];
    assert_eq!((&body_of_not["rule"], &body_of_not["source"]), (&"IfTrue".into(), &call["source"]));
}

fn a_run_can_be_cut_at_any_step() {
    for path in programs() {
        let source = fs::read_to_string(&path).unwrap();
        for limit in 1.. {
            let json = json_of(&source, &format!("--derive-limit {limit}"));
            let cuts = nodes(&json).iter().filter(|node| node["status"] == "cut").count();
            if json["cut_after"].is_null() {
                assert_eq!((cuts, &json), (0, &json_of(&source, "")), "{path:?}");
                break;
            }
            assert_eq!((cuts, &json["cut_after"]), (1, &limit.into()), "{path:?}");
        }
    }
}

fn endless_runs_are_cut_and_say_so() {
    for source in
        ["(while 1 0)", "(define f () (f)) (f)", "program p: while 0 = 0 do output 1 od end p."]
    {
        let sandbox = Sandbox::with("program", source);
        let notice = ["the run is cut after 1000 steps", "--derive-limit"];
        let text = sandbox.tiny("--derive program").exits(0, &notice).stdout;
        assert!(text.contains("[cut]") && text.ends_with("cut after 1000 steps.\n"), "{source}");
    }
}

fn the_deepest_programs_are_derived_in_full() {
    let nest =
        |open: &str, core: &str, close: &str| open.repeat(NESTING) + core + &close.repeat(NESTING);
    for source in [
        format!("print {} ;", nest("( 1 + ", "0", " )")),
        format!("program p: output {} end p.", nest("(1 + ", "0", ")")),
        format!("program p: output 0{} end p.", " + 1".repeat(NESTING)),
        format!("program p: {} end p.", nest("if 0 = 0 then ", "output 10000", " fi")),
        nest("(+ 1 ", "0", ")"),
    ] {
        let outcome = derive(&source, "--derive --derive-limit 100000");
        assert!(outcome.status == 0 && outcome.stderr.is_empty(), "{outcome}");
        let mut lines = outcome.stdout.lines();
        assert!(lines.nth(1).unwrap().contains("10000"), "{outcome}");
        assert!(lines.all(|line| line.chars().count() < 200), "{outcome}");
    }
}

fn a_rejected_program_has_no_derivation() {
    for source in ["print 1 ; print ;", "program p: output x end p.", "(+ 1 2) (if 1)"] {
        let outcome =
            Sandbox::with("program", source).tiny("--derive program").exits(1, &["error"]);
        assert_eq!(outcome.stdout, "");
    }
}

fn wrong_usage_is_explained() {
    let sandbox = Sandbox::with("a.imp", "1");
    sandbox.tiny("--derive a.imp a.imp").exits(2, &["one file"]);
    sandbox.tiny("--derive --derive-limit 0 a.imp").exits(2, &["--derive-limit"]);
    sandbox.write("a.stack", "1: stop\n");
    sandbox.tiny("--derive a.stack").exits(2, &["listing has no derivation"]);
    sandbox.write("a.tiny", "program p: begin end p.");
    sandbox.tiny("--derive a.tiny").exits(2, &["procedural Tiny has no derivations"]);
    sandbox.tiny("--derive-limit 5 a.imp").exits(2, &["required", "--derive[="]);
}

fn latex_compiles_and_fits_the_page() {
    require("pdflatex");
    let every_character: String = ('!'..='~').chain('¡'..='ÿ').chain('α'..='ω').collect();
    let name_characters: Vec<char> =
        every_character.chars().filter(|c| !"()[];".contains(*c)).collect();
    let names =
        name_characters.chunks(8).map(|name| format!("(val x{} 1)", String::from_iter(name)));
    let formals: String =
        (0..60).map(|number| format!(" a-long-name-for-formal-{number}")).collect();
    let large = [
        String::new(),
        ";".to_owned(),
        names.collect(),
        format!("(begin{})", " (+ 1 2)".repeat(100)),
        format!("(define f ({formals}) 0) (f{})", " -2147483648".repeat(60)),
        "(define fib (n) (if (<= n 1) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 30)".to_owned(),
        "program p: while 0 = 0 do output -9223372036854775807 od end p.".to_owned(),
        format!("print {}1{} ;", "(".repeat(NESTING), ")".repeat(NESTING)),
    ];
    let small = programs().into_iter().map(|path| fs::read_to_string(path).unwrap());
    check_all(small.chain(large), |source| {
        let sandbox = Sandbox::with("proof.tex", derive(&source, "--derive=latex").stdout);
        let run = sandbox
            .command("pdflatex", "-interaction=batchmode -halt-on-error -draftmode proof")
            .run();
        let log = String::from_utf8_lossy(&sandbox.bytes("proof.log")).into_owned();
        let faults = ["! ", "Overfull", "Missing character", "Shrinking"];
        match log.lines().find(|line| faults.iter().any(|fault| line.starts_with(fault))) {
            None if run.status == 0 => Ok(()),
            fault => Err(format!("{source:.80}: {fault:?}")),
        }
    });
}

fn programs() -> Vec<PathBuf> {
    programs_in("tests/derivations")
}

fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn derive_file(path: &Path, flags: &str) -> Outcome {
    derive(&fs::read_to_string(path).unwrap(), flags)
}

fn derive(source: &str, flags: &str) -> Outcome {
    Sandbox::with("program", source).tiny(flags).arg("program").stdin(INPUT).run()
}

fn json_of(source: &str, flags: &str) -> Value {
    let outcome = derive(source, &format!("--derive=json {flags}"));
    serde_json::from_str(&outcome.stdout).unwrap_or_else(|error| panic!("{error}\n{outcome}"))
}

fn nodes(json: &Value) -> &[Value] {
    json["nodes"].as_array().unwrap()
}

fn index(id: &Value) -> usize {
    id.as_u64().unwrap() as usize
}

/// The text of every file in a folder, at any depth.
fn text_within(path: &Path) -> String {
    if path.is_file() {
        return fs::read_to_string(path).unwrap();
    }
    entries(path).iter().map(|entry| text_within(entry)).collect()
}

/// Each piece of `text` that follows `start` and runs up to `end`.
fn between<'a>(text: &'a str, start: &str, end: char) -> BTreeSet<&'a str> {
    text.split(start).skip(1).filter_map(|rest| rest.split(end).next()).collect()
}
