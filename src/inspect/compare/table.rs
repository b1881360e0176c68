//! This table gives the figures of each build, and their ratios to those of the first.

use unicode_width::UnicodeWidthStr;

use super::entry::{Entry, Run};
use crate::base::diagnostic::Color;
use crate::inspect::paint::{BOLD, DIM, GREEN, PLAIN, paint};

const GAP: &str = "   ";

/// A figure is a number together with the way it is shown. A build may lack one.
type Figure = Option<(f64, String)>;

pub fn table(entries: &[Entry], color: Color) -> String {
    let figures = |figure: fn(&Entry) -> Figure| Vec::from_iter(entries.iter().map(figure));
    let columns = [
        ("code bytes", figures(|entry| count(entry.code_bytes))),
        ("instructions", figures(|entry| count(entry.instructions() as u64))),
        ("run time", figures(run_time)),
    ];

    let labels = || std::iter::once("build").chain(entries.iter().map(|entry| &*entry.label));
    let width = labels().map(str::width).max().unwrap_or(0);
    let padded = |label: &str| label.to_owned() + &" ".repeat(width - label.width());
    let mut lines: Vec<_> = labels().map(padded).collect();
    for (heading, values) in columns.iter().filter(|(_, values)| values.iter().any(Option::is_some))
    {
        for (line, cell) in lines.iter_mut().zip(cells(heading, values, color)) {
            line.extend([GAP, &cell]);
        }
    }
    lines[0] = paint(BOLD, lines[0].trim_end(), color);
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

/// Returns the cells of one column, all of the same width: the heading, and then each value with
/// its ratio. The smallest value is green.
fn cells(heading: &str, values: &[Figure], color: Color) -> Vec<String> {
    let numbers = || values.iter().flatten().map(|&(number, _)| number);
    let first = numbers().next().unwrap_or(1.0);
    let least = numbers().fold(f64::MAX, f64::min);
    let ratio = |number: f64| format!(" {:>5}", format!("{:.2}×", number / first));
    let width = values.iter().flatten().map(|(_, text)| text.len()).max().unwrap_or(0);
    let ratio_width = numbers().map(|number| ratio(number).width()).max().unwrap_or(0) + 1;
    let width = width.max(heading.len().saturating_sub(ratio_width));
    let whole = width + ratio_width;
    let cells = values.iter().map(|value| {
        let Some((number, text)) = value else { return " ".repeat(whole) };
        let style = if *number == least { GREEN } else { PLAIN };
        paint(style, &format!("{text:>width$}"), color)
            + &paint(DIM, &format!("{:>ratio_width$}", ratio(*number)), color)
    });
    std::iter::once(format!("{:>whole$}", heading)).chain(cells).collect()
}

fn count(number: u64) -> Figure {
    Some((number as f64, number.to_string()))
}

fn run_time(entry: &Entry) -> Figure {
    let Some(Run::Measured { time, .. }) = entry.run else { return None };
    Some((time.as_secs_f64(), format!("{:.2} ms", time.as_secs_f64() * 1000.0)))
}
