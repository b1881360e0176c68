//! The figures of each build, and how they stand to those of the first.

use std::time::Duration;

use super::{Entry, Run};
use crate::base::diagnostic::Color;
use crate::inspect::escape::columns as width_of;
use crate::inspect::paint::Ink;

const GAP: &str = "   ";

/// A column of the table.
struct Figures {
    heading: &'static str,
    /// For each build, as a number and as it is shown.
    values: Vec<Option<(f64, String)>>,
}

pub fn table(entries: &[Entry], color: Color) -> String {
    let figures = |heading, value: fn(&Entry) -> Option<(f64, String)>| Figures {
        heading,
        values: entries.iter().map(value).collect(),
    };
    let columns = [
        figures("code bytes", |entry| count(entry.code_bytes)),
        figures("instructions", |entry| count(entry.instructions() as u64)),
        figures("run time", |entry| match entry.run {
            Some(Run::Measured { time, .. }) => Some((time.as_secs_f64(), shown_time(time))),
            _ => None,
        }),
    ];

    let labels = || std::iter::once("build").chain(entries.iter().map(|entry| &*entry.label));
    let width = labels().map(width_of).max().unwrap_or(0);
    let padded = |label: &str| label.to_owned() + &" ".repeat(width - width_of(label));
    let mut lines: Vec<_> = labels().map(padded).collect();
    for column in columns.iter().filter(|column| column.values.iter().any(Option::is_some)) {
        for (line, cell) in lines.iter_mut().zip(column.cells(color)) {
            line.extend([GAP, &cell]);
        }
    }
    lines[0] = Ink::Bold.paint(lines[0].trim_end(), color);
    for (line, entry) in lines[1..].iter_mut().zip(entries) {
        match &entry.run {
            Some(Run::Skipped(reason)) => *line = format!("{}{GAP}{reason}", line.trim_end()),
            Some(Run::Measured { status: status @ 1.., .. }) => {
                *line += &format!("{GAP}status {status}");
            }
            _ => {}
        }
    }
    lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

impl Figures {
    /// The heading and then each value with its ratio, all of one width. The least stands out.
    fn cells(&self, color: Color) -> Vec<String> {
        let numbers = || self.values.iter().flatten().map(|&(number, _)| number);
        let (first, least) = (numbers().next().unwrap_or(1.0), numbers().fold(f64::MAX, f64::min));
        let ratio = |number: f64| format!(" {:>5}", format!("{:.2}×", number / first));
        let width = self.values.iter().flatten().map(|(_, text)| text.len()).max().unwrap_or(0);
        let ratio_width = numbers().map(|number| width_of(&ratio(number))).max().unwrap_or(0) + 1;
        let width = width.max(self.heading.len().saturating_sub(ratio_width));
        let whole = width + ratio_width;
        let cells = self.values.iter().map(|value| {
            let Some((number, text)) = value else { return " ".repeat(whole) };
            let ink = if *number == least { Ink::Green } else { Ink::Plain };
            ink.paint(&format!("{text:>width$}"), color)
                + &Ink::Dim.paint(&format!("{:>ratio_width$}", ratio(*number)), color)
        });
        std::iter::once(format!("{:>whole$}", self.heading)).chain(cells).collect()
    }
}

fn count(number: u64) -> Option<(f64, String)> {
    Some((number as f64, number.to_string()))
}

fn shown_time(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1000.0)
}
