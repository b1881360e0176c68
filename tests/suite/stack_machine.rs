//! `tiny prog.stack`, on listings typed by hand.

use crate::harness::{Test, tests};
use crate::support::{Invocation, Sandbox};

pub fn tests() -> Vec<Test> {
    tests![
        values_are_computed_on_the_stack,
        iffalse_jumps_on_zero_and_iftrue_on_one,
        labels_and_comments_are_optional,
        every_faulty_line_is_reported_before_anything_runs,
        a_line_left_out_is_one_mistake,
        a_run_time_error_names_its_line_and_keeps_the_output,
        the_language_flags_apply,
        a_trace_shows_each_step_with_its_stack,
        the_compiler_points_to_the_interpreter,
    ]
}

fn with_listing<T>(listing: &str, flags: &str, check: impl FnOnce(Invocation) -> T) -> T {
    check(Sandbox::with("prog.stack", listing).tiny(flags).arg("prog.stack"))
}

/// Runs a listing that is written with `;` for each line end, and gives its output.
fn output(listing: &str, input: &str) -> String {
    with_listing(&listing.replace(';', "\n"), "", |tiny| tiny.stdin(input).succeeds())
}

/// Checks the status and every message, and gives the output.
#[track_caller]
fn fails(listing: &str, status: i32, messages: &[&str]) -> String {
    let run = |tiny: Invocation| tiny.exits(status, messages);
    let outcome = with_listing(&listing.replace(';', "\n"), "--message-format=short", run);
    assert_eq!(outcome.stderr.lines().count(), messages.len(), "{outcome}");
    outcome.stdout
}

fn values_are_computed_on_the_stack() {
    assert_eq!(output("read; read; subtract; negate; lit -5; add; print; stop", "3 10"), "2\n");
    assert_eq!(
        output("lit 4; lit 4; equal; print; lit 4; lit 5; equal; print; stop", ""),
        "1\n0\n"
    );
    assert_eq!(output("lit 0; not; print; lit 7; not; print; stop", ""), "1\n0\n");
    assert_eq!(
        output("lit 1; lit 2; lit 9; save 1; load 1; print; print; print; stop", ""),
        "9\n2\n9\n"
    );
}

fn iffalse_jumps_on_zero_and_iftrue_on_one() {
    let listing = |jump| format!("read; {jump} 6; lit 0; print; goto 8; lit 1; print; stop");
    let jumps = |jump| ["0", "1", "2"].map(|input| output(&listing(jump), input)).concat();
    assert_eq!(jumps("iffalse"), "1\n0\n0\n");
    assert_eq!(jumps("iftrue"), "0\n1\n0\n");
}

fn labels_and_comments_are_optional() {
    let listing = "\u{FEFF}# a note\r\n\r\n1:lit 3#three\r\n\tgoto\u{A0}add\r\n 3 : stop\r\nadd:\r\n4: print\r\ngoto 3";
    assert_eq!(output(listing, ""), "3\n");
}

fn every_faulty_line_is_reported_before_anything_runs() {
    let listing = "lit 1; print; pirnt; lit; lit x; add 1; load 0; goto 99; goto nowhere; lit −1; \
                   lit 9223372036854775808; a: a: stop; 1x: stop; :";
    let messages = [
        ":3:2: error[E0401]: there is no instruction `pirnt`",
        ":4:5: error[E0402]: `lit` takes one integer",
        ":5:6: error[E0402]",
        ":6:6: error[E0402]: `add` takes no operand",
        ":7:7: error[E0405]",
        ":8:7: error[E0404]: there is no instruction at `99`",
        ":9:7: error[E0404]: there is no label `nowhere`",
        ":10:6: error[E0002]",
        ":11:6: error[E0004]",
        ":12:5: error[E0403]: the label `a` is defined twice",
        ":13:2: error[E0403]: `1x` is not a valid label",
        ":14:2: error[E0401]",
    ];
    assert_eq!(fails(listing, 1, &messages), "");
    fails("# nothing", 1, &["error[E0408]"]);
    fails("goto 0", 1, &[":1:6: error[E0404]"]);
    fails("goto after; after:", 1, &[":1:6: error[E0404]"]);
}

fn a_line_left_out_is_one_mistake() {
    fails(
        "1: lit 1; 3: goto 5; 4: print; 5: stop",
        1,
        &[":2:2: error[E0403]: instruction 2 is labelled 3"],
    );
}

fn a_run_time_error_names_its_line_and_keeps_the_output() {
    assert_eq!(
        fails("lit 1;print;lit 2;add;stop", 3, &[":4:1: error[E0406]: stack underflow"]),
        "1\n"
    );
    fails("print;stop", 3, &[":1:1: error[E0406]"]);
    fails("lit 1;load 2;stop", 3, &[":2:1: error[E0405]: slot 2"]);
    fails("lit 1;save 1;stop", 3, &[":2:1: error[E0405]: slot 1"]);
    fails("# grows;lit 1;goto 1", 3, &[":2:1: error[E0407]: the stack has grown past the limit"]);
    assert_eq!(fails("lit 1;print", 3, &[":2:1: error[E0408]"]), "1\n");
}

fn the_language_flags_apply() {
    let listing = "start: read\nnegate\nprint\nstop";
    let least = i64::MIN.to_string();
    let shown = with_listing(listing, "--prompts", |tiny| tiny.stdin(&least).succeeds());
    assert_eq!(shown, format!("Input: Output: {least}\n"));
    with_listing(listing, "--overflow=trap", |tiny| {
        tiny.stdin(&least).exits(3, &["overflow on line 2"])
    });
    with_listing(listing, "--strict", |tiny| tiny.exits(1, &["refuses named labels"]));
}

fn the_compiler_points_to_the_interpreter() {
    let sandbox = Sandbox::with("prog.stack", "stop");
    sandbox
        .tinyc("prog.stack")
        .exits(1, &["is a stack-machine listing", "`tiny prog.stack` runs it"]);
}

fn a_trace_shows_each_step_with_its_stack() {
    let listing = "lit 7\nread\nadd\ngoto 6\nnot\nprint\nadd\nstop";
    let outcome = with_listing(listing, "--trace", |tiny| tiny.stdin("-2").exits(3, &["E0406"]));
    assert_eq!(outcome.stdout, "5\n");
    let steps = "   1: lit 7        [7]
   2: read         [7 -2]
   3: add          [5]
   4: goto 6       [5]
   6: print        []
error";
    assert!(outcome.stderr.starts_with(steps), "{outcome}");

    let tall = "lit 1\n".repeat(20) + "stop";
    with_listing(&tall, "--trace", |tiny| tiny.exits(0, &["21: stop         […4 more… 1 1 "]));
    Sandbox::with("a.tiny", "print 1 ;").tiny("--trace a.tiny").exits(2, &["--emit=stack"]);
}
