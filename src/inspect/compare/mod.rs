//! Several builds of one program: their assembly side by side, and a table of their figures.

mod columns;
mod table;

use std::time::Duration;

use object::{Object, ObjectSection, SectionKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::CheckedProgram;
use super::assembly::{Assembly, Function, Line};
use super::escape::plain;
use super::locate::Locator;
use super::paint::Ink;
use crate::back::Build;
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;
use columns::{Cell, Column};

pub use table::table;

/// One build.
pub struct Entry {
    label: String,
    /// Of the program alone, without the runtime.
    code_bytes: u64,
    functions: Vec<Function>,
    /// `None` if no run was asked for.
    pub run: Option<Run>,
}

pub enum Run {
    Measured {
        time: Duration,
        status: i32,
    },
    /// With the reason.
    Skipped(String),
}

impl Entry {
    pub fn new(label: &str, build: &Build) -> Result<Entry, Failure> {
        let object = build.object()?;
        let object = object::File::parse(&*object).expect("LLVM writes valid objects");
        let code = object.sections().filter(|section| section.kind() == SectionKind::Text);
        Ok(Entry {
            label: plain(label),
            code_bytes: code.map(|section| section.size()).sum(),
            functions: Assembly::new(build)?.functions(),
            run: None,
        })
    }

    fn by_name(&self) -> FxHashMap<&str, &Function> {
        self.functions.iter().map(|function| (&*function.name, function)).collect()
    }

    fn instructions(&self) -> usize {
        self.functions.iter().map(Function::instructions).sum()
    }
}

/// Each function under its name, with a column for each build that has it. Builds that gave a
/// function the same code share a column.
pub fn side_by_side(
    entries: &[Entry],
    subject: CheckedProgram,
    width: usize,
    color: Color,
) -> String {
    let locator = &Locator::new(&subject.sources[subject.file]);
    let builds: Vec<_> = entries.iter().map(Entry::by_name).collect();
    let mut seen = FxHashSet::default();
    let names = entries.iter().flat_map(|entry| &entry.functions).map(|function| &*function.name);
    let mut text = String::new();
    for name in names.filter(|&name| seen.insert(name)) {
        let (mut versions, mut absent) = (Vec::<(&Function, Vec<&str>)>::new(), Vec::new());
        for (Entry { label, .. }, functions) in entries.iter().zip(&builds) {
            let Some(function) = functions.get(name) else {
                absent.push(&**label);
                continue;
            };
            match versions.iter_mut().find(|(other, _)| other.has_same_code(function)) {
                Some((_, labels)) => labels.push(label),
                None => versions.push((function, vec![label])),
            }
        }
        text += &Ink::Bold.paint(name, color);
        if !absent.is_empty() {
            let remark = format!("  (inlined or dropped by {})", absent.join(", "));
            text += &Ink::Dim.paint(&remark, color);
        }
        let shown = versions.iter().map(|(function, labels)| column(function, labels, locator));
        text += &format!("\n{}", columns::arrange(&shown.collect::<Vec<_>>(), width, color));
    }
    text
}

fn column(function: &Function, labels: &[&str], locator: &Locator) -> Column {
    let mut shown = None;
    let cells = function.lines.iter().map(|line| match line {
        Line::Label(label) => Cell::Label(label.clone()),
        Line::Instruction { text, origin } => {
            let line = origin.and_then(|origin| locator.line(origin));
            let line = line.filter(|&line| shown.replace(line) != Some(line));
            Cell::Instruction { line, text: text.clone() }
        }
    });
    let title = format!("{} ({})", labels.join(", "), function.instructions());
    Column { title, cells: cells.collect() }
}
