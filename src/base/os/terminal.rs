//! The terminal that a person types at, and what has been left on its screen.

use std::io::{self, IsTerminal, Write};

use super::streams::{self, Stderr, Stdout};

/// The keys that end the input when no line editor is reading it.
pub const END_KEYS: &str = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };

/// Values of `TERM` for terminals that cannot move the cursor as a line editor needs.
const DUMB_TERMINALS: [&str; 3] = ["dumb", "emacs", "cons25"];

/// Whether a line editor can work. It draws on standard output, with codes that move the cursor.
pub fn allows_editing() -> bool {
    let kind = std::env::var("TERM").unwrap_or_default().to_ascii_lowercase();
    io::stdout().is_terminal() && !DUMB_TERMINALS.contains(&kind.as_str())
}

/// Writes text that is meant for the person, and so must stay out of redirected output.
pub fn show(text: &str) {
    let screen: &mut dyn Write = if io::stdout().is_terminal() { &mut Stdout } else { &mut Stderr };
    let _ = screen.write_all(text.as_bytes());
}

/// Moves to a new line, unless the cursor is at the start of one.
pub fn start_line() {
    if streams::is_line_open() {
        show("\n");
    }
}

/// Drops what has been typed or pasted, and not yet read. A Windows console hands over characters
/// and not bytes, so there no read fails half way through a paste.
pub fn discard_input() {
    #[cfg(unix)]
    let _ = rustix::termios::tcflush(io::stdin(), rustix::termios::QueueSelector::IFlush);
}
