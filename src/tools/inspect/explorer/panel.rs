//! Panels: what one pane of the page shows, cut to a size that a browser handles with ease.
//!
//! The types at the top of `page.js`, `pane.js` and `tree.js` describe the JSON.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::gaps::Gaps;
use crate::tools::inspect::escape::plain;
use crate::tools::inspect::svg::Picture;

pub const MAX_ROWS: usize = 10_000;
const MAX_TEXT_BYTES: usize = 1 << 20;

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
    /// There are none if the stage was not asked for.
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
    Wrapped,
    /// The same, with an indentation that leaves two columns free.
    Prose,
    /// The rows have marks of their own, so two builds get none.
    Diffs,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Panel {
    note: Option<String>,
    picture: Option<String>,
    /// The page lays a tree out by itself, so that the reader can fold it.
    tree: Option<Vec<Value>>,
    sections: Vec<Value>,
    /// Many rows share a sentence, so a row holds only its index here.
    sentences: Vec<String>,
    gaps: Gaps,
    #[serde(skip)]
    rows: usize,
    #[serde(skip)]
    text_bytes: usize,
}

/// A section that has a heading can be folded away.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Heading {
    pub title: String,
    pub tally: String,
    pub about: Option<String>,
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
    pub fn new(title: &'static str, about: &'static str, panel: Option<Panel>) -> Stage {
        let panels = Vec::from_iter(panel);
        Stage { per_build: false, ..Stage::per_build(title, about, Look::Plain, panels) }
    }

    pub fn per_build(
        title: &'static str,
        about: &'static str,
        look: Look,
        panels: Vec<Panel>,
    ) -> Stage {
        let differences = if look == Look::Diffs { Vec::new() } else { differences(&panels) };
        Stage { id: id(title), title, about, look, per_build: true, panels, differences }
    }
}

pub fn id(title: &str) -> String {
    title.to_lowercase().replace(' ', "-")
}

fn differences(panels: &[Panel]) -> Vec<Vec<Vec<usize>>> {
    let texts = Vec::from_iter(panels.iter().map(Panel::texts));
    let mut table = vec![vec![Vec::new(); panels.len()]; panels.len()];
    for (a, b) in (0..panels.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        // A diff is slow for very different texts, so it gets only the rows that both have.
        let [(rows_a, shared_a), (rows_b, shared_b)] = [(a, b), (b, a)].map(|(own, other)| {
            let others = FxHashSet::from_iter(&texts[other]);
            let shared = texts[own].iter().enumerate().filter(|(_, text)| others.contains(text));
            shared.unzip::<_, _, Vec<_>, Vec<_>>()
        });
        let edits = capture_diff_slices(Algorithm::Myers, &shared_a, &shared_b);
        let equal = || edits.iter().filter(|edit| edit.tag() == DiffTag::Equal);
        let kept_a = FxHashSet::from_iter(equal().flat_map(|edit| &rows_a[edit.old_range()]));
        let kept_b = FxHashSet::from_iter(equal().flat_map(|edit| &rows_b[edit.new_range()]));
        table[a][b].extend((0..texts[a].len()).filter(|row| !kept_a.contains(row)));
        table[b][a].extend((0..texts[b].len()).filter(|row| !kept_b.contains(row)));
    }
    table
}

impl Panel {
    pub fn of_rows(rows: impl IntoIterator<Item = Row>) -> Panel {
        let mut panel = Panel::default();
        panel.section(None, rows);
        panel
    }

    pub fn of_note(note: impl Into<String>) -> Panel {
        Panel { note: Some(note.into()), ..Panel::default() }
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
        let had_room = self.has_room();
        let mut kept = Vec::new();
        for row in rows {
            if !self.has_room() {
                self.note = Some(format!("Only the first {} lines are shown.", self.rows));
                break;
            }
            kept.push(self.add(row));
        }
        if had_room {
            self.sections.push(json!({ "heading": heading, "rows": kept }));
        }
    }

    fn has_room(&self) -> bool {
        self.rows < MAX_ROWS && self.text_bytes < MAX_TEXT_BYTES
    }

    /// Records the row's size and its sentence, and returns its JSON.
    fn add(&mut self, Row { line, mut pieces, about }: Row) -> Value {
        self.rows += 1;
        for (text, _) in &mut pieces {
            if text.len() > MAX_TEXT_BYTES {
                text.replace_range(text.floor_char_boundary(MAX_TEXT_BYTES).., "…");
            }
            self.text_bytes += text.len();
        }
        let sentence = about.map(|sentence| {
            self.sentences.iter().position(|known| *known == sentence).unwrap_or_else(|| {
                self.sentences.push(sentence);
                self.sentences.len() - 1
            })
        });
        let pieces = pieces.iter().map(|piece| json!(piece));
        [json!(line), json!(sentence)].into_iter().chain(pieces).collect()
    }

    fn texts(&self) -> Vec<String> {
        let rows = self.sections.iter().filter_map(|section| section["rows"].as_array()).flatten();
        let text =
            |row: &Vec<Value>| row[2..].iter().filter_map(|piece| piece[0].as_str()).collect();
        rows.filter_map(Value::as_array).map(text).collect()
    }
}

impl Row {
    pub fn new(text: &str, style: Style, line: Option<usize>) -> Row {
        Row::of_pieces(vec![(plain(text), style)], line)
    }

    pub fn of_pieces(pieces: Vec<(String, Style)>, line: Option<usize>) -> Row {
        Row { line, pieces, about: None }
    }

    pub fn about(self, about: Option<String>) -> Row {
        Row { about, ..self }
    }
}
