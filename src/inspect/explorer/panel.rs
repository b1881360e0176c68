//! What one pane of the page shows, cut to a size that a browser handles with ease.
//!
//! The types at the top of `page.js` describe the JSON.

use serde_json::{Value, json};

use crate::inspect::escape::shortened;
use crate::inspect::svg::Picture;

pub const MAX_ROWS: usize = 10_000;
pub const MAX_ROW_LENGTH: usize = 500;

#[derive(Default)]
pub struct Panel {
    note: Option<String>,
    picture: Option<String>,
    sections: Vec<Value>,
    rows: usize,
}

pub struct Row {
    /// The line of the main file that it stands for.
    pub line: Option<usize>,
    pub pieces: Vec<(String, Style)>,
}

/// The classes of `page.css`.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    Heading,
    Comment,
    Keyword,
    Number,
    Added,
    Removed,
    Error,
    Warning,
}

impl Panel {
    pub fn of_rows(rows: impl IntoIterator<Item = Row>) -> Panel {
        let mut panel = Panel::default();
        panel.section(None, rows);
        panel
    }

    pub fn of_picture(picture: &Picture) -> Panel {
        Panel { picture: Some(picture.element()), ..Panel::default() }
    }

    /// Puts a remark above the content.
    pub fn noting(self, note: Option<String>) -> Panel {
        Panel { note: note.or(self.note), ..self }
    }

    /// Adds rows, which can be folded away if they have a title.
    pub fn section(&mut self, title: Option<&str>, rows: impl IntoIterator<Item = Row>) {
        let (mut rows, room) = (rows.into_iter(), MAX_ROWS - self.rows);
        let kept: Vec<_> = rows.by_ref().take(room).map(Row::json).collect();
        if rows.next().is_some() {
            self.note = Some(format!("Only the first {MAX_ROWS} lines are shown."));
        }
        if room > 0 {
            self.rows += kept.len();
            self.sections.push(json!({ "title": title, "rows": kept }));
        }
    }

    pub fn json(self) -> Value {
        json!({ "note": self.note, "picture": self.picture, "sections": self.sections })
    }
}

impl Row {
    pub fn new(text: &str, style: Style, line: Option<usize>) -> Row {
        Row { line, pieces: vec![(shortened(text, MAX_ROW_LENGTH), style)] }
    }

    fn json(self) -> Value {
        let pieces = self.pieces.into_iter().map(|(text, style)| json!([text, style.class()]));
        std::iter::once(json!(self.line)).chain(pieces).collect()
    }
}

impl Style {
    fn class(self) -> &'static str {
        match self {
            Style::Plain => "",
            Style::Heading => "heading",
            Style::Comment => "comment",
            Style::Keyword => "keyword",
            Style::Number => "number",
            Style::Added => "added",
            Style::Removed => "removed",
            Style::Error => "error",
            Style::Warning => "warning",
        }
    }
}
