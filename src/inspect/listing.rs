//! Views that are a series of lines.

use serde_json::Value;

/// A line of a view, with the line of the main file that it comes from.
pub struct Row {
    pub text: String,
    pub line: Option<usize>,
}

pub fn text(rows: impl Iterator<Item = Row>) -> String {
    rows.map(|row| row.text + "\n").collect()
}

/// A JSON object with one list, whose items each have a line.
pub fn json_list(key: &str, items: impl Iterator<Item = Value>) -> String {
    let items: Vec<_> = items.map(|item| format!("\n  {item}")).collect();
    format!("{{\"{key}\": [{}\n]}}\n", items.join(","))
}
