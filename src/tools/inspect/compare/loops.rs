//! `compare --estimate`: each loop's code and cycles, build by build.

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::Entry;
use super::columns::{self, Column};
use crate::base::diagnostic::Color;
use crate::base::source::Sources;
use crate::tools::inspect::estimate::Estimate;
use crate::tools::inspect::paint::{BOLD, DIM, paint};

pub fn loops_side_by_side(
    entries: &[Entry],
    sources: &Sources,
    width: usize,
    color: Color,
) -> String {
    let mut text = String::new();
    for (title, builds) in by_loop(entries) {
        let shown = Vec::from_iter(builds.iter().map(|(Entry { label, file, .. }, estimate)| {
            Column { title: label.clone(), code: &estimate.code, file: &sources[*file] }
        }));
        text.extend([&paint(BOLD, &title, color), "\n", &columns::arrange(&shown, width, color)]);
    }
    text
}

pub fn loops_table(entries: &[Entry], color: Color) -> String {
    let loops = by_loop(entries);
    if loops.is_empty() {
        return "\nNo build has a loop to estimate.\n".into();
    }
    let labels = entries.iter().map(|entry| entry.label.width() + "  ".len());
    let width = labels.chain(loops.keys().map(|title| title.width())).max().unwrap_or(0);
    let row = |label: &str, cycles: &str, at_once: &str, comment: &str| {
        let padding = " ".repeat(width - label.width());
        format!("{label}{padding}   {cycles:>6}   {at_once:>7}   {comment}").trim_end().to_owned()
    };
    let mut text = String::new();
    for (title, builds) in &loops {
        let heading = row(title, "cycles", "at once", "limited by");
        text += &format!("\n{}\n", paint(BOLD, &heading, color));
        for (entry, it) in builds {
            let at_once = it.iterations_per_pass.map_or("?".into(), |count| count.to_string());
            text += &row(&format!("  {}", entry.label), &it.figure(), &at_once, &it.comment());
            text += "\n";
        }
    }
    let legend = "Cycles are for one iteration of the source's loop, if no cache misses and no branch is mispredicted.";
    format!("{text}\n{}\n", paint(DIM, legend, color))
}

/// The builds that have each loop, by the loop's title.
fn by_loop(entries: &[Entry]) -> IndexMap<String, Vec<(&Entry, &Estimate)>> {
    let mut loops: IndexMap<_, Vec<_>> = IndexMap::new();
    for entry in entries {
        for estimate in entry.loops.iter().flatten() {
            loops.entry(estimate.title()).or_default().push((entry, estimate));
        }
    }
    loops
}
