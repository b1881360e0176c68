//! `--emit=passes` and `machine-passes`: what each pass changed, as diffs. tinyc's own passes come
//! first, with diffs of the core tree.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::json;
use similar::TextDiff;

use super::paint::{BOLD, CYAN, GREEN, PLAIN, RED, paint};
use super::{Focus, Style, json_list, places};
use crate::back::llvm::{Budget, Change, Detail, Pass};
use crate::back::{Build, BuildInput};
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;
use crate::base::source::SourceFile;
use crate::middle::passes::Log;

/// Tracing stops after printing this much IR. That takes about two seconds, and is enough for a
/// program of a few pages.
const BUDGET_BYTES: usize = 128 << 20;
const CORE_TREE: &str = "the core tree";
const CONTEXT_LINES: usize = 2;
/// All the machine IR that is printed is also shown, so there is less room for it.
const MACHINE_BUDGET_BYTES: usize = 16 << 20;

/// Whose passes a trace follows.
#[derive(Clone, Copy, PartialEq)]
pub enum Pipeline {
    Optimizer,
    CodeGenerator,
}

/// The steps lead from the IR as it was built to the IR that `--emit=llvm-ir` gives. Those of a
/// program that was split do so for each partition in turn.
#[derive(Default, Serialize, Deserialize)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// For each source line that has lost all its instructions, the step that took the last.
    pub removers: BTreeMap<usize, usize>,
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
    pub lines: Vec<DiffLine>,
}

#[derive(Serialize, Deserialize)]
pub struct DiffLine {
    /// It starts with its [sign](DiffLine::sign).
    pub text: String,
    /// The line of the source, if the trace has positions.
    pub origin: Option<usize>,
}

/// Makes steps of the changes that LLVM reports.
struct Recorder<'a> {
    trace: Trace,
    is_shown: &'a dyn Fn(&str) -> bool,
    /// With a file, each instruction is parted from its position there.
    file: Option<&'a SourceFile>,
    context_lines: usize,
    /// The latest code of each function.
    latest: FxHashMap<Option<String>, Vec<Instruction>>,
}

pub fn render(build: &Build, Style { format, color, focus }: Style) -> Result<Vec<u8>, Failure> {
    let is_json = format.is_json("passes are diffs")?;
    let detail = if focus.chosen().is_some() { Detail::Functions } else { Detail::Module };
    let trace = Trace::new(Pipeline::Optimizer, build, focus, detail, Budget(BUDGET_BYTES))?;
    Ok(trace.render(is_json, color))
}

pub fn render_machine(build: &Build, style: Style) -> Result<Vec<u8>, Failure> {
    let is_json = style.format.is_json("passes are diffs")?;
    let budget = Budget(MACHINE_BUDGET_BYTES);
    let trace = Trace::new(Pipeline::CodeGenerator, build, style.focus, Detail::Module, budget)?;
    Ok(trace.render(is_json, style.color))
}

impl Trace {
    pub fn new(
        pipeline: Pipeline,
        build: &Build,
        focus: &Focus,
        detail: Detail,
        mut budget: Budget,
    ) -> Result<Trace, Failure> {
        let (steps, context_lines) = match (pipeline, build.input) {
            // Machine IR has no view of its own, so each step shows its whole function.
            (Pipeline::CodeGenerator, _) => (Vec::new(), MACHINE_BUDGET_BYTES),
            (_, BuildInput::Core(core)) => (own_steps(&core.log, focus), CONTEXT_LINES),
            (_, BuildInput::Ir(..)) => (Vec::new(), CONTEXT_LINES),
        };
        let mut recorder = Recorder {
            trace: Trace { steps, departures: build.input.notes(), ..Trace::default() },
            is_shown: &focus.symbols(build.input),
            file: (detail != Detail::Module).then(|| &build.input.sources()[build.input.file()]),
            context_lines,
            latest: FxHashMap::default(),
        };
        build.guarded(|| {
            let outcomes = build.unoptimized(|unit| {
                let record = |pass, changes| recorder.add(pass, changes);
                if budget.is_spent() {
                    recorder.trace.omitted_partitions += 1;
                } else if pipeline == Pipeline::Optimizer {
                    unit.trace(detail, &mut budget, record)?;
                } else {
                    unit.trace_machine(detail, &mut budget, record)?;
                    recorder.trace.is_cut = budget.is_spent();
                }
                Ok(())
            });
            outcomes.into_iter().collect::<Result<(), Failure>>()?;
            for line in recorder.latest.values().flatten().filter_map(|(_, line)| line.as_ref()) {
                recorder.trace.removers.remove(line);
            }
            Ok(recorder.trace)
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
            for line in &step.lines {
                let style = match line.sign() {
                    '@' => CYAN,
                    '-' => RED,
                    '+' => GREEN,
                    _ => PLAIN,
                };
                block.extend([&paint(style, &line.text, color), "\n"]);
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
                "diff": lines.iter().flat_map(|line| [&line.text, "\n"]).collect::<String>(),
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

impl DiffLine {
    /// `-`, `+`, a space for a line that is kept, or `@` for the heading of a hunk.
    pub fn sign(&self) -> char {
        self.text.as_bytes()[0].into()
    }
}

impl Recorder<'_> {
    fn add(&mut self, pass: Option<Pass>, changes: Vec<Change>) {
        let mut lines = Vec::new();
        for Change { function, old, new } in changes {
            if !(self.is_shown)(function.as_deref().unwrap_or_default()) {
                continue;
            }
            let known = self.latest.remove(&function);
            let known = known.filter(|it| function.is_some() && it.len() == old.lines().count());
            let old = known.unwrap_or_else(|| instructions(&old, self.file));
            let new = instructions(&new, self.file);
            let [had, has] =
                [&old, &new].map(|it| BTreeSet::from_iter(it.iter().filter_map(|it| it.1)));
            for &line in had.difference(&has) {
                let step = self.trace.steps.len();
                // When an inlined function is dropped, its lines live on in the copies.
                let remover = self.trace.removers.entry(line).or_insert(step);
                *remover = if new.is_empty() { *remover } else { step };
            }
            lines.extend(diff(&old, &new, self.context_lines));
            self.latest.insert(function, new);
        }
        if !lines.is_empty() || self.trace.removers.values().any(|&it| it == self.trace.steps.len())
        {
            self.trace.steps.push(Step { pass, lines });
        }
    }
}

fn own_steps(log: &Log, focus: &Focus) -> Vec<Step> {
    let trees = [&log.start].into_iter().chain(log.steps.iter().map(|(_, tree)| tree));
    let trees = Vec::from_iter(trees.map(|tree| instructions(&focus.in_core_tree(tree), None)));
    let steps = log.steps.iter().zip(trees.windows(2)).map(|((name, _), trees)| Step {
        pass: Some(Pass { name: name.to_string(), scope: Some(CORE_TREE.into()) }),
        lines: diff(&trees[0], &trees[1], CONTEXT_LINES),
    });
    steps.filter(|step| !step.lines.is_empty()).collect()
}

/// A line of code, and the line of the source that it comes from.
type Instruction = (String, Option<usize>);

fn instructions(text: &str, file: Option<&SourceFile>) -> Vec<Instruction> {
    let split = |line: &str| file.map_or_else(|| (line.into(), None), |it| places::split(line, it));
    text.lines().map(split).collect()
}

fn diff(old: &[Instruction], new: &[Instruction], context_lines: usize) -> Vec<DiffLine> {
    let [old_texts, new_texts] = [old, new].map(|it| Vec::from_iter(it.iter().map(|it| &*it.0)));
    let diff = TextDiff::from_slices(&old_texts, &new_texts);
    let mut lines = Vec::new();
    for hunk in diff.unified_diff().context_radius(context_lines).iter_hunks() {
        lines.push(DiffLine { text: hunk.header().to_string(), origin: None });
        for change in hunk.iter_changes() {
            let instruction =
                change.new_index().map(|it| &new[it]).or(change.old_index().map(|it| &old[it]));
            let origin = instruction.and_then(|it| it.1);
            lines.push(DiffLine { text: format!("{}{}", change.tag(), change.value()), origin });
        }
    }
    lines
}
