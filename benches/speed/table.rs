//! Results as Markdown.

use std::fmt;

pub struct Table {
    title: &'static str,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &'static str, headings: &[&str]) -> Table {
        let rule =
            headings.iter().enumerate().map(|(index, _)| if index == 0 { "---" } else { "--:" });
        let rows = vec![
            headings.iter().map(|&text| text.into()).collect(),
            rule.map(Into::into).collect(),
        ];
        Table { title, rows }
    }

    pub fn row(&mut self, name: impl Into<String>, cells: impl IntoIterator<Item = String>) {
        self.rows.push(std::iter::once(name.into()).chain(cells).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "### {}\n", self.title)?;
        self.rows.iter().try_for_each(|row| writeln!(f, "| {} |", row.join(" | ")))
    }
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..0.1 => format!("{:.1} ms", seconds * 1000.0),
        ..1.0 => format!("{:.0} ms", seconds * 1000.0),
        _ => format!("{seconds:.2} s"),
    }
}

/// A peer's time, and how many times ours that is.
pub fn against(theirs: f64, ours: f64) -> String {
    format!("{} ({})", time(theirs), times(theirs / ours))
}

pub fn times(ratio: f64) -> String {
    format!("{ratio:.*}×", if ratio < 3.0 { 2 } else { 1 })
}

pub fn share(ratio: f64) -> String {
    format!("{ratio:.2}")
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

/// With commas between the thousands.
pub fn count(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}
