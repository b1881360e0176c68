//! `tinyc compare` shows the assembly of several builds side by side, and a table of their figures.

mod columns;
mod entry;
mod json;
mod loops;
mod table;
mod timing;

use rustc_hash::FxHashSet;

use super::assembly::Function;
use super::paint::{BOLD, DIM, paint};
use crate::base::diagnostic::Color;
use crate::base::source::{SourceFile, Sources};
use columns::Column;

pub use entry::{Entry, Run};
pub use json::json;
pub use loops::{loops_side_by_side, loops_table};
pub use table::table;
pub use timing::Timing;

/// Shows each function under its name, with a column for each build that has it. Builds that gave a
/// function the same code share a column.
pub fn side_by_side(entries: &[Entry], sources: &Sources, width: usize, color: Color) -> String {
    let builds: Vec<_> = entries.iter().map(Entry::by_name).collect();
    let mut seen = FxHashSet::default();
    let names = entries.iter().flat_map(|entry| &entry.functions).map(|function| &*function.name);
    let mut text = String::new();
    for name in names.filter(|&name| seen.insert(name)) {
        let mut versions: Vec<(&Function, &SourceFile, Vec<&str>)> = Vec::new();
        let mut absent = Vec::new();
        for (Entry { label, file, .. }, functions) in entries.iter().zip(&builds) {
            let Some(function) = functions.get(name) else {
                absent.push(&**label);
                continue;
            };
            match versions.iter_mut().find(|(other, ..)| other.has_same_code(function)) {
                Some((.., labels)) => labels.push(label),
                None => versions.push((function, &sources[*file], vec![label])),
            }
        }
        text += &paint(BOLD, name, color);
        if !absent.is_empty() {
            let remark = format!("  (inlined or dropped by {})", absent.join(", "));
            text += &paint(DIM, &remark, color);
        }
        let shown = versions.iter().map(|(function, file, labels)| {
            let title = format!("{} ({})", labels.join(", "), function.instruction_count());
            Column { title, code: &function.lines, file }
        });
        text += &format!("\n{}", columns::arrange(&shown.collect::<Vec<_>>(), width, color));
    }
    text
}
