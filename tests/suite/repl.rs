//! The read-eval-print loop, driven through a pseudo-terminal as a person would drive it.

use std::fs::File;
use std::os::unix::process::CommandExt;

use crate::harness::{Test, tests};
use crate::support::{Sandbox, Terminal};

pub fn tests() -> Vec<Test> {
    tests![
        definitions_last_and_tests_run_at_the_end,
        an_entry_goes_on_until_its_brackets_close,
        lines_that_arrive_together_are_all_run,
        an_earlier_line_can_be_recalled_and_edited,
        errors_do_not_end_the_loop,
        ctrl_c_stops_a_loop_or_a_recursion_and_keeps_its_effects,
        ctrl_c_drops_an_unfinished_entry,
        memory_does_not_grow_with_the_number_of_calls,
        the_calculator_keeps_its_variables_and_asks_for_input,
        one_line_names_the_language_unless_prompts_are_hidden,
        the_examples_in_the_help_run,
        a_procedural_program_is_sent_to_a_file,
        a_defined_name_is_never_taken_for_a_request,
        an_entry_in_another_language_is_named_with_the_way_to_its_prompt,
        procedural_tiny_says_that_it_has_no_prompt,
        a_tab_between_tokens_keeps_them_apart,
        tab_completes_keywords_and_what_is_defined,
        a_byte_that_is_not_utf8_costs_only_its_line,
        a_dumb_terminal_gets_plain_lines_and_ctrl_c,
        a_non_blocking_terminal_is_still_read,
        redirected_output_holds_only_the_results,
        output_without_a_line_end_stays_on_the_screen,
        each_language_has_a_history_that_lasts,
        a_history_that_cannot_be_kept_is_no_error,
    ]
}

const CTRL_A: &str = "\x01";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";

fn definitions_last_and_tests_run_at_the_end() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(check-expect (double 2) 4)");
    terminal.prompts("-> ").enter("(define double (n) (+ n n))").shows("\ndouble\r\n");
    terminal.prompts("-> ").enter("(double 21)").shows("\n42\r\n");
    terminal.prompts("-> ").press(CTRL_D).shows("The only test passed.");
    assert_eq!(terminal.status(), Some(0));
}

fn an_entry_goes_on_until_its_brackets_close() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(* 6 ; this ) closes nothing");
    terminal.prompts("   ").enter("[+ 3");
    terminal.prompts("   ").enter("4])").shows("\n42\r\n");
}

fn lines_that_arrive_together_are_all_run() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").press("(val x 6)\r(* x\r7)\r").shows("\n6\r\n").shows("\n42\r\n");
}

fn an_earlier_line_can_be_recalled_and_edited() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(+ 3 4)").shows("\n7\r\n");
    terminal.prompts("-> ").press(UP).press(")").press(CTRL_A).enter("(* 6 ").shows("\n42\r\n");
}

fn errors_do_not_end_the_loop() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(/ 1 0)").shows("Run-time error: division by zero");
    terminal.prompts("-> ").enter("(if 1 2)").shows("<prompt>:1:");
    terminal.prompts("-> ").enter("quit").shows("press Ctrl-D");
    terminal.prompts("-> ").enter("(* 6 7)").shows("\n42\r\n");
    terminal.prompts("-> ").press(CTRL_D);
    assert_eq!(terminal.status(), Some(0));
}

fn ctrl_c_stops_a_loop_or_a_recursion_and_keeps_its_effects() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(val x 0) (define f (n) (if n (+ (f (- n 1)) (f (- n 1))) 0))");
    for (value, endless) in [(41, "(while 1 0)"), (42, "(f 99)")] {
        let echo = format!("\n{value}\r\n");
        terminal.prompts("-> ").enter(format!("(begin (println (set x {value})) {endless})"));
        terminal.shows(&echo).press(CTRL_C).shows("Interrupted.");
        terminal.prompts("-> ").enter("x").shows(&echo);
    }
}

fn ctrl_c_drops_an_unfinished_entry() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(+ 1");
    terminal.prompts("   ").press(CTRL_C);
    terminal.prompts("-> ").enter("(* 6 7)").shows("\n42\r\n");
}

fn memory_does_not_grow_with_the_number_of_calls() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(define f (n) (if n (+ (f (- n 1)) (f (- n 1))) 1))");
    terminal.prompts("-> ").enter("(f 4)").shows("\n16\r\n");
    let before = terminal.peak_kilobytes();
    terminal.prompts("-> ").enter("(f 19)").shows("\n524288\r\n");
    let growth = terminal.peak_kilobytes() - before;
    assert!(growth < 512, "a million calls took {growth} kB");
}

fn the_calculator_keeps_its_variables_and_asks_for_input() {
    let mut terminal = Terminal::start("");
    terminal.prompts("-> ").enter("x = ( 4 +");
    terminal.prompts("   ").enter("input ) ;").shows("Input: ").enter("38");
    terminal.prompts("-> ").enter("print y ;").shows("`y`");
    terminal.prompts("-> ").enter("x = input ;").shows("Input: ").wait_until_blocked();
    terminal.press(CTRL_C).shows("Interrupted.");
    terminal.prompts("-> ").enter("print x ;").shows("\n42\r\n");
    terminal.prompts("-> ").press(CTRL_D);
    assert_eq!(terminal.status(), Some(0));
}

fn one_line_names_the_language_unless_prompts_are_hidden() {
    for (flags, title) in [
        ("", "calculator TINY"),
        ("--lang structured", "structured Tiny"),
        ("--lang impcore", "Impcore"),
    ] {
        let screen = Terminal::start(flags).prompts("-> ").seen();
        assert!(screen.starts_with(&format!("This is {title}. Type :help")), "{screen:?}");
        assert_eq!(screen.matches('\n').count(), 1, "{screen:?}");
    }
    let screen = Terminal::start("-q").prompts("").enter("(* 6 7)").shows("\n42\r\n").seen();
    assert!(!screen.contains("This is") && !screen.contains("->"), "{screen:?}");
}

fn the_examples_in_the_help_run() {
    let sandbox = Sandbox::with("shapes.imp", "");
    for (language, answer) in [("calc", "49\n"), ("structured", "6\n"), ("impcore", "49\n")] {
        let mut terminal = Terminal::start(&format!("--lang {language}"));
        let screen = terminal.prompts("-> ").enter(":help").shows("Keys:").seen();
        let examples: Vec<_> = screen.lines().filter(|line| line.starts_with("  ")).collect();
        sandbox.write("examples", examples.join("\n"));
        let output = sandbox.tiny("examples --lang").arg(language).stdin("5").succeeds();
        assert!(output.contains(answer), "{output}");
        terminal.prompts("-> ").enter("help").shows("Tab completes").shows("tiny --lang ");
    }
}

fn a_procedural_program_is_sent_to_a_file() {
    for flags in ["", "--lang structured"] {
        let mut terminal = Terminal::start(flags);
        terminal.prompts("-> ").enter("program p: begin output(1) end p.");
        terminal.shows("this is procedural Tiny").shows("tiny FILE");
    }
}

fn a_defined_name_is_never_taken_for_a_request() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(val help 1) (define exit () 2) (val = 3) (val print 4)");
    for (entry, answer) in [("help", 1), ("(exit)", 2), ("help = ;", 3), ("print ;", 4)] {
        terminal.prompts("-> ").enter(entry).shows(&format!("\n{answer}\r\n"));
    }
    terminal.prompts("-> ").enter("; quit");
    assert!(!terminal.prompts("-> ").seen().contains("to leave, press"));
    terminal.enter(":help").shows("Keys:");
}

fn an_entry_in_another_language_is_named_with_the_way_to_its_prompt() {
    let samples = [
        ("impcore", "Impcore", &["(define f (n) n)", "(+ 1 2)", "(val x\r3)", "[print 1]"][..]),
        ("calc", "calculator TINY", &["x = 3 ;", "print ( 1 + 2 ) ;", "x=(1+2);"]),
        ("structured", "structured Tiny", &["program p: output 1 end p.", "assign x := 1"]),
    ];
    for (prompt, ..) in samples {
        let mut terminal = Terminal::start(&format!("--lang {prompt}"));
        for (language, title, entries) in samples.into_iter().filter(|it| it.0 != prompt) {
            for entry in entries {
                terminal.prompts("-> ").enter(entry).shows(&format!("error: this is {title}, "));
                terminal.shows(&format!("`tiny --lang {language}`"));
            }
        }
    }
    // A slip in the prompt's own language keeps its own error.
    Terminal::start("").prompts("-> ").enter("( 1 + 2 ) ;").shows("error[E01");
}

fn procedural_tiny_says_that_it_has_no_prompt() {
    Terminal::start("--lang procedural").shows("procedural Tiny has no prompt");
}

fn a_tab_between_tokens_keeps_them_apart() {
    let mut terminal = Terminal::start("--lang impcore");
    for (entry, answer) in [
        ("(+ 300\t400)", "700"),
        ("(val\tp\t1)\t(val\tpp\t2)", "2"),
        ("\t(+\tp\tpp)", "3"),
        ("(define\tm\t(n\ta)\t(locals\tw)\r\t(-\tn\ta\t))\t(m\t9\t5)", "4"),
        ("(begin\t(print\t5\t)\t0)", "50"),
        ("\x1b[200~(val de\t6) (+ de\tde)\x1b[201~", "12"),
    ] {
        terminal.prompts("-> ").enter(entry).shows(&format!("\n{answer}\r\n"));
    }
    let entry = "p\t=\t7\t;\ti\t= ( p\t* 6 ) ; print\ti\t;";
    Terminal::start("").prompts("-> ").enter(entry).shows("\n42\r\n");
    let entry = "program\tp\t: assign\to\t:= 42;\r\toutput\to\tend\tp\t.";
    Terminal::start("--lang structured").prompts("-> ").enter(entry).shows("\n42\r\n");
}

fn tab_completes_keywords_and_what_is_defined() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(neg\t5)").shows("\n-5\r\n");
    terminal.prompts("-> ").enter("(def\ttwice (amount)");
    terminal.prompts("   ").enter("(+ am\tam\t))").shows("\ntwice\r\n");
    terminal.prompts("-> ").enter("(val größe 21) twin").shows("unbound variable twin");
    // `twin` was only mentioned, so `twice` is the one name that fits.
    terminal.prompts("-> ").enter("(tw\tgrö\t)").shows("\n42\r\n");
    terminal.prompts("-> ").press("(ch\t").shows("check-assert").shows("check-expect");
    terminal.shows("(check-");

    let mut terminal = Terminal::start("");
    terminal.prompts("-> ").enter("total = 42 ;");
    terminal.prompts("-> ").enter("tower = ;").shows("error");
    terminal.prompts("-> ").enter("pr\tto\t;").shows("\n42\r\n");
    let mut terminal = Terminal::start("--lang structured");
    terminal.prompts("-> ").enter("prog\tp: out\t42 end p.").shows("\n42\r\n");
}

fn a_byte_that_is_not_utf8_costs_only_its_line() {
    let mut terminal = Terminal::start("--lang impcore");
    terminal.prompts("-> ").enter("(val kept 21)");
    terminal.prompts("-> ").enter("(* kept");
    terminal.prompts("   ").enter(b"2) ; caf\xE9 (set kept 0)").shows("not UTF-8");
    terminal.prompts("   ").press(UP).enter("").shows("\n42\r\n");
    // The editor reads ahead by 1,024 bytes. What lies past them must not run by itself.
    let long_line = [&b"; \xFF"[..], &[b' '; 2000], b"(set kept 0)"].concat();
    terminal.prompts("-> ").enter(long_line).shows("not UTF-8");
    terminal.prompts("-> ").enter("(+ kept 1)").shows("\n22\r\n");
}

fn a_dumb_terminal_gets_plain_lines_and_ctrl_c() {
    for kind in ["dumb", "emacs"] {
        let mut terminal = Terminal::start_with("--lang impcore", |tiny| tiny.env("TERM", kind));
        terminal.shows("-> ").enter(b"(val kept\t21) ; caf\xE9").shows("\n21\r\n-> ");
        terminal.enter("(+ 1").shows("\n   ").wait_until_blocked().press(CTRL_C).shows("\n-> ");
        terminal.enter("(while (println 1) (while 1 0))").shows("\n1\r\n").press(CTRL_C);
        terminal.shows("Interrupted.\r\n-> ").enter("(* kept 2)").shows("\n42\r\n-> ");
        terminal.press(CTRL_D).shows("\r\n");
        assert_eq!(terminal.status(), Some(0));
        assert!(!terminal.seen().contains('\x1B'), "{:?}", terminal.seen());
    }
    let mut terminal = Terminal::start_with("", |tiny| tiny.env("TERM", "dumb"));
    terminal
        .shows("-> ")
        .enter("x = input ;\r21\rprint ( x + x ) ;")
        .shows("Input: ")
        .shows("42\r\n");
}

fn a_non_blocking_terminal_is_still_read() {
    let unblock = || {
        // SAFETY: `fcntl` takes no pointers here.
        unsafe { libc::fcntl(0, libc::F_SETFL, libc::O_NONBLOCK) };
        Ok(())
    };
    // SAFETY: `fcntl` may be called between `fork` and `exec`.
    let mut terminal = Terminal::start_with("-q", |tiny| unsafe { tiny.pre_exec(unblock) });
    terminal.prompts("").shows("\n").enter("(* 6 7)").shows("\n42\r\n");
}

fn redirected_output_holds_only_the_results() {
    let sandbox = Sandbox::empty();
    let results = File::create(sandbox.path("results")).unwrap();
    let mut terminal = Terminal::start_with("--lang impcore", |tiny| tiny.stdout(results));
    terminal.shows("This is Impcore").shows("-> ").enter("(* 6").shows("(* 6\r\n   ");
    terminal.enter("7)").shows("-> ").enter(":help").shows("Keys:").shows("-> ");
    terminal.enter("(check-assert (print 5))").shows("-> ").press(CTRL_D);
    assert_eq!(terminal.status(), Some(0));
    assert_eq!(sandbox.read("results"), "42\n5The only test passed.\n");
}

fn output_without_a_line_end_stays_on_the_screen() {
    let mut terminal = Terminal::start("-qq");
    terminal.prompts("").enter("(print (* 111 7))").shows("777\r\n");
    // A line that is already ended gets no second end.
    terminal.prompts("").enter("(println (* 111 8))").shows("888\r\n\x1B");

    let mut terminal = Terminal::start("");
    terminal.prompts("-> ").enter("x = input ;").shows("Input: ").enter("5").shows("5\r\n\x1B");
}

fn each_language_has_a_history_that_lasts() {
    for (variable, file) in [
        ("HOME", ".local/state/tinyc/impcore-history"),
        ("XDG_STATE_HOME", "tinyc/impcore-history"),
    ] {
        let home = Sandbox::empty();
        let start = |flags| Terminal::start_with(flags, |tiny| tiny.env(variable, home.path("")));
        // These sessions are killed, so they must save as they go.
        start("--lang impcore").prompts("-> ").enter("(* 6\r7)").shows("\n42\r\n");
        start("").prompts("-> ").enter("print 1 ;").shows("\n1\r\n");
        start("--lang impcore").prompts("-> ").press(UP).enter("").shows("\n42\r\n");
        assert!(home.read(file).contains("(* 6"));
    }
}

fn a_history_that_cannot_be_kept_is_no_error() {
    // Permissions would not stop a test that runs as root, but a file in a folder's place does.
    for obstacle in ["tinyc", "tinyc/impcore-history/file", "tinyc/impcore-history"] {
        let state = Sandbox::with(obstacle, b"\xFF\0\n");
        let mut terminal =
            Terminal::start_with("-q", |tiny| tiny.env("XDG_STATE_HOME", state.path("")));
        terminal.prompts("").enter("(* 6 7)").shows("\n42\r\n");
        terminal.prompts("").press(UP).enter("").shows("\n42\r\n");
        terminal.prompts("").press(CTRL_D);
        assert_eq!(terminal.status(), Some(0));
        assert!(!terminal.seen().contains("error"), "{:?}", terminal.seen());
    }
}
