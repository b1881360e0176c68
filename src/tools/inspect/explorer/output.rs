//! The panel with the output of a run.

use std::time::Duration;

use super::panel::{Panel, Row, Style};
use crate::base::source::SourceFile;

pub const NEEDS_INPUT: &str =
    "The run needed more input. Give it some with --input, as in tinyc explore --input='3 4'.";

/// One run of a build.
pub struct Execution {
    /// Standard output and standard error together, as a terminal would show them.
    pub written: Vec<u8>,
    pub ending: Ending,
}

pub enum Ending {
    Status(i32),
    /// Killed after this time.
    OutOfTime(Duration),
    /// Killed for writing more than a page can show.
    OutOfRoom,
    /// Not started, for this reason.
    NotRun(String),
}

pub fn panel(Execution { written, ending }: &Execution, file: &SourceFile) -> Panel {
    let text = String::from_utf8_lossy(written);
    let row = |text: &str| {
        let style = if text.starts_with("Run-time error") { Style::Error } else { Style::Plain };
        Row::new(text, style, line_named(text, file))
    };
    let note = match ending {
        Ending::Status(1..) if text.contains("reached the end of input") => NEEDS_INPUT.into(),
        Ending::Status(0) if text.is_empty() => "The program wrote nothing.".into(),
        Ending::Status(0) => return Panel::of_rows(text.lines().map(row)),
        Ending::Status(status) => format!("The program ended with the status {status}."),
        Ending::OutOfTime(limit) => format!(
            "The program was stopped after {} seconds, so the last of what it wrote may be missing.",
            limit.as_secs()
        ),
        Ending::OutOfRoom => "The program was stopped, since it wrote too much for a page.".into(),
        Ending::NotRun(reason) => format!("Not run: {reason}."),
    };
    Panel::of_rows(text.lines().map(row)).with_note(Some(note))
}

/// Finds the line in the place of a run-time error, which has the form `file:line:column`.
fn line_named(text: &str, file: &SourceFile) -> Option<usize> {
    let (_, place) = text.split_once(&format!(" {}:", file.name()))?;
    place.split(':').next()?.parse().ok()
}
