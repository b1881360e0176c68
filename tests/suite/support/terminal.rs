//! Running `tiny` on a pseudo-terminal, to type at it and to read its screen.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use super::{Sandbox, TINY};

/// The line editor turns on bracketed paste once it is ready for keys.
const READY: &str = "\x1b[?2004h";
/// This catches hangs. It is far too long to measure anything.
const PATIENCE: Duration = Duration::from_secs(120);

/// `tiny`, with a terminal of its own.
pub struct Terminal {
    tiny: Child,
    keyboard: File,
    screen: Receiver<u8>,
    /// All of the screen that has been read.
    seen: Vec<u8>,
    /// The home folder, so that no test touches the real one.
    _home: Sandbox,
}

impl Terminal {
    /// Starts `tiny` with `arguments`, on a terminal that allows line editing.
    pub fn start(arguments: &str) -> Terminal {
        Terminal::start_with(arguments, |command| command)
    }

    /// Like [`Terminal::start`], but `adjust` may first change the environment or a stream.
    pub fn start_with(
        arguments: &str,
        adjust: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Terminal {
        let (keyboard, device) = open_pseudo_terminal();
        let stream = || device.try_clone().unwrap();
        let home = Sandbox::empty();
        let mut command = Command::new(TINY);
        command.args(arguments.split_whitespace()).env("TERM", "xterm").env("NO_COLOR", "1");
        command.env("HOME", home.path("")).env_remove("XDG_STATE_HOME").current_dir(home.path(""));
        adjust(command.stdin(stream()).stdout(stream()).stderr(stream()));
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
        Terminal { tiny: command.spawn().unwrap(), keyboard, screen, seen: Vec::new(), _home: home }
    }

    /// Sends keys all at once, as a paste does.
    pub fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Terminal {
        self.keyboard.write_all(keys.as_ref()).unwrap();
        self
    }

    /// Sends a line and the Enter key.
    pub fn enter(&mut self, line: impl AsRef<[u8]>) -> &mut Terminal {
        self.press([line.as_ref(), b"\r"].concat())
    }

    /// Reads the screen up to the next `text`.
    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Terminal {
        let start = self.seen.len();
        while !self.seen[start..].ends_with(text.as_bytes()) {
            let Ok(byte) = self.screen.recv_timeout(PATIENCE) else {
                let since = String::from_utf8_lossy(&self.seen[start..]);
                panic!("expected {text:?} after {since:?}");
            };
            self.seen.push(byte);
        }
        self
    }

    /// Reads the screen until the line editor shows `prompt`.
    #[track_caller]
    pub fn prompts(&mut self, prompt: &str) -> &mut Terminal {
        self.shows(READY).shows(prompt)
    }

    /// All of the screen that has been read, with its control codes.
    pub fn seen(&self) -> String {
        String::from_utf8_lossy(&self.seen).into_owned()
    }

    /// Waits until `tiny` is blocked on its input, since a signal interrupts only a read that has
    /// begun.
    pub fn wait_until_blocked(&mut self) -> &mut Terminal {
        while self.process_field("State:") == "R" {
            std::thread::yield_now();
        }
        self
    }

    /// The most memory that `tiny` has held.
    pub fn peak_kilobytes(&self) -> i64 {
        self.process_field("VmHWM:").parse().unwrap()
    }

    fn process_field(&self, name: &str) -> String {
        let fields = std::fs::read_to_string(format!("/proc/{}/status", self.tiny.id())).unwrap();
        fields.split_whitespace().skip_while(|&word| word != name).nth(1).unwrap().to_owned()
    }

    /// Waits for `tiny` to end, and gives its exit status.
    pub fn status(&mut self) -> Option<i32> {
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
