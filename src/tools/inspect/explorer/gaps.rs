//! Gaps: why a line of the source has no code in a stage.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::panel::{MAX_ROWS, Row};
use crate::tools::inspect::passes::Trace;

/// These passes remove what nothing needs. Others work a line's value into other instructions.
const DELETING_PASSES: [&str; 6] =
    ["GlobalOpt", "GlobalDCE", "DSE", "DCE", "LoopDeletion", "DeadArgument"];

/// The `word` stands beside the line, and the `sentence` is shown when it is pointed at.
#[derive(Clone, Serialize, Deserialize)]
pub struct Gap {
    word: String,
    sentence: String,
    /// The section of the panel that shows it happen.
    section: Option<usize>,
}

/// The gap of each line that had code in the IR as it was built. The page itself explains the lines
/// that never had any.
pub type Gaps = BTreeMap<usize, Gap>;

impl Gap {
    fn new(word: &str, sentence: &str) -> Gap {
        Gap { word: word.into(), sentence: sentence.into(), section: None }
    }
}

/// Only the passes can tell a dead line from one whose value lives on, so this says neither.
pub fn after_passes(before: &[Row], after: &[Row]) -> Gaps {
    let sentence = "This line has no instructions of its own any more. Its value may live on in a \
                    register or in another line's instruction, or nothing needed it.";
    lost(before, after, &Gap::new("no code of its own", sentence))
}

pub fn by_pass(trace: &Trace) -> Gaps {
    const FOLDED: &str =
        "took this line's last instructions. What the program needs of it is done without them.";
    // A deleted loop leaves its first test behind for a later pass, which does not deserve the credit.
    let deletions =
        trace.steps.iter().enumerate().filter(|(_, step)| step.title().contains("LoopDeletion"));
    let deleted = FxHashMap::from_iter(deletions.flat_map(|(index, step)| {
        let removed = step.lines.iter().filter(|line| line.sign() == '-');
        removed.filter_map(move |line| Some((line.origin?, index)))
    }));
    let gaps = trace.removers.iter().filter_map(|(&line, last)| {
        let section = *deleted.get(&line).unwrap_or(last);
        let name = &trace.steps[section].pass.as_ref()?.name;
        let is_deleting = |name: &&str| DELETING_PASSES.iter().any(|it| name.contains(it));
        let (name, verb, reason) = match name.split([' ', ',']).find(is_deleting) {
            Some(name) => (name, "removed", "found that nothing needs this line's instructions."),
            None => (&**name, "folded", FOLDED),
        };
        let word = format!("{verb} by {}", name.replace("Pass", ""));
        Some((line, Gap { word, sentence: format!("{name} {reason}"), section: Some(section) }))
    });
    gaps.collect()
}

pub fn gone_function() -> Gap {
    let sentence = "The function is gone: it was inlined into its callers, or nothing calls it. \
                    --keep-functions keeps it.";
    Gap::new("inlined or unused", sentence)
}

pub fn in_assembly(ir: &[Row], assembly: &[Row]) -> Gaps {
    let sentence = "This line has IR, but the code generator needed no instruction for it, or made \
                    it part of another line's, as an address or a jump to the next block may be.";
    lost(ir, assembly, &Gap::new("merged", sentence))
}

/// Gives the `gap` to each line that has an instruction `before`, and none `after`.
fn lost(before: &[Row], after: &[Row], gap: &Gap) -> Gaps {
    let kept = FxHashSet::from_iter(after.iter().filter_map(|row| row.line));
    let lines = before.iter().filter_map(|row| row.line).filter(|&line| line <= MAX_ROWS);
    lines.filter(|line| !kept.contains(line)).map(|line| (line, gap.clone())).collect()
}
