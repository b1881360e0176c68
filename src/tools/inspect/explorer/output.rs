//! The panel with the output of a run.

use std::time::Duration;

use super::panel::{Panel, Row, Style};
use crate::base::runtime::STOPPED_BY_SIGNAL;
use crate::base::source::SourceFile;

pub const NEEDS_INPUT: &str =
    "The run needed more input. Give it some with --input='3 4', or in the live page's box.";

/// Of a longer output, so much of the start and of the end is shown. An error comes at the end.
const KEPT_LINES: usize = 2000;
const KEPT_BYTES: usize = 128 << 10;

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
    // A signal has made a program that ran too long write what it still held.
    let stopped = format!("Run-time error: {STOPPED_BY_SIGNAL}");
    let text = without_middle(text.split(&stopped).next().unwrap_or_default());
    let row = |text: &str| {
        let style = if text.contains("Run-time error") { Style::Error } else { Style::Plain };
        Row::new(text, style, line_named(text, file))
    };
    let note = match ending {
        Ending::Status(1..) if text.contains("reached the end of input") => NEEDS_INPUT.into(),
        Ending::Status(0) if text.is_empty() => "The program wrote nothing.".into(),
        Ending::Status(0) => return Panel::of_rows(text.lines().map(row)),
        Ending::Status(status) => format!("The program ended with the status {status}."),
        Ending::OutOfTime(limit) => {
            format!("The program was stopped after {} seconds.", limit.as_secs())
        }
        Ending::OutOfRoom => "The program was stopped, since it wrote too much for a page.".into(),
        Ending::NotRun(reason) => format!("Not run: {reason}."),
    };
    Panel::of_rows(text.lines().map(row)).with_note(Some(note))
}

fn without_middle(text: &str) -> String {
    let head = text.match_indices('\n').nth(KEPT_LINES - 1).map_or(text.len(), |(at, _)| at);
    let tail = text.rmatch_indices('\n').nth(KEPT_LINES).map_or(0, |(at, _)| at + 1);
    let head = text.floor_char_boundary(head.min(KEPT_BYTES));
    let tail = text.ceil_char_boundary(tail.max(text.len().saturating_sub(KEPT_BYTES)));
    match tail.checked_sub(head) {
        Some(left_out @ 2..) => {
            format!("{}\n[{left_out} bytes are left out]\n{}", &text[..head], &text[tail..])
        }
        _ => text.to_owned(),
    }
}

/// Finds the line in the place of a run-time error, which has the form `file:line:column`.
fn line_named(text: &str, file: &SourceFile) -> Option<usize> {
    let (_, place) = text.split_once(&format!(" {}:", file.name()))?;
    place.split(':').next()?.parse().ok()
}
