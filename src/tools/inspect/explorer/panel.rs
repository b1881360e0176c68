//! Panels: what one pane of the page shows, cut to a size that a browser handles with ease.
//!
//! The types at the top of `page.js`, `pane.js` and `tree.js` describe the JSON.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Value, json};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::gaps::Gaps;
use crate::tools::inspect::escape::shortened;
use crate::tools::inspect::svg::Picture;

pub const MAX_ROWS: usize = 10_000;
pub const MAX_ROW_LENGTH: usize = 500;

/// One tab of the page.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Stage {
    id: String,
    title: &'static str,
    about: &'static str,
    look: Look,
    /// Whether there is a panel for each build, or just one.
    per_build: bool,
    panels: Vec<Panel>,
    /// `[a][b]` lists the rows of panel `a` that panel `b` lacks.
    differences: Vec<Vec<Vec<usize>>>,
}

/// Each look is a class of `page.css`.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Look {
    Plain,
    /// Each row has the colour of its source line.
    Code,
    /// Long rows are wrapped.
    Prose,
    /// The rows have marks of their own, so two builds get none.
    Diffs,
}

#[derive(Default, Serialize)]
pub struct Panel {
    note: Option<String>,
    picture: Option<String>,
    /// The page lays a tree out by itself, so that the reader can fold it.
    tree: Option<Vec<Value>>,
    sections: Vec<Value>,
    /// Many rows share a sentence, so a row holds only its index here.
    #[serde(serialize_with = "as_list")]
    sentences: IndexSet<String>,
    gaps: Gaps,
    #[serde(skip)]
    texts: Vec<String>,
}

/// A section that has a heading can be folded away.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Heading {
    pub title: String,
    pub tally: String,
    pub about: Option<&'static str>,
    pub is_open: bool,
}

pub struct Row {
    /// The line of the main file that it stands for.
    pub line: Option<usize>,
    pub pieces: Vec<(String, Style)>,
    /// What the row's instruction does.
    about: Option<String>,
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
        Stage { per_build: false, ..Stage::per_build(title, about, Look::Plain, vec![panel]) }
    }

    pub fn per_build(
        title: &'static str,
        about: &'static str,
        look: Look,
        panels: Vec<Panel>,
    ) -> Stage {
        let id = title.to_lowercase().replace(' ', "-");
        let differences = if look == Look::Diffs { Vec::new() } else { differences(&panels) };
        Stage { id, title, about, look, per_build: true, panels, differences }
    }
}

fn differences(panels: &[Panel]) -> Vec<Vec<Vec<usize>>> {
    let mut table = vec![vec![Vec::new(); panels.len()]; panels.len()];
    for (a, b) in (0..panels.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        for edit in capture_diff_slices(Algorithm::Myers, &panels[a].texts, &panels[b].texts) {
            if edit.tag() != DiffTag::Equal {
                table[a][b].extend(edit.old_range());
                table[b][a].extend(edit.new_range());
            }
        }
    }
    table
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

    pub fn of_tree(nodes: Vec<Value>) -> Panel {
        Panel { tree: Some(nodes), ..Panel::default() }
    }

    /// Puts a remark above the content.
    pub fn with_note(self, note: Option<String>) -> Panel {
        let notes: Vec<_> = note.into_iter().chain(self.note).collect();
        Panel { note: (!notes.is_empty()).then(|| notes.join(" ")), ..self }
    }

    pub fn with_gaps(self, gaps: Gaps) -> Panel {
        Panel { gaps, ..self }
    }

    pub fn section(&mut self, heading: Option<Heading>, rows: impl IntoIterator<Item = Row>) {
        let mut rows = rows.into_iter();
        let room = MAX_ROWS - self.texts.len();
        let kept: Vec<_> = rows.by_ref().take(room).map(|row| self.add(row)).collect();
        if rows.next().is_some() {
            self.note = Some(format!("Only the first {MAX_ROWS} lines are shown."));
        }
        if room > 0 {
            self.sections.push(json!({ "heading": heading, "rows": kept }));
        }
    }

    /// Records the row's text and its sentence, and returns its JSON.
    fn add(&mut self, Row { line, pieces, about }: Row) -> Value {
        self.texts.push(pieces.iter().map(|(text, _)| &**text).collect());
        let sentence = about.map(|sentence| self.sentences.insert_full(sentence).0);
        [json!(line), json!(sentence)]
            .into_iter()
            .chain(pieces.iter().map(|it| json!(it)))
            .collect()
    }
}

fn as_list<S: serde::Serializer>(set: &IndexSet<String>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(set)
}

impl Row {
    pub fn new(text: &str, style: Style, line: Option<usize>) -> Row {
        Row::of_pieces(vec![(shortened(text, MAX_ROW_LENGTH), style)], line)
    }

    pub fn of_pieces(pieces: Vec<(String, Style)>, line: Option<usize>) -> Row {
        Row { line, pieces, about: None }
    }

    pub fn about(self, about: Option<String>) -> Row {
        Row { about, ..self }
    }
}
