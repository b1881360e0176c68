//! Gaps: why a line of the source has no code in a stage.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::ir::{self, Origins};
use super::panel::MAX_ROWS;
use crate::back::BuildInput;
use crate::middle::core_tree::Role;
use crate::tools::inspect::passes::{Mark, Trace};

/// The `word` stands beside the line, and the `sentence` is shown when it is pointed at.
#[derive(Clone, Serialize)]
pub struct Gap {
    word: &'static str,
    sentence: String,
}

/// The gap of each line that had code in the IR as it was built. The page itself explains the lines
/// that never had any.
pub type Gaps = BTreeMap<usize, Gap>;

pub fn after_passes(
    before: &[ir::Row],
    after: &[ir::Row],
    trace: &Trace,
    origins: &Origins,
) -> Gaps {
    let mut last_removers = FxHashMap::default();
    for step in &trace.steps {
        let removed = step.lines.iter().filter(|(mark, _)| *mark == Mark::Removed);
        let lines = removed.filter_map(|(_, text)| origins.line(&text[1..]));
        last_removers.extend(lines.map(|line| (line, step.pass.as_ref())));
    }
    let mut gaps = Gaps::new();
    for (line, row) in lost(before, after.iter().filter_map(|row| row.line)) {
        gaps.entry(line).or_insert_with(|| {
            if row.text.starts_with("define ") {
                return gone();
            }
            let mut sentence = String::from(
                "The optimizer found that this line needs no instructions of its own: its result is \
                 known, unused, or part of another line's.",
            );
            if let Some(Some(pass)) = last_removers.get(&line) {
                sentence += &format!(" {} removed some of them.", pass.name);
            }
            Gap { word: "optimized away", sentence }
        });
    }
    gaps
}

/// The headings of the functions that tinyc has inlined everywhere, so that LLVM never saw them.
pub fn absorbed(input: BuildInput) -> Gaps {
    let BuildInput::Core(core) = input else { return Gaps::new() };
    let functions = core.program.code.functions.values().filter(|it| it.role == Role::Absorbed);
    let own = functions.filter(|it| core.sources.file_of(it.span) == core.file);
    own.map(|function| (core.sources.line(function.span), gone())).collect()
}

fn gone() -> Gap {
    let sentence = "The function is gone: it was inlined into its callers, or nothing calls it. \
                    --keep-functions keeps it.";
    Gap { word: "inlined or unused", sentence: sentence.into() }
}

/// Adds to the `earlier` gaps those of the lines that have IR, but are not among `with_code`.
pub fn in_assembly(earlier: &Gaps, after: &[ir::Row], with_code: &[usize]) -> Gaps {
    let sentence = "This line has IR, but the code generator needed no instruction for it, or made \
                    it part of another line's, as an address or a jump to the next block may be.";
    let gap = Gap { word: "merged", sentence: sentence.into() };
    // The heading of a function has code only if the function needs a frame.
    let merged = lost(after, with_code.iter().copied())
        .filter(|(_, row)| !row.text.starts_with("define "))
        .map(|(line, _)| (line, gap.clone()));
    earlier.clone().into_iter().chain(merged).collect()
}

/// The rows whose lines are not `kept`, each with its line.
fn lost(
    rows: &[ir::Row],
    kept: impl Iterator<Item = usize>,
) -> impl Iterator<Item = (usize, &ir::Row)> {
    let kept: FxHashSet<_> = kept.collect();
    let with_lines = rows.iter().filter_map(|row| Some((row.line?, row)));
    with_lines.filter(move |(line, _)| *line <= MAX_ROWS && !kept.contains(line))
}
