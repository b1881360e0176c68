//! `--emit=passes` and `machine-passes`: what each pass changed, as diffs. tinyc's own passes come
//! first, with diffs of the core tree.

use anstyle::Style;
use serde::{Deserialize, Serialize};
use serde_json::json;
use similar::{ChangeTag, TextDiff};

use super::format::Format;
use super::json_list;
use super::paint::{BOLD, CYAN, GREEN, PLAIN, RED, paint};
use crate::back::llvm::{Budget, Pass, Unit};
use crate::back::{Build, BuildInput};
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;
use crate::middle::passes::Log;

/// Tracing stops after printing this much IR. That takes about two seconds, and is enough for a
/// program of a few pages.
const BUDGET_BYTES: usize = 128 << 20;
const CORE_TREE: &str = "the core tree";
const CONTEXT_LINES: usize = 2;
/// All the machine IR that is printed is also shown, so there is less room for it.
const MACHINE_BUDGET_BYTES: usize = 16 << 20;

/// The steps lead from the IR as it was built to the IR that `--emit=llvm-ir` gives. Those of a
/// program that was split do so for each partition in turn.
#[derive(Default, Serialize, Deserialize)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// This many partitions of a large program were not traced.
    omitted_partitions: usize,
    /// Whether the steps stop short of the end of a partition.
    is_cut: bool,
    /// Notes on how the build departs from LLVM's own pipeline.
    departures: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Step {
    /// `None` for a step that sums up the rest of a trace that grew too long.
    pub pass: Option<Pass>,
    /// A unified diff, without the file names.
    pub lines: Vec<(Mark, String)>,
}

/// The kind of a line of a diff. The line's text starts with the usual sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mark {
    Hunk,
    Kept,
    Removed,
    Added,
}

pub fn render(build: &Build, format: Format, color: Color) -> Result<Vec<u8>, Failure> {
    let is_json = format.is_json("passes are diffs")?;
    Ok(Trace::new(build)?.render(is_json, color))
}

pub fn render_machine(build: &Build, format: Format, color: Color) -> Result<Vec<u8>, Failure> {
    let is_json = format.is_json("passes are diffs")?;
    Ok(Trace::of_machine(build)?.render(is_json, color))
}

impl Trace {
    pub fn new(build: &Build) -> Result<Trace, Failure> {
        let mut trace =
            Trace::of_partitions(build, Budget(BUDGET_BYTES), |unit, budget, trace| {
                Ok(unit.trace(budget, |pass, old, new| {
                    trace.steps.push(Step { pass, lines: diff(old, new, CONTEXT_LINES) });
                })?)
            })?;
        if let BuildInput::Core(core) = build.input {
            trace.steps.splice(..0, own_steps(&core.log));
        }
        Ok(trace)
    }

    /// Machine IR has no view of its own, so each of these steps shows its whole function.
    fn of_machine(build: &Build) -> Result<Trace, Failure> {
        Trace::of_partitions(build, Budget(MACHINE_BUDGET_BYTES), |unit, budget, trace| {
            unit.trace_machine(budget, |pass, old, new| {
                trace.steps.push(Step { pass, lines: diff(old, new, new.len()) });
            })?;
            trace.is_cut = budget.is_spent();
            Ok(())
        })
    }

    fn of_partitions(
        build: &Build,
        mut budget: Budget,
        follow: impl Fn(Unit, &mut Budget, &mut Trace) -> Result<(), Failure>,
    ) -> Result<Trace, Failure> {
        build.guarded(|| {
            let mut trace = Trace { departures: build.input.notes(), ..Trace::default() };
            let outcomes = build.unoptimized(|unit| {
                if budget.is_spent() {
                    trace.omitted_partitions += 1;
                    return Ok(());
                }
                follow(unit, &mut budget, &mut trace)
            });
            outcomes.into_iter().collect::<Result<(), _>>()?;
            Ok(trace)
        })
    }

    /// What a reader should know besides the steps.
    pub fn note(&self) -> Option<String> {
        let extent = match self.omitted_partitions {
            _ if self.is_cut => Some("The program is large: the rest is left out.".into()),
            0 if self.steps.is_empty() => {
                Some("No pass changed the IR. Try -O2, or --passes=mem2reg.".into())
            }
            0 => None,
            partitions => {
                Some(format!("The program is large: {partitions} more partitions are left out."))
            }
        };
        self.departures.iter().cloned().chain(extent).reduce(|one, other| format!("{one} {other}"))
    }

    fn render(&self, is_json: bool, color: Color) -> Vec<u8> {
        if is_json { self.json() } else { self.text(color) }.into_bytes()
    }

    fn text(&self, color: Color) -> String {
        let mut blocks = Vec::new();
        for step in &self.steps {
            let mut block = paint(BOLD, &format!("*** {}", step.title()), color) + "\n";
            for (mark, line) in &step.lines {
                block.extend([&paint(mark.style(), line, color), "\n"]);
            }
            blocks.push(block);
        }
        blocks.extend(self.note().map(|note| note + "\n"));
        blocks.join("\n")
    }

    fn json(&self) -> String {
        let steps = self.steps.iter().map(|Step { pass, lines }| {
            json!({
                "pass": pass.as_ref().map(|pass| &pass.name),
                "scope": pass.as_ref().and_then(|pass| pass.scope.as_ref()),
                "diff": lines.iter().flat_map(|(_, line)| [line, "\n"]).collect::<String>(),
            })
        });
        json_list("passes", steps)
    }
}

impl Step {
    pub fn title(&self) -> String {
        match &self.pass {
            Some(Pass { name, scope: Some(scope) }) => format!("{name} on {scope}"),
            Some(Pass { name, scope: None }) => name.clone(),
            None => "The remaining passes together, since the program is large".into(),
        }
    }
}

impl Mark {
    fn style(self) -> Style {
        match self {
            Mark::Hunk => CYAN,
            Mark::Kept => PLAIN,
            Mark::Removed => RED,
            Mark::Added => GREEN,
        }
    }
}

fn own_steps(log: &Log) -> impl Iterator<Item = Step> {
    let before = [&log.start].into_iter().chain(log.steps.iter().map(|(_, tree)| tree));
    log.steps.iter().zip(before).filter(|((_, new), old)| new != *old).map(|((name, new), old)| {
        Step {
            pass: Some(Pass { name: name.to_string(), scope: Some(CORE_TREE.into()) }),
            lines: diff(old, new, CONTEXT_LINES),
        }
    })
}

fn diff(old: &str, new: &str, context_lines: usize) -> Vec<(Mark, String)> {
    let diff = TextDiff::from_lines(old, new);
    let mut lines = Vec::new();
    for hunk in diff.unified_diff().context_radius(context_lines).iter_hunks() {
        lines.push((Mark::Hunk, hunk.header().to_string()));
        lines.extend(hunk.iter_changes().map(|change| {
            let mark = match change.tag() {
                ChangeTag::Equal => Mark::Kept,
                ChangeTag::Delete => Mark::Removed,
                ChangeTag::Insert => Mark::Added,
            };
            (mark, format!("{}{}", change.tag(), change.value().trim_end_matches('\n')))
        }));
    }
    lines
}
