//! `tinyc explore`. The steps in the browser are in `tests/explorer/drive.js`.

use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::samples::{ONE_OF_EACH, example};
use crate::support::{Sandbox, project_path, require, require_path};

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        a_line_lights_its_part_of_every_stage,
        two_builds_stand_side_by_side,
        the_keyboard_is_enough,
        lines_keep_their_colours_or_say_why_they_have_no_code,
        instructions_passes_remarks_and_output_are_explained,
        trees_open_fitted_and_fold,
        the_chosen_line_and_stage_outlast_tab_back_and_reload,
        a_line_without_code_leads_to_the_pass_that_took_it,
        an_expected_error_is_not_stuck,
        an_output_keeps_its_start_and_its_error,
        ir_and_assembly_have_pages_too,
        a_run_without_its_input_names_the_flag,
        nearly_every_instruction_and_pass_has_a_sentence,
        the_output_is_that_of_each_build,
        a_program_that_never_ends_is_stopped,
        a_rejected_program_gets_a_page_of_its_messages_and_trees,
        markup_in_a_program_stays_text,
        a_huge_program_gets_a_page_of_bounded_size,
        the_input_is_numbers_or_a_file,
        the_page_never_replaces_the_source,
    ];
    let slow_tests = tests![
        every_tab_of_every_language_fits_500_pixels,
        the_deepest_program_gives_a_page_that_a_browser_can_show,
    ];
    tests.extend(slow_tests.into_iter().map(Test::slow));
    tests
}

const COUNTDOWN: &str = "\
program countdown:
  assign n := read;
  while not (n = 0) do
    output n + 1234;
    assign n := n - 1
  od
end countdown.
";

/// Plays a scenario on `page.html`. It fails on any console message or network request.
#[track_caller]
fn drive(sandbox: &Sandbox, scenario: &str) {
    drive_at(sandbox, scenario, "page.html");
}

#[track_caller]
pub fn drive_at(sandbox: &Sandbox, scenario: &str, place: &str) {
    require("chromium");
    require("node");
    require_path(project_path("tests/explorer/node_modules/playwright-core"));
    let script = project_path("tests/explorer/drive.js");
    sandbox.command("node", "").arg(script).arg(scenario).arg(place).succeeds();
}

fn countdown(flags: &str) -> Sandbox {
    let sandbox = Sandbox::with("countdown.tiny", COUNTDOWN);
    sandbox.tinyc(&format!("explore countdown.tiny -o page.html {flags}")).succeeds();
    sandbox
}

fn a_line_lights_its_part_of_every_stage() {
    drive(&countdown("--input 2"), "pointer");
}

fn two_builds_stand_side_by_side() {
    drive(&countdown("--with=-O2 --with='-O0 -m32'"), "builds");
}

fn the_keyboard_is_enough() {
    drive(&countdown(""), "keyboard");
}

/// Makes the page of a program of 60 lines, which ends in a run-time error.
fn report() -> Sandbox {
    let sandbox = Sandbox::with("report.tiny", include_str!("../explorer/report.tiny"));
    sandbox.tinyc("explore report.tiny -o page.html --input '4 3'").succeeds();
    sandbox
}

/// The panels of a stage, from the data in a page.
fn panels(page: &str, stage: &str) -> Vec<Value> {
    let data = page.split_once(r#"type="application/json">"#).unwrap().1;
    let data: Value = serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap();
    let stage = data["stages"].as_array().unwrap().iter().find(|it| it["title"] == stage);
    stage.unwrap()["panels"].as_array().unwrap().clone()
}

fn items<'a>(list: &'a Value, field: &'a str) -> impl Iterator<Item = &'a Value> {
    list[field].as_array().unwrap().iter()
}

/// Each row of a panel, with the text of its first piece.
fn rows(panel: &Value) -> impl Iterator<Item = (&Value, &str)> {
    let rows = items(panel, "sections").flat_map(|section| items(section, "rows"));
    rows.map(|row| (row, row[2][0].as_str().unwrap()))
}

fn lines_keep_their_colours_or_say_why_they_have_no_code() {
    drive(&report(), "bands");
}

fn instructions_passes_remarks_and_output_are_explained() {
    drive(&report(), "reasons");
}

fn trees_open_fitted_and_fold() {
    drive(&report(), "folding");
}

fn the_chosen_line_and_stage_outlast_tab_back_and_reload() {
    drive(&report(), "keeping");
}

fn a_line_without_code_leads_to_the_pass_that_took_it() {
    let program = "program p: var dead : array [1..9] of integer; i, n, sum : integer;
        begin read(n);
          dead[3] := n;
          for i := 1 to n do
            sum := sum + i;
          output(n)
        end p.";
    let page = Sandbox::with("prog", program).tinyc("explore prog -o - --with=-O2").succeeds();
    let passes = &panels(&page, "Passes")[0];
    for (line, pass) in [("3", "GlobalOpt"), ("4", "LoopDeletion")] {
        let gap = &passes["gaps"][line];
        assert_eq!(gap["word"], format!("removed by {pass}"));
        let section = &passes["sections"][gap["section"].as_u64().unwrap() as usize];
        assert!(section["heading"]["title"].as_str().unwrap().contains(pass));
    }
    // These lines are live.
    for (name, lines) in [("sort.tiny", &["11"][..]), ("hanoi.imp", &["13", "17"])] {
        let page = example(name).tinyc("explore prog -o - --with=-O2").succeeds();
        for panel in ["Passes", "Optimized IR", "Assembly"].map(|it| panels(&page, it).remove(0)) {
            let words = Vec::from_iter(
                lines.iter().filter_map(|line| panel["gaps"][line]["word"].as_str()),
            );
            assert!(
                words.iter().all(|it| !it.contains("removed") && !it.contains("away")),
                "{name}: {words:?}"
            );
        }
    }
}

fn an_expected_error_is_not_stuck() {
    let note = |program| {
        let page = Sandbox::with("prog", program).tinyc("explore prog -o - --with=-O0").succeeds();
        panels(&page, "Derivation")[0]["note"].clone()
    };
    assert_eq!(note("(check-error (/ 1 0))"), Value::Null);
    assert_eq!(note("(check-error (/ 1 0)) (check-assert 0)"), "Stuck: the value is 0.");
}

fn an_output_keeps_its_start_and_its_error() {
    for (writing, end) in
        [("(println i)", "(/ 1 0)"), ("(print i)", "(/ 1 0)"), ("0", "(println 77) (while 1 0)")]
    {
        let program =
            format!("(println 4242) (val i 0) (while (< (set i (+ i 1)) 200000) {writing}) {end}");
        let page =
            Sandbox::with("prog", program).tinyc("explore prog -qq -o - --with=-O2").succeeds();
        let output = &panels(&page, "Output")[0];
        let shown = Vec::from_iter(rows(output).map(|(_, text)| text));
        let last = if writing == "0" { "77" } else { "division by zero" };
        assert!(shown[0] == "4242" && shown[shown.len() - 1].contains(last), "{writing}");
    }
}

fn ir_and_assembly_have_pages_too() {
    let sandbox = Sandbox::with("p.tiny", "print ( input * 7070 ) ;");
    sandbox.tinyc("--emit=llvm-ir,asm p.tiny").succeeds();
    for (name, stages) in
        [("p.ll", &["Optimized IR", "Machine IR", "Assembly"][..]), ("p.s", &["Assembly"])]
    {
        let page = sandbox.tinyc("explore -o - --input 6").arg(name).succeeds();
        assert_eq!(rows(&panels(&page, "Output")[0]).next().unwrap().1, "42420");
        for stage in stages {
            let panel = &panels(&page, stage)[0];
            let (row, _) = rows(panel).find(|(_, text)| text.contains("7070")).unwrap();
            assert_eq!(row[0].is_number(), name == "p.ll", "{name}: {stage}");
        }
    }
    sandbox.write("p.ll", "define i32 @main() { ret i64 0 }");
    let page = sandbox.tinyc("explore p.ll -o -").exits(1, &["p.ll:1:"]).stdout;
    assert!(rows(&panels(&page, "Messages")[0]).next().unwrap().1.starts_with("error"));
}

fn a_run_without_its_input_names_the_flag() {
    drive(&countdown(""), "stuck");
}

fn every_tab_of_every_language_fits_500_pixels() {
    for (name, input) in ONE_OF_EACH {
        let sandbox = example(name);
        let builds = "--with=-O2 --with='-O2 -m32 -march=pentium4 -mtune=generic --split-above=20'";
        sandbox.tinyc("explore prog -o page.html --input").arg(input).words(builds).succeeds();
        drive(&sandbox, "narrow");
    }
}

fn nearly_every_instruction_and_pass_has_a_sentence() {
    let builds = "--with=-O0 --with='-O2 -m32' --with='-O3 -march=x86-64-v4 -masm=intel'";
    let sandbox = Sandbox::with("prog", include_str!("../explorer/report.tiny"));
    let page = sandbox.tinyc("explore prog -o -").words(builds).succeeds();
    for panel in ["LLVM IR", "Optimized IR", "Assembly"].iter().flat_map(|it| panels(&page, it)) {
        let instructions: Vec<_> =
            rows(&panel).filter(|(_, text)| text.starts_with("  ")).collect();
        let lacking: Vec<_> = instructions.iter().filter(|(row, _)| row[1].is_null()).collect();
        assert!(lacking.len() * 20 < instructions.len(), "{lacking:?}");
    }
    let passes = &panels(&page, "Passes")[2];
    let headings: Vec<_> = items(passes, "sections").map(|section| &section["heading"]).collect();
    let lacking: Vec<_> = headings.iter().filter(|heading| heading["about"].is_null()).collect();
    assert!(lacking.len() * 20 < headings.len(), "{lacking:?}");
}

fn the_output_is_that_of_each_build() {
    for (name, input) in ONE_OF_EACH {
        let sandbox = example(name);
        let builds = "--with='-O2 --split-above=10' --with=--target=x86_64-apple-darwin";
        let page = sandbox.tinyc("explore prog -o - --input").arg(input).words(builds).succeeds();
        let outputs = panels(&page, "Output");
        let shown: String = rows(&outputs[0]).flat_map(|(_, text)| [text, "\n"]).collect();
        assert_eq!(shown, sandbox.tiny("prog").stdin(input).succeeds(), "{name}");
        assert_eq!(outputs[1]["note"], "Not run: does not run here.");
    }
}

fn a_program_that_never_ends_is_stopped() {
    for (program, note) in [("(while 1 0)", "stopped after"), ("(while 1 (print 1))", "too much")] {
        let page = Sandbox::with("prog", program).tinyc("explore prog -o - --with=-O2").succeeds();
        let shown = &panels(&page, "Output")[0]["note"];
        assert!(shown.as_str().unwrap().contains(note), "{shown}");
    }
}

fn a_rejected_program_gets_a_page_of_its_messages_and_trees() {
    let sandbox = Sandbox::with("page.tiny", "print 1 ;\nprint missing ;\n");
    sandbox.tinyc("explore page.tiny").exits(1, &["`missing`"]);
    drive(&sandbox, "rejected");
}

fn markup_in_a_program_stays_text() {
    let name = r#"</script><img/src=x>"'\{{script}}&lt"#;
    let program = format!("; <!--<script> </style>\n(define {name} (x) x)\n({name} 1)\n");
    let sandbox = Sandbox::with("<b>&amp;.imp", program);
    sandbox.tinyc("explore '<b>&amp;.imp' -o page.html").succeeds();
    drive(&sandbox, "markup");
}

fn the_deepest_program_gives_a_page_that_a_browser_can_show() {
    let program = format!("print {}input{} ;", "(1+".repeat(10_000), ")".repeat(10_000));
    let sandbox = Sandbox::with("page.tiny", program);
    sandbox.tinyc("explore page.tiny").succeeds();
    drive(&sandbox, "huge");
}

fn a_huge_program_gets_a_page_of_bounded_size() {
    let sandbox = Sandbox::with("huge.tiny", "print 1 ;\n".repeat(70_000));
    let page = sandbox.tinyc("explore huge.tiny -o -").succeeds();
    assert!(page.len() < 4 << 20, "the page takes {} bytes", page.len());
    assert!(page.contains("Only the first 10000 lines") && page.contains("is not built"));
}

fn the_input_is_numbers_or_a_file() {
    let sandbox = Sandbox::with("p.tiny", "print ( input * input ) ;");
    sandbox.write("numbers", "-111\n101\n");
    for input in ["'-111 101'", "numbers"] {
        let page = sandbox.tinyc(&format!("explore p.tiny -o - --input {input}")).succeeds();
        assert!(page.contains("-11211"), "{input}");
    }
    sandbox.tinyc("explore p.tiny --input 1,2").exits(1, &["`1,2`", "spaces"]);
}

fn the_page_never_replaces_the_source() {
    let sandbox = Sandbox::with("program.html", "print 1 ;");
    sandbox.tinyc("explore program.html").exits(1, &["would replace", "program.html"]);
    assert_eq!(sandbox.read("program.html"), "print 1 ;");
}
