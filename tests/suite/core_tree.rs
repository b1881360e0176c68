//! Lowering, tinyc's own passes and splitting, as `--emit=core` shows them. The programs are in `tests/core`.

use crate::harness::{Test, tests};
use crate::support::{Sandbox, project_path};

pub fn tests() -> Vec<Test> {
    tests![
        the_calculator_is_lowered,
        structured_tiny_is_lowered,
        impcore_is_lowered,
        procedural_tiny_is_lowered,
        names_that_change_their_meaning_are_looked_up_at_run_time,
        base_cases_are_peeled_only_when_speed_is_wanted,
        base_cases_that_return_early_are_peeled_too,
        a_loop_gets_a_version_without_checks,
        globals_that_no_callee_uses_are_kept_in_locals,
        only_a_loop_that_may_run_long_leaves_the_top_level,
        jumps_out_of_a_part_are_passed_to_its_caller,
        a_long_function_is_split_into_parts_that_share_a_frame,
        pieces_get_copies_of_the_small_functions_that_they_call,
        the_core_tree_is_only_text,
    ]
}

/// Compares the core tree of a program with its snapshot, which shows the flags and the source too.
#[track_caller]
fn check(snapshot: &str, file: &str, flags: &str) {
    let source = std::fs::read_to_string(project_path("tests/core").join(file)).unwrap();
    let core = Sandbox::empty().tinyc(&format!("--emit=core {flags} -")).stdin(&source).succeeds();
    insta::assert_snapshot!(snapshot, format!("{source}--- {flags}\n{core}"));
}

fn the_calculator_is_lowered() {
    check("calc", "lower_calc.tiny", "-O0");
    check("calc_with_traps", "lower_calc.tiny", "-O0 --overflow=trap");
}

fn structured_tiny_is_lowered() {
    check("structured", "lower_structured.tiny", "-O0");
}

fn impcore_is_lowered() {
    check("impcore", "lower_impcore.imp", "-O0");
}

fn procedural_tiny_is_lowered() {
    check("procedural", "lower_procedural.tiny", "-O0");
}

fn names_that_change_their_meaning_are_looked_up_at_run_time() {
    check("late_binding", "late_binding.imp", "-O0");
}

fn base_cases_are_peeled_only_when_speed_is_wanted() {
    check("peeled", "peel.imp", "-O2");
    check("not_peeled", "peel.imp", "-Os");
}

fn base_cases_that_return_early_are_peeled_too() {
    check("peeled_returns", "peel.tiny", "-O2");
}

fn a_loop_gets_a_version_without_checks() {
    check("hoisted", "hoist.tiny", "-O2");
}

fn globals_that_no_callee_uses_are_kept_in_locals() {
    check("promoted", "promote.tiny", "-O2");
}

fn only_a_loop_that_may_run_long_leaves_the_top_level() {
    check("loops", "split_loops.tiny", "-O2 --split-above=400");
}

fn jumps_out_of_a_part_are_passed_to_its_caller() {
    check("exits", "split_exits.tiny", "-O0 --split-above=20");
}

fn a_long_function_is_split_into_parts_that_share_a_frame() {
    check("parts", "split_function.tiny", "-O0 --split-above=24");
}

fn pieces_get_copies_of_the_small_functions_that_they_call() {
    check("pieces", "split_program.imp", "-O0 --split-above=16");
}

fn the_core_tree_is_only_text() {
    for format in ["dot", "svg", "json"] {
        let flags = format!("--emit=core --format={format} -");
        Sandbox::empty()
            .tinyc(&flags)
            .stdin("print 1 ;")
            .exits(2, &["the core tree is shown only as text"]);
    }
}
