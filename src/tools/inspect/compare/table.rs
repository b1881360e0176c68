//! The summary table: each build's figures, and their ratios to those of the first.

use unicode_width::UnicodeWidthStr;

use super::entry::{Entry, Run};
use super::timing::{MAX_SPREAD_PERCENT, MIN_MILLISECONDS, Verdict};
use crate::base::diagnostic::Color;
use crate::tools::inspect::paint::{BOLD, DIM, GREEN, PLAIN, paint};

const GAP: &str = "   ";

/// A formatted number and its ratio, if it has one. `None` if the build lacks the figure.
type Figure = Option<(String, Option<f64>)>;

pub fn table(entries: &[Entry], color: Color) -> String {
    let counts = |count: fn(&Entry) -> u64| {
        let first = count(&entries[0]) as f64;
        let figure = |count: u64| (count.to_string(), (first > 0.0).then(|| count as f64 / first));
        Vec::from_iter(entries.iter().map(|entry| Some(figure(count(entry)))))
    };
    let columns = [
        ("code bytes", counts(|entry| entry.code_bytes)),
        ("instructions", counts(|entry| entry.instruction_count() as u64)),
        ("run time", entries.iter().map(|entry| run_time(entry, entries)).collect()),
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
        *line = [line.trim_end(), GAP, &remarks(entry, entries).join("; ")].concat();
    }
    let table: String = lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect();
    table + &legend(entries)
}

/// The cells of one column, all of the same width: the heading, and then each value with its ratio.
/// The value with the smallest ratio is green.
fn cells(heading: &str, values: &[Figure], color: Color) -> Vec<String> {
    let ratios = || values.iter().flatten().filter_map(|&(_, ratio)| ratio);
    let least = ratios().fold(f64::MAX, f64::min);
    let shown = |ratio: f64| format!("  {ratio:.2}×");
    let width = values.iter().flatten().map(|(text, _)| text.width()).max().unwrap_or(0);
    let ratio_width = ratios().map(|ratio| shown(ratio).width()).max().unwrap_or(0);
    let width = width.max(heading.len().saturating_sub(ratio_width));
    let whole = width + ratio_width;
    let cells = values.iter().map(|value| {
        let Some((text, ratio)) = value else { return " ".repeat(whole) };
        let style = if *ratio == Some(least) { GREEN } else { PLAIN };
        let ratio = ratio.map(shown).unwrap_or_default();
        paint(style, &format!("{text:>width$}"), color)
            + &paint(DIM, &format!("{ratio:>ratio_width$}"), color)
    });
    std::iter::once(format!("{:>whole$}", heading)).chain(cells).collect()
}

fn run_time(entry: &Entry, all: &[Entry]) -> Figure {
    let timing = entry.timing.as_ref()?;
    let spread = format!("±{:.0}%", timing.spread().ceil());
    Some((format!("{:.2} ms {spread:>4}", timing.median()), entry.verdict(all)?.ratio()))
}

/// The words at the end of a build's row.
fn remarks(entry: &Entry, all: &[Entry]) -> Vec<String> {
    let same = entry.same_code_as.map(|twin| format!("same code as {}", all[twin].label));
    let no_ratio = entry.verdict(all).and_then(Verdict::reason).map(String::from);
    let run = match &entry.run {
        Some(Run::Skipped(reason)) => Some(reason.clone()),
        Some(Run::Ran { status: status @ 1.. }) => Some(format!("status {status}")),
        _ => None,
    };
    let is_gone = entry.functions.is_empty().then(|| "inlined or unused".into());
    [is_gone, same, no_ratio, run].into_iter().flatten().collect()
}

/// What the times are, and what it would take to get a ratio where there is none.
fn legend(entries: &[Entry]) -> String {
    let Some(timing) = entries.iter().find_map(|entry| entry.timing.as_ref()) else {
        return String::new();
    };
    let has = |verdict| entries.iter().any(|entry| entry.verdict(entries) == Some(verdict));
    let runs = timing.times().len();
    let mut text =
        format!("\nA time is the median of {runs} runs, taken in turn, with their spread.\n");
    if has(Verdict::TooShort) {
        text += &format!(
            "A ratio needs both builds to run for {MIN_MILLISECONDS} ms; give the program more to do.\n"
        );
    }
    if has(Verdict::TooNoisy) {
        text += &format!(
            "A ratio needs both spreads within ±{MAX_SPREAD_PERCENT}%; try again on a quieter machine.\n"
        );
    }
    text
}
