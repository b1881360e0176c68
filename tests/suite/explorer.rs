//! `tinyc explore`. The steps in the browser are in `tests/explorer/drive.js`.

use crate::harness::{Test, tests};
use crate::support::{Sandbox, project_path, require, require_path};

pub fn tests() -> Vec<Test> {
    tests![
        a_line_lights_its_part_of_every_stage,
        two_builds_stand_side_by_side,
        the_keyboard_is_enough,
        a_rejected_program_gets_a_page_of_its_messages_and_trees,
        markup_in_a_program_stays_text,
        the_deepest_program_gives_a_page_that_a_browser_can_show,
        a_huge_program_gets_a_page_of_bounded_size,
        the_input_is_numbers_or_a_file,
        the_page_never_replaces_the_source,
    ]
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
    require("chromium");
    require("node");
    require_path(project_path("tests/explorer/node_modules/playwright-core"));
    let script = project_path("tests/explorer/drive.js");
    sandbox.command("node", "").arg(script).arg(scenario).arg("page.html").succeeds();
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
