//! A panel is what one pane of the page shows, cut to a size that a browser handles with ease.
//!
//! The types at the top of `page.js` describe the JSON.

use serde::Serialize;
use serde_json::{Value, json};

use crate::inspect::escape::shortened;
use crate::inspect::svg::Picture;

pub const MAX_ROWS: usize = 10_000;
pub const MAX_ROW_LENGTH: usize = 500;

/// A stage is one tab of the page.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Stage {
    id: String,
    title: &'static str,
    about: &'static str,
    /// If this is set there is a panel for each build, and otherwise just one.
    per_build: bool,
    panels: Vec<Panel>,
}

#[derive(Default, Serialize)]
pub struct Panel {
    note: Option<String>,
    picture: Option<String>,
    sections: Vec<Value>,
    #[serde(skip)]
    rows: usize,
}

pub struct Row {
    /// This is the line of the main file that it stands for.
    pub line: Option<usize>,
    pub pieces: Vec<(String, Style)>,
}

/// Each style is a class of `page.css`.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    #[serde(rename = "")]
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

impl Stage {
    pub fn new(title: &'static str, about: &'static str, panel: Panel) -> Stage {
        Stage { per_build: false, ..Stage::per_build(title, about, vec![panel]) }
    }

    pub fn per_build(title: &'static str, about: &'static str, panels: Vec<Panel>) -> Stage {
        Stage { id: title.to_lowercase().replace(' ', "-"), title, about, per_build: true, panels }
    }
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
    pub fn with_note(self, note: Option<String>) -> Panel {
        Panel { note: note.or(self.note), ..self }
    }

    /// Adds rows, which can be folded away if they have a title.
    pub fn section(&mut self, title: Option<&str>, rows: impl IntoIterator<Item = Row>) {
        let mut rows = rows.into_iter();
        let room = MAX_ROWS - self.rows;
        let kept: Vec<_> = rows.by_ref().take(room).map(Row::json).collect();
        if rows.next().is_some() {
            self.note = Some(format!("Only the first {MAX_ROWS} lines are shown."));
        }
        if room > 0 {
            self.rows += kept.len();
            self.sections.push(json!({ "title": title, "rows": kept }));
        }
    }
}

impl Row {
    pub fn new(text: &str, style: Style, line: Option<usize>) -> Row {
        Row { line, pieces: vec![(shortened(text, MAX_ROW_LENGTH), style)] }
    }

    fn json(self) -> Value {
        let pieces = self.pieces.into_iter().map(|piece| json!(piece));
        std::iter::once(json!(self.line)).chain(pieces).collect()
    }
}
