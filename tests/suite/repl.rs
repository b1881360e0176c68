//! The read-eval-print loop, driven through a pseudo-terminal as a person would drive it.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::harness::{Test, tests};
use crate::support::TINY;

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
    ]
}

const CTRL_A: &str = "\x01";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
/// The line editor turns on bracketed paste once it is ready for keys.
const READY: &str = "\x1b[?2004h";
/// This catches hangs. It is far too long to measure anything.
const PATIENCE: Duration = Duration::from_secs(120);

fn definitions_last_and_tests_run_at_the_end() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").enter("(check-expect (double 2) 4)");
    terminal.prompts("-> ").enter("(define double (n) (+ n n))").shows("\ndouble\r\n");
    terminal.prompts("-> ").enter("(double 21)").shows("\n42\r\n");
    terminal.prompts("-> ").press(CTRL_D).shows("The only test passed.");
    assert_eq!(terminal.status(), Some(0));
}

fn an_entry_goes_on_until_its_brackets_close() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").enter("(* 6 ; this ) closes nothing");
    terminal.prompts("   ").enter("[+ 3");
    terminal.prompts("   ").enter("4])").shows("\n42\r\n");
}

fn lines_that_arrive_together_are_all_run() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").press("(val x 6)\r(* x\r7)\r").shows("\n6\r\n").shows("\n42\r\n");
}

fn an_earlier_line_can_be_recalled_and_edited() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").enter("(+ 3 4)").shows("\n7\r\n");
    terminal.prompts("-> ").press(UP).press(")").press(CTRL_A).enter("(* 6 ").shows("\n42\r\n");
}

fn errors_do_not_end_the_loop() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").enter("(/ 1 0)").shows("Run-time error: division by zero");
    terminal.prompts("-> ").enter("(if 1 2)").shows("<prompt>:1:");
    terminal.prompts("-> ").enter("quit").shows("press Ctrl-D");
    terminal.prompts("-> ").enter("(* 6 7)").shows("\n42\r\n");
    terminal.prompts("-> ").press(CTRL_D);
    assert_eq!(terminal.status(), Some(0));
}

fn ctrl_c_stops_a_loop_or_a_recursion_and_keeps_its_effects() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").enter("(val x 0) (define f (n) (if n (+ (f (- n 1)) (f (- n 1))) 0))");
    for (value, endless) in [(41, "(while 1 0)"), (42, "(f 99)")] {
        let echo = format!("\n{value}\r\n");
        terminal.prompts("-> ").enter(&format!("(begin (println (set x {value})) {endless})"));
        terminal.shows(&echo).press(CTRL_C).shows("Interrupted.");
        terminal.prompts("-> ").enter("x").shows(&echo);
    }
}

fn ctrl_c_drops_an_unfinished_entry() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").enter("(+ 1");
    terminal.prompts("   ").press(CTRL_C);
    terminal.prompts("-> ").enter("(* 6 7)").shows("\n42\r\n");
}

fn memory_does_not_grow_with_the_number_of_calls() {
    let mut terminal = Terminal::start(&["--lang", "impcore"]);
    terminal.prompts("-> ").enter("(define f (n) (if n (+ (f (- n 1)) (f (- n 1))) 1))");
    terminal.prompts("-> ").enter("(f 4)").shows("\n16\r\n");
    let before = terminal.peak_kilobytes();
    terminal.prompts("-> ").enter("(f 19)").shows("\n524288\r\n");
    let growth = terminal.peak_kilobytes() - before;
    assert!(growth < 512, "a million calls took {growth} kB");
}

fn the_calculator_keeps_its_variables_and_asks_for_input() {
    let mut terminal = Terminal::start(&[]);
    terminal.prompts("-> ").enter("x = ( 4 +");
    terminal.prompts("   ").enter("input ) ;").shows("Input: ").enter("38");
    terminal.prompts("-> ").enter("print y ;").shows("`y`");
    terminal.prompts("-> ").enter("x = input ;").shows("Input: ").wait_until_blocked();
    terminal.press(CTRL_C).shows("Interrupted.");
    terminal.prompts("-> ").enter("print x ;").shows("\n42\r\n");
    terminal.prompts("-> ").press(CTRL_D);
    assert_eq!(terminal.status(), Some(0));
}

/// `tiny`, with a terminal of its own.
struct Terminal {
    tiny: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    fn start(arguments: &[&str]) -> Terminal {
        let (keyboard, device) = open_pseudo_terminal();
        let stream = || device.try_clone().unwrap();
        let mut command = Command::new(TINY);
        command.args(arguments).env("TERM", "xterm").env("NO_COLOR", "1");
        command.stdin(stream()).stdout(stream()).stderr(stream());
        // SAFETY: both calls are safe between `fork` and `exec`. They make the terminal the
        // controlling one, without which Ctrl-C sends no signal.
        unsafe {
            command.pre_exec(|| match (libc::setsid(), libc::ioctl(0, libc::TIOCSCTTY, 0)) {
                (-1, _) | (_, -1) => Err(std::io::Error::last_os_error()),
                _ => Ok(()),
            });
        }
        let (sender, screen) = mpsc::channel();
        let output = std::io::BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || {
            output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        Terminal { tiny: command.spawn().unwrap(), keyboard, screen }
    }

    fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn enter(&mut self, line: &str) -> &mut Terminal {
        self.press(line).press("\r")
    }

    /// Reads the screen up to the next `text`.
    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Terminal {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            let Ok(byte) = self.screen.recv_timeout(PATIENCE) else {
                panic!("expected {text:?} after {:?}", String::from_utf8_lossy(&seen));
            };
            seen.push(byte);
        }
        self
    }

    #[track_caller]
    fn prompts(&mut self, prompt: &str) -> &mut Terminal {
        self.shows(READY).shows(prompt)
    }

    /// Waits until `tiny` is blocked on its input, since a signal interrupts only a read that has
    /// begun.
    fn wait_until_blocked(&self) {
        while self.process_field("State:") == "R" {
            std::thread::yield_now();
        }
    }

    fn peak_kilobytes(&self) -> i64 {
        self.process_field("VmHWM:").parse().unwrap()
    }

    fn process_field(&self, name: &str) -> String {
        let fields = std::fs::read_to_string(format!("/proc/{}/status", self.tiny.id())).unwrap();
        fields.split_whitespace().skip_while(|&word| word != name).nth(1).unwrap().to_owned()
    }

    fn status(&mut self) -> Option<i32> {
        self.tiny.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.tiny.kill().and_then(|()| self.tiny.wait());
    }
}

/// Opens a pseudo-terminal. The test types and reads at the first end, and `tiny` gets the second.
fn open_pseudo_terminal() -> (File, OwnedFd) {
    let (mut ours, mut theirs) = (0, 0);
    let size = libc::winsize { ws_row: 24, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the pointers are valid or null, and on success nothing else owns the descriptors.
    let ends = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null(), &size), 0);
        (File::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs))
    };
    // Unlike the originals, the copies are not inherited by the programs of other tests.
    (ends.0.try_clone().unwrap(), ends.1.try_clone().unwrap())
}
